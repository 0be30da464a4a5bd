// Package ik finds joint positions that put a chain's tip at a pose.
//
// The method is Levenberg-Marquardt with Sugihara's damping (2011): the damping is the remaining
// squared error plus a small bias, so steps stay short far from the goal and near singularities.
package ik

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Tolerance is how near a solution comes to its goal, in metres and radians.
const Tolerance = 1e-6

const (
	dampingBias = 1e-5 // keeps the system solvable at a singularity
	iterations  = 60   // a descent that takes longer is stuck
	restarts    = 100
)

// A Solver solves for one chain. It holds scratch space, so each goroutine needs its own.
type Solver struct {
	chain   *model.Chain
	columns []model.Twist
	locked  []bool
	step    []float64
}

// NewSolver returns a solver for a chain.
func NewSolver(chain *model.Chain) *Solver {
	n := len(chain.Joints)
	return &Solver{chain: chain, columns: make([]model.Twist, n), locked: make([]bool, n), step: make([]float64, n)}
}

// Solve returns positions within the joints' limits, starting from near and then from a fixed
// sequence of random postures. It reports false if the goal is out of reach.
func (s *Solver) Solve(goal spatial.Pose, near []float64) ([]float64, bool) {
	q := slices.Clone(near)
	random := rand.New(rand.NewPCG(1, 1))
	for range restarts {
		if s.Descend(goal, q) {
			return q, true
		}
		for i, joint := range s.chain.Joints {
			lower, upper := joint.Lower, joint.Upper
			if math.IsInf(upper-lower, 0) {
				lower, upper = -math.Pi, math.Pi
			}
			q[i] = lower + random.Float64()*(upper-lower)
		}
	}
	return nil, false
}

// Descend moves q to the solution next to it, and reports whether there is one.
func (s *Solver) Descend(goal spatial.Pose, q []float64) bool {
	for i := range q {
		q[i] = s.chain.Joints[i].Limit(q[i])
	}
	for range iterations {
		tip := s.chain.Jacobian(q, s.columns)
		miss := model.Twist{Linear: goal.Position.Sub(tip.Position), Angular: tip.Rotation.To(goal.Rotation)}
		if miss.Linear.Norm() < Tolerance && miss.Angular.Norm() < Tolerance {
			return true
		}
		clear(s.locked)
		for again := true; again; again = s.lockAtLimits(q) {
			if !s.solveStep(rows(miss)) {
				return false
			}
		}
		for i := range q {
			q[i] = s.chain.Joints[i].Limit(q[i] + s.step[i])
		}
	}
	return false
}

// lockAtLimits takes out the joints that the step would push against their limits, so that the
// others can make up for them. It reports whether there were any.
func (s *Solver) lockAtLimits(q []float64) (found bool) {
	for i := range q {
		if joint := &s.chain.Joints[i]; q[i] <= joint.Lower && s.step[i] < 0 || q[i] >= joint.Upper && s.step[i] > 0 {
			s.locked[i], found = true, true
		}
	}
	return found
}

// solveStep computes Jᵀ (J Jᵀ + λ I)⁻¹ e over the free joints.
func (s *Solver) solveStep(e [6]float64) bool {
	var a [36]float64
	damping := dampingBias
	for _, x := range e {
		damping += x * x / 2
	}
	for r := range 6 {
		a[7*r] = damping
	}
	for i, twist := range s.columns {
		if column := rows(twist); !s.locked[i] {
			for r := range 6 {
				for c := r; c < 6; c++ {
					a[6*r+c] += column[r] * column[c]
				}
			}
		}
	}
	var lapack gonum.Implementation
	if !lapack.Dpotf2(blas.Upper, 6, a[:], 6) {
		return false // the goal is not finite
	}
	lapack.Dpotrs(blas.Upper, 6, 1, a[:], 6, e[:], 1)
	for i, twist := range s.columns {
		s.step[i] = 0
		if !s.locked[i] {
			for r, x := range rows(twist) {
				s.step[i] += x * e[r]
			}
		}
	}
	return true
}

func rows(t model.Twist) [6]float64 {
	return [6]float64{t.Linear.X, t.Linear.Y, t.Linear.Z, t.Angular.X, t.Angular.Y, t.Angular.Z}
}
