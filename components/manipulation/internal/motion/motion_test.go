package motion

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestLinesKeepTheLimitsAndTheHandLevel(t *testing.T) {
	robot, err := robotfile.Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	const dt = 0.005
	arm, random := robot.Arm, rand.New(rand.NewPCG(1, 1))
	q := slices.Clone(arm.Stow)
	for range 30 {
		bearing := 0.6*random.Float64() - 0.3
		from, to := arm.Chain.Pose(q).Position, spatial.Polar(0.3+0.3*random.Float64(), bearing).Facing(bearing).At(0.82+0.3*random.Float64())
		line, err := Line(arm, q, to, nil)
		if err != nil {
			t.Fatalf("to %v: %v", to.Position, err)
		}
		for seconds, over := dt, false; !over; seconds += dt {
			before := slices.Clone(q)
			over = line.At(seconds, q)
			hand := arm.Chain.Pose(q)
			if off := hand.Position.Sub(from).Cross(to.Position.Sub(from).Unit()).Norm(); off > 0.001 || hand.Rotation.Z.Z < 0.9999 {
				t.Fatalf("the hand is %v m off its line, with its top toward %v", off, hand.Rotation.Z)
			}
			for i, joint := range arm.Chain.Joints {
				if math.Abs(q[i]-before[i]) > joint.MaxSpeed*dt || math.Abs(joint.Limit(q[i])-q[i]) > 1e-12 {
					t.Fatalf("%s went from %v to %v", joint.Name, before[i], q[i])
				}
			}
		}
		if miss := arm.Chain.Pose(q).Position.Distance(to.Position); miss > 1e-5 {
			t.Fatalf("it ended %v m off", miss)
		}
	}
}
