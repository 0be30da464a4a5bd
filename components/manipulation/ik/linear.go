package ik

import "github.com/tactus-robotics/tactus/components/model"

// gram is the lower triangle of J M Jᵀ, by rows, for a diagonal M.
type gram [21]float64

// add adds a column's share, times a weight.
func (a *gram) add(column *model.Twist, weight float64) {
	c0, c1, c2, c3, c4, c5 := column.Linear.X, column.Linear.Y, column.Linear.Z, column.Angular.X, column.Angular.Y, column.Angular.Z
	w := weight * c0
	a[0] += w * c0
	w = weight * c1
	a[1], a[2] = a[1]+w*c0, a[2]+w*c1
	w = weight * c2
	a[3], a[4], a[5] = a[3]+w*c0, a[4]+w*c1, a[5]+w*c2
	w = weight * c3
	a[6], a[7], a[8], a[9] = a[6]+w*c0, a[7]+w*c1, a[8]+w*c2, a[9]+w*c3
	w = weight * c4
	a[10], a[11], a[12], a[13], a[14] = a[10]+w*c0, a[11]+w*c1, a[12]+w*c2, a[13]+w*c3, a[14]+w*c4
	w = weight * c5
	a[15], a[16], a[17], a[18], a[19], a[20] = a[15]+w*c0, a[16]+w*c1, a[17]+w*c2, a[18]+w*c3, a[19]+w*c4, a[20]+w*c5
}

// solve returns (a + damping·I)⁻¹ e, by an L D Lᵀ factorization. It is written out because this is
// the solver's inner loop; dRC stands for L's entry times the pivot of its column.
func (a *gram) solve(damping float64, e *[6]float64) model.Twist {
	p0 := 1 / (a[0] + damping)
	d10, d20, d30, d40, d50 := a[1], a[3], a[6], a[10], a[15]
	l10, l20, l30, l40, l50 := d10*p0, d20*p0, d30*p0, d40*p0, d50*p0

	p1 := 1 / (a[2] + damping - l10*d10)
	d21, d31, d41, d51 := a[4]-l20*d10, a[7]-l30*d10, a[11]-l40*d10, a[16]-l50*d10
	l21, l31, l41, l51 := d21*p1, d31*p1, d41*p1, d51*p1

	p2 := 1 / (a[5] + damping - l20*d20 - l21*d21)
	d32, d42, d52 := a[8]-l30*d20-l31*d21, a[12]-l40*d20-l41*d21, a[17]-l50*d20-l51*d21
	l32, l42, l52 := d32*p2, d42*p2, d52*p2

	p3 := 1 / (a[9] + damping - l30*d30 - l31*d31 - l32*d32)
	d43, d53 := a[13]-l40*d30-l41*d31-l42*d32, a[18]-l50*d30-l51*d31-l52*d32
	l43, l53 := d43*p3, d53*p3

	p4 := 1 / (a[14] + damping - l40*d40 - l41*d41 - l42*d42 - l43*d43)
	d54 := a[19] - l50*d40 - l51*d41 - l52*d42 - l53*d43
	l54 := d54 * p4

	p5 := 1 / (a[20] + damping - l50*d50 - l51*d51 - l52*d52 - l53*d53 - l54*d54)

	y0 := e[0]
	y1 := e[1] - l10*y0
	y2 := e[2] - l20*y0 - l21*y1
	y3 := e[3] - l30*y0 - l31*y1 - l32*y2
	y4 := e[4] - l40*y0 - l41*y1 - l42*y2 - l43*y3
	y5 := e[5] - l50*y0 - l51*y1 - l52*y2 - l53*y3 - l54*y4

	var x model.Twist
	x5 := y5 * p5
	x4 := y4*p4 - l54*x5
	x3 := y3*p3 - l53*x5 - l43*x4
	x2 := y2*p2 - l52*x5 - l42*x4 - l32*x3
	x1 := y1*p1 - l51*x5 - l41*x4 - l31*x3 - l21*x2
	x.Linear.X, x.Linear.Y, x.Linear.Z = y0*p0-l50*x5-l40*x4-l30*x3-l20*x2-l10*x1, x1, x2
	x.Angular.X, x.Angular.Y, x.Angular.Z = x3, x4, x5
	return x
}

// subtract takes from e what a step of a joint does.
func subtract(e *[6]float64, column *model.Twist, step float64) {
	e[0], e[1], e[2] = e[0]-step*column.Linear.X, e[1]-step*column.Linear.Y, e[2]-step*column.Linear.Z
	e[3], e[4], e[5] = e[3]-step*column.Angular.X, e[4]-step*column.Angular.Y, e[5]-step*column.Angular.Z
}
