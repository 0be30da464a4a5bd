package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
)

// A Problem asks for a path from a posture to any of some goals. Postures give a position for each
// joint of the checker's chain. Only Start and one kind of goal are needed.
type Problem struct {
	Start []float64

	// Goals are postures to end in. Those that are in collision are passed over.
	Goals [][]float64
	// Regions are poses for the tip to end in. Postures for them are drawn all through the search.
	Regions []Region
	// Sample draws more goals likewise, from a robot's own inverse kinematics, say. It fills in q, or
	// reports false. The planner checks them, and takes an unlimited joint the shorter way round.
	Sample func(random *rand.Rand, q []float64) bool

	// Within holds the tip in a region all along the path, if it is not nil.
	Within *Region
	// Tolerance is the greatest [Region.Distance] from Within. The default is 0.001. A path ends a
	// hundred times nearer than that to its goal region.
	Tolerance float64

	// Weights multiply each joint's motion in every distance; the default is 1. To give the arm
	// priority over the base, weigh the base's joints more.
	Weights []float64
	// Lower and Upper narrow the joints' limits. A joint that is still unlimited is searched up to half
	// a turn, or a metre, beyond the start and the goals.
	Lower, Upper []float64

	Seed uint64
	// Iterations bounds the search: each is one step of a tree, one draw of a goal, or as much
	// other work. The default is DefaultIterations.
	Iterations int
}

// DefaultIterations takes about a second if no path is found, and several along a constraint.
const DefaultIterations = 1_000_000

const (
	defaultTolerance = 1e-3
	// limitTolerance lets a given posture pass a limit, as π does one written 3.14159, or as an
	// encoder does at a joint's stop.
	limitTolerance = 1e-3
)

// These are wrapped by the errors for a problem that is well formed but was not solved.
var (
	ErrStart  = errors.New("cannot start")
	ErrGoal   = errors.New("cannot reach the goal")
	ErrNoPath = errors.New("found no path")
)

// pose checks a problem's form, and makes it the planner's.
func (p *Planner) pose(problem *Problem) error {
	joints := p.chain.Joints
	if err := model.CheckVector("start", problem.Start, joints); err != nil {
		return err
	}
	for _, goal := range problem.Goals {
		if err := model.CheckVector("goal", goal, joints); err != nil {
			return err
		}
	}
	for i := range problem.Regions {
		if err := problem.Regions[i].check(fmt.Sprint("goal region ", i)); err != nil {
			return err
		}
	}
	if problem.Within != nil {
		if err := problem.Within.check("the path's constraint"); err != nil {
			return err
		}
	}
	switch {
	case len(problem.Goals) == 0 && len(problem.Regions) == 0 && problem.Sample == nil:
		return errors.New("the problem has no goal; give a posture or a region")
	case problem.Iterations < 0:
		return fmt.Errorf("iterations is %d; give a positive number, or 0 for the default", problem.Iterations)
	case !(problem.Tolerance >= 0 && problem.Tolerance <= 1):
		return fmt.Errorf("the tolerance is %v; give up to 1, or 0 for the default", problem.Tolerance)
	}
	p.problem, p.tolerance = *problem, cmp.Or(problem.Tolerance, defaultTolerance)
	p.source.Seed(problem.Seed, 0x9e3779b97f4a7c15)
	if err := p.setWeights(problem.Weights); err != nil {
		return err
	}
	return p.setLimits(problem.Lower, problem.Upper)
}

// setWeights scales the weights so that the least is 1.
func (p *Planner) setWeights(weights []float64) error {
	const widestRatio = 1e6
	for i := range p.weights {
		p.weights[i] = 1
	}
	if weights == nil {
		return nil
	}
	if err := model.CheckVector("weights", weights, p.chain.Joints); err != nil {
		return err
	}
	least := slices.Min(weights)
	if least <= 0 || slices.Max(weights) > widestRatio*least {
		return fmt.Errorf("the weights are %v; give numbers above 0, within a million times each other", weights)
	}
	for i, weight := range weights {
		p.weights[i] = weight / least
	}
	return nil
}

func (p *Planner) setLimits(lower, upper []float64) error {
	if n := len(p.lower); lower != nil && len(lower) != n || upper != nil && len(upper) != n {
		return fmt.Errorf("there are %d lower and %d upper bounds; give %d of each, or none", len(lower), len(upper), n)
	}
	for i := range p.chain.Joints {
		joint := &p.chain.Joints[i]
		p.lower[i], p.upper[i] = joint.Lower, joint.Upper
		if lower != nil {
			p.lower[i] = max(joint.Lower, lower[i])
		}
		if upper != nil {
			p.upper[i] = min(joint.Upper, upper[i])
		}
		if !(p.lower[i] <= p.upper[i]) {
			return fmt.Errorf("joint %s is bounded by %v and %v, which leaves it no position; widen the bounds", joint.Name, p.lower[i], p.upper[i])
		}
	}
	return nil
}

// admit returns an error unless a path may begin or end in a posture.
func (p *Planner) admit(name string, q []float64) error {
	for i, x := range q {
		if x < p.lower[i]-limitTolerance || x > p.upper[i]+limitTolerance {
			return fmt.Errorf("%s is %v for joint %s, outside its limits of %.6g to %.6g", name, x, p.chain.Joints[i].Name, p.lower[i], p.upper[i])
		}
	}
	if distance := p.stray(q); distance > p.tolerance {
		return fmt.Errorf("%s is %.3g outside the path's constraint, whose tolerance is %v", name, distance, p.tolerance)
	}
	return p.checker.Explain(name, q)
}

// stray returns how far the tip is outside the path's constraint.
func (p *Planner) stray(q []float64) float64 {
	if p.problem.Within == nil {
		return 0
	}
	return p.problem.Within.Distance(p.chain.Pose(q))
}

// include widens the box in which postures are drawn, for a start or a goal.
func (p *Planner) include(q []float64) {
	for i, x := range q {
		beyond := math.Pi
		if p.chain.Joints[i].Type == model.Prismatic {
			beyond = 1
		}
		low, high := p.lower[i], p.upper[i]
		if math.IsInf(low, 0) {
			low = x - beyond
		}
		if math.IsInf(high, 0) {
			high = x + beyond
		}
		p.low[i], p.high[i] = min(p.low[i], low), max(p.high[i], high)
	}
}

// draw fills in a random posture.
func (p *Planner) draw(q []float64) {
	for i := range q {
		q[i] = p.low[i] + float64(float64(p.source.Uint64()>>11)/(1<<53)*(p.high[i]-p.low[i]))
	}
}
