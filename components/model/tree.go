package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Tree is a whole model as seen from one link, its base, with some of its joints moving. Any link
// may be the base: a humanoid's supporting foot, say. For a base that moves, see [Model.Mount].
// Goroutines may share a tree, and its methods do not allocate once their slices are large enough.
type Tree struct {
	Joints []Joint
	model  *Model
	base   int
	order  []int   // the links, from the base outward
	from   []int   // by link: its neighbour on the way to the base
	drives []Drive // by link
}

// A Drive gives the position of a link's joint from the positions q of a chain's or tree's joints.
type Drive struct {
	Index              int // into q, or -1 if the joint stays at Offset
	Multiplier, Offset float64
}

// At returns the joint's position.
func (d Drive) At(q []float64) float64 {
	if d.Index < 0 {
		return d.Offset
	}
	return d.Multiplier*q[d.Index] + d.Offset
}

// Tree returns the model with the named joints moving, or with all that mimic no other if none is
// named. Mimic joints follow their leaders, and the rest stay at 0.
func (m *Model) Tree(base string, joints ...string) (*Tree, error) {
	first, err := m.Link(base)
	if err != nil {
		return nil, err
	}
	t := m.seenFrom(first)
	for _, name := range joints {
		i, err := m.Joint(name)
		if err != nil {
			return nil, err
		}
		if mimic := m.Links[i].Joint.Mimic; mimic != nil {
			return nil, fmt.Errorf("joint %s mimics %s; name that one instead", name, mimic.Leader)
		}
		if !t.free(i) {
			return nil, fmt.Errorf("joint %s is named twice; name it once", name)
		}
	}
	for i, link := range m.Links {
		if len(joints) == 0 && link.Joint.Type != Fixed && link.Joint.Mimic == nil {
			t.free(i)
		}
	}
	return t, nil
}

// seenFrom returns the tree around a base in which nothing moves yet.
func (m *Model) seenFrom(base int) *Tree {
	t := &Tree{model: m, base: base, from: make([]int, len(m.Links)), drives: make([]Drive, len(m.Links))}
	above := make([]bool, len(m.Links))
	for i, below := base, -1; i >= 0; i, below = m.Links[i].Parent, i {
		t.order, t.from[i], above[i] = append(t.order, i), below, true
	}
	for i, link := range m.Links {
		if !above[i] {
			t.order, t.from[i] = append(t.order, i), link.Parent
		}
		t.drives[i].Index = -1
		if mimic := link.Joint.Mimic; mimic != nil {
			t.drives[i].Offset = mimic.Offset
		}
	}
	return t
}

// free makes a link's joint, which mimics no other, the next of the tree's. It reports false if it
// is one already.
func (t *Tree) free(link int) bool {
	if t.drives[link].Index >= 0 {
		return false
	}
	joint := t.model.Links[link].Joint
	t.drives[link] = Drive{Index: len(t.Joints), Multiplier: 1}
	for i := range t.model.Links {
		if mimic := t.model.Links[i].Joint.Mimic; mimic != nil && mimic.Leader == joint.Name {
			t.drives[i] = Drive{len(t.Joints), mimic.Multiplier, mimic.Offset}
		}
	}
	t.Joints = append(t.Joints, joint)
	return true
}

// owner returns the link that owns the joint between a link and its neighbour toward the base, and
// -1 if that joint is thereby passed backward, from child to parent, or else 1.
func (t *Tree) owner(link int) (owner int, sign float64) {
	if from := t.from[link]; from != t.model.Links[link].Parent {
		return from, -1
	}
	return link, 1
}

// Model returns the model whose links the tree's indices refer to.
func (t *Tree) Model() *Model { return t.model }

// Base returns the index of the base link.
func (t *Tree) Base() int { return t.base }

// Drive says how the joint by which a link hangs from its parent moves.
func (t *Tree) Drive(link int) Drive { return t.drives[link] }

