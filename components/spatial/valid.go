package spatial

import "math"

// Valid reports whether r is a rotation, to within rounding. The zero value and NaN are not.
func (r *Rotation) Valid() bool {
	skew := r.X.Cross(r.Y).Sub(r.Z)
	return math.Abs(r.X.Dot(r.X)-1)+math.Abs(r.Y.Dot(r.Y)-1)+math.Abs(r.X.Dot(r.Y)) < 1e-5 && skew.Dot(skew) < 1e-10
}
