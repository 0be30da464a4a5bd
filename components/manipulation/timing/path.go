package timing

import (
	"fmt"
	"math"
	"slices"
)

// A Path is a curve q(s) in joint space, made of smooth pieces. Where DQ jumps from one piece to the
// next, the path has a corner.
type Path interface {
	Joints() int
	// Breaks returns the rising values of s at which the pieces begin, and at which the last ends.
	Breaks() []float64
	// At fills in p.Q, p.DQ and p.DDQ, for p.S on piece p.Piece, whose ends count as its own.
	At(p *Point)
}

// NewPoint returns a point with room for a path's joints.
func NewPoint(path Path) *Point {
	n := path.Joints()
	room := make([]float64, 3*n)
	return &Point{Q: room[:n:n], DQ: room[n : 2*n : 2*n], DDQ: room[2*n:]}
}

// Seek moves the point to s on a path, or to the nearer end if s lies beyond.
func (p *Point) Seek(path Path, s float64) {
	breaks := path.Breaks()
	after, _ := slices.BinarySearch(breaks[1:len(breaks)-1], s)
	p.Piece, p.S = after, max(breaks[0], min(breaks[len(breaks)-1], s))
	path.At(p)
}

// cubics is a path whose pieces are polynomials in the distance from their first break.
type cubics struct {
	joints       int
	breaks       []float64
	coefficients [][4]float64 // by piece, then by joint; the constant first
}

func (c *cubics) Joints() int       { return c.joints }
func (c *cubics) Breaks() []float64 { return c.breaks }

func (c *cubics) At(p *Point) {
	piece, s := c.coefficients[p.Piece*c.joints:][:c.joints], p.S-c.breaks[p.Piece]
	q, dq, ddq := p.Q[:len(piece)], p.DQ[:len(piece)], p.DDQ[:len(piece)]
	for j := range piece {
		k := &piece[j]
		cubic := k[3] * s
		q[j], dq[j], ddq[j] = k[0]+s*(k[1]+s*(k[2]+cubic)), k[1]+s*(2*k[2]+3*cubic), 2*k[2]+6*cubic
	}
}

// Spline returns the natural cubic spline that passes each waypoint when s is at its knot.
func Spline(knots []float64, waypoints [][]float64) (Path, error) {
	if err := checkWaypoints(waypoints); err != nil {
		return nil, err
	}
	if len(knots) != len(waypoints) {
		return nil, fmt.Errorf("there are %d knots for %d waypoints; give one for each", len(knots), len(waypoints))
	}
	if err := checkBreaks("knots", knots); err != nil {
		return nil, err
	}
	n, pieces := len(waypoints[0]), len(knots)-1
	c := &cubics{n, slices.Clone(knots), make([][4]float64, n*pieces)}
	// The quadratic coefficients solve a tridiagonal system, by the Thomas algorithm.
	upper := make([]float64, pieces)
	for i := range pieces {
		h, before, pivot := knots[i+1]-knots[i], 0.0, 1.0
		if i > 0 {
			before = knots[i] - knots[i-1]
			pivot = 2*(before+h) - before*upper[i-1]
			upper[i] = h / pivot
		}
		for j := range n {
			k := &c.coefficients[i*n+j]
			k[0], k[1] = waypoints[i][j], (waypoints[i+1][j]-waypoints[i][j])/h
			if i > 0 {
				last := &c.coefficients[(i-1)*n+j]
				k[2] = (3*(k[1]-last[1]) - before*last[2]) / pivot
			}
		}
	}
	for j := range n {
		for i, next := pieces-1, 0.0; i >= 0; i-- {
			k, h := &c.coefficients[i*n+j], knots[i+1]-knots[i]
			k[2] -= upper[i] * next
			k[1], k[3], next = k[1]-h*(2*k[2]+next)/3, (next-k[2])/(3*h), k[2]
		}
	}
	return c, nil
}

// Blend returns the straight lines between a planner's waypoints, with each corner rounded by a
// parabola that passes it at no more than deviation, a distance in joint space. With a deviation of
// 0 the lines are kept exactly, and a motion stops at each corner. On the lines, s is their length.
func Blend(waypoints [][]float64, deviation float64) (Path, error) {
	if err := checkWaypoints(waypoints); err != nil {
		return nil, err
	}
	if !(deviation >= 0) {
		return nil, fmt.Errorf("the deviation is %v; give 0 or more", deviation)
	}
	lines := linesThrough(waypoints)
	if len(lines) == 0 {
		return nil, ErrZeroLength
	}
	c := &cubics{joints: len(waypoints[0]), breaks: []float64{0}}
	// add appends a piece that begins some way along a line, and turns toward a direction.
	add := func(l line, begin, length float64, toward []float64) {
		if length > negligible {
			c.breaks = append(c.breaks, c.breaks[len(c.breaks)-1]+length)
			for j, d := range l.direction {
				c.coefficients = append(c.coefficients, [4]float64{l.from[j] + begin*d, d, (toward[j] - d) / (2 * length)})
			}
		}
	}
	cutBefore := 0.0
	for i, l := range lines {
		cut, next := 0.0, l
		if i+1 < len(lines) {
			next = lines[i+1]
			if turn := distance(l.direction, next.direction); turn > 0 {
				cut = min(l.length/2, next.length/2, 4*deviation/turn)
			}
		}
		add(l, cutBefore, l.length-cutBefore-cut, l.direction)
		add(l, l.length-cut, 2*cut, next.direction)
		cutBefore = cut
	}
	return c, nil
}

// negligible is the length, in joint space, below which waypoints count as one.
const negligible = 1e-10

type line struct {
	from, direction []float64
	length          float64
}

func linesThrough(waypoints [][]float64) (lines []line) {
	from := waypoints[0]
	for _, to := range waypoints[1:] {
		if length := distance(from, to); length > 4*negligible {
			direction := make([]float64, len(to))
			for j := range to {
				direction[j] = (to[j] - from[j]) / length
			}
			lines, from = append(lines, line{from, direction, length}), to
		}
	}
	return lines
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for j := range a {
		sum += (a[j] - b[j]) * (a[j] - b[j])
	}
	return math.Sqrt(sum)
}

func checkWaypoints(waypoints [][]float64) error {
	moves := false
	for i, q := range waypoints {
		if len(q) != len(waypoints[0]) {
			return fmt.Errorf("waypoint %d has %d values, but the first has %d; give one for each joint", i+1, len(q), len(waypoints[0]))
		}
		for j, x := range q {
			if x*0 != 0 {
				return fmt.Errorf("waypoint %d is %v for joint %d; give a finite number", i+1, x, j+1)
			}
			moves = moves || x != waypoints[0][j]
		}
	}
	if !moves {
		return ErrZeroLength
	}
	return nil
}

func checkBreaks(name string, breaks []float64) error {
	if len(breaks) < 2 {
		return ErrZeroLength
	}
	for i := 1; i < len(breaks); i++ {
		if step := breaks[i] - breaks[i-1]; !(step > 0) || math.IsInf(step, 0) {
			return fmt.Errorf("the %s go from %v to %v; give finite numbers that rise", name, breaks[i-1], breaks[i])
		}
	}
	return nil
}
