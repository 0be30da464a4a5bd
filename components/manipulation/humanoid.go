package manipulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	humanoidPlanning = 20 * time.Millisecond
	humanoidJointAge = 50 * time.Millisecond // beyond which the joints count as silent
	humanoidPatience = 2 * time.Second       // for the first sample, and for the joints to settle
	humanoidSettled  = 0.005                 // rad from the last command
	humanoidLagging  = 0.15                  // rad behind the command, at which a joint counts as blocked
)

// Humanoid reaches with both hands of a standing humanoid, and keeps its balance: see package
// humanoid. Each motion is planned and checked whole, in a job, before the robot moves.
//
// Modulations: Reach, Follow, Rest, Stop. Results: Done, Failed, Reason, Hands, Refinements.
// Poses are in the floor's frame, midway between the ankles. It commands the joints at 200 Hz; a late
// step delays the motion and skips nothing. A new goal first brakes the present motion on its path.
// When idle, blocked or without fresh joints it stops dead, which at speed can tip a robot over: call
// Stop and wait for Done before letting go of it.
type Humanoid struct {
	joints     device.Arm
	regression *humanoid.Regression
	brakes     *humanoid.Planner
	planning   scheduler.Job[humanoidPlan]

	goal     humanoidGoal
	motion   *humanoid.Motion // being played, or nil
	next     int              // its sample
	braking  bool
	measured []float64
	command  []float64     // the last; nil if the joints may since have moved
	waited   time.Duration // for the joints, in steps of this activation

	moves, refined int
}

type humanoidGoal struct {
	plan    func(context.Context, *humanoid.Planner, []float64) (*humanoid.Motion, error) // nil to stay
	set     bool
	started bool // the motion, if there is one, is this goal's
	over    bool
	failure error
}

type humanoidPlan struct {
	Moves  []humanoid.Move // exported for logs
	motion *humanoid.Motion
	err    error
}

// AddHumanoid adds the component. The device has the joints of the regression's body, in its order.
func AddHumanoid(s *scheduler.Scheduler, joints device.Arm, regression *humanoid.Regression) scheduler.Handle[Humanoid] {
	h := &Humanoid{joints: joints, regression: regression, brakes: humanoid.NewPlanner(regression)}
	return scheduler.Add(s, "Humanoid", h, scheduler.Rate(float64(time.Second/humanoid.Period)))
}

func (h *Humanoid) begin(plan func(context.Context, *humanoid.Planner, []float64) (*humanoid.Motion, error)) {
	h.planning.Cancel()
	h.goal = humanoidGoal{plan: plan, set: true}
}

// Reach takes the hands to two poses.
func (h *Humanoid) Reach(left, right spatial.Pose) {
	h.Follow(humanoid.Target{Hands: humanoid.Hands{Left: left, Right: right}})
}

// Follow takes the hands through targets in turn. If one cannot be reached, it fails without moving.
func (h *Humanoid) Follow(targets ...humanoid.Target) {
	targets = slices.Clone(targets)
	h.begin(func(ctx context.Context, p *humanoid.Planner, from []float64) (*humanoid.Motion, error) {
		return p.Plan(ctx, from, targets...)
	})
}

// Rest returns to the configuration's rest posture.
func (h *Humanoid) Rest() {
	h.begin(func(ctx context.Context, p *humanoid.Planner, from []float64) (*humanoid.Motion, error) {
		return p.PlanRest(ctx, from)
	})
}

// Stop brakes as fast as the balance allows.
func (h *Humanoid) Stop() { h.begin(nil) }

// Done reports that the robot stands still at its goal.
func (h *Humanoid) Done() bool { return h.goal.over && h.goal.failure == nil }

// Failed reports that it will not get there.
func (h *Humanoid) Failed() bool { return h.goal.failure != nil }

// Reason says why it has failed, or is nil: humanoid.ErrOutOfReach, humanoid.ErrNoMotion or
// ErrBlocked, wrapped, or a target that is no pose.
func (h *Humanoid) Reason() error { return h.goal.failure }

