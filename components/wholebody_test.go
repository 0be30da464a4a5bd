package components_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

type body = *manipulation.WholeBody

// motion starts a modulation and returns why it failed.
func (b *bench) motion(start func(body)) (reason error) {
	b.t.Helper()
	b.must("move", time.Minute, func(t tick, first bool) bool {
		w := b.WholeBody.Drive(t)
		if first {
			if start(w); w.Done() || w.Failed() {
				b.t.Error("the results speak of the earlier motion")
			}
		}
		reason = w.Reason()
		return w.Done() || w.Failed()
	})
	return reason
}

// succeed ends the test at the first of some errors.
func (b *bench) succeed(errs ...error) {
	b.t.Helper()
	for i, err := range errs {
		if err != nil {
			b.t.Fatalf("step %d: %v; the base is at %.2f", i+1, err, b.truth.Base)
		}
	}
}

var roomStart = room().Places[world.StartPlace].Pose()

// farGoal is 1.5 m ahead of the robot in the room, and above its stowed hand.
var farGoal = spatial.Pose2{X: 2.5, Y: 2.9, Yaw: 0.5}.At(0.95)

func TestHandArrivesInSpiteOfSlip(t *testing.T) {
	b := newBenchOf(t, "hsr", room())
	b.succeed(b.motion(func(w body) { w.MoveHandTo(farGoal) }))
	byWheels := roomStart.Mul(b.WheelOdometry.Peek().Pose()).At(0).Mul(b.robot.Arm.Chain.Pose(b.WholeBody.Peek().Joints()))
	miss, slip := b.truth.Hand.Position.Distance(farGoal.Position), byWheels.Position.Distance(b.truth.Hand.Position)
	if miss > 0.01 || slip < 0.015 || b.WholeBody.Peek().Hand().Position.Distance(farGoal.Position) > 0.02 {
		t.Errorf("the hand misses by %.4f m, and the wheels are wrong by %.4f m", miss, slip)
	}
}

func TestBaseAndArmTogetherAreQuicker(t *testing.T) {
	b := newBenchOf(t, "hsr", room())
	stow := b.robot.Arm.Stow
	end, out := spatial.Pose2{X: 1.8, Y: 2.7, Yaw: 0.3}, []float64{0.6, -1.4, 0, -0.2, 0}
	b.succeed(b.motion(func(w body) { w.MoveBodyTo(end, out) }))
	together := b.truth.Time
	b.succeed(b.motion(func(w body) { w.MoveJointsTo(stow) }), b.motion(func(w body) { w.MoveBodyTo(roomStart, stow) }))
	if inTurn := b.truth.Time - together; together > inTurn*3/4 {
		t.Errorf("together took %v, and in turn %v", together, inTurn)
	}
}

func TestPriorityChoosesWhatMoves(t *testing.T) {
	b := newBenchOf(t, "hsr", room())
	b.succeed(b.motion(func(w body) { w.MoveJointsTo([]float64{0.2, -0.3, 0, -1.27, 0}) }))
	driven := func(priority manipulation.Priority) float64 {
		from := b.truth.Base.Position()
		b.succeed(b.motion(func(w body) {
			w.SetOptions(manipulation.Options{Priority: priority})
			w.MoveHandBy(spatial.Vec3{X: 0.1})
		}))
		return b.truth.Base.Position().Distance(from)
	}
	if byBase, byArm := driven(manipulation.BaseFirst), driven(manipulation.ArmFirst); byBase < 0.09 || byArm > 0.02 {
		t.Errorf("the base drove %.3f m with priority, and %.3f m without", byBase, byArm)
	}
}

func TestWholeBodyGoesRoundWhatItSees(t *testing.T) {
	w := room()
	w.Furniture = []world.Furniture{{Name: "bin", Kind: world.Bin, At: world.Spot{1.6, 2.6, 0}, Size: [3]float64{0.25, 0.25, 0.5}, Unmapped: true}}
	b := newBenchOf(t, "hsr", w)
	b.succeed(b.motion(func(w body) { w.MoveHandTo(farGoal) }))
}

func TestWholeBodyStopsForWhatComesIntoItsWay(t *testing.T) {
	w := room()
	w.People = []world.Person{{Name: "walker", At: world.Spot{2.2, 4.2, 0}, Speed: 0.5, Round: []world.Point{{2.2, 2.8}}}}
	b := newBenchOf(t, "hsr", w)
	err := b.motion(func(w body) { w.MoveHandTo(farGoal) })
	b.within(time.Second, func(tick, bool) bool { return false })
	if !errors.Is(err, manipulation.ErrBlocked) || b.truth.Base.X < 1.1 || b.truth.Velocity != (device.Velocity{}) {
		t.Errorf("%v; the base is at %.2f, at %.2f", err, b.truth.Base, b.truth.Velocity)
	}
}

func TestWholeBodyWaitsWhileTheLidarIsSilent(t *testing.T) {
	b := newBenchOf(t, "hsr", room())
	b.watch = func() {
		now := b.truth.Time
		if b.lidar.silent = now > 2*time.Second && now < 4*time.Second; now > 3*time.Second && b.lidar.silent && b.truth.Velocity != (device.Velocity{}) {
			t.Errorf("it drives blind at %v", now)
			b.watch = nil
		}
	}
	b.succeed(b.motion(func(w body) { w.MoveHandTo(farGoal) }))
	if miss := b.truth.Hand.Position.Distance(farGoal.Position); miss > 0.01 {
		t.Errorf("the hand misses by %.4f m", miss)
	}
}

