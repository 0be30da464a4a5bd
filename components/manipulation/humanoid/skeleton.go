package humanoid

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A segment is the links that move as one behind a joint, as seen from the left foot, in a frame
// whose z is the joint's axis. Unlike a model.Tree, segments can be placed a limb at a time, which
// is what splitting the body gains.
type segment struct {
	parent  int          // -1 for the left foot, whose frame is the floor's
	origin  spatial.Pose // in the parent, with the joint at 0
	mass    float64
	carried float64      // with all that hangs from it
	moment  spatial.Vec3 // its mass times its centre
}

// An anchor is a frame that is fixed in a segment.
type anchor struct {
	segment int
	offset  spatial.Pose
}

// lump makes the segments from a tree's poses with all joints at 0. It returns an anchor for each
// link, and each segment's frame on the floor.
func (b *Body) lump(tree *model.Tree, poses []spatial.Pose) (anchors []anchor, frames []spatial.Pose) {
	b.segments, frames = make([]segment, len(b.Joints)), make([]spatial.Pose, len(b.Joints))
	columns := make([]model.Twist, len(b.Joints))
	for link := range b.Model.Links {
		tree.Jacobian(poses, link, columns)
		last := -1
		for j, column := range columns {
			if column.Angular != (spatial.Vec3{}) {
				b.segments[j].parent, last = last, j
				child, _ := b.Model.Joint(b.Joints[j].Name) // the tree has it
				frames[j] = b.LeftFoot.Mul(spatial.Pose{Position: poses[child].Position, Rotation: axesAround(column.Angular)})
			}
		}
		pose, inertia := b.LeftFoot.Mul(poses[link]), b.Model.Links[link].Inertia
		if b.mass += inertia.Mass; last < 0 {
			b.standing = b.standing.Add(pose.Apply(inertia.Center).Scale(inertia.Mass))
		} else {
			pose = frames[last].Inverse().Mul(pose)
			s := &b.segments[last]
			s.mass, s.moment = s.mass+inertia.Mass, s.moment.Add(pose.Apply(inertia.Center).Scale(inertia.Mass))
		}
		anchors = append(anchors, anchor{last, pose})
	}
	for j := range slices.Backward(b.segments) {
		s := &b.segments[j]
		if s.origin, s.carried = frames[j], s.carried+s.mass; s.parent >= 0 {
			s.origin = frames[s.parent].Inverse().Mul(frames[j])
			b.segments[s.parent].carried += s.carried
		}
	}
	return anchors, frames
}

// axesAround returns some frame whose z is a unit axis.
func axesAround(z spatial.Vec3) spatial.Rotation {
	other := spatial.Vec3{X: 1}
	if math.Abs(z.X) > math.Sqrt2/2 {
		other = spatial.Vec3{Y: 1}
	}
	x := other.Cross(z).Unit()
	return spatial.Rotation{X: x, Y: z.Cross(x), Z: z}
}

// A skeleton is a body's segments, placed on the floor.
type skeleton struct {
	*Body
	frames  []spatial.Pose
	moments []spatial.Vec3 // each segment's own, or after gather with all that it carries
}

func (b *Body) newSkeleton() *skeleton {
	return &skeleton{b, make([]spatial.Pose, len(b.segments)), make([]spatial.Vec3, len(b.segments))}
}

// place works out the frames and moments of some segments, whose parents are placed.
func (s *skeleton) place(q []float64, joints span) {
	for j := joints.first; j < joints.end; j++ {
		g, frame := &s.segments[j], &s.frames[j]
		x, y := g.origin.Rotation.X, g.origin.Rotation.Y
		sin, cos := math.Sincos(q[j])
		x = x.Scale(cos).Add(y.Scale(sin))
		z, position := g.origin.Rotation.Z, g.origin.Position
		if g.parent >= 0 {
			parent := &s.frames[g.parent]
			x, z, position = rotate(&parent.Rotation, x), rotate(&parent.Rotation, z), rotate(&parent.Rotation, position).Add(parent.Position)
		}
		frame.Position, frame.Rotation.X, frame.Rotation.Y, frame.Rotation.Z = position, x, z.Cross(x), z
		s.moments[j] = rotate(&frame.Rotation, g.moment).Add(position.Scale(g.mass))
	}
}

// rotate is Rotation.Apply without the copy of the matrix.
func rotate(r *spatial.Rotation, v spatial.Vec3) spatial.Vec3 {
	return spatial.Vec3{
		X: r.X.X*v.X + r.Y.X*v.Y + r.Z.X*v.Z,
		Y: r.X.Y*v.X + r.Y.Y*v.Y + r.Z.Y*v.Z,
		Z: r.X.Z*v.X + r.Y.Z*v.Y + r.Z.Z*v.Z,
	}
}

// unrotate is the opposite of rotate.
func unrotate(r *spatial.Rotation, v spatial.Vec3) spatial.Vec3 {
	return spatial.Vec3{X: r.X.Dot(v), Y: r.Y.Dot(v), Z: r.Z.Dot(v)}
}

func (s *skeleton) at(a anchor) spatial.Pose {
	if a.segment < 0 {
		return a.offset
	}
	return s.frames[a.segment].Mul(a.offset)
}

// gather adds the moments of the first segments to their parents', once after they are placed, and
// returns the centre of mass.
func (s *skeleton) gather(end int) spatial.Vec3 {
	for j := end - 1; j > 0; j-- {
		parent := s.segments[j].parent
		s.moments[parent] = s.moments[parent].Add(s.moments[j])
	}
	return s.moments[0].Add(s.standing).Scale(1 / s.mass)
}

func (s *skeleton) centerOfMass() spatial.Vec3 { return s.gather(len(s.segments)) }

// centerColumn is the velocity of the centre of mass for a unit speed of a joint, after gather.
func (s *skeleton) centerColumn(j int) spatial.Vec3 {
	frame := &s.frames[j]
	return frame.Rotation.Z.Cross(s.moments[j].Sub(frame.Position.Scale(s.segments[j].carried))).Scale(1 / s.mass)
}

// limbMoment returns the moment of a row of segments in the frame that it hangs from, given the
// moment of what hangs from its last. It places nothing.
func (b *Body) limbMoment(q []float64, joints span, moment spatial.Vec3) spatial.Vec3 {
	for j := joints.end - 1; j >= joints.first; j-- {
		g := &b.segments[j]
		sin, cos := math.Sincos(q[j])
		m := moment.Add(g.moment)
		m.X, m.Y = cos*m.X-sin*m.Y, sin*m.X+cos*m.Y
		moment = rotate(&g.origin.Rotation, m).Add(g.origin.Position.Scale(g.carried))
	}
	return moment
}

func (s *skeleton) posture(q []float64) Posture {
	s.place(q, span{0, len(q)})
	return Posture{
		Joints: slices.Clone(q), Root: s.at(s.root), Camera: s.at(s.camera),
		Hands: Hands{s.at(s.hands[0]), s.at(s.hands[1])}, CenterOfMass: s.centerOfMass(),
	}
}

// turnTo is Rotation.To, with a shortcut for the small angles of a control step.
func turnTo(from, to *spatial.Rotation) spatial.Vec3 {
	const nearlyThree = 3 - 1e-4 // the trace at 0.01 rad, where the sine is within 2e-5 of the angle's size
	if from.X.Dot(to.X)+from.Y.Dot(to.Y)+from.Z.Dot(to.Z) < nearlyThree {
		return from.To(*to)
	}
	return from.X.Cross(to.X).Add(from.Y.Cross(to.Y)).Add(from.Z.Cross(to.Z)).Scale(0.5)
}