// Hands are where the joints' last sample puts them, if there is one.
func (h *Humanoid) Hands() (hands humanoid.Hands, ok bool) {
	if h.measured == nil {
		return hands, false
	}
	return h.regression.Body().Posture(h.measured).Hands, true
}

// Refinements counts the moves planned so far, and those of them whose posture needed the solver for
// the whole body.
func (h *Humanoid) Refinements() (refined, moves int) { return h.refined, h.moves }

// Step commands the motion's next sample, or plans the next motion.
func (h *Humanoid) Step(t *scheduler.Tick) error {
	if err := h.measure(t); err != nil || h.measured == nil {
		return err
	}
	g := &h.goal
	if plan, arrived := h.planning.Take(t); arrived {
		h.adopt(plan)
	}
	switch joint, lag := h.lag(); {
	case h.motion != nil && lag > humanoidLagging:
		h.block(joint, lag)
	case h.motion != nil:
		return h.play()
	case !g.set || g.over || h.planning.Busy():
	case lag > humanoidSettled:
		if h.waited += humanoid.Period; h.waited > humanoidPatience {
			h.block(joint, lag)
		}
	case g.started || g.plan == nil:
		g.over = true
	default:
		plan, regression, from := g.plan, h.regression, h.command
		if from == nil {
			from = h.measured
		}
		h.planning.Start(t, humanoidPlanning, func(ctx context.Context) (result humanoidPlan) {
			if result.motion, result.err = plan(ctx, humanoid.NewPlanner(regression), from); result.err == nil {
				result.Moves = result.motion.Moves
			}
			return result
		})
	}
	return nil
}

func (h *Humanoid) measure(t *scheduler.Tick) error {
	sample, err := h.joints.Joints()
	if errors.Is(err, device.ErrNoSample) && h.measured == nil && h.waited < humanoidPatience {
		h.waited += humanoid.Period
		t.Stamp(scheduler.Never)
		return nil
	}
	if err == nil {
		err = model.CheckVector("the humanoid's posture", sample.Positions, h.regression.Body().Joints)
	}
	if err != nil {
		return err
	}
	if age := t.Now() - sample.Stamp; age > humanoidJointAge {
		return fmt.Errorf("the humanoid's joints were last measured %v ago", age)
	}
	h.measured = sample.Positions
	t.Stamp(sample.Stamp)
	return nil
}

// lag returns the joint that is furthest from the last command, and how far.
func (h *Humanoid) lag() (joint int, lag float64) {
	for j, x := range h.command {
		if behind := math.Abs(x - h.measured[j]); behind > lag {
			joint, lag = j, behind
		}
	}
	return joint, lag
}

func (h *Humanoid) adopt(plan humanoidPlan) {
	h.goal.started, h.goal.failure, h.goal.over = true, plan.err, plan.err != nil
	h.motion, h.next, h.braking = plan.motion, 0, false
	for _, move := range plan.Moves {
		if h.moves++; move.Refined {
			h.refined++
		}
	}
}

func (h *Humanoid) play() error {
	if !h.goal.started && !h.braking {
		h.motion, h.next, h.braking = h.brakes.Brake(h.motion, h.next), 0, true
	}
	h.command, h.waited = h.motion.Samples[h.next].Joints, 0
	if h.next++; h.next == len(h.motion.Samples) {
		h.motion = nil
	}
	return h.joints.Move(h.command)
}

func (h *Humanoid) block(joint int, lag float64) {
	h.joints.Stop()
	h.motion, h.command, h.goal.over = nil, nil, true
	h.goal.failure = fmt.Errorf("%w: %s is %.3f rad from its command", ErrBlocked, h.regression.Body().Joints[joint].Name, lag)
}

// Idle stops the joints where they are, and forgets the goal.
func (h *Humanoid) Idle(*scheduler.Tick) {
	h.joints.Stop()
	h.goal, h.motion, h.measured, h.command, h.waited = humanoidGoal{}, nil, nil, nil, 0
}