func TestDoorsOpenAlongTheirArc(t *testing.T) {
	t.Parallel()
	for name, door := range map[string]world.Door{
		"push":            {Hinge: world.Point{2, 2.05}, Latch: world.Point{2, 2.95}, Swing: -1.5},
		"pull":            {Hinge: world.Point{2, 2.05}, Latch: world.Point{2, 2.95}, Swing: 1.5},
		"push, left hung": {Hinge: world.Point{2, 2.95}, Latch: world.Point{2, 2.05}, Swing: 1.5},
		"pull, left hung": {Hinge: world.Point{2, 2.95}, Latch: world.Point{2, 2.05}, Swing: -1.5},
	} {
		t.Run(name, func(t *testing.T) {
			w := room()
			w.Doors = []world.Door{door}
			w.Walls = append(w.Walls, world.Wall{From: world.Point{2, 0}, To: world.Point{2, 2}}, world.Wall{From: world.Point{2, 3}, To: world.Point{2, 5}})
			b, handle := newBenchOf(t, "hsr", w), door.Hinge.Vec().Lerp(door.Latch.Vec(), 0.9).Add(spatial.Vec2{X: -0.08})
			handle.Y += 0.005 // as a camera might see it
			b.succeed(b.task(func(m arm) { m.SwingDoor(handle.Facing(0).At(1), door.Leaf(0), door.Hinge.Vec(), door.Swing) }))
			if b.truth.Opened[0] < 0.97 {
				t.Errorf("the door is open by %.2f", b.truth.Opened[0])
			}
		})
	}
}

func TestDrawerOpensInAStraightLine(t *testing.T) {
	onBothRobots(t, func(t *testing.T, robot string) {
		w, front := room(), spatial.Pose2{X: 1.95, Y: 2.4, Yaw: math.Pi}
		w.Furniture = []world.Furniture{{Name: "chest", Kind: world.Cabinet, At: world.Spot{front.X, front.Y, front.Yaw}, Size: [3]float64{0.5, 0.6, 1}, Drawers: 1}}
		b, drawer := newBenchOf(t, robot, w), spatial.Box(front, spatial.Vec2{X: 0.5, Y: 0.48}, 0.776, 0.92)
		b.succeed(b.task(func(m arm) { m.SlideDrawer(spatial.Pose2{X: 1.64, Y: 2.4}.At(0.85), drawer, 0.175) }))
		if math.Abs(b.truth.Opened[0]-0.5) > 0.02 {
			t.Errorf("the drawer is open by %.2f", b.truth.Opened[0])
		}
	})
}

func TestLookAtCentresAPoint(t *testing.T) {
	b, point := newBenchOf(t, "hsr", room()), spatial.Vec3{X: 2, Y: 3.2, Z: 0.7}
	b.succeed(b.motion(func(w body) { w.LookAt(point) }))
	b.within(200*time.Millisecond, func(t tick, _ bool) bool { b.Camera.Read(t); return false })
	if seen := b.Camera.Peek().Pose().Inverse().Apply(point); seen.XY().Norm() > 0.02*seen.Z {
		t.Errorf("the camera sees it at %.3f", seen)
	}
}

func TestWholeBodySaysWhyNot(t *testing.T) {
	b := newBenchOf(t, "hsr", room())
	box := spatial.Cylinder(farGoal.Position.XY(), 0.2, 0, 2)
	for _, c := range []struct {
		want  string
		start func(body)
	}{
		{"no pose was given", func(w body) { w.MoveHandTo() }},
		{"not finite", func(w body) { w.MoveHandTo(spatial.Pose2{X: math.NaN()}.At(1)) }},
		{"not finite", func(w body) { w.MoveHandAround(spatial.Vec3{}, spatial.Vec3{Z: 1}, math.Inf(1)) }},
		{"not a rotation", func(w body) { w.MoveHandTo(spatial.Pose{}) }},
		{"out of reach", func(w body) { w.MoveHandTo(spatial.Pose2{X: 1.5, Y: 2.5}.At(2)) }},
		{"out of reach", func(w body) { w.MoveHandBy(spatial.Vec3{X: 1e9}) }},
		{"use a navigator", func(w body) { w.MoveHandTo(spatial.Pose2{X: 6, Y: 2.5}.At(1)) }},
		{"use a navigator", func(w body) { w.MoveBodyTo(spatial.Pose2{X: 6, Y: 2.5}, b.robot.Arm.Stow) }},
		{"5", func(w body) { w.MoveJointsTo([]float64{0}) }},
		{"arm_lift cannot be at 3", func(w body) { w.MoveJointsTo([]float64{3, 0, 0, 0, 0}) }},
		{"collides with obstacle floor", func(w body) { w.MoveJointsTo([]float64{0, -2.6, 0, 0, 0}) }},
		{"not a shape", func(w body) { w.SlideDrawer(spatial.Prism{}, spatial.Vec2{X: 0.1}) }},
		{"holds nothing", func(w body) { w.SlideDrawer(box, spatial.Vec2{X: 0.1}) }},
		{"the goal is in collision", func(w body) { w.SetOptions(manipulation.Options{Avoid: []spatial.Prism{box}}); w.MoveHandTo(farGoal) }},
		{"not a shape", func(w body) { w.SetOptions(manipulation.Options{Avoid: make([]spatial.Prism, 1)}); w.MoveToNeutral() }},
	} {
		if err := b.motion(c.start); err == nil || !strings.Contains(err.Error(), c.want) || b.truth.Base != roomStart {
			t.Errorf("got %v, want %q; the base is at %v", err, c.want, b.truth.Base)
		}
	}
}
