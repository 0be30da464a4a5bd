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
func wrap(x float64) float64 { return x - 2*math.Pi*math.RoundToEven(x*(1/(2*math.Pi))) }

// atan2 is math.Atan2 to 1e-11 for finite arguments, with one division. The search spends most of
// its time here.
func atan2(y, x float64) float64 {
	const low, high = math.Sqrt2 - 1, math.Sqrt2 + 1 // tan(π/8) and tan(3π/8)
	var t, base float64
	switch ax, ay := math.Abs(x), math.Abs(y); {
	case ay == 0:
	case ay < low*ax:
		t = ay / ax
	case ay < high*ax:
		t, base = (ay-ax)/(ay+ax), math.Pi/4
	default:
		t, base = -ax/ay, math.Pi/2
	}
	// A least-squares fit of atan on Chebyshev nodes, for |t| ≤ tan(π/8).
	u := t * t
	v := u * u
	a := base + t + t*u*((-0.3333333168992517+0.19999849919619517*u)+
		v*(-0.14280747557380769+0.1103132438875415*u)+v*v*(-0.08410295029103292+0.046209229294229937*u))
	if x < 0 {
		a = math.Pi - a
	}
	return math.Copysign(a, y)
}
