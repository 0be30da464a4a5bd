// Package manipulation holds the component that moves the arm and its gripper.
package manipulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation/internal/motion"
	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	armRate      = 50 // Hz
	planningTime = 15 * time.Millisecond
	maxJointAge  = 200 * time.Millisecond
	lookTime     = 600 * time.Millisecond // for a frame to be taken and its detection to arrive
	pullTime     = 20 * time.Second       // that a person is given to take an object
	fingerTime   = 10 * time.Second       // after which the fingers count as jammed
	settled      = 0.002                  // rad from the end of a move
	lagging      = 0.15                   // rad behind the command, at which the arm counts as blocked
	replanShift  = 0.002                  // m by which the target must shift to plan again
	largestShift = 0.15                   // m by which Aim may move the target
	takenPull    = 2.0                    // N; well above a drink's weight along level fingers
)

// The reasons for which the Manipulator fails.
var (
	ErrOutOfReach = motion.ErrOutOfReach
	ErrBlocked    = errors.New("the arm is blocked")
	ErrMissed     = errors.New("the fingers closed on nothing")
	ErrHandFull   = errors.New("the hand already holds something")
	ErrHandEmpty  = errors.New("the hand holds nothing")
	ErrNotTaken   = errors.New("nobody took the object")
)

// Manipulator grabs and delivers objects, with a level hand that moves in straight lines within the
// joints' limits. Each task ends with the arm stowed. It does not plan around obstacles: stand so
// that the line from the base to the target is free.
//
// Modulations: Grab, Aim, Deliver, HandOver, Stow. Results: Done, Failed, Reason, Holding, Stowed.
// Targets are in the map's frame. It reads Odometry and commands the arm and gripper at 50 Hz.
// When idle the arm stops where it is, and the fingers keep their grip.
type Manipulator struct {
	arm      device.Arm
	gripper  device.Gripper
	robot    *robotfile.Robot
	odometry scheduler.Handle[navigation.Localizer]
	planner  scheduler.Job[plan]
	command  []float64

	joints []float64
	grip   device.Grip
	task   task
}

// A task is one modulation and all that is known about it.
type task struct {
	script        []action // what remains
	target, first spatial.Vec3
	hasTarget     bool
	needsObject   bool
	needsFreeHand bool
	started       bool
	plan          plan
	acting        bool          // the first action has begun
	since         time.Duration // then
	failure       error         // reported once the script has ended
	over          bool
}

// A plan is the trajectories of the script's remaining moves, for a target in the base's frame.
type plan struct {
	Target spatial.Vec3 // exported for logs
	moves  []motion.Trajectory
	err    error
}

// AddManipulator adds the component.
func AddManipulator(s *scheduler.Scheduler, arm device.Arm, gripper device.Gripper, robot *robotfile.Robot,
	odometry scheduler.Handle[navigation.Localizer],
) scheduler.Handle[Manipulator] {
	m := &Manipulator{arm: arm, gripper: gripper, robot: robot, odometry: odometry, command: make([]float64, len(robot.Arm.Stow))}
	return scheduler.Add(s, "Manipulator", m, scheduler.Rate(armRate))
}

func (m *Manipulator) begin(next task) {
	m.planner.Cancel()
	m.task = next
}

// Grab takes the object whose centre is at a point.
func (m *Manipulator) Grab(at spatial.Vec3) {
	m.begin(task{script: grabScript(m.robot.Gripper), target: at, first: at, hasTarget: true, needsFreeHand: true})
}

// Aim corrects the target of Grab, until the hand starts its last few centimetres. The hand waits
// for it twice on its way in. A point more than 15 cm from the first is another object, and ignored.
func (m *Manipulator) Aim(at spatial.Vec3) {
	if slices.Contains(m.task.script, action{verb: look}) && at.Distance(m.task.first) < largestShift {
		m.task.target = at
	}
}

// Deliver puts the held object down, with its centre at a point.
func (m *Manipulator) Deliver(at spatial.Vec3) {
	m.begin(task{script: deliverScript(), target: at, hasTarget: true, needsObject: true})
}

// HandOver holds the object out at a point, and lets go when someone pulls at it. After 20 s it
// takes the object back and fails.
func (m *Manipulator) HandOver(at spatial.Vec3) {
	m.begin(task{script: handOverScript(), target: at, hasTarget: true, needsObject: true})
}

// Stow draws the arm in, for driving.
func (m *Manipulator) Stow() { m.begin(task{script: stowScript()}) }

// Done reports that the task has succeeded.
func (m *Manipulator) Done() bool { return m.task.over && m.task.failure == nil }

// Failed reports that the task has ended without success.
func (m *Manipulator) Failed() bool { return m.Reason() != nil }

// Reason says why it has failed, or is nil.
func (m *Manipulator) Reason() error {
	if !m.task.over {
		return nil
	}
	return m.task.failure
}

// Holding reports that the fingers press on something.
func (m *Manipulator) Holding() bool { return m.grip.Stalled }

// Stowed reports that the arm is in its posture for driving.
func (m *Manipulator) Stowed() bool {
	return m.joints != nil && motion.Distance(m.joints, m.robot.Arm.Stow) < 10*settled
}

