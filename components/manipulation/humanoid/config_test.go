package humanoid

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// edited writes the built-in humanoid's two files with patterns replaced, and returns the configuration's path.
func edited(t *testing.T, pairs ...string) string {
	dir, used := t.TempDir(), 0
	for _, name := range []string{"humanoid.yaml", "humanoid.urdf"} {
		text := must(builtin.ReadFile("builtin/" + name))
		for pair := range slices.Chunk(pairs, 2) {
			if pattern := regexp.MustCompile(pair[0]); pattern.Match(text) {
				text, used = pattern.ReplaceAll(text, []byte(pair[1])), used+1
			}
		}
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if used < len(pairs)/2 {
		t.Fatalf("not all of %q match", pairs)
	}
	return filepath.Join(dir, "humanoid.yaml")
}

func TestTheBuiltinHasHRP4sProportions(t *testing.T) {
	b := must(Load(Builtin+".yaml", ""))
	size := b.Workspace[1].Sub(b.Workspace[0])
	if len(b.Joints) != 28 || b.mass < 38.99 || b.mass > 39.01 || size.Distance(spatial.Vec3{X: 0.45, Y: 0.4, Z: 0.75}) > 1e-9 || len(b.Named(b.rest)) != 30 {
		t.Errorf("%d joints, %g kg, a workspace of %v", len(b.Joints), b.mass, size)
	}
}

func TestBadConfigurationsSayWhereAndWhat(t *testing.T) {
	for _, c := range [][3]string{
		{`version: 1`, `version: 2`, `:2:\d+: .*version`},
		{`urdf: .*`, ``, `no URDF is named`},
		{`urdf: .*`, `urdf: gone.urdf`, `gone.urdf`},
		{`left: left_palm`, `left: left_plam`, `:4:\d+: .*left_palm`},
		{`left: left_palm`, `left: left_forearm`, `:4:\d+: the arms have 4 and 7 joints`},
		{`left: left_palm, right: right_palm`, `left: right_palm, right: left_palm`, `:4:\d+: .*swapped`},
		{`left: left_foot`, `left: left_shank`, `:5:\d+: .*there are 10`},
		{`left: left_foot, right: right_foot`, `left: right_foot, right: left_foot`, `:5:\d+: .*swapped`},
		{`width: 0.11`, `width: -1`, `:6:\d+: `},
		{`ahead: 0.025`, `ahead: 25`, `cannot stand upright`},
		{`yaw: chest_yaw`, `yaw: neck_yaw`, `:7:\d+: neck_yaw is not between`},
		{`yaw: chest_yaw`, `yaw: chest_pitch`, `:7:\d+: .*name two`},
		{`left_knee: 1.3`, `left_knee: 75`, `:12:\d+: .*give radians`},
		{`left_knee: 1.3`, `left_knee: 0.1`, `:12:\d+: left_knee is all but straight`},
		{`left_knee: 1.3`, `left_nee: 1.3`, `:12:\d+: .*left_knee`},
		{`max: \[0.6`, `max: [0.1`, `workspace is empty`},
		{`camera: camera`, `margin: 0.2`, `:8:\d+: .*nothing of the soles`},
		{`camera: camera`, `speed: 1e-9`, `:8:\d+: .*at least`},
		{`camera: camera`, `stance: 3`, `cannot stand upright`},
		{`<inertial>.*</inertial>`, ``, `has no masses`},
		{`"chest_yaw" type="revolute"`, `"chest_yaw" type="prismatic"`, `chest_yaw .* slides`},
	} {
		if _, err := Load(edited(t, c[0], c[1]), ""); err == nil || !regexp.MustCompile(c[2]).MatchString(err.Error()) {
			t.Errorf("with %s: %v, want %s", c[1], err, c[2])
		}
	}
}

func TestOtherHumanoids(t *testing.T) {
	for name, c := range map[string]struct {
		closed bool
		edits  []string
	}{
		"six-joint arms":    {false, []string{`(wrist_roll" type=)"revolute"`, `$1"fixed"`}},
		"offset wrists":     {false, []string{`(_hand"/><origin xyz=)"0 0 0"`, `$1"0 0.01 -0.03"`}},
		"offset elbows":     {true, []string{`"0 0 -0.26"`, `"0.03 0.01 -0.26"`}},
		"slanted shoulders": {true, []string{`(_shoulder_pitch_link"/><origin xyz="[^"]*")`, `$1 rpy="0.1 0.2 0.15"`}},
		"a wider stance":    {true, []string{`camera: camera`, `stance: 0.26`}},
		"continuous wrists": {true, []string{`(wrist_yaw" type=)"revolute"`, `$1"continuous"`}},
		"a root elsewhere":  {true, []string{`(<robot name="humanoid">)`, `$1<link name="top"/><joint name="up" type="fixed"><parent link="top"/><child link="pelvis"/><origin xyz="0.1 0 -0.7"/></joint>`}},
	} {
		t.Run(name, func(t *testing.T) {
			b := must(Load(edited(t, c.edits...), ""))
			p := NewPlanner(must(b.Train(t.Context(), Training{Samples: 100})))
			random := every(150, paperPairs(b, 3))
			if reached, _, _ := reachAll(t, p, random); reached < len(random) || b.closedForm() != c.closed {
				t.Errorf("reached %d of %d; closed form: %v", reached, len(random), b.closedForm())
			}
			if got := moveTo(t, p, random[:2]); got.stuck > 0 || got.worstMiss > 1e-6 {
				t.Error(got)
			}
		})
	}
}

func TestTrainingRefusesAWorkspaceOutOfReach(t *testing.T) {
	b := must(Load(edited(t, `workspace: .*`, `workspace: {min: [150, 0, 650], max: [600, 400, 1400]}`), ""))
	if _, err := b.Train(t.Context(), Training{}); err == nil || !strings.Contains(err.Error(), "in metres") {
		t.Error(err)
	}
}
