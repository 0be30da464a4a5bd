package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A blade 10 cm long, as a mesh in millimetres, slides over a square of 2 m.
const (
	bladeURDF = `<robot name="blade"><link name="floor"/><link name="rail"/>
<link name="blade"><collision><geometry><mesh filename="package://blade/blade.stl" scale="0.001 0.001 0.001"/></geometry></collision></link>
<joint name="x" type="prismatic"><parent link="floor"/><child link="rail"/><axis xyz="1 0 0"/><limit lower="-1" upper="1" velocity="1" effort="1"/></joint>
<joint name="y" type="prismatic"><parent link="rail"/><child link="blade"/><axis xyz="0 1 0"/><limit lower="-1" upper="1" velocity="1" effort="1"/></joint>
</robot>`
	bladeSTL = "solid\nfacet\nouter loop\nvertex 0 -50 0\nvertex 0 50 0\nvertex 0 0 5\nendloop\nendfacet\nendsolid\n"
	across   = `"start": [-0.5, 0], "goal": [0.5, 0]`
)

func bladeFolder(t *testing.T) (folder string) {
	folder = t.TempDir()
	for name, text := range map[string]string{
		"blade.urdf": bladeURDF, "blade.stl": bladeSTL,
		"bare.urdf": strings.Replace(bladeURDF, "blade.stl", "gone.stl", 1),
		"loop.urdf": strings.Replace(bladeURDF, `<parent link="floor"/>`, `<parent link="blade"/>`, 1),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestArmPlanGoesAroundEachKindOfObstacle(t *testing.T) {
	// How far each path must swerve: half the obstacle, half the blade, and the margin.
	cases := map[string]float64{
		across: 0,
		across + `, "obstacles": [{"type": "box", "position": [0, 0, 0], "size": [0.4, 0.01, 1], "quat_xyzw": [0, 0, 0.7071, 0.7071]}]`: 0.27,
		across + `, "obstacles": [{"type": "cylinder", "position": [0, 0, 0], "radius": 0.1, "length": 1}]`:                             0.17,
		across + `, "obstacles": [{"type": "sphere", "position": [0, 0, 0], "radius": 0.1, "allowed": ["blade"]}]`:                      0,
		across + `, "obstacles": [{"type": "points", "points": [[0, -0.03, 0], [0, 0.03, 0]], "radius": 0.01}]`:                         0.11,
		across + `, "obstacles": [{"type": "sphere", "position": [0, 0, 1], "radius": 0.1}],
			"held": [{"type": "sphere", "position": [0, 0, 1], "radius": 0.2}]`: 0.32,
		`"start": [-0.5, 0], "regions": [{"position": [0.5, 0.6, 0], "bounds": {"y": [-0.2, 0.2]}}]`:                   0.4,
		across + `, "within": {"position": [0, 0, 0], "bounds": {"x": [-1, 1]}}, "weights": [1, 2], "scene": "unread"`: 0,
	}
	args := "plan|--tip|blade|--margin|0.02|--urdf|" + filepath.Join(bladeFolder(t), "blade.urdf")
	for problem, want := range cases {
		answer, swerve := converse(t, args, "{"+strings.ReplaceAll(problem, "\n", "")+"}")[0], 0.0
		path, _ := answer["path"].([]any)
		for _, q := range path {
			swerve = max(swerve, math.Abs(q.([]any)[1].(float64)))
		}
		if len(path) < 2 || swerve < want-1e-4 || swerve > 1.4*want || answer["plan_micros"] == nil || answer["simplify_micros"] == nil {
			t.Errorf("%s: want a swerve of %v, and got %v", problem, want, answer)
		}
	}
}

func TestArmPlanExplainsBadLinesAndGoesOn(t *testing.T) {
	cases := [][2]string{
		{across + `, "obstacles": [{"name": "jug", "type": "sphere", "position": [-0.5, 0, 0], "radius": 0.1}]`, "the start is in collision: blade collides with obstacle jug"},
		{across + `, "obstacles": [{"type": "sphere", "position": [0.5, 0, 0], "radius": 0.1}]`, "the goal is in collision"},
		{across + `, "obstacles": [{"type": "box", "position": [0, 0, 0], "size": [0.1, 3, 1]}]`, "found no path in 3000 iterations"},
		{`"start": [0, 0], "regions": [{"position": [3, 0, 0]}]`, "out of reach"},
		{`"start": [0, 0], "goal": [1.1, 0]`, "outside its limits"},
		{`"start": [0, NaN], "goal": [0, 0]`, "NaN is not a finite number"},
		{`"start": [0, 0, 0], "goal": [0, 0]`, "start has 3"},
		{`"start": [0, 0]`, "no goal"},
		{across + `, "obstacles": [{"type": "bax", "position": [0, 0, 0]}]`, "did you mean box"},
		{across + `, "obstacles": [{"type": "box", "position": [0, 0, 0], "size": [1, -1, 1]}]`, "obstacle 0: a box needs size"},
		{across + `, "obstacles": [{"type": "cylinder", "position": [0, 0, 0], "radius": 1}]`, "a radius and a length"},
		{across + `, "obstacles": [{"type": "sphere", "radius": 1}]`, "position has 0 values"},
		{across + `, "obstacles": [{"type": "points", "points": [[1]], "radius": 1}]`, "point 0 has 1 values"},
		{across + `, "obstacle": []`, "did you mean obstacles"},
		{across + `, "held": [{"type": "box", "position": [0, 0, 0], "size": [80, 80, 80]}]`, "held shape 0: the shape is 138.6 m across"},
		{across + `, "within": {"position": [0, 0, 0], "bounds": {"yaww": [0, 1]}}`, "did you mean yaw"},
		{across, ""},
	}
	var lines []any
	for _, c := range cases {
		lines = append(lines, "{"+c[0]+"}")
	}
	for i, answer := range converse(t, "plan|--tip|blade|--iterations|3000|--urdf|"+filepath.Join(bladeFolder(t), "blade.urdf"), lines...) {
		if message, _ := answer["error"].(string); !strings.Contains(message, cases[i][1]) || (answer["path"] != nil) != (cases[i][1] == "") {
			t.Errorf("want the error %q, and got %v", cases[i][1], answer)
		}
	}
}

func TestArmPlanRefusesBadFilesAndFlags(t *testing.T) {
	t.Chdir(bladeFolder(t))
	for args, want := range map[string]string{
		"loop.urdf":                   "loop",
		"bare.urdf":                   "bare.urdf:2: link blade: the mesh package://blade/gone.stl was not found",
		"bare.urdf --skip-meshes":     "no collision geometry",
		"blade.urdf --srdf blade.stl": "blade.stl",
		"blade.urdf --lock z=1":       "--lock",
		"blade.urdf --margin -1":      "--margin is -1",
	} {
		status, _, stderr := invoke(t, strings.Fields("arm plan --tip blade --urdf "+args)...)
		if status != 2 || !strings.Contains(strings.ReplaceAll(stderr, "loop.urdf", ""), want) {
			t.Errorf("%s: status %d, %s", args, status, stderr)
		}
	}
}