// Step carries the task on.
func (m *Manipulator) Step(t *scheduler.Tick) error {
	if ok, err := m.sense(t); !ok {
		return err
	}
	task := &m.task
	if len(task.script) == 0 {
		return nil
	}
	odometry := m.odometry.Read(t)
	if err := m.odometry.Fault(t); err != nil {
		return err
	}
	if !task.started {
		if v := odometry.Velocity(); math.Abs(v.Forward)+math.Abs(v.Turn) > 0.01 {
			return nil // until the base has stopped
		}
		if m.start(odometry.Pose()); task.over {
			return nil
		}
	}
	if !task.acting && task.script[0].moves() && !m.planned(t, odometry.Pose().Local(task.target.XY()).At(task.target.Z)) {
		return nil
	}
	if !task.acting {
		task.acting, task.since = true, t.Now()
	}
	return m.act(t.Now() - task.since)
}

// sense reads the joints and the fingers, and reports whether they can be acted on.
func (m *Manipulator) sense(t *scheduler.Tick) (ok bool, err error) {
	joints, armErr := m.arm.Joints()
	grip, gripErr := m.gripper.Grip()
	switch err := cmp.Or(armErr, gripErr); {
	case errors.Is(err, device.ErrNoSample):
		t.Stamp(scheduler.Never)
		return false, nil
	case err != nil:
		return false, err
	case len(joints.Positions) != len(m.command):
		return false, fmt.Errorf("the arm reports %d joints, and its model has %d", len(joints.Positions), len(m.command))
	case t.Now()-min(joints.Stamp, grip.Stamp) > maxJointAge:
		return false, fmt.Errorf("the arm has been silent for more than %v", maxJointAge)
	}
	m.joints, m.grip = joints.Positions, grip
	t.Stamp(min(joints.Stamp, grip.Stamp))
	return true, nil
}

// start checks what the task needs, and stops what an earlier one left moving.
func (m *Manipulator) start(base spatial.Pose2) {
	task := &m.task
	task.started = true
	m.arm.Stop()
	switch {
	case task.needsObject && !m.Holding():
		m.finish(ErrHandEmpty)
	case task.needsFreeHand && m.Holding():
		m.finish(ErrHandFull)
	case !task.hasTarget && m.Stowed():
		m.finish(nil)
	case !task.hasTarget: // the hand draws back from where it is
		task.target = base.At(0).Apply(m.robot.Arm.Chain.Pose(m.joints).Position)
	}
}

func (m *Manipulator) finish(failure error) {
	m.task.script, m.task.over, m.task.failure = nil, true, cmp.Or(m.task.failure, failure)
}

// planned reports whether the next move has a trajectory for the target, and has one planned if
// not. All remaining moves are planned, so that what is out of reach fails before the arm moves.
func (m *Manipulator) planned(t *scheduler.Tick, target spatial.Vec3) bool {
	task := &m.task
	if result, ok := m.planner.Take(t); ok {
		if task.plan = result; result.err != nil {
			m.retreat(result.err, stowScript())
		}
		return result.err == nil
	}
	if len(task.plan.moves) > 0 && task.plan.Target.Distance(target) < replanShift {
		return true
	}
	if !m.planner.Busy() {
		robot, script, q := m.robot, task.script, m.joints
		m.planner.Start(t, planningTime, func(context.Context) plan { return planScript(robot, script, q, target) })
	}
	return false
}

func planScript(robot *robotfile.Robot, script []action, q []float64, target spatial.Vec3) plan {
	p := plan{Target: target}
	for _, a := range script {
		if !a.moves() {
			continue
		}
		var end []float64
		if a.verb == tuck {
			end = robot.Arm.Stow
		}
		move, err := motion.Line(robot.Arm, q, a.pose(robot, target), end)
		if err != nil {
			return plan{err: err}
		}
		p.moves, q = append(p.moves, move), move.End()
	}
	return p
}

// retreat gives the task up and runs a script that stows the arm. If that fails too, the arm stays.
func (m *Manipulator) retreat(reason error, script []action) {
	task := &m.task
	if task.failure != nil || m.Stowed() {
		m.finish(reason)
		return
	}
	task.failure, task.script, task.plan, task.acting = reason, script, plan{}, false
	task.started, task.hasTarget, task.needsObject, task.needsFreeHand = false, false, false, false
}

// act carries on the script's first action, which began elapsed ago, and moves on when it is done.
func (m *Manipulator) act(elapsed time.Duration) (err error) {
	task := &m.task
	done := false
	switch current := task.script[0]; current.verb {
	case look:
		done = elapsed >= lookTime
	case open, grip:
		opening := m.robot.Gripper.Opening
		if current.verb == grip {
			opening = 0
		}
		if elapsed > fingerTime {
			return errors.New("the fingers are jammed")
		}
		err = m.gripper.Move(opening)
		done = elapsed > maxJointAge && !m.grip.Moving
		if done && current.verb == grip && !m.Holding() {
			m.retreat(ErrMissed, letGo())
			return err
		}
	case awaitPull:
		if done = m.grip.Pull > takenPull; !done && elapsed > pullTime {
			m.retreat(ErrNotTaken, stowScript())
		}
	default:
		over := task.plan.moves[0].At(elapsed.Seconds(), m.command)
		lag := motion.Distance(m.command, m.joints)
		if !(lag <= lagging) {
			m.arm.Stop()
			m.retreat(ErrBlocked, stowScript())
			return nil
		}
		if done, err = over && lag < settled, m.arm.Move(m.command); done {
			task.plan.moves = task.plan.moves[1:]
		}
	}
	if done {
		if task.script, task.acting = task.script[1:], false; len(task.script) == 0 {
			m.finish(nil)
		}
	}
	return err
}

// Idle stops the arm and forgets the task.
func (m *Manipulator) Idle(*scheduler.Tick) {
	m.arm.Stop()
	m.begin(task{})
}
