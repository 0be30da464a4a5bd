// Package steer chooses headings and speeds for a round base among obstacle points. Everything is
// in the base's own frame.
package steer

import (
	"math"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// Range is the distance beyond which obstacles have no bearing on the next command.
	Range = 2.0

	hardMargin   = 0.03 // m that is never given up: three times a lidar's noise
	softMargin   = 0.12 // m that is kept where a small swerve is enough
	smallSwerve  = 0.4  // rad
	largeSwerve  = 1.7  // rad; to go further round something is a planner's job
	headingStep  = 0.04 // rad, or 3 cm at the lookahead
	lookahead    = 0.8  // m for which a heading must be free
	turnFirst    = 0.6  // rad of heading error at which the base turns on the spot
	turnGain     = 3.0  // 1/s
	arrivalGain  = 2.0  // 1/s; it rounds off the braking curve, which is infinitely steep at its end
	reactionTime = 0.15 // s from a scan to the wheels' response
	creepSpeed   = 0.15 // m/s when brushing past something
	speedPerGap  = 2.0  // m/s more for each metre of room
	brakingShare = 0.7  // of the acceleration limit that is planned with, to leave a reserve
)

// Surroundings are a base and the obstacle points around it.
type Surroundings struct {
	Base   robotfile.Base
	Points []spatial.Vec2
}

// Denoise replaces each run of points that lie close together by its mean, in place. Near the base
// the beams are millimetres apart, and the worst of their noise would shut a narrow doorway.
func Denoise(points []spatial.Vec2) []spatial.Vec2 {
	const mostMerged = 8
	merged, count := points[:0], 0.0
	for _, p := range points {
		if last := len(merged) - 1; last >= 0 && count < mostMerged && p.Distance(merged[last]) < hardMargin {
			count++
			merged[last] = merged[last].Lerp(p, 1/count)
		} else {
			merged, count = append(merged, p), 1
		}
	}
	return merged
}

// Free is how far the base can go on a heading before it comes within margin of a point. Moving
// away from a point is always allowed.
func (s Surroundings) Free(heading, margin float64) float64 {
	direction, radius := spatial.Polar(1, heading), s.Base.Radius+margin
	free := math.Inf(1)
	for _, p := range s.Points {
		if along, aside := direction.Dot(p), direction.Cross(p); along > 0 && math.Abs(aside) < radius {
			free = min(free, along-math.Sqrt(radius*radius-aside*aside))
		}
	}
	return max(free, 0)
}

// gap is the room around the base if it stood at a point.
func (s Surroundings) gap(at spatial.Vec2) float64 {
	least := math.Inf(1)
	for _, p := range s.Points {
		if d := p.Sub(at); d.Dot(d) < least {
			least = d.Dot(d)
		}
	}
	return math.Sqrt(least) - s.Base.Radius
}

// heading returns the free heading nearest to the aim's.
func (s Surroundings) heading(aim spatial.Vec2) (heading float64, ok bool) {
	bearing, need := aim.Angle(), min(aim.Norm(), lookahead)
	search := func(margin, swerve float64) bool {
		best := math.Inf(1)
		for offset := 0.0; offset <= swerve && offset < best; offset += headingStep {
			for _, candidate := range [...]float64{bearing + offset, bearing - offset} {
				// Favouring the present heading keeps the base on the side that it has chosen.
				candidate = spatial.Wrap(candidate)
				if cost := offset + 0.3*min(offset, math.Abs(candidate)); cost < best && s.Free(candidate, margin) >= need {
					heading, best = candidate, cost
				}
			}
		}
		return !math.IsInf(best, 1)
	}
	if aim.Norm() < 2*s.Base.Radius { // a wide swerve would now only circle the aim
		ok = search(hardMargin, 2*smallSwerve)
		return heading, ok
	}
	if search(softMargin, smallSwerve) || search(hardMargin, largeSwerve) {
		return heading, true
	}
	need = min(need, s.Base.Radius) // in a tight bend no heading is free for long
	ok = search(hardMargin, largeSwerve)
	return heading, ok
}

// Toward returns the velocity that leads to the aim and can stop within remaining. If every way
// is shut, it only turns to face the aim.
func (s Surroundings) Toward(aim spatial.Vec2, remaining float64) (forward, turn float64) {
	heading, ok := s.heading(aim)
	if !ok {
		return 0, s.Turn(aim.Angle())
	}
	alignment := max(0, 1-heading*heading/(turnFirst*turnFirst))
	forward = alignment * min(s.Base.MaxSpeed, arrivalGain*remaining, s.stoppable(remaining), creepSpeed+speedPerGap*max(0, s.gap(spatial.Vec2{})))
	return min(forward, s.SafeSpeed(heading)), s.Turn(heading)
}

// SafeSpeed is the speed from which the base can stop short of all obstacles, while it turns to a heading.
func (s Surroundings) SafeSpeed(heading float64) float64 {
	return s.stoppable(min(s.Free(0, hardMargin), s.Free(heading/2, hardMargin), Range))
}

// stoppable solves distance = v·reactionTime + v²/2a for v.
func (s Surroundings) stoppable(distance float64) float64 {
	a := brakingShare * s.Base.Acceleration
	return math.Sqrt(a*a*reactionTime*reactionTime+2*a*distance) - a*reactionTime
}

// Turn returns the rate at which to turn through an angle and stop there.
func (s Surroundings) Turn(angle float64) float64 {
	return spatial.Clamp(turnGain*angle, min(s.Base.MaxTurn, math.Sqrt(brakingShare*s.Base.TurnAcceleration*math.Abs(angle))))
}

// Stand chooses a point at a distance from a target, with the most room around it for the least
// travel. In front of a counter that is square to its edge.
func (s Surroundings) Stand(target spatial.Vec2, distance float64) (stand spatial.Vec2, ok bool) {
	const (
		candidates   = 120
		enoughRoom   = 0.35 // m; more is worth no travel
		roomPerMetre = 0.1  // m of room that is worth a metre of travel
		detourCost   = 1.0  // for a point that can be seen, but not driven to in a straight line
	)
	best := math.Inf(-1)
	for i := range candidates {
		p := target.Add(spatial.Polar(distance, 2*math.Pi*float64(i)/candidates))
		gap := s.gap(p)
		if gap < 2*hardMargin || s.Free(p.Angle(), hardMargin-s.Base.Radius) < p.Norm() {
			continue
		}
		score := min(gap, enoughRoom) - roomPerMetre*p.Norm()
		if s.Free(p.Angle(), hardMargin) < p.Norm() {
			score -= detourCost
		}
		if score > best {
			stand, best, ok = p, score, true
		}
	}
	return stand, ok
}
