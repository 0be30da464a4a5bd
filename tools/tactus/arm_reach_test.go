package main

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

type reachAnswer struct {
	OK       bool
	Error    string
	Joints   map[string]float64
	Root     poseJSON
	Duration float64
	Ways     []string
	Samples  [][]float64
}

func askReach(t *testing.T, lines string, args ...string) (answers []reachAnswer, stderr string) {
	var out, errs bytes.Buffer
	if status := execute(t.Context(), append([]string{"arm", "reach"}, args...), strings.NewReader(lines), &out, &errs); status != 0 {
		t.Fatalf("status %d: %s", status, &errs)
	}
	for decoder := json.NewDecoder(&out); decoder.More(); {
		answers = append(answers, reachAnswer{})
		if err := decoder.Decode(&answers[len(answers)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return answers, errs.String()
}

// The answer is put into the URDF as a user would, with nothing of package humanoid.
func TestReachWithJVRC1(t *testing.T) {
	urdf := datasets.Path(t, "robots/jvrc1/jvrc1.urdf")
	answers, stderr := askReach(t, `{"left": {"position": [0.3, 0.3, 0.5], "quat_xyzw": [0, 0, 0, 1]}, "right": {"position": [0.4, -0.2, 0.9], "quat_xyzw": [0, -0.6, 0, 0.8]}}
		{"left": {"position": [3, 0, 1]}, "right": {"position": [0.3, -0.2, 1]}}
		{"left": {"position": [0.3, 0.2, 1]}}
		{"left": {"position": [0.3, 0.2]}, "right": {"position": [0.3, -0.2, 1]}}`, "--urdf", urdf, "--config", "jvrc1.yaml")
	for i, want := range []string{"", "out of reach", "right is missing", "left: position has 2"} {
		if answers[i].OK != (want == "") || !strings.Contains(answers[i].Error, want) || !strings.Contains(stderr, "Reached 1 of 4") {
			t.Fatalf("line %d: %+v, want %q; %s", i+1, answers[i], want, stderr)
		}
	}
	m, _ := model.ReadURDF(urdf)
	tree, _ := m.Tree(m.Links[0].Name)
	var q []float64
	for _, joint := range tree.Joints {
		x, ok := answers[0].Joints[joint.Name]
		if q = append(q, x); !ok || joint.Limit(x) != x {
			t.Errorf("%s is %g", joint.Name, x)
		}
	}
	root, _ := answers[0].Root.pose()
	poses, level := tree.Poses(q, nil), spatial.NoRotation()
	for name, want := range map[string]spatial.Pose{
		"l_wrist": {Position: spatial.Vec3{X: 0.3, Y: 0.3, Z: 0.5}, Rotation: level},
		"r_wrist": {Position: spatial.Vec3{X: 0.4, Y: -0.2, Z: 0.9}, Rotation: spatial.RPY(0, -2*math.Asin(0.6), 0)},
		"l_ankle": {Position: spatial.Vec3{Y: 0.096, Z: 0.1077}, Rotation: level},
		"r_ankle": {Position: spatial.Vec3{Y: -0.096, Z: 0.1077}, Rotation: level},
	} {
		link, _ := m.Link(name)
		if got := root.Mul(poses[link]); got.Position.Distance(want.Position)+got.Rotation.To(want.Rotation).Norm() > 2e-6 {
			t.Errorf("%s is at %v", name, got)
		}
	}
}

func TestReachTrainsMovesAndDraws(t *testing.T) {
	regression, plot := filepath.Join(t.TempDir(), "chest.json"), filepath.Join(t.TempDir(), "balance.png")
	invokeJSON(t, 0, "file pitch_error yaw_error solved", "arm", "reach", "train", "--robot", "humanoid", "--samples", "100", "-o", regression)
	const hands = `"left": {"position": [0.5, 0.2, 0.8]}, "right": {"position": [0.4, -0.2, 1]}`
	answers, _ := askReach(t, `{`+hands+`}
		{"via": [{"left": {"position": [0.4, 0.3, 1]}, "right": {"position": [0.4, -0.3, 1]}}], "straight": true, `+hands+`}`,
		"--robot", "humanoid", "--regression", regression, "--motion")
	first, second := answers[0], answers[1]
	if !first.OK || len(second.Ways) != 2 || math.Abs(0.005*float64(len(first.Samples)-1)-first.Duration) > 1e-9 ||
		second.Samples[0][20] != first.Samples[len(first.Samples)-1][20] {
		t.Errorf("%v %v; ways %v; %d samples in %g s", first.Error, second.Error, second.Ways, len(first.Samples), first.Duration)
	}
	invokeJSON(t, 0, "success hand_error zmp_margin", "arm", "reach", "markers", "--robot", "humanoid", "--regression", regression, "--plot", plot)
	if _, err := userfile.ReadImage(plot); err != nil {
		t.Error(err)
	}
}

func TestReachRefusesBadUsage(t *testing.T) {
	for line, want := range map[string]string{
		"":                                        "--robot humanoid",
		"--robot rockin":                          "humanoid",
		"--config jvrc1.yaml":                     "--urdf FILE",
		"--robot humanoid --regression gone":      "gone",
		"train --robot humanoid":                  "-o FILE",
		"train --robot humanoid -o x --gamma 0":   "positive",
		"train --robot humanoid -o x --samples 3": "10 to 50000",
		"train --robot humanoid -o gone/x":        "gone",
	} {
		if status, _, stderr := invoke(t, strings.Fields("arm reach "+line)...); status != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s; want %q", line, status, stderr, want)
		}
	}
}
