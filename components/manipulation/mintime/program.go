package mintime

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A row is one limit in one interval, made linear in a step d of the interval's three control points
// and the share x by which the duration grows: value + slopes·d + byTime·x ≤ 0.
type row struct {
	interval, slot int // rows of one slot are one limit at different times
	value, byTime  float64

	slack, price         float64 // the price is its Lagrange multiplier
	weight, push         float64
	slackStep, priceStep float64
}

// A program is the quadratic program for one step: the least x + ½ damping, subject to the rows. A row
// only reaches three neighbouring control points, so the work grows linearly with the intervals.
type program struct {
	joints int
	rows   []row
	slopes []float64 // 3·joints for each row
	// damping is a matrix over all control points, as the upper band that LAPACK stores.
	damping []float64

	step     []float64
	timeStep float64

	factor          blas64.TriangularBand
	band            []float64
	border, through []float64 // the column of x, before and after the band's inverse
	corner          float64
	change          []float64
}

const (
	// stiffness is the penalty on a row's excess. Rows that give a little can never contradict each other.
	stiffness   = 1e5
	timeDamping = 0.5
)

func (p *program) slopesOf(i int) []float64 { return p.slopes[3*p.joints*i:][:3*p.joints] }

// along returns the change of a row with a step.
func (p *program) along(i int, step []float64, timeStep float64) float64 {
	r, slopes := &p.rows[i], p.slopesOf(i)
	sum, step := r.byTime*timeStep, step[r.interval*p.joints:][:len(slopes)]
	for j, slope := range slopes {
		sum += slope * step[j]
	}
	return sum
}

func zeros(room []float64, count int) []float64 {
	room = slices.Grow(room[:0], count)[:count]
	clear(room)
	return room
}

// solve finds the step and the prices, to within a share of the duration, by Mehrotra's interior point
// method. It reports false if rounding defeats it.
func (p *program) solve(tolerance float64) bool {
	const (
		mostIterations = 30
		leastSlack     = 0.2 // at first
		inside         = 0.99
	)
	size, count := len(p.damping)/(3*p.joints), float64(len(p.rows))
	p.step, p.timeStep = zeros(p.step, size), 0
	for i := range p.rows {
		r := &p.rows[i]
		r.slack = max(-r.value, leastSlack)
		r.price = 1 / (count * r.slack)
	}
	gap, residual := 1.0, 1.0
	for iteration := 0; iteration < mostIterations && max(gap, residual) > tolerance; iteration++ {
		if !p.factorize(size) {
			return false
		}
		_, length := p.direction(0)
		shrink := p.gapAfter(min(length, 1)) / gap
		timeChange, length := p.direction(max(shrink*shrink*shrink*gap, tolerance/4) / count)
		length = min(inside*length, 1)
		gap, residual = p.gapAfter(length), residual*(1-length)
		for i := range p.rows {
			r := &p.rows[i]
			r.slack, r.price = r.slack+length*r.slackStep, r.price+length*r.priceStep
		}
		for i, change := range p.change {
			p.step[i] += length * change
		}
		p.timeStep += length * timeChange
	}
	return gap*0 == 0
}

func (p *program) gapAfter(length float64) (gap float64) {
	for i := range p.rows {
		r := &p.rows[i]
		gap += (r.slack + length*r.slackStep) * (r.price + length*r.priceStep)
	}
	return gap
}

// factorize prepares Newton's equations: a band for the control points, bordered by x.
func (p *program) factorize(size int) (ok bool) {
	width := 3 * p.joints
	p.band, p.border, p.corner = append(p.band[:0], p.damping...), zeros(p.border, size), timeDamping
	for i := range p.rows {
		r, slopes := &p.rows[i], p.slopesOf(i)
		r.weight, r.slackStep, r.priceStep = r.price/(r.slack+r.price/stiffness), 0, 0
		r.push = r.value + p.along(i, p.step, p.timeStep) - r.price/stiffness
		p.corner += r.weight * r.byTime * r.byTime
		first := r.interval * p.joints
		for j, slope := range slopes {
			if slope == 0 {
				continue
			}
			slope *= r.weight
			p.border[first+j] += slope * r.byTime
			line := p.band[(first+j)*width:][:width-j]
			for k, other := range slopes[j:][:len(line)] {
				line[k] += slope * other
			}
		}
	}
	if p.factor, ok = lapack64.Pbtrf(p.symmetric(p.band)); ok {
		p.through = append(p.through[:0], p.border...)
		p.invert(p.through)
		p.corner -= blas64.Dot(vector(p.border), vector(p.through))
	}
	return ok && p.corner > 0
}

func (p *program) symmetric(band []float64) blas64.SymmetricBand {
	width := 3 * p.joints
	return blas64.SymmetricBand{Uplo: blas.Upper, N: len(band) / width, K: width - 1, Stride: width, Data: band}
}

func vector(data []float64) blas64.Vector { return blas64.Vector{N: len(data), Inc: 1, Data: data} }

func (p *program) invert(column []float64) {
	lapack64.Pbtrs(p.factor, blas64.General{Rows: len(column), Cols: 1, Stride: 1, Data: column})
}

// direction finds Newton's step toward a product of each slack and its price, corrected by the last
// such step. It returns the step of x, and the length at which a slack or a price would reach 0.
func (p *program) direction(product float64) (timeChange, length float64) {
	p.change, timeChange = zeros(p.change, len(p.step)), -1-timeDamping*p.timeStep
	blas64.Sbmv(-1, p.symmetric(p.damping), vector(p.step), 0, vector(p.change))
	for i := range p.rows {
		r, slopes := &p.rows[i], p.slopesOf(i)
		r.slackStep = (product - r.slackStep*r.priceStep) / r.price // the slack that is aimed at
		r.priceStep = r.weight * (r.push + r.slackStep)
		force, change := r.price+r.priceStep, p.change[r.interval*p.joints:][:len(slopes)]
		for j, slope := range slopes {
			change[j] -= force * slope
		}
		timeChange -= force * r.byTime
	}
	timeChange = (timeChange - blas64.Dot(vector(p.through), vector(p.change))) / p.corner
	p.invert(p.change)
	blas64.Axpy(-timeChange, vector(p.through), vector(p.change))
	length = 2
	for i := range p.rows {
		r := &p.rows[i]
		r.priceStep += r.weight * p.along(i, p.change, timeChange)
		r.slackStep -= r.slack * (1 + r.priceStep/r.price)
		if r.slack+length*r.slackStep < 0 {
			length = -r.slack / r.slackStep
		}
		if r.price+length*r.priceStep < 0 {
			length = -r.price / r.priceStep
		}
	}
	return timeChange, length
}
