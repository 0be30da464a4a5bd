package model

import "math"

const (
	rounder = 0x1.8p52 // adding it rounds to a whole number, whose parity is then the lowest bit
	piHigh  = 0x1.921fb544p1
	piLow   = math.Pi - piHigh
)

// Taylor's coefficients: sN is that of x to the N in the sine, and cN in the cosine.
const (
	c2, s3   = -1.0 / 2, -1.0 / 6
	c4, s5   = -s3 / 4, -s3 / (4 * 5)
	c6, s7   = -s5 / 6, -s5 / (6 * 7)
	c8, s9   = -s7 / 8, -s7 / (8 * 9)
	c10, s11 = -s9 / 10, -s9 / (10 * 11)
	c12, s13 = -s11 / 12, -s11 / (12 * 13)
	c14, s15 = -s13 / 14, -s13 / (14 * 15)
	c16, s17 = -s15 / 16, -s15 / (16 * 17)
	c18, s19 = -s17 / 18, -s17 / (18 * 19)
	c20, s21 = -s19 / 20, -s19 / (20 * 21)
)

// sincos is math.Sincos to within 1e-15 for angles up to a million. It has no branch to mispredict,
// so the processor works on several joints at once. The sums are paired by Estrin's scheme.
func sincos(angle float64) (sin, cos float64) {
	halves := angle*(1/math.Pi) + rounder
	sign := math.Float64bits(halves) << 63
	halves -= rounder
	x := angle - halves*piHigh - halves*piLow
	x2 := x * x
	x4 := x2 * x2
	x8 := x4 * x4
	sin = x + x*x2*(s3+s5*x2+x4*(s7+s9*x2)+x8*(s11+s13*x2+x4*(s15+s17*x2)+x8*(s19+s21*x2)))
	cos = 1 + x2*(c2+c4*x2+x4*(c6+c8*x2)+x8*(c10+c12*x2+x4*(c14+c16*x2)+x8*(c18+c20*x2)))
	return math.Float64frombits(math.Float64bits(sin) ^ sign), math.Float64frombits(math.Float64bits(cos) ^ sign)
}
