// Package ik finds joint positions that put a chain's tip at a pose.
//
// The method is Levenberg-Marquardt with Sugihara's damping (2011): the damping grows with the
// remaining squared error, so steps stay short far from the goal and near singularities. A joint
// that meets a limit stops there and the others make up for it. A descent that stalls is dropped at
// once for one from a seeded random posture. Work is bounded by iterations, never by the clock, so
// the same problem always gets the same answer.
package ik

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Tolerance is how near a solution comes to its goal, in metres and radians.
const Tolerance = 1e-6

// defaultIterations take about 2 ms for seven joints. The hardest of 20,000 reachable poses of the
// Panda needs a quarter of them.
const defaultIterations = 6000

// A Solver solves for one chain. It holds scratch space, so each goroutine needs its own.
type Solver struct {
	// Weights say what nearness to a posture means: the sum of each joint's (weight × difference)².
	// Nil is 1 for all.
	Weights []float64
	// Candidates is how many solutions, found from different starts, are compared for nearness. With 0
	// or 1 the first is taken, which is the nearest of its own neighbourhood.
	Candidates int
	// Iterations bounds the search for one goal, and so the time that an unreachable one takes.
	// NewSolver sets it to about 2 ms of work.
	Iterations int
	// Seed chooses the sequence of restarts.
	Seed uint64

	chain   *model.Chain
	joints  []joint
	columns []model.Twist
	random  rand.PCG
	goal    Goal
	exact   bool
	miss    miss
	spent   int // iterations

	q, best, trial, pull []float64
}

// A joint is what the inner loop needs of one.
type joint struct {
	lower, upper float64
	periodic     bool    // a whole turn changes nothing
	mobility     float64 // 1/weight², with the greatest at 1
	free         float64 // the mobility in this step, or 0 once it is held at a limit
	step         float64
}

// NewSolver returns a solver for a chain.
func NewSolver(chain *model.Chain) *Solver {
	n := len(chain.Joints)
	s := &Solver{Iterations: defaultIterations, chain: chain, joints: make([]joint, n), columns: make([]model.Twist, n)}
	room := make([]float64, 4*n)
	s.q, s.best, s.trial, s.pull = room[:n], room[n:2*n], room[2*n:3*n], room[3*n:]
	for i, j := range chain.Joints {
		s.joints[i] = joint{lower: j.Lower, upper: j.Upper, periodic: j.Type == model.Revolute}
	}
	links := chain.Tree().Model().Links
	for i := range links {
		if d := chain.Tree().Drive(i); d.Index >= 0 && (links[i].Joint.Type != model.Revolute || d.Multiplier != math.Round(d.Multiplier)) {
			s.joints[d.Index].periodic = false
		}
	}
	return s
}

// An UnreachableError says by how much the closest posture that was found misses the goal.
type UnreachableError struct{ Distance, Angle float64 }

func (e *UnreachableError) Error() string {
	return fmt.Sprintf("the goal is out of reach: the closest pose misses it by %.3g m and %.3g rad; move the goal or the base, or allow a tolerance",
		e.Distance, e.Angle)
}

// Solve is Reach for an exact pose. It reports false, and no positions, for any error.
func (s *Solver) Solve(goal spatial.Pose, near []float64) ([]float64, bool) {
	q, err := s.Reach(Goal{Pose: goal}, near)
	if err != nil {
		return nil, false
	}
	return q, true
}

