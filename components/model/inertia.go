package model

import "github.com/tactus-robotics/tactus/components/spatial"

// Inertia is how a body's mass is spread, in some frame.
type Inertia struct {
	Mass   float64
	Center spatial.Vec3
	Tensor Tensor // about the centre
}

// A Tensor is a symmetric matrix of moments and products of inertia, with URDF's signs.
type Tensor struct{ XX, YY, ZZ, XY, XZ, YZ float64 }

func (t *Tensor) apply(v spatial.Vec3) spatial.Vec3 {
	return spatial.Vec3{X: t.XX*v.X + t.XY*v.Y + t.XZ*v.Z, Y: t.XY*v.X + t.YY*v.Y + t.YZ*v.Z, Z: t.XZ*v.X + t.YZ*v.Y + t.ZZ*v.Z}
}

func (t Tensor) add(u Tensor) Tensor {
	return Tensor{t.XX + u.XX, t.YY + u.YY, t.ZZ + u.ZZ, t.XY + u.XY, t.XZ + u.XZ, t.YZ + u.YZ}
}

// in returns the inertia in the outer frame of a pose.
func (i Inertia) in(pose spatial.Pose) Inertia {
	rows := pose.Rotation.Inverse()
	x, y, z := i.Tensor.apply(rows.X), i.Tensor.apply(rows.Y), i.Tensor.apply(rows.Z)
	return Inertia{i.Mass, pose.Apply(i.Center), Tensor{rows.X.Dot(x), rows.Y.Dot(y), rows.Z.Dot(z), rows.X.Dot(y), rows.X.Dot(z), rows.Y.Dot(z)}}
}

// aboutOrigin returns the tensor about the frame's origin, by the parallel axis theorem.
func (i Inertia) aboutOrigin() Tensor {
	c, h := i.Center, i.Center.Scale(i.Mass)
	return i.Tensor.add(Tensor{h.Y*c.Y + h.Z*c.Z, h.X*c.X + h.Z*c.Z, h.X*c.X + h.Y*c.Y, -h.X * c.Y, -h.X * c.Z, -h.Y * c.Z})
}
