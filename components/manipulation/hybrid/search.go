package hybrid

import "math"

const (
	gridYaws, gridFlexes = 12, 4
	// A point of the grid is a start for the descent only if its squared cost is within this factor
	// of the least, plus this much for the grid's coarseness.
	startFactor, startExtra = 1.15, 0.7
	// sameValley is the distance, in radians, within which a start is taken to lead to a known minimum.
	sameValley = 0.4
	// closeRival is how much of the squared cost may be left after the coarsest steps.
	closeRival = 0.3
	mostMoves  = 24 // with one step
	leastGain  = 1e-9
)

var (
	gridPitch = newAngle(2 * math.Pi / gridYaws)
	steps     = []angle{newAngle(1. / 4), newAngle(1. / 16), newAngle(1. / 64), newAngle(1. / 256), newAngle(1. / 1024), newAngle(1. / 4096)}
)

// A grid holds the squared costs over all yaws and the feasible flexes, for each of the wrist's ways.
type grid struct {
	yaws   [gridYaws]angle
	flexes [gridFlexes]angle
	costs  [2][gridFlexes][gridYaws]float64
	least  float64
}

func (g *grid) promising(cost float64) bool { return cost <= startFactor*g.least+startExtra }

// lowest reports whether a point is no worse than its neighbours. Of equal flexes only the first is.
func (g *grid) lowest(way, flex, yaw int) bool {
	costs := &g.costs[way]
	cost := costs[flex][yaw]
	return cost <= costs[flex][(yaw+1)%gridYaws] && cost <= costs[flex][(yaw+gridYaws-1)%gridYaws] &&
		(flex == 0 || cost < costs[flex-1][yaw]) && (flex == gridFlexes-1 || cost <= costs[flex+1][yaw])
}

// fill goes outward from the first yaw, so that most of the far ones fall to the base's cost alone.
func (p *problem) fill(g *grid) {
	for i := 1; i < gridYaws; i++ {
		g.yaws[i] = g.yaws[i-1].plus(gridPitch)
	}
	for j := range g.flexes {
		g.flexes[j] = newAngle(p.flexAt(float64(j) / (gridFlexes - 1)))
	}
	for k := range gridYaws {
		i := [...]int{k / 2, gridYaws - 1 - k/2}[k%2]
		for j := range gridFlexes {
			g.costs[0][j][i], g.costs[1][j][i] = math.Inf(1), math.Inf(1)
			carrier, straightness := p.carrierCost(&g.yaws[i], &g.flexes[j]), p.straightness(&g.yaws[i], &g.flexes[j])
			// The wrist's flex is at least its chord.
			beyond := math.Sqrt(math.Abs(2-2*straightness)) - math.Abs(p.near[WristFlex])
			if straightness < p.leastStraight || !g.promising(carrier+square(p.Weights[WristFlex]*(beyond+math.Abs(beyond))/2)) {
				continue
			}
			down := p.wristDown(&g.yaws[i], &g.flexes[j])
			for way := range g.costs {
				wrist, _ := p.wristCost(down, way)
				if g.costs[way][j][i] = carrier + wrist; carrier+wrist < g.least {
					g.least = carrier + wrist
				}
			}
		}
	}
}

// search is eq. 5. Its point costs +Inf if none is feasible.
func (p *problem) search() point {
	best := p.better(newAngle(p.near[Yaw]), p.feasibleFlex(newAngle(p.near[Flex])))
	g := grid{yaws: [gridYaws]angle{best.yaw}, least: best.cost}
	if p.fill(&g); math.IsInf(g.least, 1) {
		if best = p.onLimits(); !math.IsInf(best.cost, 1) {
			p.descend(&best, steps)
		}
		return best
	}
	// Every start takes the coarsest steps. The best goes on, and the next best if it is a close rival.
	rival := point{cost: math.Inf(1)}
	if best.cost <= g.least {
		p.descend(&best, steps[:1])
	} else {
		best = rival
	}
	for way := range g.costs {
		for j, flex := range g.flexes {
			for i, cost := range &g.costs[way][j] {
				if !g.promising(cost) || !g.lowest(way, j, i) {
					continue
				}
				start := point{g.yaws[i], flex, way, cost}
				if cost > best.cost && start.beside(best) {
					continue
				}
				if p.descend(&start, steps[:1]); start.cost < best.cost {
					best, start = start, best
				}
				if start.cost < rival.cost && !start.beside(best) {
					rival = start
				}
			}
		}
	}
	contested := rival.cost < best.cost+closeRival && !rival.beside(best)
	if p.finish(&best); contested {
		if p.finish(&rival); rival.cost < best.cost {
			best = rival
		}
	}
	if beyond := p.beyondStraight(best); beyond.cost < best.cost {
		best = beyond
		p.finish(&best)
	}
	return best
}

// finish takes a point from a coarse descent to its minimum.
func (p *problem) finish(at *point) {
	if p.polish(at) {
		return
	}
	if p.descend(at, steps[1:2]); !p.polish(at) {
		p.descend(at, steps[2:])
	}
}

// beside reports whether two points lie in one valley.
func (a point) beside(b point) bool {
	return a.way == b.way && math.Abs(wrap(a.yaw.value-b.yaw.value)) < sameValley && math.Abs(a.flex.value-b.flex.value) < sameValley
}

// beyondStraight helps a descent that has run into the point where the wrist is straight, and where
// the costs of its two ways join. It returns the best of a few points on the other side.
func (p *problem) beyondStraight(at point) point {
	const near = 0.1 // rad of the wrist's flex
	if !p.bendBelow(&at, near) {
		return at
	}
	bend := -p.wristDown(&at.yaw, &at.flex).flex
	if bend == 0 {
		return at
	}
	hand := p.wrist.Rotation.Z
	yaw, flex := atan2(hand.Y, hand.X), -atan2(hand.XY().Norm(), hand.Z)
	toYaw, toFlex := wrap(yaw-at.yaw.value)/bend, (flex-at.flex.value)/bend
	for _, far := range [...]float64{near / 8, near / 2, 2 * near} {
		if next := p.better(newAngle(yaw+far*toYaw), p.feasibleFlex(newAngle(flex+far*toFlex))); next.cost < at.cost {
			at = next
		}
	}
	return at
}

// onLimits finds a feasible point where the grid has none. A feasible range of yaws ends on a
// limit, however narrow it is, so it tries those ends for ever more flexes.
func (p *problem) onLimits() point {
	const finest = 512
	best := point{cost: math.Inf(1)}
	for parts := 2; parts <= finest && math.IsInf(best.cost, 1); parts *= 4 {
		for j := 0; j <= parts; j++ {
			flex := newAngle(p.flexAt(float64(j) / float64(parts)))
			for i := range p.limits {
				roots, _ := p.limits[i].yaws(&p.wrist.Rotation, flex)
				for _, yaw := range roots {
					if at := p.better(newAngle(atan2(yaw.sin, yaw.cos)), flex); at.cost < best.cost {
						best = at
					}
				}
			}
		}
	}
	return best
}
