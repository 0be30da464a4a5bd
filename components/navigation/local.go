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
	// roamBraking is the distance, in metres, within which a roaming base can always stop.
	roamBraking = 0.15
)

// LocalNavigator drives to a nearby pose while keeping clear of Obstacles and giving way to people, within
// the base's limits of speed and acceleration. An omnidirectional base also moves sideways, but only
// toward where its lidar sees.
//
// Modulations: GoTo, Approach, Face, Turn, Pass, Roam, Stop. Results: Arrived, Blocked. Repeating a goal
// changes nothing. It reads Localizer and Obstacles and drives Wheels at 20 Hz. A scan or pose older
// than 300 ms stops the base, and so does a depth image older than 1.1 s. While the pose is lost it only
// turns and roams.
type LocalNavigator struct {
	localizer scheduler.Handle[Localizer]
	obstacles scheduler.Handle[Obstacles]
	wheels    scheduler.Handle[Wheels]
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
	roaming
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
func AddLocalNavigator(s *scheduler.Scheduler, robot *robotfile.Robot,
	localizer scheduler.Handle[Localizer], obstacles scheduler.Handle[Obstacles], wheels scheduler.Handle[Wheels],
) scheduler.Handle[LocalNavigator] {
	around := steer.Surroundings{Base: robot.Base, Sight: robot.Lidar.FieldOfView / 2}
	return scheduler.Add(s, "LocalNavigator", &LocalNavigator{localizer: localizer, obstacles: obstacles, wheels: wheels, around: around}, scheduler.Rate(controlRate))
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
	n.set(localGoal{mode: passing, pose: aim.Facing(0), amount: max(0, remaining)})
}

// Roam drives slowly toward where there is most room. It needs no map, and never arrives.
func (n *LocalNavigator) Roam() { n.set(localGoal{mode: roaming}) }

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
	localizer, fresh := n.localizer.ReadWithin(t, maxSensorAge)
	obstacles, wheels := n.obstacles.Read(t), n.wheels.Drive(t)
	if err := cmp.Or(n.localizer.Fault(t), n.obstacles.Fault(t), n.wheels.Fault(t)); err != nil {
		return err
	}
	lost := localizer.Lost() && n.goal.mode != standing && n.goal.mode != turning && n.goal.mode != roaming
	if lost || silence(t.Now(), obstacles, fresh) != nil {
		n.command, n.progress.arrived = device.Velocity{}, false
		wheels.MoveAt(n.command)
		return nil
	}
	if !n.driving || n.wheels.Overruled(t) {
		n.command, n.driving = localizer.Velocity(), true
	}
	obstacles.surround(&n.around, localizer)
	n.command = n.around.Ramp(n.command, n.wanted(t.Now(), localizer.Pose()), 1.0/controlRate)
	wheels.MoveAt(n.command)
	return nil
}

// silence names the sensor that is too old to drive by, if there is one.
func silence(now time.Duration, obstacles *Obstacles, poseFresh bool) error {
	err := obstacles.Silent(now)
	if err == nil && !poseFresh {
		return errSilentOdometry
	}
	return err
}

// wanted returns the velocity that the goal calls for, and updates the results.
func (n *LocalNavigator) wanted(now time.Duration, pose spatial.Pose2) device.Velocity {
	goal, p := n.goal, &n.progress
	target := goal.pose.Position()
	switch goal.mode {
	case standing:
		return device.Velocity{}
	case turning:
		return device.Velocity{Turn: goal.amount}
	case roaming:
		return n.around.Toward(n.around.Open(), roamBraking)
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
		if p.there = known && distance < positionTolerance/2; !p.there { // the rest is for braking
			return n.around.Onto(pose.Inverse().Mul(destination.Facing(goal.yawAt(destination))))
		}
	}

	angle := spatial.Wrap(goal.yawAt(pose.Position()) - pose.Yaw)
	if p.arrived || math.Abs(angle) < yawTolerance/2 {
		p.arrived, p.blocked = n.command == device.Velocity{}, false
		return device.Velocity{}
	}
	return device.Velocity{Turn: n.around.Turn(angle)}
}

// yawAt is the yaw that the base is to have when it stands at a point.
func (g localGoal) yawAt(point spatial.Vec2) float64 {
	if g.mode == going {
		return g.pose.Yaw
	}
	return g.pose.Position().Sub(point).Angle()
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
