package navigation

import (
	"cmp"
	"errors"
	"math"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/internal/steer"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	positionTolerance = 0.03 // m
	yawTolerance      = 0.02 // rad
	// sameTarget is how far, in metres, a perceived target may shift and still be the same goal.
	sameTarget = 0.05
	// The way counts as blocked when the base gains less than progressStep metres in stuckAfter,
	// which is longer than a half turn takes.
	progressStep = 0.02
	stuckAfter   = 6 * time.Second
)

// LocalNavigator drives to a nearby pose while keeping clear of what the lidar sees, and of known
// furniture, within the base's limits of speed and acceleration.
//
// Modulations: GoTo, Approach, Face, Turn, Pass, Stop. Results: Arrived, Blocked. Repeating a goal
// changes nothing. It reads Odometry and Scanner and drives Wheels at 20 Hz. A scan or pose older
// than 300 ms stops the base.
type LocalNavigator struct {
	odometry  scheduler.Handle[Odometry]
	scanner   scheduler.Handle[Scanner]
	wheels    scheduler.Handle[Wheels]
	furniture []spatial.Vec2 // points on the outlines
	around    steer.Surroundings

	goal     localGoal
	progress localProgress
	command  device.Velocity
	driving  bool // command is the last one given
}

type localMode int

const (
	standing localMode = iota
	turning
	passing
	going
	approaching
	facing
)

type localGoal struct {
	mode   localMode
	pose   spatial.Pose2 // where to go, or what to look at
	amount float64       // the rate of turning, the way that remains, or the distance to keep
}

// localProgress is all that is known about the present goal, so that a new one can forget it.
type localProgress struct {
	stand            spatial.Vec2 // where to stop
	hasStand, there  bool
	nearest          float64
	gainedAt         time.Duration
	started          bool
	arrived, blocked bool
}

// AddLocalNavigator adds the component.
func AddLocalNavigator(s *scheduler.Scheduler, base robotfile.Base, furniture []spatial.Prism,
	odometry scheduler.Handle[Odometry], scanner scheduler.Handle[Scanner], wheels scheduler.Handle[Wheels],
) scheduler.Handle[LocalNavigator] {
	const outlineSpacing = 0.04
	n := &LocalNavigator{odometry: odometry, scanner: scanner, wheels: wheels, around: steer.Surroundings{Base: base}}
	for _, piece := range furniture {
		n.furniture = append(n.furniture, piece.Outline(outlineSpacing)...)
	}
	return scheduler.Add(s, "LocalNavigator", n, scheduler.Rate(controlRate))
}

func (n *LocalNavigator) set(goal localGoal) {
	if goal != n.goal {
		n.goal, n.progress = goal, localProgress{}
	}
}

// GoTo drives to a pose.
func (n *LocalNavigator) GoTo(pose spatial.Pose2) { n.set(localGoal{mode: going, pose: pose}) }

// Approach drives to where there is room at a distance from a target, and faces it. Call it again
// as the target is seen better: one that has shifted by less than 5 cm is the same goal.
func (n *LocalNavigator) Approach(target spatial.Vec2, distance float64) {
	if n.goal.mode != approaching || n.goal.amount != distance || !(target.Distance(n.goal.pose.Position()) < sameTarget) {
		n.set(localGoal{mode: approaching, pose: target.Facing(0), amount: distance})
	}
}

// Face turns on the spot toward a point.
func (n *LocalNavigator) Face(target spatial.Vec2) {
	n.set(localGoal{mode: facing, pose: target.Facing(0)})
}

// Turn keeps turning on the spot, at a rate in rad/s. It never arrives.
func (n *LocalNavigator) Turn(rate float64) { n.set(localGoal{mode: turning, amount: rate}) }

// Pass heads for a point on a longer way, at a speed that can stop within what remains of that way.
// It never arrives.
func (n *LocalNavigator) Pass(aim spatial.Vec2, remaining float64) {
	n.set(localGoal{mode: passing, pose: aim.Facing(0), amount: remaining})
}

// Stop brakes gently and forgets the goal.
func (n *LocalNavigator) Stop() { n.set(localGoal{}) }

// Arrived reports that the base stands at its goal, within 3 cm and 0.02 rad.
func (n *LocalNavigator) Arrived() bool { return n.progress.arrived }

// Blocked reports that the base has come no nearer to its goal for 6 s. It keeps trying.
func (n *LocalNavigator) Blocked() bool { return n.progress.blocked }

