package plan_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func box(x, y, z, dx, dy, dz float64) suite.Obstacle {
	return suite.Obstacle{Type: "box", Position: [3]float64{x, y, z}, Size: [3]float64{dx, dy, dz}, Quat: [4]float64{3: 1}}
}

// A bench is the built-in arm, fixed or on a base that drives (x, y, yaw), among obstacles.
type bench struct {
	*plan.Planner
	arm       suite.Arm
	obstacles []suite.Obstacle
	start     []float64 // the hand is level, and ahead
}

func newBench(mobile bool, obstacles ...suite.Obstacle) *bench {
	m, start := must(robotfile.Load("rockin")).Model, []float64{0.2, 0, 0, 1.6, 0, 0, math.Pi/2 - 1.8}
	if mobile {
		m, start = m.Mount("floor", model.Planar("drive")), append([]float64{0, 0, 0}, start...)
	}
	srdf := must(m.ParseSRDF("", []byte(`<robot name="rockin">
		<disable_collisions link1="upper_arm" link2="forearm"/><disable_collisions link1="forearm" link2="hand"/></robot>`)))
	return benchOf(suite.Arm{Chain: must(m.Chain(m.Links[0].Name, "tool")), SRDF: srdf}, start, obstacles)
}

func benchOf(arm suite.Arm, start []float64, obstacles []suite.Obstacle) *bench {
	b := &bench{arm: arm, obstacles: obstacles, start: start}
	checker := must(b.arm.Checker())
	if err := checker.SetScene(suite.Scene(obstacles)); err != nil {
		panic(err)
	}
	b.Planner = plan.New(checker)
	return b
}

func (b *bench) hand() spatial.Pose { return b.arm.Chain.Pose(b.start) }

// solve plans, rechecks the path, and returns it with the hand's poses along it.
func (b *bench) solve(t *testing.T, problem plan.Problem) (path plan.Path, hands []spatial.Pose) {
	t.Helper()
	problem.Start = b.start
	path, err := b.Plan(t.Context(), problem)
	if err != nil {
		t.Fatalf("seed %d: %v", problem.Seed, err)
	}
	if gap := b.arm.Recheck(path, b.obstacles, 100); gap < -1e-5 || !slices.Equal(path[0], b.start) {
		t.Errorf("seed %d: the path starts at %v and has a gap of %v", problem.Seed, path[0], gap)
	}
	for q := range suite.Along(path, 300) {
		hands = append(hands, b.arm.Chain.Pose(q))
		for i, joint := range b.arm.Chain.Joints {
			if math.Abs(joint.Limit(q[i])-q[i]) > 1e-12 {
				t.Fatalf("seed %d: joint %s reaches %v", problem.Seed, joint.Name, q[i])
			}
		}
	}
	return path, hands
}

const tolerance, doorWidth = 1e-3, 0.7

func pullDrawer(t *testing.T, seed uint64) (*bench, plan.Path) {
	// A pillar stands behind the mast, so the base cannot simply back away.
	b := newBench(true, box(-0.4, 0, 0.75, 0.12, 0.12, 1.5))
	line := plan.Line(b.hand(), spatial.Vec3{X: -0.45})
	path, hands := b.solve(t, plan.Problem{Within: &line, Regions: []plan.Region{line.End()}, Seed: seed})
	for _, hand := range hands {
		moved := hand.Position.Sub(b.hand().Position)
		if off := max(math.Hypot(moved.Y, moved.Z), moved.X, -0.45-moved.X, hand.Rotation.To(b.hand().Rotation).Norm()); off > tolerance {
			t.Fatalf("seed %d: the hand is %v off the drawer's line", seed, off)
		}
	}
	if pulled := b.hand().Position.X - hands[len(hands)-1].Position.X; math.Abs(pulled-0.45) > 1e-4 {
		t.Errorf("seed %d: the drawer is pulled by %v", seed, pulled)
	}
	return b, path
}

