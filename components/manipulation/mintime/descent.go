package mintime

import (
	"slices"
)

// A descent shortens a spline by sequential quadratic programming. Damping on the change of its speeds
// stands in for second derivatives. A step must lower the merit: the duration, plus each limit's
// excess at more than its price.
type descent struct {
	*transcriber
	program       program
	current, next *spline
	damping       float64
	// penalties, excess and sums are by slot.
	penalties, excess, sums []float64
	// cost is the current spline's duration, with its excesses paid for.
	cost float64
}

const (
	firstDamping, leastDamping = 0.1, 1e-3
	dampingFactor              = 3
)

// begin makes a spline the current one.
func (d *descent) begin(c *spline) {
	d.clamp(c)
	next := *c
	next.points = slices.Clone(c.points)
	slots := len(c.spans) * kinds * c.joints
	d.current, d.next, d.damping, d.cost = c, &next, firstDamping, c.duration
	d.penalties, d.excess, d.sums = zeros(d.penalties, slots), zeros(d.excess, slots), zeros(d.sums, slots)
}

func (d *descent) clamp(c *spline) {
	for k := range c.spans {
		for j, q := range c.point(k) {
			c.point(k)[j] = max(d.lower[j], min(q, d.upper[j]))
		}
	}
}

// step improves the current spline, and reports whether it did so by more than a share of its duration,
// or another step may.
func (d *descent) step(tolerance float64) bool {
	const (
		mostHalvings   = 6
		leastShare     = 0.1 // of the promised gain
		goodShare      = 0.6
		mostTimeStep   = 0.5
		trustedDamping = 0.3 // with more, a small gain may only be the damping's doing
	)
	c, p := d.current, &d.program
	d.transcribe(c, 1, true)
	p.joints, p.rows, p.slopes, d.rows = c.joints, d.rows, d.slopes, p.rows
	if d.damp(); !p.solve(tolerance) {
		return false
	}
	d.setPenalties()
	before, depth := d.penalty(p.rows, func(int) float64 { return 0 })
	promised, _ := d.penalty(p.rows, func(i int) float64 { return p.along(i, p.step, p.timeStep) })
	promised, d.cost = before-promised-p.timeStep, c.duration*(1+before)
	length := min(1, longestStep/max(slices.Max(p.step), -slices.Min(p.step), nudge), mostTimeStep/max(-p.timeStep, nudge))
	for halvings := 0; halvings <= mostHalvings && promised > 0; halvings, length = halvings+1, length/2 {
		for i, point := range c.points {
			d.next.points[i] = point + length*p.step[i]
		}
		stretch := 1 + length*p.timeStep
		d.next.duration = c.duration * stretch
		d.clamp(d.next)
		d.transcribe(d.next, stretch, false)
		after, deepest := d.penalty(d.rows, func(int) float64 { return 0 })
		share := (1 + before - stretch - after) / (length * promised)
		if !(share > leastShare) || deepest > max(depth, deepestDip) {
			continue
		}
		d.current, d.next, d.cost = d.next, c, c.duration*(stretch+after)
		settled := promised < tolerance && d.damping < trustedDamping || promised < tolerance/dampingFactor
		if halvings > 0 {
			d.damping *= float64(1 + 2*halvings)
		} else if share > goodShare {
			d.damping = max(d.damping/dampingFactor, leastDamping)
		}
		return !settled
	}
	return false
}

// deepestDip is how far a step may lead into an obstacle, as a share of the distance at which gaps are
// seen. Deeper, the link might be pushed out on the other side.
const deepestDip = 0.06

// damp sets the program's damping: the mean square of the change of speed, over that of the motion's size.
func (d *descent) damp() {
	c, p := d.current, &d.program
	n, width, size := c.joints, 3*c.joints, 0.0
	for k := 1; k < len(c.spans); k++ {
		size += distance(c.point(k-1), c.point(k))
	}
	p.damping = zeros(p.damping, len(c.points)*width)
	for i := range c.points {
		if k := i/n - 1; k <= 0 || k >= len(c.spans)-1 {
			p.damping[i*width] = 1 // no row moves these
		} else {
			in, out := 2*d.damping/(size*size*(c.spans[k-1]+c.spans[k])), 2*d.damping/(size*size*(c.spans[k]+c.spans[k+1]))
			if p.damping[i*width] = in + out; k+2 < len(c.spans) {
				p.damping[i*width+n] = -out
			}
		}
	}
}

// setPenalties keeps each above its slot's price, and lets it fall only slowly (Powell's rule).
func (d *descent) setPenalties() {
	const (
		surcharge = 1.3
		least     = 0.02 // for a limit that is passed by its own size all the time
	)
	clear(d.sums)
	for _, r := range d.program.rows {
		d.sums[r.slot] += surcharge * r.price
	}
	for slot, price := range d.sums {
		price += least / float64(len(d.current.spans))
		d.penalties[slot] = max(price, (price+d.penalties[slot])/2)
	}
}

// penalty returns what the rows' excesses cost after a change, and the deepest overlap with an obstacle.
func (d *descent) penalty(rows []row, change func(row int) float64) (sum, deepest float64) {
	clear(d.excess)
	for i := range rows {
		slot := rows[i].slot
		if excess := rows[i].value + change(i); excess > d.excess[slot] {
			sum, d.excess[slot] = sum+d.penalties[slot]*(excess-d.excess[slot]), excess
			if slot/d.current.joints%kinds == gapRows {
				deepest = max(deepest, excess)
			}
		}
	}
	return sum, deepest
}
