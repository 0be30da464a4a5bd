package grasp

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestCandidates(t *testing.T) {
	gripper := robotfile.Gripper{Opening: 0.13, FingerLength: 0.08, FingerWidth: 0.014, Suction: 3}
	at := spatial.Pose2{X: 1, Y: 1, Yaw: 0.9}
	for name, c := range map[string]struct {
		object spatial.Prism
		want   []Kind
	}{
		"can":          {spatial.Cylinder(at.Position(), 0.033, 0.8, 0.915), []Kind{Front, Side, Top, Suction}},
		"book, edgeon": {spatial.Box(at, spatial.Vec2{X: 0.09, Y: 0.03}, 0, 0.2), []Kind{Front, Side, Top, Suction}},
		"sponge":       {spatial.Box(at, spatial.Vec2{X: 0.14, Y: 0.06}, 0, 0.035), []Kind{Top, Suction}},
		"card":         {spatial.Box(at, spatial.Vec2{X: 0.086, Y: 0.054}, 0, 0.001), []Kind{Suction}},
		"bucket":       {spatial.Cylinder(at.Position(), 0.1, 0, 0.2), []Kind{Suction}},
		"no number":    {spatial.Cylinder(at.Position(), 0.03, 0, math.NaN()), nil},
	} {
		var kinds []Kind
		for _, g := range Candidates(c.object, gripper, spatial.Vec2{}) {
			kinds = append(kinds, g.Kind)
			if g.Level() != (math.Abs(g.Pose.Rotation.X.Z) < 1e-9) {
				t.Errorf("%s: a %v grasp points along %v", name, g.Kind, g.Pose.Rotation.X)
			}
			opening, holds := gripper.Opening, g.Pose.Position.Add(g.Pose.Rotation.X.Scale(gripper.FingerLength/2-0.01))
			if g.Kind == Suction {
				opening, holds = 0, g.Pose.Apply(spatial.Vec3{X: gripper.PadReach()}).XY().At(c.object.Top)
			}
			for _, s := range gripper.Fingers(opening, nil) {
				if center := g.Pose.Apply(s.Center); c.object.Distance(center) < s.Radius || center.Z-s.Radius < c.object.Bottom {
					t.Fatalf("%s: in a %v grasp a finger touches it, or what it stands on", name, g.Kind)
				}
			}
			if c.object.Distance(holds) > 1e-9 && c.object.Distance(g.Pose.Position) > 0 {
				t.Errorf("%s: a %v grasp misses it", name, g.Kind)
			}
		}
		if kinds = slices.Compact(kinds); !slices.Equal(kinds, c.want) {
			t.Errorf("%s: got %v, want %v", name, kinds, c.want)
		}
	}
}
