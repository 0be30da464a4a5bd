package mintime

import (
	"math"
	"slices"
)

// The kinds of limit. Each has a slot for every joint.
const (
	speedRows = iota
	accelerationRows
	torqueRows
	holdingRows
	rangeRows
	handRows
	gapRows
	kinds
)

const (
	// nudge is the step of a numerical derivative.
	nudge = 1e-6
	// holdingShare is the most of a torque limit that gravity may take, so that the arm can stop anywhere.
	holdingShare = 0.98
	// longestStep is the most that a control point moves in one step, in radians or metres.
	longestStep = 0.5
	// strideShare is the hand's longest way in a stride, as a share of the distance at which gaps are seen.
	strideShare = 0.4
)

// A transcriber states the limits on a spline as rows. Derivatives by s are those by time, times the
// duration or its square; with the limits multiplied likewise, the rows are nearly linear in both.
type transcriber struct {
	*task
	spline *spline
	// stretch is the spline's duration over that at which the step began.
	stretch float64
	// buffer is the gap to keep where gaps are measured, in metres, so that there is one in between.
	buffer     float64
	withSlopes bool
	strides    []int // by interval; they stay as they are while a step is tried
	rows       []row
	slopes     []float64

	interval         int
	weights          weights
	x, gradient      state
	rest             []float64
	torque, gravity  []float64
	jacobian, nudged []float64
}

func newTranscriber(t *task) *transcriber {
	n := len(t.Start)
	return &transcriber{
		task: t, x: newState(n), gradient: newState(n), rest: make([]float64, n),
		torque: make([]float64, n), gravity: make([]float64, n), nudged: make([]float64, n), jacobian: make([]float64, 3*n*n),
	}
}

// transcribe replaces the rows by those of a spline.
func (t *transcriber) transcribe(c *spline, stretch float64, withSlopes bool) {
	t.spline, t.stretch, t.withSlopes, t.rows, t.slopes = c, stretch, withSlopes, t.rows[:0], t.slopes[:0]
	t.seek(0, 0)
	before := t.narrowest()
	for k := range c.spans {
		t.seek(k, 0)
		t.addTorques()
		t.seek(k, 0.5)
		t.addAccelerations()
		t.addHolding()
		t.addHand()
		t.addRanges()
		if withSlopes {
			t.strides = append(t.strides[:k], 1+int(t.handVelocity(t.x[0], t.x[1]).Norm()*c.spans[k]/(strideShare*t.sight)))
		}
		t.seek(k, 1)
		t.addTorques()
		t.addSpeeds()
		t.addHand()
		before = t.sweepGaps(k, before)
	}
}

// sweepGaps measures in the middle and at the end of each stride of an interval, and where a parabola
// says that the gap is narrowest. It takes the narrowest at the interval's start, and returns that at its end.
func (t *transcriber) sweepGaps(k int, before float64) float64 {
	for i := range t.strides[k] {
		at := func(f float64) float64 {
			t.seek(k, (float64(i)+f)/float64(t.strides[k]))
			return t.addGaps()
		}
		middle, after := at(0.5), at(1)
		if bend := before - 2*middle + after; bend > 0 {
			if f := 0.5 + (before-after)/(4*bend); f > 0 && f < 1 {
				at(f)
			}
		}
		before = after
	}
	return before
}

func (t *transcriber) seek(interval int, f float64) {
	t.interval, t.weights = interval, t.spline.weights(interval, f)
	t.spline.fill(t.x, interval, &t.weights)
}

// add appends a row whose derivatives by the state are scale times the gradient.
func (t *transcriber) add(kind, joint int, value, byTime, scale float64, gradient state) {
	n, k := t.spline.joints, t.interval
	t.rows = append(t.rows, row{interval: k, slot: (k*kinds+kind)*n + joint, value: value, byTime: byTime})
	if !t.withSlopes {
		return
	}
	t.slopes = slices.Grow(t.slopes, 3*n)[:len(t.slopes)+3*n]
	slopes := t.slopes[len(t.slopes)-3*n:]
	clear(slopes)
	for i := range 3 {
		if point := k + i - 1; point <= 0 || point >= len(t.spline.spans)-1 {
			continue // the start and the goal stay
		}
		for order, part := range gradient {
			for j, slope := range part {
				slopes[i*n+j] += scale * t.weights[order][i] * slope
			}
		}
	}
}

// only returns the gradient of one joint's position, speed or acceleration.
func (t *transcriber) only(order, joint int) (gradient state) {
	gradient[order] = t.gradient[order]
	clear(gradient[order])
	gradient[order][joint] = 1
	return gradient
}

var signs = [2]float64{1, -1}

// origin returns the duration at which the step began.
func (t *transcriber) origin() float64 { return t.spline.duration / t.stretch }

func (t *transcriber) addSpeeds() {
	for j, limit := range t.Speed {
		for _, sign := range signs {
			scale := sign / (limit * t.origin())
			t.add(speedRows, j, scale*t.x[1][j]-t.stretch, -1, scale, t.only(1, j))
		}
	}
}

