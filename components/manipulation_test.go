package components_test

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
)

type arm = *manipulation.Manipulator

// task starts a modulation and returns why it failed.
func (b *bench) task(start func(arm)) (reason error) {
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
	if !b.Manipulator.Peek().Stowed() {
		b.t.Error("the arm is not stowed")
	}
	return reason
}

func TestGrabAndDeliver(t *testing.T) {
	w := stocked(0.62, "beer", "coke", "milk")
	b := newBench(t, w)
	from := w.ObjectShape(w.Objects[1]).Middle()
	if err := b.task(func(m arm) { m.Grab(from) }); err != nil || b.truth.Objects[1].Holder != sim.Robot {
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
	err := b.task(func(m arm) { m.Deliver(to) })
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
