package components_test

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

type arm = *manipulation.Manipulator

// task is a chore that must end with the arm stowed.
func (b *bench) task(start func(arm)) error {
	b.t.Helper()
	reason := b.chore(start)
	if !b.Manipulator.Peek().Stowed() {
		b.t.Error("the arm is not stowed:", reason)
	}
	return reason
}

// chore starts a modulation and returns why it failed.
func (b *bench) chore(start func(arm)) (reason error) {
	b.t.Helper()
	b.must("finish", time.Minute, func(t tick, first bool) bool {
		m := b.Manipulator.Drive(t)
		if first {
			if start(m); m.Done() || m.Failed() {
				b.t.Error("the results speak of the earlier task")
			}
		}
		reason = m.Reason()
		return m.Done() || m.Failed()
	})
	return reason
}

// believed is where in the map the robot would see a point.
func (b *bench) believed(point spatial.Vec3) spatial.Vec3 {
	return b.Localizer.Peek().Pose().Mul(b.truth.Base.Inverse()).At(0).Apply(point)
}

func onBothRobots(t *testing.T, test func(t *testing.T, robot string)) {
	t.Parallel()
	for _, robot := range []string{"rockin", "hsr"} {
		t.Run(robot, func(t *testing.T) { test(t, robot) })
	}
}

func TestGrabAndDeliver(t *testing.T) { onBothRobots(t, testGrabAndDeliver) }

func testGrabAndDeliver(t *testing.T, robot string) {
	w := stocked(0.62, "beer", "coke", "milk")
	b := newBenchOf(t, robot, w)
	b.watch = func() {
		if b.truth.Objects[1].Holder == sim.Robot && b.truth.Hand.Rotation.Z.Z < math.Cos(0.16) {
			t.Errorf("the can is tilted: %v", b.truth.Hand.Rotation)
			b.watch = nil
		}
	}
	b.look()
	from := w.ObjectShape(w.Objects[1]).Middle()
	if err := b.task(func(m arm) { m.Grab(b.believed(from)) }); err != nil || b.truth.Objects[1].Holder != sim.Robot {
		t.Fatal(err, b.truth.Objects)
	}
	if held := b.truth.Objects[1].Shape; held.Center.Distance(b.truth.Base.Position())+held.Reach() > b.robot.Base.Radius {
		t.Errorf("the stowed can sticks out of the base: %v", held)
	}
	if err := b.task(func(m arm) { m.Grab(from) }); !errors.Is(err, manipulation.ErrHandFull) {
		t.Errorf("a second grab: %v", err)
	}
	if err := b.task(func(m arm) { m.HandOver(spatial.Vec3{X: 1.42, Y: 2.5, Z: 1.1}) }); !errors.Is(err, manipulation.ErrNotTaken) {
		t.Errorf("handing over to nobody: %v", err)
	}
	to := from.Add(spatial.Vec3{X: -0.06, Y: -0.02})
	err := b.task(func(m arm) { m.Deliver(b.believed(to)) })
	if can := b.truth.Objects[1]; err != nil || can.Holder != sim.Nobody || can.Dropped || can.Shape.Middle().Distance(to) > 0.003 {
		t.Errorf("%v; the can is %+v", err, can)
	}
}

// The first estimate is 5 cm off, so that a finger would hit the can. What the camera sees while
// the hand is on its way must put that right.
func TestGrabIsAClosedLoop(t *testing.T) {
	w := stocked(0.62, "coke")
	b := newBench(t, w)
	wrong := w.ObjectShape(w.Objects[0]).Middle().Add(spatial.Vec3{Y: 0.05})
	b.must("grab", time.Minute, func(t tick, first bool) bool {
		m := b.Manipulator.Drive(t)
		if first {
			m.Grab(wrong)
		} else if t.Now() > 4*time.Second && b.ObjectDetector.Read(t).Sees("coke") { // the hand is out by then
			m.Aim(b.ObjectDetector.Read(t).Position("coke"))
		}
		return m.Done()
	})
}

