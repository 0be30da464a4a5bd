package manipulation

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/internal/motion"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/scheduler"
)

// ErrStrayed is why a [SwiftArm] fails when its joints do not follow the motion.
var ErrStrayed = errors.New("the arm has strayed from its motion")

// SwiftConfig describes the arm of a [SwiftArm].
type SwiftConfig struct {
	Robot *collision.Robot
	// These are as in [mintime.Problem]. Leave the servos a reserve of speed and torque to correct errors with.
	Speed, Acceleration, Torque []float64
	// Scene holds what is always there, such as the robot's body. Its margin must cover MostLag.
	Scene collision.Scene
	// MostLag is how far a joint may be from its motion before the arm stops. The default is 0.05 rad.
	MostLag float64
}

const (
	swiftRate   = 200 // Hz; a motion may last only a fifth of a second
	swiftPeriod = time.Second / swiftRate
	// swiftSolving is the time of solving under a virtual clock, for each joint squared.
	swiftSolving = 3 * time.Millisecond
	// swiftOldest is the age of a reading at which the component has a fault.
	swiftOldest = 100 * time.Millisecond
	// An arm rests once no joint has moved by swiftStill for swiftCalm. It has arrived within swiftNear.
	swiftStill, swiftNear = 1e-3, 5e-3 // rad
	swiftCalm             = 20 * time.Millisecond
	swiftPatience         = time.Second // for either
)

// SwiftArm moves an arm to a posture in the least time, around obstacles, by package mintime.
//
// Modulations: MoveTo, Avoid, LimitHand. Results: Done, Failed, Reason, Duration. After any modulation
// that changes something it stops the arm, waits for it to rest, and solves as a job. It then sends
// positions at 200 Hz. It stops the arm when it is idle, when a joint strays, or when readings are
// older than 100 ms.
type SwiftArm struct {
	arm    device.Arm
	config SwiftConfig

	goal      []float64
	obstacles []collision.Obstacle
	handSpeed float64

	phase   swiftPhase
	since   time.Duration // of the phase
	job     scheduler.Job[swiftSolution]
	motion  *timing.Trajectory
	failure error
	rest    []float64 // where the joints have been since calm
	calm    time.Duration
	target  []float64
}

type swiftPhase int

const (
	swiftOver swiftPhase = iota
	swiftAsked
	swiftHalting
	swiftThinking
	swiftMoving
)

type swiftSolution struct {
	Duration float64 // for the log
	motion   *timing.Trajectory
	err      error
}

// AddSwiftArm adds the component.
func AddSwiftArm(s *scheduler.Scheduler, arm device.Arm, config SwiftConfig) scheduler.Handle[SwiftArm] {
	if config.MostLag == 0 {
		config.MostLag = 0.05
	}
	return scheduler.Add(s, "SwiftArm", &SwiftArm{arm: arm, config: config}, scheduler.Rate(swiftRate))
}

// MoveTo sets off for a posture.
func (a *SwiftArm) MoveTo(goal []float64) {
	if !slices.Equal(goal, a.goal) || a.phase == swiftOver {
		a.goal, a.phase = slices.Clone(goal), swiftAsked
		a.reconsider()
	}
}

// Avoid replaces the obstacles that are not in the configuration's scene. Call it only when they change.
func (a *SwiftArm) Avoid(obstacles ...collision.Obstacle) {
	a.obstacles = slices.Clone(obstacles)
	a.reconsider()
}

// LimitHand keeps the hand below a speed in m/s, as near people. 0 lifts the limit.
func (a *SwiftArm) LimitHand(speed float64) {
	if speed != a.handSpeed {
		a.handSpeed = speed
		a.reconsider()
	}
}

// reconsider starts the task afresh, if there is one.
func (a *SwiftArm) reconsider() {
	if a.phase != swiftOver {
		a.job.Cancel()
		a.phase, a.motion, a.failure = swiftAsked, nil, nil
	}
}

// Done reports that the arm has reached the goal.
func (a *SwiftArm) Done() bool { return a.phase == swiftOver && a.motion != nil && a.failure == nil }

