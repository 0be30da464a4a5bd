package hybrid

import "math"

// descend is the pattern search of Hooke and Jeeves, with ever shorter steps.
func (p *problem) descend(at *point, steps []angle) {
	for _, step := range steps {
		base := *at
		for moves := 0; moves < mostMoves && p.explore(at, step); moves++ {
			turn, bend := at.yaw.value-base.yaw.value, at.flex.value-base.flex.value
			// The pattern move goes as far again. After only one step it would rarely gain.
			if base = *at; moves > 0 {
				p.try(at, newAngle(at.yaw.value+turn), newAngle(at.flex.value+bend), math.Abs(turn) > math.Abs(bend))
			}
		}
	}
}

// explore steps each of the two joints whichever way gains, and reports whether one did.
func (p *problem) explore(at *point, step angle) bool {
	turned := p.try(at, at.yaw.plus(step), at.flex, true) || p.try(at, at.yaw.plus(step.negated()), at.flex, true)
	bent := at.flex.value < p.mostFlex && p.try(at, at.yaw, at.flex.plus(step), false) ||
		at.flex.value > p.leastFlex && p.try(at, at.yaw, at.flex.plus(step.negated()), false)
	return turned || bent
}

// try moves the point if that gains. A trial beyond a limit is put back on it by the joint that was
// not stepped, so the search slides along a limit where plain steps would stall.
func (p *problem) try(at *point, yaw, flex angle, keepYaw bool) bool {
	flex = p.feasibleFlex(flex)
	cost, broken := p.wristCost(p.wristDown(&yaw, &flex), at.way)
	if broken >= 0 {
		if !p.putOn(&p.limits[broken], &yaw, &flex, keepYaw) {
			return false
		}
		cost, _ = p.wristCost(p.wristDown(&yaw, &flex), at.way)
	}
	if cost += p.carrierCost(&yaw, &flex); !(cost < at.cost-leastGain) {
		return false
	}
	at.yaw, at.flex, at.cost = yaw, flex, cost
	return true
}

// putOn changes the yaw or the flex so that a wrist joint is on a limit, if it can.
func (p *problem) putOn(l *limit, yaw, flex *angle, keepYaw bool) bool {
	if keepYaw {
		if roots, ok := l.flexes(&p.wrist.Rotation, *yaw); ok {
			root := nearer(roots, *flex)
			if *flex = p.feasibleFlex(root); *flex == root {
				return true
			}
		}
	}
	roots, ok := l.yaws(&p.wrist.Rotation, *flex)
	if ok {
		*yaw = nearer(roots, *yaw)
	}
	return ok
}

func (p *problem) feasibleFlex(flex angle) angle {
	switch {
	case flex.value < p.leastFlex:
		return newAngle(p.leastFlex)
	case flex.value > p.mostFlex:
		return newAngle(p.mostFlex)
	}
	return flex
}
