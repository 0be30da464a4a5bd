package motion

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// speedShare is how much of each motor's speed a plan uses. The rest is for feedback.
	speedShare = 0.85
	// still is the motion of a joint, in metres or radians, that is not worth making.
	still = 1e-5
	// roundingStep is the distance in joint space between the checks of a rounded corner.
	roundingStep = 0.01
)

// speeds returns each joint's limit for planned motions.
func (b *Body) speeds() []float64 {
	base := b.Robot.Base
	speeds := []float64{base.MaxSpeed, base.MaxSpeed, base.MaxTurn}[:b.Arm]
	for _, joint := range b.Robot.Arm.Chain.Joints {
		speeds = append(speeds, joint.MaxSpeed)
	}
	for i := range speeds {
		speeds[i] *= speedShare
	}
	return speeds
}

// limits returns all that bounds a motion along a path.
func (p *Planner) limits(path timing.Path) timing.Limits {
	base, arm := p.Robot.Base, p.Robot.Arm
	limits := timing.Limits{Speed: p.speeds(), Acceleration: []float64{base.Acceleration, base.Acceleration, base.TurnAcceleration}[:p.Arm]}
	for i, joint := range p.Chain.Joints {
		if limits.Torque = append(limits.Torque, joint.MaxEffort); joint.MaxEffort == 0 {
			limits.Torque[i] = math.Inf(1)
		}
		switch {
		case i < p.Arm:
		case joint.Type == model.Prismatic && arm.LiftAcceleration > 0:
			limits.Acceleration = append(limits.Acceleration, arm.LiftAcceleration)
		default:
			limits.Acceleration = append(limits.Acceleration, arm.Acceleration)
		}
	}
	limits.Dynamics = p.Chain.Tree().Dynamics()

	columns := make([]model.Twist, len(p.start))
	limits.Constraints = append(limits.Constraints, func(at *timing.Point, bounds *timing.Bounds) {
		var hand spatial.Vec3
		p.Chain.Jacobian(at.Q, columns)
		for i := range columns {
			hand = hand.Add(columns[i].Linear.Scale(at.DQ[i]))
		}
		bounds.Speed(hand.Norm(), arm.HandSpeed)
		bounds.Speed(p.Base(at.DQ).Position().Norm(), speedShare*base.MaxSpeed)
	})
	if p.Mobile() {
		drive := *base.Caster
		drive.WheelSpeed, drive.SteerSpeed = speedShare*drive.WheelSpeed, speedShare*drive.SteerSpeed
		limits.Constraints = append(limits.Constraints, casterLimits(drive, path, p.request.Steer))
	}
	return limits
}

func (p *Planner) time(path timing.Path) (*Motion, error) {
	trajectory, err := timing.Fastest(path, p.limits(path))
	if err != nil {
		return nil, err
	}
	motion := p.standing()
	motion.trajectory = trajectory
	for _, s := range path.Breaks() {
		at := timing.NewPoint(path)
		at.Seek(path, s)
		motion.Drives = motion.Drives || Gap(at.Q[:p.Arm], p.start[:p.Arm]) > still
	}
	return motion, nil
}

// timeRounded times a planner's path, with its corners rounded as widely as stays clear.
func (p *Planner) timeRounded(waypoints plan.Path, within *plan.Region) (*Motion, error) {
	if waypoints.Length() < still {
		return p.standing(), nil
	}
	if len(waypoints) > 2 {
		if err := p.keep(leastMargin, p.targets); err != nil {
			return nil, err
		}
		for _, deviation := range [...]float64{0.2, 0.05, 0.01, 0.002} {
			if path, err := timing.Blend(waypoints, deviation); err == nil && p.allows(path, within) {
				return p.time(path)
			}
		}
	}
	path, err := timing.Blend(waypoints, 0)
	if err != nil {
		return nil, err
	}
	return p.time(path)
}

// allows reports whether a path is clear, and keeps to a region.
func (p *Planner) allows(path timing.Path, within *plan.Region) bool {
	breaks, at, before := path.Breaks(), timing.NewPoint(path), slices.Clone(p.start)
	tolerance := 2 * lineTolerance
	if within != nil {
		tolerance += within.Distance(p.Chain.Pose(p.start))
	}
	for s, end := breaks[0], breaks[len(breaks)-1]; s < end+roundingStep; s += roundingStep {
		at.Seek(path, s)
		if !p.checker.ClearMotion(before, at.Q) || within != nil && within.Distance(p.Chain.Pose(at.Q)) > tolerance {
			return false
		}
		copy(before, at.Q)
	}
	return true
}