func openDoor(t *testing.T, seed uint64) (*bench, plan.Path) {
	const width, angle = doorWidth, -1.4
	b := newBench(true, box(0.68, 1.1, 1, 0.1, 1, 2), box(0.68, -0.75, 1, 0.1, 1, 2), box(-0.5, 0.1, 0.75, 0.15, 0.15, 1.5))
	// The leaf moves with the hand, so it is a held object, and the robot has to step around it.
	for y := 0.0; y < width-0.05; y += 0.06 {
		for z := 0.1; z < 1.6; z += 0.12 {
			center := b.hand().Position.XY().Add(spatial.Vec2{X: 0.05, Y: y}).At(z)
			b.arm.Holding = append(b.arm.Holding, spatial.Sphere{Center: b.hand().Inverse().Apply(center), Radius: 0.03})
		}
	}
	b = benchOf(b.arm, b.start, b.obstacles)
	hinge := b.hand().Position.Add(spatial.Vec3{Y: width})
	arc := plan.Arc(b.hand(), hinge, spatial.Vec3{Z: 1}, angle)
	path, hands := b.solve(t, plan.Problem{Within: &arc, Regions: []plan.Region{arc.End()}, Seed: seed})
	opened := 0.0
	for _, hand := range hands {
		spoke := hand.Position.Sub(hinge)
		opened = spatial.Wrap(spoke.XY().Angle() + math.Pi/2)
		twisted := hand.Rotation.To(spatial.Yaw(opened).Mul(b.hand().Rotation)).Norm()
		if off := math.Hypot(spoke.XY().Norm()-width, spoke.Z); off > 1.1*tolerance || twisted > 2*tolerance || opened > 2*tolerance || opened < angle-2*tolerance {
			t.Fatalf("seed %d: at %v rad the hand is %v off the door's arc, and twisted by %v", seed, opened, off, twisted)
		}
	}
	if math.Abs(opened-angle) > 1e-4 {
		t.Errorf("seed %d: the door is opened by %v", seed, opened)
	}
	for q := range suite.Along(path, 50) {
		mast := b.hand().Apply(b.arm.Chain.Pose(q).Inverse().Apply(spatial.Vec3{X: q[0], Y: q[1]})) // as if the door were shut
		if from := mast.Sub(b.hand().Position); from.X > 0 && from.Y > 0 && from.Y < width {
			t.Fatalf("seed %d: the base goes through the door's leaf", seed)
		}
	}
	return b, path
}

// carryCup takes a cup over a wall, and returns its greatest tilt too.
func carryCup(t *testing.T, seed uint64, upright bool) (b *bench, path plan.Path, tilt float64) {
	b = newBench(false, box(0.45, -0.33, 0.55, 0.5, 0.04, 1.1))
	goal := plan.Upright(b.hand(), 0)
	goal.Frame.Position = spatial.Vec3{X: 0.3, Y: -0.65, Z: 1}
	clear(goal.Lower[:3])
	clear(goal.Upper[:3])
	problem := plan.Problem{Regions: []plan.Region{goal}, Seed: seed}
	if upright {
		problem.Within = new(plan.Upright(b.hand(), 0.02))
	}
	path, hands := b.solve(t, problem)
	for _, hand := range hands {
		tilt = max(tilt, b.tilt(hand))
	}
	if off := hands[len(hands)-1].Position.Distance(goal.Frame.Position); off > 1e-4 {
		t.Errorf("seed %d: the cup ends %v from its place", seed, off)
	}
	return b, path, tilt
}

func (b *bench) tilt(hand spatial.Pose) float64 {
	return math.Acos(min(1, hand.Rotation.Mul(b.hand().Rotation.Inverse()).Z.Z))
}

func TestDrawerStaysOnItsLine(t *testing.T) {
	for seed := range uint64(5) {
		pullDrawer(t, seed)
	}
}

func TestDoorStaysOnItsArc(t *testing.T) {
	for seed := range uint64(5) {
		openDoor(t, seed)
	}
}

func TestCupStaysUpright(t *testing.T) {
	spilled := 0
	for seed := range uint64(5) {
		if _, _, tilt := carryCup(t, seed, true); tilt > 0.02*math.Sqrt2+tolerance {
			t.Errorf("seed %d: the cup tilts by %v", seed, tilt)
		}
		if _, _, tilt := carryCup(t, seed, false); tilt > 0.1 {
			spilled++
		}
	}
	if spilled < 3 {
		t.Errorf("without the constraint only %d cups tilt, so the test shows little", spilled)
	}
}

func TestWeightsGivePriorityToArmOrBase(t *testing.T) {
	b := newBench(true)
	goal := b.hand()
	goal.Position = goal.Position.Add(spatial.Vec3{X: 0.15, Y: -0.15})
	moved := func(base, arm float64) (byBase, byArm float64) {
		weights := append(slices.Repeat([]float64{base}, 3), slices.Repeat([]float64{arm}, 7)...)
		path, _ := b.solve(t, plan.Problem{Regions: []plan.Region{plan.At(goal)}, Weights: weights})
		for i := 1; i < len(path); i++ {
			byBase += plan.Path{path[i-1][:3], path[i][:3]}.Length()
			byArm += plan.Path{path[i-1][3:], path[i][3:]}.Length()
		}
		return byBase, byArm
	}
	if base, arm := moved(30, 1); base > 0.02 || arm < 0.3 {
		t.Errorf("with the arm's priority the base moves by %v and the arm by %v", base, arm)
	}
	if base, arm := moved(1, 30); base < 0.2 || arm > 0.02 {
		t.Errorf("with the base's priority the base moves by %v and the arm by %v", base, arm)
	}
}
