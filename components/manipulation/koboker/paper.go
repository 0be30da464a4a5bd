package koboker

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Pointing is the paper's method, corrected. It appends four postures that put the hand at a position,
// pointing in a direction, or none if that is out of reach. Each angle is within π of near's.
//
// That fixes five freedoms. The sixth, the roll about the direction, follows from eq 3, which puts
// the elbow as far to the side as its share of the arm's length. With the wrist near the shoulders' axis
// there may be no such elbow; the nearest possible one is then taken, where the paper's method fails.
func (a Arm) Pointing(into []Angles, position, direction spatial.Vec3, near Angles) []Angles {
	n := a.asRight(direction).Unit()
	w := wrist(a.asRight(position), n)
	reach := w.Norm()
	if !(reach <= d3+d5+slack && reach >= d5-d3-slack && n.Dot(n) > 0.5) {
		return into
	}
	bend := acos((reach*reach - d3*d3 - d5*d5) / (2 * d3 * d5)) // eq 2
	// The upper arm lies on a cone about w, which bounds its angle θ2 from the shoulders' axis.
	along, across := d3+d5*math.Cos(bend), d5*math.Sin(bend)
	cone, tilt := math.Atan2(across, along), math.Atan2(math.Hypot(w.Y, w.Z), w.X)
	t2 := max(math.Abs(tilt-cone), min(acos(w.X/(d3+d5)), tilt+cone, 2*math.Pi-tilt-cone)) // eq 3
	s2, c2 := math.Sincos(t2)
	for _, t4 := range [2]float64{bend, -bend} {
		s4, c4 := math.Sincos(t4)
		swivel := quarter
		if lever := d5 * s2 * s4; math.Abs(lever) > onEdge {
			swivel = acos((w.X - along*c2) / lever) // eq 4
		}
		for _, t3 := range [2]float64{swivel, -swivel} {
			s3, c3 := math.Sincos(t3)
			k1, k2 := d5*s3*s4, d5*s4*c2*c3-along*s2
			t1 := math.Atan2(k2*w.Z-k1*w.Y, k1*w.Z+k2*w.Y) // eq 5
			s1, c1 := math.Sincos(t1)
			m := forearm(upperArm(s1, c1, s2, c2), s3, c3, s4, c4).Inverse().Apply(n)
			t5, t6 := math.Atan2(m.Y, m.X), math.Atan2(-m.Z, math.Hypot(m.X, m.Y)) // eqs 7 and 6
			into = append(into, a.finish(Angles{t1, t2, t3, t4, t5, t6}, &near))
		}
	}
	return into
}

// acos allows for rounding beyond 1.
func acos(x float64) float64 { return math.Acos(spatial.Clamp(x, 1)) }