// Poses returns every link's pose in the base's frame. It reuses into if that is large enough.
func (t *Tree) Poses(q []float64, into []spatial.Pose) []spatial.Pose {
	poses := slices.Grow(into[:0], len(t.order))[:len(t.order)]
	poses[t.base] = spatial.Identity()
	for _, i := range t.order[1:] {
		owner, sign := t.owner(i)
		pose := t.model.Links[owner].Joint.Pose(t.drives[owner].At(q))
		if sign < 0 {
			pose = pose.Inverse()
		}
		poses[i] = poses[t.from[i]].Mul(pose)
	}
	return poses
}

// addMotion adds to the right column what the joint between a link and the base's side does to a
// point beyond it, times a weight.
func (t *Tree) addMotion(poses []spatial.Pose, link int, point spatial.Vec3, weight float64, add func(column int, motion Twist)) {
	owner, sign := t.owner(link)
	drive, joint := t.drives[owner], &t.model.Links[owner].Joint
	if drive.Index < 0 {
		return
	}
	axis := poses[owner].Rotation.Apply(joint.Axis).Scale(sign * drive.Multiplier * weight)
	if joint.Type == Prismatic {
		add(drive.Index, Twist{Linear: axis})
	} else {
		add(drive.Index, Twist{axis.Cross(point.Sub(poses[owner].Position)), axis})
	}
}

// Jacobian fills in a link's twist, in base axes, for a unit speed of each joint, given what Poses
// returned.
func (t *Tree) Jacobian(poses []spatial.Pose, link int, columns []Twist) {
	clear(columns)
	for i := link; i != t.base; i = t.from[i] {
		t.addMotion(poses, i, poses[link].Position, 1, func(column int, motion Twist) {
			columns[column] = columns[column].plus(motion, 1)
		})
	}
}

// CenterOfMass returns the centre of mass of all links in the base's frame, and their mass, given
// what Poses returned. Without any mass the centre is the base's origin.
func (t *Tree) CenterOfMass(poses []spatial.Pose) (center spatial.Vec3, mass float64) {
	for i := range t.model.Links {
		inertia := &t.model.Links[i].Inertia
		center, mass = center.Add(poses[i].Apply(inertia.Center).Scale(inertia.Mass)), mass+inertia.Mass
	}
	if mass > 0 {
		center = center.Scale(1 / mass)
	}
	return center, mass
}

// CenterOfMassJacobian fills in the velocity of the centre of mass for a unit speed of each joint,
// given what Poses returned. It allocates only for a model of more than 128 links.
func (t *Tree) CenterOfMassJacobian(poses []spatial.Pose, columns []spatial.Vec3) {
	type branch struct { // a link with all beyond it
		moment spatial.Vec3
		mass   float64
	}
	branches := slices.Grow(make([]branch, 0, 128), len(t.order))[:len(t.order)]
	total := 0.0
	for i := range t.model.Links {
		inertia := &t.model.Links[i].Inertia
		branches[i], total = branch{poses[i].Apply(inertia.Center).Scale(inertia.Mass), inertia.Mass}, total+inertia.Mass
	}
	clear(columns)
	for _, i := range slices.Backward(t.order[1:]) {
		if b, inner := branches[i], &branches[t.from[i]]; b.mass > 0 {
			inner.moment, inner.mass = inner.moment.Add(b.moment), inner.mass+b.mass
			t.addMotion(poses, i, b.moment.Scale(1/b.mass), b.mass/total, func(column int, motion Twist) {
				columns[column] = columns[column].Add(motion.Linear)
			})
		}
	}
}

// largestValue is where the digits of an angle no longer resolve a micro-radian.
const largestValue = 1e9

// CheckVector returns an error unless values has one finite number for each joint. The name, such
// as "q", is for the error. The kinematic methods leave this check to their callers.
func CheckVector(name string, values []float64, joints []Joint) error {
	if len(values) != len(joints) {
		names := make([]string, len(joints))
		for i := range joints {
			names[i] = joints[i].Name
		}
		return fmt.Errorf("%s has %d values; give %d, one for each of %v", name, len(values), len(joints), names)
	}
	for i, x := range values {
		if !(math.Abs(x) <= largestValue) {
			return fmt.Errorf("%s is %v for joint %s; give a finite number of at most %g", name, x, joints[i].Name, largestValue)
		}
	}
	return nil
}
