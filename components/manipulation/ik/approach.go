package ik

import "math"

const (
	mostSlides   = 30
	longestSlide = 0.7  // radians, beyond which the way back to the goal is long
	nearEnough   = 0.01 // the share of the distance from the posture that may still pull along the goal
)

// approach moves a solution q, at which the solver last looked, toward a posture without leaving the
// goal, and returns their squared distance. It turns joints by whole turns, and then slides along
// the null space, with the step lengths of Barzilai and Borwein.
func (s *Solver) approach(q, near []float64) float64 {
	for i := range q {
		if j := &s.joints[i]; j.periodic && math.Abs(q[i]-near[i]) > math.Pi {
			const turn = 2 * math.Pi
			turns := max(math.Ceil((j.lower-q[i])/turn), min(math.Floor((j.upper-q[i])/turn), math.Round((near[i]-q[i])/turn)))
			if turned := q[i] + turns*turn; turned >= j.lower && turned <= j.upper && math.Abs(turns) < 1e6 {
				q[i] = turned
			}
		}
	}
	distance := s.distance(q, near)
	strength := s.project(q, near)
	for slide, length := 0, 1.0; slide < mostSlides && strength > nearEnough*nearEnough*distance+1e-12; slide++ {
		for i, pull := range s.pull {
			if j := &s.joints[i]; pull != 0 {
				length = min(length, longestSlide/math.Abs(pull), max((j.upper-q[i])/pull, (j.lower-q[i])/pull))
			}
		}
		for i, pull := range s.pull {
			j := &s.joints[i]
			s.trial[i] = max(j.lower, min(j.upper, q[i]+length*pull))
		}
		if !s.descend(s.trial, hasty, false) || s.distance(s.trial, near) >= distance {
			if length /= 4; length*length*strength < 1e-10 {
				break
			}
			continue
		}
		// The parabola through both distances, with the slope at the first, has its least value at the next length.
		reached := s.distance(s.trial, near)
		bend := (reached - distance + 2*length*strength) / (length * length * strength)
		copy(q, s.trial)
		distance, strength, length = reached, s.project(q, near), 1/max(bend, 0.05)
	}
	return distance
}

func (s *Solver) distance(q, near []float64) (squared float64) {
	for i := range q {
		squared += (q[i] - near[i]) * (q[i] - near[i]) / s.joints[i].mobility
	}
	return squared
}

// project sets pull to the part of the way to a posture that neither moves the tip off its goal nor
// pushes against a limit, and returns its squared length.
func (s *Solver) project(q, near []float64) (strength float64) {
	const touching = 1e-3
	for i := range s.joints {
		s.joints[i].free = s.joints[i].mobility
	}
	for held := 0; held >= 0; {
		var a gram
		var e [6]float64
		for i := range s.joints {
			if free := s.joints[i].free; free > 0 {
				a.add(&s.columns[i], free)
				subtract(&e, &s.columns[i], near[i]-q[i])
			}
		}
		x := a.solve(1e-13, &e)
		held, strength = -1, 0
		for i := range s.joints {
			j, column := &s.joints[i], &s.columns[i]
			if s.pull[i] = 0; j.free == 0 {
				continue
			}
			pull := near[i] - q[i] + j.free*(column.Linear.Dot(x.Linear)+column.Angular.Dot(x.Angular))
			s.pull[i], strength = pull, strength+pull*pull/j.mobility
			if pushes := pull < 0 && q[i] < j.lower+touching || pull > 0 && q[i] > j.upper-touching; pushes &&
				(held < 0 || math.Abs(pull) > math.Abs(s.pull[held])) {
				held = i
			}
		}
		if held >= 0 {
			s.joints[held].free = 0
		}
	}
	return strength
}
