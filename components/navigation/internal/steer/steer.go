// Package steer chooses velocities for a round base among obstacles. Everything is in the base's own frame.
package steer

import (
	"math"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// Range is the distance beyond which obstacles have no bearing on the next command.
	Range = 2.0

	hardMargin  = 0.03 // m that is never given up: three times a lidar's noise
	softMargin  = 0.12 // m that is kept where a small swerve is enough
	smallSwerve = 0.4  // rad
	largeSwerve = 1.7  // rad; to go further round something is a planner's job
	headingStep = 0.04 // rad, or 3 cm at the lookahead
	lookahead   = 0.8  // m for which a heading must be free
)

// A Disc is an obstacle, or a point of one.
type Disc struct {
	At     spatial.Vec2
	Radius float64
}

// A Walker is a person.
type Walker struct {
	Disc
	Velocity spatial.Vec2
}

// Surroundings are a base and what is around it.
type Surroundings struct {
	Base robotfile.Base
	// Sight is how far to each side of straight ahead the lidar sees, in radians.
	Sight     float64
	Obstacles []Disc   // the people too
	Walkers   []Walker // to whom it gives way
}

// Free is how far the base can go on a heading before it comes within margin of an obstacle.
// Moving away from one is always allowed.
func (s *Surroundings) Free(heading, margin float64) float64 {
	direction, free := spatial.Polar(1, heading), math.Inf(1)
	for _, disc := range s.Obstacles {
		if way := disc.wayTo(direction, s.Base.Radius+margin); way < free {
			free = way
		}
	}
	return free
}

// wayTo is how far a circle at the origin can move in a direction before it touches the disc.
func (d Disc) wayTo(direction spatial.Vec2, radius float64) float64 {
	radius += d.Radius
	if along, aside := direction.Dot(d.At), direction.Cross(d.At); along > 0 && aside*aside < radius*radius {
		return max(0, along-math.Sqrt(radius*radius-aside*aside))
	}
	return math.Inf(1)
}

// gap is the room around the base if it stood at a point.
func (s *Surroundings) gap(at spatial.Vec2) float64 {
	least := math.Inf(1)
	for _, disc := range s.Obstacles {
		if distance := disc.At.Distance(at) - disc.Radius; distance < least {
			least = distance
		}
	}
	return least - s.Base.Radius
}

// heading returns the free heading nearest to the aim's.
func (s *Surroundings) heading(aim spatial.Vec2) (heading float64, ok bool) {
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
	if aim.Norm() < s.Base.Radius { // a wide swerve would now only circle the aim
		ok = search(hardMargin, 2*smallSwerve)
		return heading, ok
	}
	if aim.Norm() >= 2*s.Base.Radius && search(softMargin, smallSwerve) || search(hardMargin, largeSwerve) {
		return heading, true
	}
	need = s.Base.Radius / 2 // in a tight bend no heading is free for long
	ok = search(hardMargin, largeSwerve)
	return heading, ok
}

// Open returns a point in the direction that has the most room for the least turning.
func (s *Surroundings) Open() spatial.Vec2 {
	const (
		candidates    = 48
		roomPerRadian = 0.4 // m of free way that are worth a radian of turning
	)
	var open spatial.Vec2
	best := math.Inf(-1)
	for i := range candidates {
		heading := spatial.Wrap(2 * math.Pi * float64(i) / candidates)
		// The second term finds the way out of a spot where nothing has the soft margin.
		room := min(s.Free(heading, softMargin), Range) + min(s.Free(heading, hardMargin), lookahead)
		if score := room - roomPerRadian*math.Abs(heading); score > best {
			open, best = spatial.Polar(lookahead, heading), score
		}
	}
	return open
}

// Stand chooses a point at a distance from a target, with the most room around it for the least
// travel. In front of a counter that is square to its edge.
func (s *Surroundings) Stand(target spatial.Vec2, distance float64) (stand spatial.Vec2, ok bool) {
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
