package mintime

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/timing"
)

// A spline is a motion from rest to rest with a constant acceleration in each of its intervals: a
// quadratic B-spline in s, the share of its duration that has passed.
type spline struct {
	joints int
	spans  []float64 // of the intervals, in s
	// points has a control point for each interval, from the start to the goal, between two unused ones.
	points   []float64
	duration float64
}

// A state is positions, with their first and second derivatives by s.
type state [3][]float64

func newState(joints int) state {
	return state{make([]float64, joints), make([]float64, joints), make([]float64, joints)}
}

// weights give each part of a state from the control points before, of and after an interval.
type weights [3][3]float64

// weights returns those at a share f of interval k.
func (c *spline) weights(k int, f float64) weights {
	h := c.spans[k]
	var in, out float64 // the speeds at the interval's ends, for each unit between control points
	if k > 0 {
		in = 2 / (c.spans[k-1] + h)
	}
	if k+1 < len(c.spans) {
		out = 2 / (h + c.spans[k+1])
	}
	back, ahead := in*h/2*(1-f)*(1-f), out*h/2*f*f
	return weights{
		{back, 1 - back - ahead, ahead},
		{-in * (1 - f), in*(1-f) - out*f, out * f},
		{in / h, -(in + out) / h, out / h},
	}
}

// around returns the three control points that shape an interval.
func (c *spline) around(k int) []float64 { return c.points[k*c.joints : (k+3)*c.joints] }

func (c *spline) point(k int) []float64 { return c.points[(k+1)*c.joints : (k+2)*c.joints] }

func (c *spline) fill(x state, k int, w *weights) {
	p, n := c.around(k), c.joints
	for order, w := range w {
		for j := range x[order] {
			x[order][j] = w[0]*p[j] + w[1]*p[n+j] + w[2]*p[2*n+j]
		}
	}
}

// A motion is a spline or a timed path.
type motion interface {
	Duration() float64
	At(seconds float64, q, qd, qdd []float64)
}

func (c *spline) Duration() float64 { return c.duration }

// At fills in only the positions and speeds.
func (c *spline) At(seconds float64, q, qd, _ []float64) {
	k, s := 0, seconds/c.duration
	for ; k+1 < len(c.spans) && s > c.spans[k]; k++ {
		s -= c.spans[k]
	}
	w := c.weights(k, min(s/c.spans[k], 1))
	c.fill(state{q, qd}, k, &w)
	for j := range qd {
		qd[j] /= c.duration
	}
}

// fit returns a spline that follows a motion. Its intervals are short where the speeds change.
func fit(m motion, p *Problem, intervals int) *spline {
	n, duration := len(p.Start), m.Duration()
	c := &spline{joints: n, spans: divide(m, n, intervals), points: make([]float64, (intervals+2)*n), duration: duration}
	from, to, s := slices.Clone(p.Start), make([]float64, n), 0.0
	for k, h := range c.spans {
		middle := c.point(k)
		m.At((s+h/2)*duration, middle, nil, nil)
		s += h
		m.At(s*duration, to, nil, nil)
		for j := range middle {
			middle[j] = 2*middle[j] - (from[j]+to[j])/2
		}
		from, to = to, from
	}
	copy(c.point(0), p.Start)
	copy(c.point(intervals-1), p.Goal)
	return c
}

// divide returns spans that hold equal shares of a mix of a motion's time and its change of speed.
func divide(m motion, joints, intervals int) []float64 {
	const (
		samples     = 256
		changeShare = 0.4
	)
	var changes [samples]float64
	before, after, total := make([]float64, joints), make([]float64, joints), math.SmallestNonzeroFloat64
	for i := range changes {
		m.At(float64(i+1)/samples*m.Duration(), nil, after, nil)
		changes[i] = distance(before, after)
		before, after, total = after, before, total+changes[i]
	}
	spans := make([]float64, intervals)
	k, room := 0, 1/float64(intervals)
	for _, change := range changes {
		mass := changeShare*change/total + (1-changeShare)/samples
		left := mass
		for ; left > room && k+1 < intervals; k++ {
			spans[k], left, room = spans[k]+room/mass/samples, left-room, 1/float64(intervals)
		}
		spans[k], room = spans[k]+left/mass/samples, room-left
	}
	return spans
}

// distance is the most that any joint differs.
func distance(a, b []float64) (most float64) {
	for j := range a {
		most = max(most, math.Abs(a[j]-b[j]))
	}
	return most
}

// A curve is the path of a spline. Its straight first and last pieces are passed at an even rate,
// since a path must not stand still.
type curve struct {
	joints int
	breaks []float64
	pieces []state // at their first breaks
}

func (c *spline) curve() *curve {
	path := &curve{joints: c.joints, breaks: []float64{0}}
	for k, h := range c.spans {
		x, w := newState(c.joints), c.weights(k, 0)
		if k == 0 || k+1 == len(c.spans) {
			w[2], h = [3]float64{}, h/2
		}
		if k == 0 {
			w[1] = c.weights(0, 1)[1]
		}
		c.fill(x, k, &w)
		path.pieces, path.breaks = append(path.pieces, x), append(path.breaks, path.breaks[k]+h)
	}
	return path
}

func (c *curve) Joints() int       { return c.joints }
func (c *curve) Breaks() []float64 { return c.breaks }

func (c *curve) At(p *timing.Point) {
	x, s := &c.pieces[p.Piece], p.S-c.breaks[p.Piece]
	for j := range p.Q {
		p.Q[j], p.DQ[j], p.DDQ[j] = x[0][j]+s*(x[1][j]+s*x[2][j]/2), x[1][j]+s*x[2][j], x[2][j]
	}
}
