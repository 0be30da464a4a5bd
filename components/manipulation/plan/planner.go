// Package plan finds collision-free paths for any chain, by CBiRRT2 (Berenson, Srinivasa and Kuffner,
// 2011) with the weighted distance of Yamamoto et al. Two trees grow toward each other, one from the
// start and one from goals that are given or drawn from regions. A constraint on the path is kept by
// projection. The trees' motions are only probed; those of a path are proved before it is returned.
//
// The same problem, scene and seed give the same path, whatever the machine's speed.
package plan

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/model"
)

// A Path is postures joined by straight lines. It has at least two.
type Path [][]float64

// Length returns the path's length in joint space, without weights.
func (path Path) Length() (length float64) {
	for i := 1; i < len(path); i++ {
		length += span(path[i-1], path[i])
	}
	return length
}

// A Planner plans in its checker's scene. It is for one goroutine, and reuses its memory.
type Planner struct {
	checker  *collision.Checker
	chain    *model.Chain
	mimicked []bool // by joint: another follows it, so a whole turn of it may change the posture

	// The problem at hand.
	ctx          context.Context
	problem      Problem
	tolerance    float64
	weights      []float64
	lower, upper []float64 // the joints' limits
	low, high    []float64 // where postures are drawn
	source       rand.PCG
	random       *rand.Rand
	spent, limit int // iterations
	goals        [][]float64
	draws        int
	faulted      bool // a drawn goal was refused

	nodes    []node
	postures []float64
	trees    [2]tree

	// Scratch space.
	projector            projector
	target, next, middle []float64
	point                []float32
	way                  []int32
}

// New returns a planner that uses a checker. The checker's scene may change between plans.
func New(checker *collision.Checker) *Planner {
	p := &Planner{checker: checker, chain: checker.Robot().Chain()}
	joints := len(p.chain.Joints)
	for _, v := range []*[]float64{&p.weights, &p.lower, &p.upper, &p.low, &p.high, &p.target, &p.next, &p.middle} {
		*v = make([]float64, joints)
	}
	p.point, p.projector, p.random = make([]float32, joints), newProjector(joints), rand.New(&p.source)
	p.mimicked = make([]bool, joints)
	tree := p.chain.Tree()
	for i, link := range tree.Model().Links {
		if drive := tree.Drive(i); drive.Index >= 0 && link.Joint.Mimic != nil {
			p.mimicked[drive.Index] = true
		}
	}
	return p
}

// Plan is [Planner.Search] and then [Planner.Shorten].
func (p *Planner) Plan(ctx context.Context, problem Problem) (Path, error) {
	path, err := p.Search(ctx, problem)
	if err != nil {
		return nil, err
	}
	return p.Shorten(ctx, problem, path)
}

// Iterations returns how many the last search used.
func (p *Planner) Iterations() int { return p.spent }

// distance is the weighted one.
func (p *Planner) distance(a, b []float64) float64 {
	sum, b := 0.0, b[:len(a)]
	for i, weight := range p.weights[:len(a)] {
		d := weight * (a[i] - b[i])
		sum += float64(d * d)
	}
	return math.Sqrt(sum)
}

// span is the distance without weights, which bounds how far the robot moves.
func span(a, b []float64) float64 {
	sum, b := 0.0, b[:len(a)]
	for i, x := range a {
		sum += float64((x - b[i]) * (x - b[i]))
	}
	return math.Sqrt(sum)
}

// lerp sets q, which may be a or b, a share of the way from a to b.
func lerp(q, a, b []float64, share float64) {
	a, b = a[:len(q)], b[:len(q)]
	for i := range q {
		q[i] = a[i] + float64(share*(b[i]-a[i]))
	}
}
