package ik

import (
	"errors"
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Goal is a pose for the tip, in the base's frame, with the freedom that it leaves. Each
// tolerance may be infinite, and with none the pose is exact.
type Goal struct {
	Pose spatial.Pose
	Box  spatial.Vec3 // how far the tip may lie from the position along each of the goal's axes
	Axis spatial.Vec3 // of the tip's own frame, for Tilt and Spin; its z if zero
	Tilt float64      // by what angle the axis may lean
	Spin float64      // by what angle the tip may turn about it, either way
}

// Position returns the goal of a point, with any rotation.
func Position(point spatial.Vec3) Goal {
	return Goal{Pose: spatial.Pose{Position: point, Rotation: spatial.NoRotation()}, Tilt: math.Inf(1), Spin: math.Inf(1)}
}

func (g *Goal) exact() bool { return g.Box == spatial.Vec3{} && g.Tilt == 0 && g.Spin == 0 }

func (g *Goal) check() error {
	const rounding, farthest = 1e-7, 1e6
	x, y, z := g.Pose.Rotation.X, g.Pose.Rotation.Y, g.Pose.Rotation.Z
	switch {
	case !g.Pose.Position.Finite() || !x.Add(y).Add(z).Add(g.Axis).Finite():
		return errors.New("the goal holds NaN or an infinity; give finite numbers")
	case g.Pose.Position.Dot(g.Pose.Position) > farthest*farthest:
		return errors.New("the goal is more than a million metres away; give its position in metres")
	case !(math.Abs(x.Dot(x)-1)+math.Abs(y.Dot(y)-1)+math.Abs(x.Dot(y))+x.Cross(y).Distance(z) < rounding):
		return errors.New("the goal's rotation is not one; give perpendicular, right-handed axes of length 1")
	case !(min(g.Box.X, g.Box.Y, g.Box.Z, g.Tilt, g.Spin) >= 0):
		return errors.New("a tolerance of the goal is negative or NaN; give 0 or more")
	}
	return nil
}

// A miss is the motion that would bring the tip to its goal.
type miss struct {
	rows            [6]float64
	distance, angle float64 // both squared
}

func (m *miss) total() float64 { return m.distance + m.angle }
func (m *miss) reached() bool {
	return m.distance < Tolerance*Tolerance && m.angle < Tolerance*Tolerance
}

func (m *miss) set(shift, turn spatial.Vec3) {
	m.rows[0], m.rows[1], m.rows[2], m.rows[3], m.rows[4], m.rows[5] = shift.X, shift.Y, shift.Z, turn.X, turn.Y, turn.Z
	m.distance, m.angle = shift.Dot(shift), turn.Dot(turn)
}

// ofPose sets the miss of an exact goal, in base axes. The angle is by Nicholas of Cusa's
// approximation, which saves an arctangent: it is right to the fifth order, and 5% short at half a turn.
func (m *miss) ofPose(goal, tip *spatial.Pose) {
	from, to := &tip.Rotation, &goal.Rotation
	var turn spatial.Vec3
	if square := (1 + from.X.Dot(to.X) + from.Y.Dot(to.Y) + from.Z.Dot(to.Z)) / 4; square > 1e-8 {
		cos := math.Sqrt(square) // of half the angle
		turn = from.X.Cross(to.X).Add(from.Y.Cross(to.Y)).Add(from.Z.Cross(to.Z)).Scale(1.5 / (2*cos + square))
	} else {
		turn = from.To(*to)
	}
	m.set(goal.Position.Sub(tip.Position), turn)
}

// ofRegion sets the miss of a goal with tolerances, and rewrites the Jacobian's columns in the same
// coordinates: the box's axes, two directions of tilt, and spin. Those that are within their tolerance
// become zero, so that the joints are free to use them.
func (m *miss) ofRegion(g *Goal, tip *spatial.Pose, columns []model.Twist) {
	var along, about [3]spatial.Vec3
	var shift, turn [3]float64
	axes, offset := &g.Pose.Rotation, g.Pose.Position.Sub(tip.Position)
	for i, axis := range [3]spatial.Vec3{axes.X, axes.Y, axes.Z} {
		shift[i], along[i] = beyond(axis.Dot(offset), [3]float64{g.Box.X, g.Box.Y, g.Box.Z}[i], axis)
	}
	if g.Tilt < math.Pi || g.Spin < math.Pi {
		axis, side := g.Axis.Unit(), spatial.Vec3{}
		if axis == side {
			axis.Z = 1
		}
		side = perpendicular(axis)
		is, wanted := tip.Rotation.Apply(axis), axes.Apply(axis)
		hinge, cos := is.Cross(wanted), is.Dot(wanted)
		sin := hinge.Norm()
		if hinge = hinge.Unit(); sin < 1e-12 {
			hinge = perpendicular(is)
		}
		turn[0], about[0] = beyond(math.Atan2(sin, cos), g.Tilt, hinge)
		if g.Tilt == 0 || turn[0] > g.Tilt { // near the cone's rim, sliding along it is free
			about[1] = is.Cross(hinge)
		}
		if g.Spin < math.Pi {
			// The spin is what remains once the tilt is undone. Tilting carries the hinge along unchanged.
			from, to := tip.Rotation.Apply(side), axes.Apply(side)
			spin := math.Atan2(hinge.Cross(to).Dot(wanted), hinge.Dot(to)) - math.Atan2(hinge.Cross(from).Dot(is), hinge.Dot(from))
			turn[2], about[2] = beyond(spatial.Wrap(spin), g.Spin, is.Add(wanted).Scale(1/max(1+cos, 0.1)))
		}
	}
	m.set(spatial.Vec3{X: shift[0], Y: shift[1], Z: shift[2]}, spatial.Vec3{X: turn[0], Y: turn[1], Z: turn[2]})
	for i := range columns {
		v, w := columns[i].Linear, columns[i].Angular
		columns[i].Linear = spatial.Vec3{X: along[0].Dot(v), Y: along[1].Dot(v), Z: along[2].Dot(v)}
		columns[i].Angular = spatial.Vec3{X: about[0].Dot(w), Y: about[1].Dot(w), Z: about[2].Dot(w)}
	}
}

// beyond returns by how much an error passes its tolerance, and its direction unless it is well inside.
func beyond(err, tolerance float64, direction spatial.Vec3) (float64, spatial.Vec3) {
	if math.Abs(err) < tolerance-2*Tolerance {
		return 0, spatial.Vec3{}
	}
	return err - spatial.Clamp(err, tolerance), direction
}

func perpendicular(axis spatial.Vec3) spatial.Vec3 {
	if math.Abs(axis.X) < 0.7 {
		return axis.Cross(spatial.Vec3{X: 1}).Unit()
	}
	return axis.Cross(spatial.Vec3{Y: 1}).Unit()
}