func TestManipulatorSaysWhyItFails(t *testing.T) {
	b := newBench(t, room())
	for at, want := range map[spatial.Vec3]error{
		{X: 1.6, Y: 2.5, Z: 0.9}: manipulation.ErrMissed,
		{X: 3, Y: 2.5, Z: 0.9}:   manipulation.ErrOutOfReach,
		{X: 1.6, Y: 2.5, Z: 0.1}: manipulation.ErrOutOfReach,
		{X: math.NaN()}:          manipulation.ErrOutOfReach,
	} {
		if err := b.task(func(m arm) { m.Grab(at) }); !errors.Is(err, want) {
			t.Errorf("grabbing at %v: %v, want %v", at, err, want)
		}
	}
	if err := b.task(func(m arm) { m.Deliver(spatial.Vec3{X: 1.6, Y: 2.5, Z: 0.9}) }); !errors.Is(err, manipulation.ErrHandEmpty) {
		t.Errorf("delivering nothing: %v", err)
	}
}

func TestPreemptedArmCanBeStowed(t *testing.T) {
	b := newBench(t, room())
	b.within(5*time.Second, func(t tick, first bool) bool {
		if m := b.Manipulator.Drive(t); first {
			m.Grab(spatial.Vec3{X: 1.6, Y: 2.5, Z: 0.9})
		}
		return false
	})
	b.within(time.Second, func(tick, bool) bool { return false })
	if b.Manipulator.Peek().Stowed() {
		t.Fatal("the arm never left")
	}
	if err := b.task(arm.Stow); err != nil {
		t.Error(err)
	}
}

// The robot stands at (1, 2.5). Each object is given as a detector would see it, 4 mm off.
func TestPickAndPlace(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		kind, on string
		at       world.Spot
		to       spatial.Vec3 // of its bottom
		down     bool
	}{
		"low, from the floor": {"sponge", "", world.Spot{1.8, 2.2, 0.7}, spatial.Vec3{X: 1.9, Y: 3.1, Z: 0.7}, true},
		"flat, by suction":    {"card", "", world.Spot{1.7, 2.1, 0.2}, spatial.Vec3{X: 1.5, Y: 2.3}, true},
		"a box, turned":       {"crackers", "table", world.Spot{1.85, 3.1, 0.9}, spatial.Vec3{X: 1.8, Y: 2.1}, false},
	} {
		t.Run(name, func(t *testing.T) {
			w := room()
			w.Catalog = append(w.Catalog, home.Kind{Name: "sponge", Width: 0.06, Depth: 0.14, Height: 0.035}, home.Kind{Name: "card", Width: 0.054, Depth: 0.086, Height: 0.002})
			w.Furniture = []world.Furniture{{Name: "table", Kind: world.Table, At: world.Spot{2.1, 3.4, 0}, Size: [3]float64{0.8, 1, 0.7}}}
			w.Objects = []world.Object{{Kind: c.kind, At: c.at, On: c.on}}
			b, seen, down := newBenchOf(t, "hsr", w), w.ObjectShape(w.Objects[0]), false
			b.watch = func() {
				if o := b.truth.Objects[0]; o.Holder == sim.Robot && o.Since == b.truth.Time {
					down = b.truth.Hand.Rotation.X.Z < -0.99
				}
			}
			seen.Center.Y += 0.004
			if err := b.task(func(m arm) { m.Pick(seen) }); err != nil || b.truth.Objects[0].Holder != sim.Robot || down != c.down {
				t.Fatal(err, down, b.truth.Objects)
			}
			to := c.to.Add(spatial.Vec3{Z: (seen.Top - seen.Bottom) / 2})
			err := b.task(func(m arm) { m.Deliver(b.believed(to)) })
			if o := b.truth.Objects[0]; err != nil || o.Holder != sim.Nobody || o.Dropped || o.Shape.Middle().Distance(to) > 0.02 {
				t.Errorf("%v; it is %+v", err, o)
			}
		})
	}
}

func TestPickSaysWhyItFails(t *testing.T) {
	b, at := newBench(t, room()), spatial.Vec2{X: 1.6, Y: 2.5}
	if err := b.task(func(m arm) { m.Pick(spatial.Cylinder(at, 0.1, 0.8, 1)) }); !errors.Is(err, manipulation.ErrNoGrasp) {
		t.Errorf("a bucket: %v", err)
	}
	if err := b.task(func(m arm) { m.Pick(spatial.Prism{Center: at}) }); err == nil {
		t.Error("an object without a size was picked")
	}
}
