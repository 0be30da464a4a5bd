package steer

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	turnFirst    = 0.6  // rad of heading error at which a differential base turns on the spot
	turnGain     = 3.0  // 1/s
	arrivalGain  = 2.0  // 1/s; it rounds off the braking curve, which is infinitely steep at its end
	reactionTime = 0.15 // s from a scan to the wheels' response
	creepSpeed   = 0.15 // m/s when brushing past something
	speedPerGap  = 2.0  // m/s more for each metre of room
	brakingShare = 0.7  // of the acceleration limit that is planned with, to leave a reserve

	// An omnidirectional base travels within crabAngle of straight ahead, where its camera looks.
	// Over the last sidestep metres it may go in any direction that is flank short of its lidar's edge.
	crabAngle = 0.5 // rad
	sidestep  = 0.7
	flank     = 0.5 // rad

	politeSpeedPerGap = 0.6  // m/s more than creepSpeed for each metre of room to a person ahead
	walking           = 0.25 // m/s above which a person counts as walking
	foresight         = 1.5  // s for which they are taken to keep their course
)

// Toward returns the velocity that leads to the aim, facing the way, and can stop within remaining.
// If every way is shut, it only turns to face the aim.
func (s *Surroundings) Toward(aim spatial.Vec2, remaining float64) device.Velocity {
	heading, ok := s.heading(aim)
	switch {
	case !ok:
		return device.Velocity{Turn: s.Turn(aim.Angle())}
	case s.Base.Omnidirectional():
		return s.slide(heading, remaining, crabAngle, heading)
	}
	alignment := max(0, 1-heading*heading/(turnFirst*turnFirst))
	return device.Velocity{Forward: min(alignment*s.cruise(remaining), s.safeSpeed(0), s.safeSpeed(heading/2)), Turn: s.Turn(heading)}
}

// Onto is Toward for the end of a way. An omnidirectional base already turns to the yaw that it is to have there.
func (s *Surroundings) Onto(end spatial.Pose2) device.Velocity {
	aim := end.Position()
	if s.Base.Omnidirectional() && aim.Norm() < sidestep {
		if heading, ok := s.heading(aim); ok {
			askew := max(crabAngle, s.Sight-flank)
			return s.slide(heading, aim.Norm(), askew, heading+spatial.Clamp(spatial.Wrap(end.Yaw-heading), askew))
		}
	}
	return s.Toward(aim, aim.Norm())
}

// slide moves an omnidirectional base on a heading while it turns through an angle. It slows to a stand
// as the heading gets further than askew from straight ahead.
func (s *Surroundings) slide(heading, remaining, askew, angle float64) device.Velocity {
	alignment := max(0, min(1, 1-(math.Abs(heading)-askew)/flank))
	v := spatial.Polar(min(alignment*s.cruise(remaining), s.safeSpeed(heading)), heading)
	return device.Velocity{Forward: v.X, Sideways: v.Y, Turn: s.Turn(spatial.Wrap(angle))}
}

// cruise is the speed for the room around the base, and for the way that remains.
func (s *Surroundings) cruise(remaining float64) float64 {
	return min(s.Base.MaxSpeed, arrivalGain*remaining, s.stoppable(remaining), creepSpeed+speedPerGap*max(0, s.gap(spatial.Vec2{})))
}

// safeSpeed is the speed on a heading from which the base can stop short of all obstacles, and of where
// people are about to walk.
func (s *Surroundings) safeSpeed(heading float64) float64 {
	direction := spatial.Polar(1, heading)
	free, speed := min(s.Free(heading, hardMargin), Range), math.Inf(1)
	for _, walker := range s.Walkers {
		if direction.Dot(walker.At) < 0 {
			continue // someone who follows sees where the base goes
		}
		speed = min(speed, creepSpeed+politeSpeedPerGap*max(0, walker.At.Norm()-walker.Radius-s.Base.Radius))
		for seconds := 0.0; seconds <= foresight && walker.Velocity.Norm() > walking; seconds += foresight / 5 {
			future := Disc{walker.At.Add(walker.Velocity.Scale(seconds)), walker.Radius}
			free = min(free, future.wayTo(direction, s.Base.Radius+softMargin))
		}
	}
	return min(speed, s.stoppable(free))
}

// stoppable solves distance = v·reactionTime + v²/2a for v.
func (s *Surroundings) stoppable(distance float64) float64 {
	a := brakingShare * s.Base.Acceleration
	return math.Sqrt(a*a*reactionTime*reactionTime+2*a*distance) - a*reactionTime
}

// Turn returns the rate at which to turn through an angle and stop there.
func (s *Surroundings) Turn(angle float64) float64 {
	return spatial.Clamp(turnGain*angle, min(s.Base.MaxTurn, math.Sqrt(brakingShare*s.Base.TurnAcceleration*math.Abs(angle))))
}

// Ramp returns the command that follows another after so many seconds, on the way to a wanted one. It keeps to
// the base's accelerations, unless something has appeared within the braking distance: then it stops at once.
func (s *Surroundings) Ramp(command, wanted device.Velocity, seconds float64) device.Velocity {
	linear, change := wanted.Linear(), wanted.Linear().Sub(command.Linear())
	if most := s.Base.Acceleration * seconds; change.Norm() > most {
		linear = command.Linear().Add(change.Unit().Scale(most))
		if linear.Norm() > wanted.Linear().Norm() && s.Free(linear.Angle(), hardMargin/2) < linear.Dot(linear)/(2*s.Base.Acceleration) {
			linear = spatial.Vec2{}
		}
	}
	turn := spatial.Toward(command.Turn, spatial.Clamp(wanted.Turn, s.Base.MaxTurn), s.Base.TurnAcceleration*seconds)
	return device.Velocity{Forward: linear.X, Sideways: linear.Y, Turn: turn}
}
