package timing

import (
	"fmt"
	"slices"
)

// stations holds the bounds at the points of a path that have been looked at, one after the other.
type stations struct {
	path   Path
	limits Limits
	point  *Point
	all    Bounds
	count  int
	speeds int // at each station
	rows   int
	forces []float64 // scratch
	err    error     // the first fault found
}

func (s *stations) reset(path Path, limits Limits) {
	*s = stations{path: path, limits: limits, point: NewPoint(path), all: Bounds{s.all.speeds[:0], s.all.rows[:0]}}
	if limits.Torque != nil {
		s.forces = make([]float64, 4*path.Joints())
	}
}

func (s *stations) speedsAt(station int) []float64 { return s.all.speeds[station*s.speeds:][:s.speeds] }
func (s *stations) rowsAt(station int) []row       { return s.all.rows[station*s.rows:][:s.rows] }

// add looks at a point, and returns the number of its station. After a fault that number is 0.
func (s *stations) add(piece int, at float64) int {
	if s.err != nil {
		return 0
	}
	p, b := s.point, &s.all
	p.Piece, p.S = piece, at
	s.path.At(p)
	speeds, rows := extend(&b.speeds, len(s.limits.Speed)), extend(&b.rows, len(s.limits.Acceleration))
	for j, limit := range s.limits.Speed {
		share := p.DQ[j] / limit
		speeds[j] = share * share
	}
	for j, limit := range s.limits.Acceleration {
		r := &rows[j]
		r.a, r.b, r.lower, r.upper = p.DQ[j], p.DDQ[j], -limit, limit
	}
	if s.limits.Torque != nil {
		s.addTorques()
	}
	for _, constraint := range s.limits.Constraints {
		constraint(p, b)
	}
	if s.count == 0 {
		s.speeds, s.rows = len(b.speeds), len(b.rows)
	}
	if s.count++; s.err == nil {
		s.err = s.check()
	}
	if s.err != nil {
		return 0
	}
	return s.count - 1
}

// extend lengthens a slice by n, and returns the new part, which holds leftovers.
func extend[T any](slice *[]T, n int) []T {
	old := len(*slice)
	if old+n > cap(*slice) {
		*slice = slices.Grow(*slice, max(n, old))
	}
	*slice = (*slice)[:old+n]
	return (*slice)[old:]
}

// addTorques splits τ = a s̈ + b ṡ² + g by three calls of the inverse dynamics.
func (s *stations) addTorques() {
	p, n := s.point, len(s.point.Q)
	zero, g, a, b := s.forces[:n], s.forces[n:2*n], s.forces[2*n:3*n], s.forces[3*n:]
	s.limits.Dynamics.Torques(p.Q, zero, zero, g)
	s.limits.Dynamics.Torques(p.Q, zero, p.DQ, a)
	s.limits.Dynamics.Torques(p.Q, p.DQ, p.DDQ, b)
	for j, limit := range s.limits.Torque {
		if s.err == nil && (g[j] >= limit || g[j] <= -limit) {
			s.err = &OverloadError{j, p.S, g[j], limit}
		}
		s.all.Between(a[j]-g[j], b[j]-g[j], -limit-g[j], limit-g[j])
	}
}

// check looks for faults in the last station.
func (s *stations) check() error {
	if len(s.all.speeds) != s.count*s.speeds || len(s.all.rows) != s.count*s.rows {
		return fmt.Errorf("the number of constraints changes at s = %.4g; give an infinite limit where one does not hold", s.point.S)
	}
	sum := 0.0
	for _, speed := range s.speedsAt(s.count - 1) {
		sum += speed
	}
	rows := s.rowsAt(s.count - 1)
	for j := range rows {
		r := &rows[j]
		if sum += r.a + r.b; !(r.lower < 0 && r.upper > 0) {
			return fmt.Errorf("at s = %.4g a constraint from %v to %v forbids standing still; it must include 0", s.point.S, r.lower, r.upper)
		}
	}
	if sum*0 != 0 {
		return fmt.Errorf("at s = %.4g the path or a limit is not finite; give finite numbers of moderate size, and positive limits", s.point.S)
	}
	return nil
}