func (t *transcriber) addAccelerations() {
	for j, limit := range t.Acceleration {
		for _, sign := range signs {
			scale := sign / (limit * t.origin() * t.origin())
			t.add(accelerationRows, j, scale*t.x[2][j]-t.stretch*t.stretch, -2, scale, t.only(2, j))
		}
	}
}

// differentiate finds the torques of a state in seconds, and their derivatives by its first orders.
func (t *transcriber) differentiate(x state, orders int, torque []float64) {
	n, duration := len(torque), t.spline.duration
	steps := [3]float64{nudge, nudge * duration, nudge * duration * duration} // as derivatives by s
	t.dynamics.Torques(x[0], x[1], x[2], torque)
	for order := 0; t.withSlopes && order < orders; order++ {
		for i, value := range x[order] {
			x[order][i] += nudge
			t.dynamics.Torques(x[0], x[1], x[2], t.nudged)
			x[order][i] = value
			for j := range torque {
				t.jacobian[(3*j+order)*n+i] = (t.nudged[j] - torque[j]) / steps[order]
			}
		}
	}
}

// torqueGradient returns that of one joint from the last call of differentiate.
func (t *transcriber) torqueGradient(joint, orders int) (gradient state) {
	n := len(t.torque)
	for order := range orders {
		gradient[order] = t.jacobian[(3*joint+order)*n:][:n]
	}
	return gradient
}

func (t *transcriber) addTorques() {
	if t.Torque == nil {
		return
	}
	x, duration := state{t.x[0], t.gradient[1], t.gradient[2]}, t.spline.duration
	for j := range x[0] {
		x[1][j], x[2][j] = t.x[1][j]/duration, t.x[2][j]/(duration*duration)
	}
	if t.differentiate(x, 3, t.torque); t.withSlopes {
		t.dynamics.Torques(x[0], t.rest, t.rest, t.gravity)
	}
	for j, limit := range t.Torque {
		for _, sign := range signs {
			t.add(torqueRows, j, (sign*t.torque[j]/limit-1)*t.stretch*t.stretch, 2*(sign*t.gravity[j]/limit-1), sign/limit, t.torqueGradient(j, 3))
		}
	}
}

func (t *transcriber) addHolding() {
	const noticedShare = 0.6
	if t.Torque == nil || t.load(t.x[0], t.gravity) < noticedShare {
		return
	}
	t.differentiate(state{t.x[0], t.rest, t.rest}, 1, t.gravity)
	for j, limit := range t.Torque {
		if share := math.Abs(t.gravity[j]) / limit; share >= noticedShare {
			t.add(holdingRows, j, share-max(holdingShare, t.endLoad), 0, math.Copysign(1/limit, t.gravity[j]), t.torqueGradient(j, 1))
		}
	}
}

func (t *transcriber) addHand() {
	if t.HandSpeed == 0 {
		return
	}
	q, qd := t.x[0], t.x[1]
	velocity := t.handVelocity(q, qd)
	for j := range q {
		t.gradient[1][j] = t.columns[j].Linear.Dot(velocity.Unit())
	}
	for j := 0; t.withSlopes && j < len(q); j++ {
		value := q[j]
		q[j] += nudge
		t.gradient[0][j], q[j] = (t.handVelocity(q, qd).Norm()-velocity.Norm())/nudge, value
	}
	scale := 1 / (t.HandSpeed * t.origin())
	t.add(handRows, 0, scale*velocity.Norm()-t.stretch, -1, scale, state{t.gradient[0], t.gradient[1]})
}

// addRanges bounds the interval's control point, and so the curve, which lies between such points.
func (t *transcriber) addRanges() {
	own := t.weights
	t.weights = weights{{0, 1, 0}}
	for j, q := range t.spline.point(t.interval) {
		for i, room := range [2]float64{t.upper[j] - q, q - t.lower[j]} {
			if room < longestStep {
				t.add(rangeRows, j, -room, 0, signs[i], t.only(0, j))
			}
		}
	}
	t.weights = own
}

func (t *transcriber) narrowest() float64 {
	if gaps := t.gauge.Gaps(t.x[0], t.sight); len(gaps) > 0 {
		return gaps[0].Distance
	}
	return t.sight
}

// addGaps adds the narrowest few, and returns the narrowest of all.
func (t *transcriber) addGaps() float64 {
	gaps := t.gauge.Gaps(t.x[0], t.sight)
	if len(gaps) == 0 {
		return t.sight
	}
	for _, gap := range gaps[:min(len(gaps), t.spline.joints)] {
		if t.withSlopes {
			t.gauge.Slopes(gap, t.gradient[0])
		}
		t.add(gapRows, 0, (t.buffer-gap.Distance)/t.sight, 0, -1/t.sight, state{t.gradient[0]})
	}
	return gaps[0].Distance
}
