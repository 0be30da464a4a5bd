package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
)

// Lengths are in joint space, without weights.
const (
	// A tree grows by long strides: a short one nearly always succeeds, and leads nowhere. A node's
	// stride shrinks with each failure, and its children's start longer again.
	longestStride  = 1.5
	shortestStride = 0.5
	strideShrinks  = 0.95
	strideGrows    = 4

	// A stride that is blocked is kept if so many of its probed steps are clear, less the last few,
	// which would leave the node against the obstacle.
	leastSteps = 4
	spareSteps = 2

	// After so many iterations the way may be narrow, and some strides are halved up to so many times.
	patience    = 1000
	mostHalving = 6

	// joinStride is shorter, since a failure there costs a proof.
	joinStride = 1
)

// Search returns a path that is proved clear, but wanders. Its error wraps [ErrStart], [ErrGoal] or
// [ErrNoPath], or is the context's, or says what is wrong with the problem's form.
func (p *Planner) Search(ctx context.Context, problem Problem) (Path, error) {
	if err := cmp.Or(ctx.Err(), p.pose(&problem)); err != nil {
		return nil, err
	}
	p.ctx, p.spent, p.limit, p.draws, p.faulted = ctx, 0, cmp.Or(problem.Iterations, DefaultIterations), 0, false
	if err := p.admit("the start", problem.Start); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrStart, err)
	}
	p.nodes, p.postures = p.nodes[:0], p.postures[:0]
	p.emptyTrees()
	for i := range p.low {
		p.low[i], p.high[i] = math.Inf(1), math.Inf(-1)
	}
	start := p.plant(problem.Start, fromStart)
	if err := p.findGoals(); err != nil {
		return nil, err
	}
	for goal := start + 1; goal <= int32(min(len(p.goals), firstGoals)); goal++ {
		if path := p.join(goal, start); path != nil {
			return path, nil
		}
	}
	for nextDraw := p.spent + drawEvery; p.spend(); {
		var fresh int32
		if p.spent >= nextDraw && p.drawsGoals() {
			nextDraw = p.spent + drawEvery
			if found, _ := p.drawGoal(p.target); !found {
				continue
			}
			fresh = p.plant(p.target, fromGoal)
		} else if fresh = p.explore(); fresh == none {
			continue
		}
		if path := p.join(p.nearest(1-p.nodes[fresh].side, p.posture(fresh)), fresh); path != nil {
			return path, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%w in %d iterations; the way may be shut, or need more of them", ErrNoPath, p.limit)
}

// spend uses an iteration, and reports false if none is left or the search is cancelled.
func (p *Planner) spend() bool {
	if p.spent >= p.limit || p.ctx.Err() != nil {
		return false
	}
	p.spent++
	return true
}

// charge counts other work as iterations.
func (p *Planner) charge(iterations int) { p.spent = min(p.limit, p.spent+iterations) }

// explore grows the smaller tree toward a random posture, and returns the new node or none.
func (p *Planner) explore() int32 {
	side := uint8(fromGoal)
	if len(p.trees[fromStart].members) < len(p.trees[fromGoal].members) {
		side = fromStart
	}
	p.draw(p.target)
	from := p.nearest(side, p.target)
	if p.problem.Within != nil {
		last, _ := p.creep(from, p.target, longestStride)
		if last == from {
			return none
		}
		return last
	}
	q, n := p.posture(from), &p.nodes[from]
	stride := float64(n.stride)
	if p.spent > patience && p.random.IntN(4) == 0 {
		stride /= float64(int(2) << p.random.IntN(mostHalving))
	}
	lerp(p.next, q, p.target, min(1, stride/span(q, p.target)))
	steps := p.checker.Probe(q, p.next, leastSteps)
	if steps == 0 {
		n.stride = max(n.stride*strideShrinks, shortestStride)
		return none
	}
	if steps < collision.ProbeSteps {
		lerp(p.next, q, p.next, float64(steps-spareSteps)/collision.ProbeSteps)
	}
	return p.add(p.next, node{parent: from, side: side, stride: min(n.stride*strideGrows, longestStride)})
}

// join grows one tree from a node straight toward a node of the other. If they meet, and the way
// through them can be proved, it returns that path.
func (p *Planner) join(from, to int32) Path {
	target := p.posture(to)
	if p.problem.Within != nil {
		last, met := p.creep(from, target, math.Inf(1))
		if !met {
			return nil
		}
		return p.prove(last, to)
	}
	for p.spend() {
		q := p.posture(from)
		strides := math.Ceil(span(q, target) / joinStride)
		lerp(p.next, q, target, 1/max(strides, 1))
		if p.checker.Probe(q, p.next, collision.ProbeSteps) == 0 {
			return nil
		} else if strides <= 1 {
			return p.prove(from, to)
		}
		from = p.add(p.next, node{parent: from, side: p.nodes[from].side, stride: longestStride})
	}
	return nil
}

// prove checks the way from root to root through two nodes of different trees. It returns the
// path, or else mends the trees.
func (p *Planner) prove(a, b int32) Path {
	if p.nodes[a].side == fromGoal {
		a, b = b, a
	}
	way := p.way[:0]
	for n := a; n != none; n = p.nodes[n].parent {
		way = append(way, n)
	}
	slices.Reverse(way)
	bridge := len(way) // the index of b
	for n := b; n != none; n = p.nodes[n].parent {
		way = append(way, n)
	}
	p.way = way
	for i := len(way) - 1; i > 0; i-- { // from the goal, which tends to lie among obstacles
		child, leaf, graft := way[i], a, b
		if i > bridge {
			child, leaf, graft = way[i-1], b, a
		}
		if i != bridge && p.nodes[child].proved {
			continue
		}
		if !p.valid(p.posture(way[i-1]), p.posture(way[i])) {
			if i != bridge {
				p.regraft(child, leaf, graft, i < bridge)
			}
			return nil
		}
		if i != bridge {
			p.nodes[child].proved = true
		}
	}
	path, all := make(Path, len(way)), make([]float64, 0, len(way)*len(p.weights))
	for i, n := range way {
		all = append(all, p.posture(n)...)
		path[i] = all[i*len(p.weights) : len(all) : len(all)]
	}
	return path
}

// valid reports whether a straight motion is clear, and keeps the constraint.
func (p *Planner) valid(from, to []float64) bool {
	return p.keeps(from, to) && p.checker.ClearMotion(from, to)
}
