package hybrid

import "math"

// A descent is finished by Newton's method, which takes a third of the trials that the pattern
// search's fine steps do, and ends nearer to the minimum. Angles are in radians.
const (
	mostPolishes = 5
	// A step is cut to longestPolish. After one below polished, the next would be about its square.
	longestPolish, polished = 0.4, 3e-3
	// nearlyStraight is the wrist's flex below which the cost is too pointed for that in yaw and flex.
	nearlyStraight = 0.2
)

// probe is the step of the finite differences.
var probe = newAngle(5e-4)

// A stencil holds the costs at a point, a probe away from it along u and along v, and along both.
type stencil struct{ at, uMore, uLess, vMore, vLess, both float64 }

// step returns the way to the least of the quadratic through the costs, with v's part between bounds.
// It is not ok if a cost is infinite, or there is no least.
func (s *stencil) step(low, high float64) (u, v float64, ok bool) {
	slopeU, slopeV := (s.uMore-s.uLess)/2, (s.vMore-s.vLess)/2
	bendU, bendV, bendBoth := s.uMore+s.uLess-2*s.at, s.vMore+s.vLess-2*s.at, s.both-s.uMore-s.vMore+s.at
	// The best u for each v leaves a parabola in v alone.
	slope, bend := slopeV-bendBoth*slopeU/bendU, bendV-bendBoth*bendBoth/bendU
	v = max(low, -longestPolish, min(high, longestPolish, -probe.value*slope/max(bend, 1e-15)))
	u = max(-longestPolish, min(longestPolish, -(probe.value*slopeU+bendBoth*v)/bendU))
	return u, v, bendU > 0 && (slope+bend)*0 == 0
}

// polish reports false where the cost is not smooth and convex, as on a limit of the wrist.
func (p *problem) polish(at *point) bool {
	cost := func(yaw, flex *angle) float64 {
		wrist, _ := p.wristCost(p.wristDown(yaw, flex), at.way)
		return wrist + p.carrierCost(yaw, flex)
	}
	for range mostPolishes {
		if p.bendBelow(at, nearlyStraight) {
			return p.polishStraight(at)
		}
		left, right, up, down := at.yaw.plus(probe), at.yaw.plus(probe.negated()), at.flex.plus(probe), at.flex.plus(probe.negated())
		s := stencil{at.cost, cost(&left, &at.flex), cost(&right, &at.flex), cost(&at.yaw, &up), cost(&at.yaw, &down), cost(&left, &up)}
		turn, bend, ok := s.step(p.leastFlex-at.flex.value, p.mostFlex-at.flex.value)
		if !ok {
			return false
		}
		next, step := point{yaw: newAngle(at.yaw.value + turn), flex: newAngle(at.flex.value + bend), way: at.way}, math.Abs(turn)+math.Abs(bend)
		if next.cost = cost(&next.yaw, &next.flex); !(next.cost < at.cost) {
			return step < probe.value && next.cost < math.Inf(1)
		}
		if *at = next; step < polished {
			return true
		}
	}
	return false
}

// bendBelow reports whether the wrist is flexed by less than a small angle.
func (p *problem) bendBelow(at *point, small float64) bool {
	return p.straightness(&at.yaw, &at.flex) > 1-small*small/2
}

// polishStraight works in polar coordinates around the point where the wrist is straight. In these the
// cost is smooth, and a negative radius leads on into the wrist's other way.
func (p *problem) polishStraight(at *point) bool {
	hand := p.wrist.Rotation.Z
	level := math.Sqrt(hand.X*hand.X + hand.Y*hand.Y)
	if level < nearlyStraight/4 { // the hand points up, so every yaw is near that point
		return false
	}
	yaw, flex := atan2(hand.Y, hand.X), -atan2(level, hand.Z)
	polar := func(around angle, radius float64) point {
		return p.better(newAngle(yaw+radius*around.sin/level), newAngle(flex+radius*around.cos))
	}
	x, y := at.flex.value-flex, wrap(at.yaw.value-yaw)*level
	around, radius := newAngle(atan2(y, x)), math.Sqrt(x*x+y*y)
	for range mostPolishes {
		left, right, out := around.plus(probe), around.plus(probe.negated()), radius+probe.value
		s := stencil{at.cost, polar(left, radius).cost, polar(right, radius).cost, polar(around, out).cost, polar(around, radius-probe.value).cost, polar(left, out).cost}
		turn, grow, ok := s.step(-nearlyStraight, nearlyStraight)
		if !ok {
			return false
		}
		around, radius = newAngle(around.value+turn), radius+grow
		next, step := polar(around, radius), math.Abs(turn)+math.Abs(grow)
		if feasible := next.flex.value >= p.leastFlex && next.flex.value <= p.mostFlex; !(feasible && next.cost < at.cost) {
			return feasible && step < probe.value && next.cost < math.Inf(1)
		}
		if *at = next; step < polished {
			return true
		}
	}
	return false
}
