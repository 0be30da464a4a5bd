package plan

import (
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
)

const (
	// A step along a constraint is at most so long, in joint space. The line between two projected
	// postures sags from the constraint by the square of its length, so it is halved until it holds.
	longestStep  = 0.2
	shortestStep = longestStep / 32
	stepsToward  = 12 // of the projection after a step

	// A line is held to this share of the tolerance at postures this far apart, which leaves the rest
	// for what lies between them.
	keptShare   = 0.9
	keptSpacing = 0.02
)

// step sets p.next to a posture within the constraint that is a little nearer to the target than q
// is, or to the target itself. It adapts the step's length, and reports false if it finds none.
func (p *Planner) step(q, target []float64, length *float64) (ok, arrived bool) {
	for ; *length >= shortestStep; *length /= 2 {
		left := span(q, target)
		if arrived = left <= *length && p.stray(target) <= p.tolerance; arrived {
			copy(p.next, target)
		} else {
			lerp(p.next, q, target, min(1, *length/left))
			if !p.project(p.next, stepsToward, p.problem.Within) || span(q, p.next) > 2**length {
				continue
			}
			// The constraint may lead across the way to the target, or away.
			if p.distance(q, target)-p.distance(p.next, target) < 0.05**length {
				return false, false
			}
		}
		lerp(p.middle, q, p.next, 0.5)
		if sag := p.stray(p.middle) / p.tolerance; sag <= keptShare*keptShare {
			if sag < keptShare/3 {
				*length = min(1.5**length, longestStep)
			}
			return true, arrived
		}
	}
	return false, false
}

// creep is CBiRRT2's ConstrainedExtend: it grows a tree along the constraint toward a target, by up
// to a distance. It returns the last node, and whether the target is one clear step from it.
func (p *Planner) creep(from int32, target []float64, distance float64) (last int32, met bool) {
	for length := longestStep / 2; distance > 0 && p.spend(); {
		q := p.posture(from)
		ok, arrived := p.step(q, target, &length)
		if !ok || p.checker.Probe(q, p.next, collision.ProbeSteps) == 0 {
			break
		} else if arrived {
			return from, true
		}
		distance -= span(q, p.next)
		from = p.add(p.next, node{parent: from, side: p.nodes[from].side})
	}
	return from, false
}

// keeps reports whether the tip stays within the constraint between two postures.
func (p *Planner) keeps(from, to []float64) bool {
	if p.problem.Within == nil {
		return true
	}
	most := max(keptShare*p.tolerance, p.stray(from), p.stray(to)) // a given end may use all of it
	pieces := max(4, math.Ceil(span(from, to)/keptSpacing))
	for i := 1.0; i < pieces; i++ {
		if lerp(p.middle, from, to, i/pieces); p.stray(p.middle) > most {
			return false
		}
	}
	return true
}
