// Package spatial holds vectors, rotations, poses and shapes. All are values, and nothing allocates.
//
// Units are metres and radians. Frames are right-handed; a robot's has x forward and z up.
package spatial

import "math"

// Vec2 is a point or direction on the floor.
type Vec2 struct{ X, Y float64 }

// Polar returns the vector of a length and direction.
func Polar(length, angle float64) Vec2 {
	sin, cos := math.Sincos(angle)
	return Vec2{length * cos, length * sin}
}

// Add returns v + w.
func (v Vec2) Add(w Vec2) Vec2 { return Vec2{v.X + w.X, v.Y + w.Y} }

// Sub returns v - w.
func (v Vec2) Sub(w Vec2) Vec2 { return Vec2{v.X - w.X, v.Y - w.Y} }

// Scale returns k v.
func (v Vec2) Scale(k float64) Vec2 { return Vec2{k * v.X, k * v.Y} }

// Dot returns the scalar product.
func (v Vec2) Dot(w Vec2) float64 { return v.X*w.X + v.Y*w.Y }

// Cross returns the z of the vector product: positive if w lies to the left of v.
func (v Vec2) Cross(w Vec2) float64 { return v.X*w.Y - v.Y*w.X }

// Norm returns the length.
func (v Vec2) Norm() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v at length 1, or zero for zero.
func (v Vec2) Unit() Vec2 { return v.At(0).Unit().XY() }

// Distance returns the length of v - w.
func (v Vec2) Distance(w Vec2) float64 { return v.Sub(w).Norm() }

// Angle returns the direction, counter-clockwise from x.
func (v Vec2) Angle() float64 { return math.Atan2(v.Y, v.X) }

// Lerp returns the point a share of the way to w.
func (v Vec2) Lerp(w Vec2, share float64) Vec2 { return v.Add(w.Sub(v).Scale(share)) }

// At returns the point at height z above v.
func (v Vec2) At(z float64) Vec3 { return Vec3{v.X, v.Y, z} }

// Vec3 is a point or direction in space.
type Vec3 struct{ X, Y, Z float64 }

// Add returns v + w.
func (v Vec3) Add(w Vec3) Vec3 { return Vec3{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vec3) Sub(w Vec3) Vec3 { return Vec3{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Scale returns k v.
func (v Vec3) Scale(k float64) Vec3 { return Vec3{k * v.X, k * v.Y, k * v.Z} }

// Dot returns the scalar product.
func (v Vec3) Dot(w Vec3) float64 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Cross returns the vector product.
func (v Vec3) Cross(w Vec3) Vec3 {
	return Vec3{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// Norm returns the length.
func (v Vec3) Norm() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v at length 1, or zero for zero.
func (v Vec3) Unit() Vec3 {
	if norm := v.Norm(); norm > 0 {
		return v.Scale(1 / norm)
	}
	return Vec3{}
}

// Distance returns the length of v - w.
func (v Vec3) Distance(w Vec3) float64 { return v.Sub(w).Norm() }

// Lerp returns the point a share of the way to w.
func (v Vec3) Lerp(w Vec3, share float64) Vec3 { return v.Add(w.Sub(v).Scale(share)) }

// XY returns the point on the floor below v.
func (v Vec3) XY() Vec2 { return Vec2{v.X, v.Y} }

// Finite reports whether no coordinate is NaN or infinite.
func (v Vec3) Finite() bool { return v.X*0+v.Y*0+v.Z*0 == 0 }

// Wrap returns the same direction as an angle from -π to π.
func Wrap(angle float64) float64 { return math.Remainder(angle, 2*math.Pi) }

// Clamp returns x, limited to the range from -limit to limit.
func Clamp(x, limit float64) float64 { return max(-limit, min(limit, x)) }

// Toward returns x moved toward goal, by at most step.
func Toward(x, goal, step float64) float64 {
	if math.Abs(goal-x) <= step {
		return goal
	}
	return x + math.Copysign(step, goal-x)
}
