package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/drivers/sim/worldgen"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/launch"
)

// A stage is the robot in the simulator, with its truth.
type stage struct {
	*launch.System
	truth *sim.Truth
	watch func()
	step  func(*scheduler.Tick)
}

func newStage(robot *robotfile.Robot, w *world.World, seed uint64) (s *stage, err error) {
	s = &stage{}
	s.System, err = launch.New(launch.Options{Robot: robot, World: w, Seed: seed, Watch: func(truth *sim.Truth) {
		if s.truth = truth; s.watch != nil {
			s.watch()
		}
	}})
	if err == nil {
		scheduler.Add(s.Scheduler, "Stage", s, scheduler.Rate(20)).SetRoot(true)
	}
	return s, err
}

func (s *stage) Step(t *scheduler.Tick) error { s.step(t); return nil }

type finisher interface {
	Done() bool
	Reason() error
}

// perform gives a component a goal, and returns the seconds that it took.
func perform[T any, P interface {
	*T
	finisher
}](s *stage, handle scheduler.Handle[T], start func(P)) (seconds float64, err error) {
	began, first, done := s.Clock.Now(), true, false
	s.step = func(t *scheduler.Tick) {
		component := P(handle.Drive(t))
		if first {
			start(component)
		}
		first, done, err = false, component.Done(), cmp.Or(handle.Fault(t), component.Reason())
	}
	for !done && err == nil {
		if err := s.Scheduler.RunFor(50 * time.Millisecond); err != nil {
			return 0, err
		}
	}
	return (s.Clock.Now() - began).Seconds(), err
}

type body = *manipulation.WholeBody

// A reach is what was measured of one. Errors are the hand's true ones, in metres.
type reach struct {
	miss, slip, driven float64
	together, inTurn   float64 // seconds; inTurn is 0 if the two motions were not possible
	contacts           int
}

// measureReaches reaches from the start of an apartment to a random pose 0.7 to 1.8 m away. Goals
// that the planner refuses before it moves, as in a wall, are drawn again. If it finds that out on
// its way and stops, the next apartment is taken.
func measureReaches(robot *robotfile.Robot, count int) error {
	var misses, slips []float64
	var together, inTurn, driven float64
	pairs, contacts, stopped := 0, 0, 0
	for seed := uint64(1); len(misses) < count; seed++ {
		r, err := reachIn(robot, seed)
		if contacts += r.contacts; errors.Is(err, manipulation.ErrBlocked) && stopped < count {
			fmt.Printf("Stopped in apartment %d: %v\n", seed, err)
			stopped++
			continue
		} else if err != nil {
			return fmt.Errorf("apartment %d: %w", seed, err)
		}
		misses, slips, driven = append(misses, r.miss), append(slips, r.slip), driven+r.driven
		if r.inTurn > 0 {
			together, inTurn, pairs = together+r.together, inTurn+r.inTurn, pairs+1
		}
	}
	slices.Sort(misses)
	slices.Sort(slips)
	fmt.Printf("%d reaches, in which the base drives %.2f m, with %d contacts\n", count, driven/float64(count), contacts)
	fmt.Printf("  the hand misses by %.1f mm (median) and %.1f mm at most; the wheels alone are wrong by %.1f and %.1f mm\n",
		1e3*misses[count/2], 1e3*misses[count-1], 1e3*slips[count/2], 1e3*slips[count-1])
	fmt.Printf("  base and arm together take %.1f s, and in turn %.1f s (%d pairs)\n", together/float64(pairs), inTurn/float64(pairs), pairs)
	if misses[count-1] > 0.01 || contacts > 0 {
		return errors.New("the hand should end within 1 cm, and touch nothing")
	}
	return nil
}

func reachIn(robot *robotfile.Robot, seed uint64) (r reach, err error) {
	w, random := worldgen.Apartment(seed), rand.New(rand.NewPCG(seed, 0))
	start := w.Places[world.StartPlace].Pose()
	s, err := newStage(robot, w, seed)
	if err != nil {
		return r, err
	}
	if _, err := perform(s, s.WholeBody, body.LookAhead); err != nil { // which lets the Localizer settle
		return r, err
	}
	var goal spatial.Pose
	for range 100 {
		bearing, between := 2*random.Float64()-1, func(low, high float64) float64 { return low + (high-low)*random.Float64() }
		goal = start.At(0).Mul(spatial.Pose{
			Position: spatial.Polar(between(0.7, 1.8), 1.5*bearing).At(between(0.2, 1.2)),
			Rotation: spatial.RPY(0, between(0, math.Pi/2), 1.5*bearing+between(-0.8, 0.8)),
		})
		// The goal is given where the robot would see it, so that the Localizer's error is left out.
		r.together, err = perform(s, s.WholeBody, func(b body) { b.MoveHandTo(s.Localizer.Peek().Pose().Mul(start.Inverse()).At(0).Mul(goal)) })
		if err == nil || s.truth.Base != start {
			break
		}
	}
	if r.contacts = len(s.truth.Contacts); err != nil {
		return r, err
	}
	end, joints := s.truth.Base, s.WholeBody.Peek().Joints()
	byWheels := start.Mul(s.WheelOdometry.Peek().Pose()).At(0).Mul(robot.Arm.Chain.Pose(joints))
	r.miss, r.slip = s.truth.Hand.Position.Distance(goal.Position), s.truth.Hand.Position.Distance(byWheels.Position)
	r.driven = end.Position().Distance(start.Position())

	if s, err = newStage(robot, w, seed); err != nil {
		return r, err
	}
	drive, driveErr := perform(s, s.WholeBody, func(b body) { b.MoveBodyTo(end, robot.Arm.Stow) })
	unfold, unfoldErr := perform(s, s.WholeBody, func(b body) { b.MoveJointsTo(joints) })
	if r.contacts += len(s.truth.Contacts); driveErr == nil && unfoldErr == nil {
		r.inTurn = drive + unfold
	}
	return r, nil
}