// Reach returns positions within the joints' limits that meet a goal, as near to a posture as it
// can. If near is nil any solution will do, which is quicker; joints without limits are then within ±π.
//
// If it finds none it returns an [*UnreachableError] together with the closest posture, for which a
// metre counts as much as a radian. With other errors, which are for bad input, it returns no posture.
func (s *Solver) Reach(goal Goal, near []float64) ([]float64, error) {
	if err := s.begin(&goal, near); err != nil {
		return nil, err
	}
	s.random.Seed(s.Seed, 1)
	found, least := 0, math.Inf(1) // the distance from near once one is found, and until then the miss
	for attempt := 0; attempt == 0 || s.spent < s.Iterations; attempt++ {
		s.start(attempt, near)
		// Poses at the edge of the workspace are only reached slowly, so a long search grows patient.
		p := hasty
		if attempt == 0 && near != nil || s.spent > defaultIterations/8 && attempt%2 == 0 {
			p = careful
		}
		if !s.descend(s.q, p, true) {
			if found == 0 && (attempt == 0 || s.miss.total() < least) {
				least = s.miss.total()
				copy(s.best, s.q)
			}
			continue
		}
		if near == nil {
			return s.result(s.q, nil), nil
		}
		if distance := s.approach(s.q, near); found == 0 || distance < least {
			least = distance
			copy(s.best, s.q)
		}
		if found++; found >= s.Candidates {
			break
		}
	}
	if found == 0 && !s.settle(s.best) {
		return s.result(s.best, near), s.unreachable()
	}
	if found == 0 && near != nil {
		s.approach(s.best, near)
	}
	return s.result(s.best, near), nil
}

// result copies q. Without a posture to stay near, it takes whole turns off the joints that have no limits.
func (s *Solver) result(q, near []float64) []float64 {
	q = slices.Clone(q)
	for i, j := range s.joints {
		if near == nil && j.periodic && math.IsInf(j.lower, -1) && math.IsInf(j.upper, 1) {
			q[i] = math.Remainder(q[i], 2*math.Pi)
		}
	}
	return q
}

// Descend moves q to the solution next to it, without a jump or a restart, and reports whether there
// is one. It is for following a line in small steps, and does not allocate.
func (s *Solver) Descend(goal spatial.Pose, q []float64) bool {
	if q == nil || s.begin(&Goal{Pose: goal}, q) != nil {
		return false
	}
	for i := range q {
		q[i] = s.chain.Joints[i].Limit(q[i])
	}
	return s.descend(q, careful, false)
}

// begin checks a problem and takes it on.
func (s *Solver) begin(goal *Goal, near []float64) error {
	if err := goal.check(); err != nil {
		return err
	}
	if near != nil {
		if err := model.CheckVector("near", near, s.chain.Joints); err != nil {
			return err
		}
	}
	lightest := 1.0
	if len(s.Weights) > 0 {
		if err := model.CheckVector("weights", s.Weights, s.chain.Joints); err != nil {
			return err
		}
		if lightest = slices.Min(s.Weights); lightest <= 0 || slices.Max(s.Weights) > 1e6*lightest {
			return errors.New("the weights must be positive, and within a factor of a million of each other")
		}
	}
	for i := range s.joints {
		if s.joints[i].mobility = 1; len(s.Weights) > 0 {
			s.joints[i].mobility = lightest * lightest / (s.Weights[i] * s.Weights[i])
		}
	}
	s.goal, s.exact, s.spent = *goal, goal.exact(), 0
	return nil
}

// start sets q for an attempt: first the given posture or the middle of the ranges, then random ones.
// These spread out from the given posture, so that near solutions tend to be found first.
func (s *Solver) start(attempt int, near []float64) {
	const spread = 0.3 // the share of a joint's range that each attempt adds
	for i := range s.q {
		joint := &s.chain.Joints[i]
		lower, upper := joint.Range()
		share := 0.5
		if attempt > 0 {
			share = float64(s.random.Uint64()>>11) / (1 << 53)
		}
		if near != nil {
			center, reach := joint.Limit(near[i]), spread*float64(attempt)*min(upper-lower, 2*math.Pi)/2
			lower, upper = max(joint.Lower, center-min(reach, upper-lower)), min(joint.Upper, center+min(reach, upper-lower))
		}
		s.q[i] = joint.Limit(lower + share*(upper-lower))
	}
}

// unreachable reports the exact miss at best.
func (s *Solver) unreachable() error {
	tip := s.chain.Pose(s.best)
	if s.exact {
		return &UnreachableError{tip.Position.Distance(s.goal.Pose.Position), tip.Rotation.To(s.goal.Pose.Rotation).Norm()}
	}
	s.miss.ofRegion(&s.goal, &tip, nil)
	return &UnreachableError{math.Sqrt(s.miss.distance), math.Sqrt(s.miss.angle)}
}
