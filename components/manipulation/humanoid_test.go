package manipulation_test

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/scheduler"
)

var humanoidRegression = sync.OnceValues(func() (*humanoid.Regression, error) {
	body, err := humanoid.Load(humanoid.Builtin, "")
	if err != nil {
		return nil, err
	}
	return body.Train(context.Background(), humanoid.Training{Samples: 200})
})

// A humanoidRig is the component on simulated joints, which can jam or fall silent.
type humanoidRig struct {
	*sim.Humanoid
	t      *testing.T
	s      *scheduler.Scheduler
	handle scheduler.Handle[manipulation.Humanoid]
	h      *manipulation.Humanoid
	body   *humanoid.Body
	judge  referee.Standing

	jammed       bool
	frozen       *device.Joints
	moves, stops int
}

func (r *humanoidRig) Move(q []float64) error {
	if r.moves++; r.jammed {
		return nil
	}
	return r.Humanoid.Move(q)
}

func (r *humanoidRig) Joints() (device.Joints, error) {
	if r.frozen != nil {
		return *r.frozen, nil
	}
	return r.Humanoid.Joints()
}

func (r *humanoidRig) Stop() { r.stops++; r.Humanoid.Stop() }

func newHumanoidRig(t *testing.T) *humanoidRig {
	regression, err := humanoidRegression()
	if err != nil {
		t.Fatal(err)
	}
	body, clock := regression.Body(), new(scheduler.VirtualClock)
	var names []string
	for _, joint := range body.Joints {
		names = append(names, joint.Name)
	}
	tree, _ := body.Model.Tree(body.Links.LeftFoot, names...)
	foot, _ := body.Model.Link(body.Links.RightFoot)
	r := &humanoidRig{t: t, body: body, s: scheduler.New(scheduler.Config{Clock: clock, Log: slog.New(slog.DiscardHandler)})}
	r.judge = referee.Standing{
		Tree: tree, LeftFoot: body.LeftFoot, RightFoot: foot, Period: sim.HumanoidPeriod,
		Soles: spatial.Box(body.Support.Center.Facing(0), body.Support.Half.Scale(2), 0, 0),
	}
	if r.Humanoid, err = sim.NewHumanoid(sim.HumanoidConfig{Tree: tree, Start: body.Rest().Joints, Now: clock.Now, Watch: r.judge.Observe}); err != nil {
		t.Fatal(err)
	}
	r.handle = manipulation.AddHumanoid(r.s, r, regression)
	r.handle.SetRoot(true)
	r.h = r.handle.Peek()
	t.Cleanup(r.s.Shutdown)
	return r
}

func (r *humanoidRig) run(d time.Duration) {
	if err := r.s.RunFor(d); err != nil {
		r.t.Fatal(err)
	}
}

// reach starts both hands toward a place and its mirror image.
func (r *humanoidRig) reach(x, y, z float64) spatial.Vec3 {
	hands := r.body.Rest().Hands
	hands.Left.Position, hands.Right.Position = spatial.Vec3{X: x, Y: y, Z: z}, spatial.Vec3{X: x, Y: -y, Z: z}
	r.h.Reach(hands.Left, hands.Right)
	return hands.Left.Position
}

func (r *humanoidRig) left() spatial.Vec3 {
	hands, _ := r.h.Hands()
	return hands.Left.Position
}

func TestHumanoidChangesItsGoalWithoutLosingBalance(t *testing.T) {
	r := newHumanoidRig(t)
	r.reach(0.6, 0.3, 0.65)
	r.run(500 * time.Millisecond)
	goal := r.reach(0.35, 0.25, 1.3)
	r.run(4 * time.Second)
	if _, moves := r.h.Refinements(); !r.h.Done() || r.left().Distance(goal) > 1e-4 || r.judge.Foul() != "" || moves != 2 {
		t.Fatalf("done %v at %v after %d moves; %v %s", r.h.Done(), r.left(), moves, r.h.Reason(), r.judge.Foul())
	}
	if r.h.Rest(); r.h.Done() {
		t.Error("a new goal is done at once")
	}
	r.run(700 * time.Millisecond)
	r.h.Stop()
	r.run(500 * time.Millisecond)
	if rest := r.body.Rest().Hands.Left.Position; !r.h.Done() || r.judge.Foul() != "" || min(r.left().Distance(goal), r.left().Distance(rest)) < 0.02 {
		t.Errorf("after Stop: done %v at %v; %s", r.h.Done(), r.left(), r.judge.Foul())
	}
}

func TestHumanoidRefusesASequenceBeforeMoving(t *testing.T) {
	r := newHumanoidRig(t)
	near := humanoid.Target{Hands: r.body.Rest().Hands}
	far := near
	near.Left.Position.X, far.Left.Position.X = 0.4, 5
	r.h.Follow(near, far)
	if r.run(time.Second); !errors.Is(r.h.Reason(), humanoid.ErrOutOfReach) || r.h.Done() || r.moves > 0 {
		t.Errorf("%v, after %d commands", r.h.Reason(), r.moves)
	}
}

func TestHumanoidStopsWhenJammedAndCanGoOn(t *testing.T) {
	r := newHumanoidRig(t)
	r.jammed = true
	goal := r.reach(0.6, 0.3, 0.65)
	if r.run(600 * time.Millisecond); !errors.Is(r.h.Reason(), manipulation.ErrBlocked) || r.stops != 1 {
		t.Fatalf("%v, with %d stops", r.h.Reason(), r.stops)
	}
	r.jammed = false
	r.reach(goal.X, goal.Y, goal.Z)
	if r.run(2 * time.Second); !r.h.Done() || r.left().Distance(goal) > 1e-4 {
		t.Errorf("once free: %v at %v", r.h.Reason(), r.left())
	}
}

func TestHumanoidStopsOnSilentOrBadJoints(t *testing.T) {
	for want, spoil := range map[string]func(*device.Joints){
		"last measured": func(*device.Joints) {},
		"has 3 values":  func(j *device.Joints) { j.Positions = j.Positions[:3] },
	} {
		r := newHumanoidRig(t)
		r.reach(0.6, 0.3, 0.65)
		r.run(100 * time.Millisecond)
		sample, _ := r.Joints()
		spoil(&sample)
		r.frozen = &sample
		r.run(100 * time.Millisecond)
		if fault := r.handle.Status().Fault; fault == nil || !strings.Contains(fault.Error(), want) || r.stops == 0 {
			t.Errorf("%v, with %d stops; want %q", fault, r.stops, want)
		}
	}
}

func TestAnIdleHumanoidStandsStill(t *testing.T) {
	r := newHumanoidRig(t)
	r.reach(0.6, 0.3, 0.65)
	r.run(300 * time.Millisecond)
	r.handle.SetRoot(false)
	r.run(10 * time.Millisecond)
	before, _ := r.Joints()
	r.handle.SetRoot(true)
	r.run(time.Second)
	if after, _ := r.Joints(); !slices.Equal(before.Positions, after.Positions) || r.stops != 1 || r.h.Done() {
		t.Errorf("it went on after %d stops", r.stops)
	}
}
