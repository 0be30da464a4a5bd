package model

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A kernel is a chain reduced to the least arithmetic. Each joint gets a frame whose z is its axis,
// turned so that the next axis is reached by a twist about x, as in a D-H table. Unlike there, the
// shift between frames is a free vector, so nearly parallel axes lose no precision.
type kernel struct {
	start    spatial.Pose // the first joint's frame in the base
	steps    []step
	sin, cos float64 // of the last turn about z, onto the tip's axes
	packed   packed
	coupled  bool // whether steps and joints differ, because of mimic joints
}

// A step is Rz(turn·q + angle), a shift by offset + slide·q along z, and Rx(twist).
type step struct {
	index       int // of q
	turn, slide float64
	angle       float64
	offset      spatial.Vec3
	sin, cos    float64 // of the twist
}

// alongZ returns a frame whose z is an axis of length 1.
func alongZ(axis spatial.Vec3) spatial.Pose {
	other := spatial.Vec3{Y: 1}
	if math.Abs(axis.Y) > 0.7 {
		other = spatial.Vec3{Z: 1}
	}
	x := other.Cross(axis).Unit()
	return spatial.Pose{Rotation: spatial.Rotation{X: x, Y: axis.Cross(x), Z: axis}}
}

// split writes the move from a link's neighbour toward the base to the link itself as before, then
// a motion about or along z by the drive's Multiplier·q, then after. A joint that stays is all before.
func (t *Tree) split(link int, drives []Drive) (before, after spatial.Pose, drive Drive, kind JointType) {
	owner, sign := t.owner(link)
	joint, drive := &t.model.Links[owner].Joint, drives[owner]
	before, after = joint.Pose(drive.Offset), spatial.Identity()
	if drive.Index >= 0 {
		frame := alongZ(joint.Axis)
		before, after, kind = before.Mul(frame), frame.Inverse(), joint.Type
	}
	if sign < 0 {
		before, after, drive.Multiplier = after.Inverse(), before.Inverse(), -drive.Multiplier
	}
	return before, after, drive, kind
}

func newKernel(t *Tree, path []int) kernel {
	var k kernel
	rest := spatial.Identity() // from the last step's frame to where the walk has come
	for _, link := range path {
		before, after, drive, kind := t.split(link, t.drives)
		if rest = rest.Mul(before); kind != Fixed {
			rest = k.close(rest)
			next := step{index: drive.Index, turn: drive.Multiplier}
			if kind == Prismatic {
				next.turn, next.slide = 0, drive.Multiplier
			}
			k.coupled = k.coupled || drive.Index != len(k.steps)
			k.steps = append(k.steps, next)
		}
		rest = rest.Mul(after)
	}
	rest = k.close(rest)
	k.sin, k.cos = rest.Rotation.X.Y, rest.Rotation.X.X
	k.packed = pack(k.steps)
	return k
}

// close folds a fixed move into the last step, all but a turn about z, which it returns. That turn
// commutes with the next joint's motion.
func (k *kernel) close(move spatial.Pose) spatial.Pose {
	if len(k.steps) == 0 {
		k.start = move
		return spatial.Identity()
	}
	s, z := &k.steps[len(k.steps)-1], move.Rotation.Z
	if s.sin, s.cos = math.Hypot(z.X, z.Y), z.Z; s.sin > 0 {
		s.angle = math.Atan2(z.X, -z.Y)
	}
	back := spatial.Yaw(-s.angle)
	s.offset = back.Apply(move.Position)
	x := back.Apply(move.Rotation.X)
	return spatial.Pose{Rotation: spatial.Yaw(math.Atan2(s.cos*x.Y+s.sin*x.Z, x.X))}
}

// sweepPortable computes the tip's pose and, unless columns is empty, its twist for a unit speed of
// each step. kernel_amd64.s does the same operations in the same order.
func (k *kernel) sweepPortable(q []float64, tip *spatial.Pose, columns []Twist) {
	x, y, z, p := k.start.Rotation.X, k.start.Rotation.Y, k.start.Rotation.Z, k.start.Position
	for i := range k.steps {
		s := &k.steps[i]
		if i < len(columns) {
			columns[i].Linear, columns[i].Angular = p, z
		}
		sin, cos := sincos(s.turn*q[s.index] + s.angle)
		x, y = turn(x, y, sin, cos)
		p = p.Add(z.Scale(s.slide*q[s.index] + s.offset.Z)).Add(x.Scale(s.offset.X).Add(y.Scale(s.offset.Y)))
		y, z = turn(y, z, s.sin, s.cos)
	}
	tip.Position, tip.Rotation.Z = p, z
	tip.Rotation.X, tip.Rotation.Y = turn(x, y, k.sin, k.cos)
	for i := range columns {
		s, column := &k.steps[i], &columns[i]
		axis := column.Angular.Scale(s.turn)
		column.Linear, column.Angular = axis.Cross(p.Sub(column.Linear)).Add(column.Angular.Scale(s.slide)), axis
	}
}

// sweepCoupled is sweep with a column for each joint, in which the steps that it drives add up.
func (k *kernel) sweepCoupled(q []float64, tip *spatial.Pose, columns []Twist) {
	each := slices.Grow(make([]Twist, 0, 32), len(k.steps))[:len(k.steps)]
	k.sweep(q, tip, each)
	clear(columns)
	for i, s := range k.steps {
		columns[s.index] = columns[s.index].plus(each[i], 1)
	}
}

// turn rotates two axes in their plane, from a toward b.
func turn(a, b spatial.Vec3, sin, cos float64) (_, _ spatial.Vec3) {
	return spatial.Vec3{X: a.X*cos + b.X*sin, Y: a.Y*cos + b.Y*sin, Z: a.Z*cos + b.Z*sin},
		spatial.Vec3{X: b.X*cos - a.X*sin, Y: b.Y*cos - a.Y*sin, Z: b.Z*cos - a.Z*sin}
}
