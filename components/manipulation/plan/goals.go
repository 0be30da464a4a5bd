package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
)

const (
	// The search begins once it has so many goals to choose from, or has some after so many draws.
	// With none it gives up after mostDraws.
	firstGoals = 8
	firstDraws = 32
	mostDraws  = 2000
	// drawEvery is the iterations between later draws, one of which costs as much as tens of steps.
	drawEvery = 64
	goalSteps = 60 // of a projection from anywhere
)

// findGoals plants the goals that are given, and the first that are drawn, nearest first.
func (p *Planner) findGoals() error {
	var fault error
	goals := p.goals[:0]
	for _, goal := range p.problem.Goals {
		if err := p.admit("the goal", goal); err != nil {
			fault = cmp.Or(fault, err)
		} else {
			goals = append(goals, goal)
		}
	}
	for p.drawsGoals() && len(goals) < firstGoals && (p.draws < firstDraws || len(goals) == 0 && p.draws < mostDraws) && p.spend() {
		if found, err := p.drawGoal(p.target); found {
			goals = append(goals, slices.Clone(p.target))
		} else {
			fault = cmp.Or(fault, err)
		}
	}
	p.goals = goals
	switch {
	case len(goals) > 0:
	case p.ctx.Err() != nil:
		return p.ctx.Err()
	case fault != nil:
		return fmt.Errorf("%w: %w", ErrGoal, fault)
	default:
		return fmt.Errorf("%w: %d tries found no posture that puts the tip there; it may be out of reach", ErrGoal, p.draws)
	}
	slices.SortStableFunc(goals, func(a, b []float64) int {
		return cmp.Compare(p.distance(p.problem.Start, a), p.distance(p.problem.Start, b))
	})
	for _, goal := range goals {
		p.plant(goal, fromGoal)
	}
	return nil
}

func (p *Planner) drawsGoals() bool { return len(p.problem.Regions) > 0 || p.problem.Sample != nil }

// drawGoal tries each source of goals in turn. If q is a goal but for a fault, that is the error.
func (p *Planner) drawGoal(q []float64) (found bool, err error) {
	sources := len(p.problem.Regions)
	if p.problem.Sample != nil {
		sources++
	}
	source, round := p.draws%sources, p.draws/sources
	p.draws++
	if source < len(p.problem.Regions) {
		found = p.reach(q, &p.problem.Regions[source], round)
	} else if found = p.problem.Sample(p.random, q); found {
		if err := model.CheckVector("a sampled goal", q, p.chain.Joints); err != nil {
			return false, err
		}
	}
	if !found {
		return false, nil
	}
	for i, x := range q {
		if p.chain.Joints[i].Type == model.Revolute && p.problem.Within == nil {
			nearer := x - 2*math.Pi*math.Round((x-p.problem.Start[i])/(2*math.Pi))
			if !p.mimicked[i] && nearer >= p.lower[i] && nearer <= p.upper[i] {
				q[i] = nearer
			}
		}
	}
	if !p.checker.Clear(q) && round > 0 && p.faulted { // explaining is slow, and only the first is told
		return false, nil
	}
	err = p.admit("the goal", q)
	p.faulted = p.faulted || err != nil
	return err == nil, err
}

// reach finds a posture with the tip in a region. The first round projects the start, which gives
// the least motion; the others begin ever farther from it.
func (p *Planner) reach(q []float64, region *Region, round int) bool {
	p.draw(q)
	lerp(q, p.problem.Start, q, float64(round%8)/7)
	if round%8 == 0 && round > 0 { // from where the search has got to
		copy(q, p.posture(p.trees[fromStart].members[p.random.IntN(len(p.trees[fromStart].members))]))
	}
	for i := range q {
		q[i] = max(p.lower[i], min(p.upper[i], q[i]))
	}
	if round%2 == 1 { // a projection alone would end on the region's edge
		inner := At(region.Sample(p.random))
		p.project(q, goalSteps/2, &inner)
	}
	return p.project(q, goalSteps, region, p.problem.Within)
}
