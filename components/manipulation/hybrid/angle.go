package hybrid

import "math"

// An angle keeps its sine and cosine, so that the search can step it without trigonometry.
type angle struct{ value, sin, cos float64 }

func newAngle(value float64) angle {
	sin, cos := math.Sincos(value)
	return angle{value, sin, cos}
}

func (a angle) plus(b angle) angle {
	return angle{a.value + b.value, a.sin*b.cos + a.cos*b.sin, a.cos*b.cos - a.sin*b.sin}
}

func (a angle) negated() angle { return angle{-a.value, -a.sin, a.cos} }

// wrap is spatial.Wrap, several times faster for the few turns that occur here.
func wrap(x float64) float64 {
	const rounder = 3 << 51 // a sum with it has no fraction
	return x - 2*math.Pi*(float64(x*(1/(2*math.Pi))+rounder)-rounder)
}

const arctanKnots = 255

// arctans holds the start of atan's Taylor series at even steps from 0 to 1.
var arctans = func() (table [arctanKnots + 1][4]float64) {
	for i := range table {
		t := float64(i) / arctanKnots
		d := 1 / (1 + t*t)
		table[i] = [4]float64{math.Atan(t), d, -t * d * d, (t*t - 1./3) * d * d * d}
	}
	return table
}()

// octants take an angle from the first octant to one that is steep (1), to the left (2) or below (4).
var octants = [8]struct{ base, sign float64 }{
	{0, 1}, {math.Pi / 2, -1}, {math.Pi, -1}, {math.Pi / 2, 1}, {0, -1}, {-math.Pi / 2, 1}, {-math.Pi, 1}, {-math.Pi / 2, -1},
}

// atan2 is math.Atan2 to 1e-11 for finite arguments. The search spends most of its time here, so it
// has no branch to mispredict.
func atan2(y, x float64) float64 {
	const signBit = 1 << 63
	bx, by := math.Float64bits(x), math.Float64bits(y)
	ax, ay := bx&^signBit|1, by&^signBit // x is never quite zero
	steep := (ax - ay) >> 63
	swap := (ax ^ ay) & -steep
	t := math.Float64frombits(ay^swap) / math.Float64frombits(ax^swap)
	knot := uint8(int(t*arctanKnots + 0.5))
	c, d, octant := &arctans[knot], t-float64(int(knot))*(1./arctanKnots), &octants[steep|bx>>63<<1|by>>63<<2]
	return octant.base + octant.sign*(c[0]+d*c[1]+d*d*(c[2]+d*c[3]))
}
