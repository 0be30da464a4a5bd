package robotfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBuiltinIsThePapersRobot(t *testing.T) {
	r, err := Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Arm.Chain.Joints) != 7 || 2*r.Base.Radius != 0.45 || r.Arm.Chain.Pose(r.Arm.Stow).Rotation.Z.Z < 0.99999 {
		t.Errorf("%+v", r)
	}
	for i, pose := range r.Model.Poses(r.Arm.Chain, r.Arm.Stow, nil) {
		for _, sphere := range r.Model.Links[i].Spheres {
			if pose.Apply(sphere.Center).XY().Norm()+sphere.Radius > r.Base.Radius {
				t.Errorf("stowed, %s sticks out of the base", r.Model.Links[i].Name)
			}
		}
	}
}

func TestBadRobotFiles(t *testing.T) {
	good, _ := builtin.ReadFile("builtin/rockin.yaml")
	for _, c := range []struct{ old, new, want string }{
		{"name: rockin", "name: copy", ""},
		{"version: 1", "version: 2", "r.yaml:2:10: this Tactus reads up to version 1"},
		{"driver: sim", "driver: warp", "r.yaml:4:9: there is no driver"},
		{"rockin.urdf", "gone.urdf", "gone.urdf: cannot read"},
		{"rockin.urdf", "r.yaml", "no XML document"},
		{"radius: 0.225", "radius: 225", "r.yaml:7:11: the base's radius is 225"},
		{"max_speed", "max_sped", "r.yaml:9:3: unknown key max_sped in base; did you mean max_speed?"},
		{"  height: 0.3\n", "", "base has no height"},
		{"link: lidar", "link: lidr", "did you mean lidar?"},
		{"width: 320", "width: 320000", "the camera's width"},
		{"tool: tool", "tool: base", "0 joints"},
		{"stow: [0, ", "stow: [", "stow has 6 values"},
		{"stow: [0, ", "stow: [9, ", "shoulder_pitch cannot be at 9"},
	} {
		path := filepath.Join(t.TempDir(), "r.yaml")
		if err := os.WriteFile(path, []byte(strings.Replace(string(good), c.old, c.new, 1)), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
	if _, err := Load("rokin"); err == nil || !strings.Contains(err.Error(), "did you mean rockin?") {
		t.Error(err)
	}
}
