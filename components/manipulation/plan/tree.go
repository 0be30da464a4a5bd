package plan

import (
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/plan/internal/nearest"
)

// The two trees. The second has a root for each goal.
const (
	fromStart = iota
	fromGoal
)

const none = -1

// So many nodes are scanned, or sorted into their trees, in the time of an iteration. They count as
// one, so that a limit on iterations bounds the time however large the trees grow.
const (
	scannedPerIteration = 1024
	sortedPerIteration  = 16
)

// A node is a posture in one of the trees.
type node struct {
	parent int32
	side   uint8
	proved bool    // the motion from its parent is clear, and not only probed
	stride float32 // how far to step from it
}

type tree struct {
	members []int32 // nodes, in the order of points
	points  nearest.Set
}

func (p *Planner) posture(n int32) []float64 {
	joints := len(p.weights)
	return p.postures[int(n)*joints : int(n+1)*joints]
}

// weigh returns a posture as a point whose distances are the weighted ones, until the next call.
func (p *Planner) weigh(q []float64) []float32 {
	point, weights := p.point[:len(q)], p.weights[:len(q)]
	for i, x := range q {
		point[i] = float32(x * weights[i])
	}
	return point
}

func (p *Planner) nearest(side uint8, q []float64) int32 {
	t := &p.trees[side]
	p.charge(len(t.members) / scannedPerIteration)
	return t.members[t.points.Nearest(p.weigh(q))]
}

// plant adds a root.
func (p *Planner) plant(q []float64, side uint8) int32 {
	p.include(q)
	return p.add(q, node{parent: none, side: side, stride: longestStride})
}

func (p *Planner) add(q []float64, n node) int32 {
	index := int32(len(p.nodes))
	p.nodes, p.postures = append(p.nodes, n), append(p.postures, q...)
	p.enter(index)
	return index
}

func (p *Planner) enter(n int32) {
	t := &p.trees[p.nodes[n].side]
	t.members = append(t.members, n)
	t.points.Add(p.weigh(p.posture(n)))
}

func (p *Planner) emptyTrees() {
	for i := range p.trees {
		p.trees[i].members = p.trees[i].members[:0]
		p.trees[i].points.Reset(len(p.weights))
	}
}

// regraft cuts a node from its parent. What hung from it is not lost: leaf, which is one of those,
// joins the other tree at graft, and the rest then hang from leaf (as in Sánchez and Latombe's SBL).
func (p *Planner) regraft(cut, leaf, graft int32, proved bool) {
	for n, parent := leaf, graft; parent != cut; {
		node := &p.nodes[n]
		n, parent, node.parent, node.proved, proved = node.parent, n, parent, proved, node.proved
	}
	p.charge(len(p.nodes) / sortedPerIteration)
	const unknown = math.MaxUint8
	for i := range p.nodes {
		if p.nodes[i].parent != none {
			p.nodes[i].side = unknown
		}
	}
	p.emptyTrees()
	for i := range int32(len(p.nodes)) {
		known := i
		for p.nodes[known].side == unknown {
			known = p.nodes[known].parent
		}
		for n := i; n != known; n = p.nodes[n].parent {
			p.nodes[n].side = p.nodes[known].side
		}
		p.enter(i)
	}
}