// Step commands the wheels.
func (n *LocalNavigator) Step(t *scheduler.Tick) error {
	if n.goal.mode == standing && n.command == (device.Velocity{}) {
		n.driving = false
		return nil
	}
	if !n.goal.pose.Finite() || math.IsNaN(n.goal.amount) {
		return errors.New("the goal is not finite")
	}
	odometry, poseFresh := n.odometry.ReadWithin(t, maxSensorAge)
	scanner, scanFresh := n.scanner.ReadWithin(t, maxSensorAge)
	wheels := n.wheels.Drive(t)
	if err := cmp.Or(n.odometry.Fault(t), n.scanner.Fault(t), n.wheels.Fault(t)); err != nil {
		return err
	}
	if !poseFresh || !scanFresh {
		n.command = device.Velocity{}
		wheels.Move(0, 0)
		return nil
	}
	if !n.driving || n.wheels.Overruled(t) {
		n.command, n.driving = odometry.Velocity(), true
	}
	pose := odometry.Pose()
	n.look(pose, scanner.Points())
	forward, turn := n.wanted(t.Now(), pose)

	base := n.around.Base
	n.command.Turn = spatial.Toward(n.command.Turn, spatial.Clamp(turn, base.MaxTurn), base.TurnAcceleration/controlRate)
	n.command.Forward = spatial.Toward(n.command.Forward, forward, base.Acceleration/controlRate)
	// For something that appears inside the braking distance, brake as hard as the hardware can.
	if n.command.Forward > forward && n.around.Free(0, 0) < n.command.Forward*n.command.Forward/(2*base.Acceleration) {
		n.command.Forward = 0
	}
	wheels.Move(n.command.Forward, n.command.Turn)
	return nil
}

// look gathers the obstacles nearby, in the base's frame.
func (n *LocalNavigator) look(pose spatial.Pose2, scan []spatial.Vec2) {
	mapInBase := pose.Inverse().At(0)
	n.around.Points = n.around.Points[:0]
	for _, points := range [...][]spatial.Vec2{scan, n.furniture} {
		for _, p := range points {
			if p.Distance(pose.Position()) < steer.Range {
				n.around.Points = append(n.around.Points, mapInBase.Apply(p.At(0)).XY())
			}
		}
	}
	n.around.Points = steer.Denoise(n.around.Points)
}

// wanted returns the velocity that the goal calls for, and updates the results.
func (n *LocalNavigator) wanted(now time.Duration, pose spatial.Pose2) (forward, turn float64) {
	goal, p := n.goal, &n.progress
	target := goal.pose.Position()
	switch goal.mode {
	case standing:
		return 0, 0
	case turning:
		return 0, goal.amount
	case passing:
		return n.around.Toward(pose.Local(target), goal.amount)
	}

	if p.there && p.stand.Distance(pose.Position()) > positionTolerance {
		p.there, p.arrived, p.started = false, false, false // it was only passing, or has been pushed
	}
	if goal.mode != facing && !p.there {
		destination, known := n.destination(pose)
		distance := destination.Distance(pose.Position())
		if !p.started || distance < p.nearest-progressStep {
			p.started, p.nearest, p.gainedAt = true, distance, now
		}
		p.blocked = now-p.gainedAt > stuckAfter
		if p.there = known && distance < positionTolerance*2/3; !p.there { // the rest is for braking
			return n.around.Toward(pose.Local(destination), distance)
		}
	}

	angle := pose.Local(target).Angle()
	if goal.mode == going {
		angle = spatial.Wrap(goal.pose.Yaw - pose.Yaw)
	}
	if p.arrived || math.Abs(angle) < yawTolerance/2 {
		p.arrived, p.blocked = n.command == device.Velocity{}, false
		return 0, 0
	}
	return 0, n.around.Turn(angle)
}

// destination is the point to drive to. For an approach it is not known until the surroundings of
// the target are in range: until then, it is the target itself.
func (n *LocalNavigator) destination(pose spatial.Pose2) (point spatial.Vec2, known bool) {
	target, p := n.goal.pose.Position(), &n.progress
	if n.goal.mode == going {
		p.stand = target
		return target, true
	}
	distance := n.goal.amount
	if !p.hasStand && target.Distance(pose.Position()) > distance+steer.Range/2 {
		return target, false
	}
	if !p.hasStand || p.blocked {
		stand, ok := n.around.Stand(pose.Local(target), distance)
		if !ok {
			return pose.Position(), false
		}
		p.stand, p.hasStand = pose.Apply(stand), true
	}
	return p.stand, true
}

// Idle forgets the goal. The wheels, no longer driven, brake.
func (n *LocalNavigator) Idle(*scheduler.Tick) {
	n.goal, n.progress, n.command, n.driving = localGoal{}, localProgress{}, device.Velocity{}, false
}