// Failed reports that the task has ended without success.
func (a *SwiftArm) Failed() bool { return a.failure != nil }

// Reason says why it has failed, or is nil.
func (a *SwiftArm) Reason() error { return a.failure }

// Duration is that of the motion in seconds, or 0 until it has been found.
func (a *SwiftArm) Duration() float64 {
	if a.motion == nil {
		return 0
	}
	return a.motion.Duration()
}

// Idle stops the arm, and drops an unfinished task.
func (a *SwiftArm) Idle(*scheduler.Tick) {
	if a.arm.Stop(); a.phase != swiftOver {
		a.phase, a.motion = swiftOver, nil
	}
}

// Step carries the task on.
func (a *SwiftArm) Step(t *scheduler.Tick) error {
	if a.phase == swiftOver {
		return nil
	}
	if a.phase == swiftAsked {
		a.arm.Stop()
		a.phase, a.since, a.rest = swiftHalting, t.Now(), nil
	}
	joints, err := a.arm.Joints()
	if err == nil && t.Now()-joints.Stamp > swiftOldest {
		err = fmt.Errorf("the arm's last reading is %v old", t.Now()-joints.Stamp)
	}
	if err == nil {
		err = model.CheckVector("the arm's reading", joints.Positions, a.config.Robot.Chain().Joints)
	}
	if errors.Is(err, device.ErrNoSample) && t.Now()-a.since < swiftOldest {
		return nil
	} else if err != nil {
		return err
	}
	t.Stamp(joints.Stamp)
	if a.phase == swiftHalting {
		a.awaitRest(t, joints)
	} else if solution, ok := a.job.Take(t); ok && solution.err != nil {
		a.fail(solution.err)
	} else if ok {
		a.phase, a.since, a.motion, a.target = swiftMoving, t.Now(), solution.motion, slices.Clone(a.rest)
	}
	if a.phase == swiftMoving {
		return a.follow(t, joints)
	}
	return nil
}

func (a *SwiftArm) fail(reason error) {
	a.arm.Stop()
	a.phase, a.failure = swiftOver, reason
}

func (a *SwiftArm) awaitRest(t *scheduler.Tick, joints device.Joints) {
	if a.rest == nil || motion.Gap(joints.Positions, a.rest) > swiftStill {
		a.rest, a.calm = slices.Clone(joints.Positions), joints.Stamp
	}
	if joints.Stamp-a.calm < swiftCalm {
		if t.Now()-a.since > swiftPatience {
			a.fail(errors.New("the arm does not come to rest"))
		}
		return
	}
	c := a.config
	problem := mintime.Problem{
		Start: a.rest, Goal: a.goal, Speed: c.Speed, Acceleration: c.Acceleration, Torque: c.Torque, HandSpeed: a.handSpeed,
		Scene: collision.Scene{Obstacles: slices.Concat(c.Scene.Obstacles, a.obstacles), Margin: c.Scene.Margin},
	}
	a.phase = swiftThinking
	a.job.Start(t, swiftSolving*time.Duration(len(a.rest)*len(a.rest)), func(ctx context.Context) (s swiftSolution) {
		if s.motion, s.err = mintime.New(c.Robot).Solve(ctx, problem); s.err == nil {
			s.Duration = s.motion.Duration()
		}
		return s
	})
}

// follow sends the posture that the arm should have at the next step.
func (a *SwiftArm) follow(t *scheduler.Tick, joints device.Joints) error {
	a.motion.At((joints.Stamp - a.since).Seconds(), a.target, nil, nil)
	overdue := (joints.Stamp - a.since).Seconds() - a.motion.Duration()
	switch lag := motion.Gap(joints.Positions, a.target); {
	case lag > a.config.MostLag || overdue > swiftPatience.Seconds():
		a.fail(fmt.Errorf("%w by %.3f rad; is it blocked, or are its limits too high?", ErrStrayed, lag))
		return nil
	case overdue >= 0 && lag < swiftNear:
		a.phase = swiftOver
	}
	a.motion.At((t.Now() + swiftPeriod - a.since).Seconds(), a.target, nil, nil)
	return a.arm.Move(a.target)
}
