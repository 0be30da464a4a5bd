package ik

import "math"

const (
	dampingBias    = 1e-10 // keeps the system solvable at a singularity
	dampingShare   = 0.03  // of the squared miss; Sugihara's half takes more iterations, where restarts are cheap
	longestDescent = 100   // iterations
)

// patience says when a descent has stalled: when so many iterations have not cut the squared miss to a share.
type patience struct {
	iterations int
	share      float64
}

var hasty, careful = patience{3, 0.5}, patience{6, 0.8}

// look computes the miss and the Jacobian at q.
func (s *Solver) look(q []float64) {
	s.spent++
	tip := s.chain.Jacobian(q, s.columns)
	if s.exact {
		s.miss.ofPose(&s.goal.Pose, &tip)
	} else {
		s.miss.ofRegion(&s.goal, &tip, s.columns)
	}
}

// descend iterates until q meets the goal or stalls. With wrap, a joint may pass a limit by a whole turn.
func (s *Solver) descend(q []float64, p patience, wrap bool) bool {
	target, stalled := math.Inf(1), 0
	for iteration := 0; ; iteration++ {
		if s.look(q); s.miss.reached() {
			return true
		}
		total := s.miss.total()
		if stalled++; total < target {
			target, stalled = p.share*total, 0
		}
		if stalled >= p.iterations || iteration == longestDescent {
			return false
		}
		if !s.advance(q, dampingShare*total+dampingBias, wrap) {
			return false
		}
	}
}

// advance takes the step Jᵀ (J Jᵀ + damping·I)⁻¹ e. A joint that it would take past a limit goes to the
// limit, and the step is solved again for the others. It reports false if the step is not finite.
func (s *Solver) advance(q []float64, damping float64, wrap bool) bool {
	var a gram
	joints, columns, e := s.joints[:len(q)], s.columns[:len(q)], s.miss.rows
	for i := range joints {
		joints[i].free = 1
		a.add(&columns[i], 1)
	}
	for again := true; again; {
		again = false
		x := a.solve(damping, &e)
		if x.Linear.X*0 != 0 {
			return false
		}
		for i := range joints {
			j, column := &joints[i], &columns[i]
			if j.free == 0 {
				continue
			}
			to := q[i] + column.Linear.Dot(x.Linear) + column.Angular.Dot(x.Angular)
			if to < j.lower || to > j.upper {
				if turned := to - math.Copysign(2*math.Pi, to-j.upper); wrap && j.periodic && turned >= j.lower && turned <= j.upper {
					to = turned
				} else {
					to, j.free, again = max(j.lower, min(j.upper, to)), 0, true
					a.add(column, -1)
					subtract(&e, column, to-q[i])
				}
			}
			j.step = to
		}
	}
	for i := range joints {
		q[i] = joints[i].step
	}
	return true
}

// settle brings q to the least miss near it, and reports whether that meets the goal. Unlike descend
// it takes only steps that help, so it also converges where the goal cannot be met.
func (s *Solver) settle(q []float64) bool {
	const steps = 300
	s.look(q)
	least := s.miss.total()
	damping := dampingShare*least + dampingBias
	for step := 0; step < steps && !s.miss.reached() && damping < 1e9*least; step++ {
		copy(s.trial, q)
		if !s.advance(s.trial, damping, true) {
			break
		}
		if s.look(s.trial); s.miss.total() < least {
			least, damping = s.miss.total(), max(damping/2, 1e-14)
			copy(q, s.trial)
		} else {
			damping *= 3
			s.look(q)
		}
	}
	return s.miss.reached()
}
