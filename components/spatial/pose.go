package spatial

import "math"

// A Pose places one frame in another. Name it by both: handInBase.
type Pose struct {
	Position Vec3
	Rotation Rotation
}

// Identity returns the pose of a frame in itself.
func Identity() Pose { return Pose{Rotation: NoRotation()} }

// Apply takes a point from the inner frame to the outer.
func (p Pose) Apply(v Vec3) Vec3 { return p.Position.Add(p.Rotation.Apply(v)) }

// Mul chains poses: baseInMap.Mul(handInBase) is handInMap.
func (p Pose) Mul(q Pose) Pose { return Pose{p.Apply(q.Position), p.Rotation.Mul(q.Rotation)} }

// Inverse swaps the frames.
func (p Pose) Inverse() Pose {
	r := p.Rotation.Inverse()
	return Pose{r.Apply(p.Position).Scale(-1), r}
}

// Lerp returns the pose a share of the way to q, on a straight line and about one axis.
func (p Pose) Lerp(q Pose, share float64) Pose {
	turn := p.Rotation.To(q.Rotation)
	return Pose{p.Position.Lerp(q.Position, share), AxisAngle(turn.Unit(), share*turn.Norm()).Mul(p.Rotation)}
}

// OnFloor projects the frame's origin and x axis onto the floor.
func (p Pose) OnFloor() Pose2 { return Pose2{p.Position.X, p.Position.Y, p.Rotation.X.XY().Angle()} }

// A Pose2 is a pose on the floor.
type Pose2 struct{ X, Y, Yaw float64 }

// Facing returns the pose at v that has the given yaw.
func (v Vec2) Facing(yaw float64) Pose2 { return Pose2{v.X, v.Y, yaw} }

// Position returns the point.
func (p Pose2) Position() Vec2 { return Vec2{p.X, p.Y} }

// Apply takes a point from the inner frame to the outer.
func (p Pose2) Apply(v Vec2) Vec2 {
	sin, cos := math.Sincos(p.Yaw)
	return Vec2{p.X + cos*v.X - sin*v.Y, p.Y + sin*v.X + cos*v.Y}
}

// Local takes a point from the outer frame to the inner.
func (p Pose2) Local(v Vec2) Vec2 { return Pose2{Yaw: -p.Yaw}.Apply(v.Sub(p.Position())) }

// Mul chains poses.
func (p Pose2) Mul(q Pose2) Pose2 { return p.Apply(q.Position()).Facing(Wrap(p.Yaw + q.Yaw)) }

// Inverse swaps the frames.
func (p Pose2) Inverse() Pose2 { return p.Local(Vec2{}).Facing(-p.Yaw) }

// Lerp returns the pose a share of the way to q, turning the shorter way.
func (p Pose2) Lerp(q Pose2, share float64) Pose2 {
	return p.Position().Lerp(q.Position(), share).Facing(Wrap(p.Yaw + share*Wrap(q.Yaw-p.Yaw)))
}

// Arc returns the pose after driving a distance while turning evenly by an angle.
func (p Pose2) Arc(distance, angle float64) Pose2 {
	if angle != 0 {
		distance *= math.Sin(angle/2) / (angle / 2) // the chord
	}
	return p.Mul(Polar(distance, angle/2).Facing(angle))
}

// At returns the pose in space, at height z.
func (p Pose2) At(z float64) Pose { return Pose{Vec3{p.X, p.Y, z}, Yaw(p.Yaw)} }

// Finite reports whether no coordinate is NaN or infinite.
func (p Pose2) Finite() bool { return Vec3{p.X, p.Y, p.Yaw}.Finite() }
