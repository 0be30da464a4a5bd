package spatial

import "math"

// A Rotation is a rotation matrix, held as its columns: the rotated frame's axes.
type Rotation struct{ X, Y, Z Vec3 }

// NoRotation returns the identity.
func NoRotation() Rotation { return Rotation{Vec3{X: 1}, Vec3{Y: 1}, Vec3{Z: 1}} }

// AxisAngle returns the rotation about a unit axis (Rodrigues' formula).
func AxisAngle(axis Vec3, angle float64) Rotation {
	s, c := math.Sincos(angle)
	k := axis.Scale(1 - c)
	return Rotation{
		Vec3{k.X*axis.X + c, k.X*axis.Y + s*axis.Z, k.X*axis.Z - s*axis.Y},
		Vec3{k.Y*axis.X - s*axis.Z, k.Y*axis.Y + c, k.Y*axis.Z + s*axis.X},
		Vec3{k.Z*axis.X + s*axis.Y, k.Z*axis.Y - s*axis.X, k.Z*axis.Z + c},
	}
}

// Yaw returns the rotation about z.
func Yaw(angle float64) Rotation { return AxisAngle(Vec3{Z: 1}, angle) }

// RPY returns Rz(yaw) Ry(pitch) Rx(roll), as URDF means it.
func RPY(roll, pitch, yaw float64) Rotation {
	return Yaw(yaw).Mul(AxisAngle(Vec3{Y: 1}, pitch)).Mul(AxisAngle(Vec3{X: 1}, roll))
}

// Apply returns the rotated vector.
func (r Rotation) Apply(v Vec3) Vec3 {
	return Vec3{
		r.X.X*v.X + r.Y.X*v.Y + r.Z.X*v.Z,
		r.X.Y*v.X + r.Y.Y*v.Y + r.Z.Y*v.Z,
		r.X.Z*v.X + r.Y.Z*v.Y + r.Z.Z*v.Z,
	}
}

// Mul returns the product r q.
func (r Rotation) Mul(q Rotation) Rotation { return Rotation{r.Apply(q.X), r.Apply(q.Y), r.Apply(q.Z)} }

// Inverse returns the opposite rotation.
func (r Rotation) Inverse() Rotation {
	return Rotation{Vec3{r.X.X, r.Y.X, r.Z.X}, Vec3{r.X.Y, r.Y.Y, r.Z.Y}, Vec3{r.X.Z, r.Y.Z, r.Z.Z}}
}

// Quaternion returns x, y, z, w with w ≥ 0. It starts from the largest component (Shepperd's
// method), which keeps it exact near half a turn.
func (r Rotation) Quaternion() [4]float64 {
	var q [4]float64
	switch trace := r.X.X + r.Y.Y + r.Z.Z; max(trace, r.X.X, r.Y.Y, r.Z.Z) {
	case trace:
		q = [4]float64{r.Y.Z - r.Z.Y, r.Z.X - r.X.Z, r.X.Y - r.Y.X, 1 + trace}
	case r.X.X:
		q = [4]float64{1 + 2*r.X.X - trace, r.X.Y + r.Y.X, r.X.Z + r.Z.X, r.Y.Z - r.Z.Y}
	case r.Y.Y:
		q = [4]float64{r.X.Y + r.Y.X, 1 + 2*r.Y.Y - trace, r.Y.Z + r.Z.Y, r.Z.X - r.X.Z}
	default:
		q = [4]float64{r.X.Z + r.Z.X, r.Y.Z + r.Z.Y, 1 + 2*r.Z.Z - trace, r.X.Y - r.Y.X}
	}
	k := math.Copysign(1/math.Sqrt(q[0]*q[0]+q[1]*q[1]+q[2]*q[2]+q[3]*q[3]), q[3])
	return [4]float64{k * q[0], k * q[1], k * q[2], k * q[3]}
}

// To returns the axis, scaled by the angle, about which r must turn to become goal. The axis is in
// the frame that both are given in.
func (r Rotation) To(goal Rotation) Vec3 {
	q := goal.Mul(r.Inverse()).Quaternion()
	v := Vec3{q[0], q[1], q[2]}
	return v.Unit().Scale(2 * math.Atan2(v.Norm(), q[3]))
}
