// Package model describes a robot's links and joints, read from URDF or made from a D-H table, and
// computes its kinematics and dynamics.
//
// A [Model] is the description. A [Chain] is the fast view of the joints between two links, and a
// [Tree] the view of the whole body. Both take one position for each of their Joints.
package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// A Model is a tree of links. It does not change once read, so goroutines may share it.
type Model struct {
	Name  string
	File  string // that it was read from
	Links []Link // the root first, and every link after its parent
}

// A Link is a rigid body, with the joint by which it hangs from its parent.
type Link struct {
	Name       string
	Parent     int // an index into the model's links, or -1 for the root
	Joint      Joint
	Inertia    Inertia
	Collisions []Shape
	// Spheres cover the link's collision spheres, cylinders and boxes, in its own frame.
	Spheres []spatial.Sphere
}

// JointType is how a joint moves.
type JointType int

// The joint types. A continuous joint is a revolute one with infinite limits.
const (
	Fixed JointType = iota
	Revolute
	Prismatic
)

// A Joint joins a link to its parent.
type Joint struct {
	Name         string
	Type         JointType
	Origin       spatial.Pose // the link in its parent, at position 0
	Axis         spatial.Vec3 // of length 1, in the link's frame
	Lower, Upper float64
	MaxSpeed     float64 // 0 if unknown
	MaxEffort    float64 // a torque or a force; 0 if unknown
	Mimic        *Mimic  // nil unless the joint follows another
}

// A Mimic ties a joint to a leader: its position is Multiplier times the leader's, plus Offset.
// The leader itself follows nothing.
type Mimic struct {
	Leader             string
	Multiplier, Offset float64
}

// Pose returns the link in its parent at joint position q.
func (j *Joint) Pose(q float64) spatial.Pose {
	switch j.Type {
	case Revolute:
		return spatial.Pose{Position: j.Origin.Position, Rotation: j.Origin.Rotation.Mul(spatial.AxisAngle(j.Axis, q))}
	case Prismatic:
		return spatial.Pose{Position: j.Origin.Apply(j.Axis.Scale(q)), Rotation: j.Origin.Rotation}
	}
	return j.Origin
}

// Limit returns the position nearest to q that the joint can take.
func (j *Joint) Limit(q float64) float64 { return max(j.Lower, min(j.Upper, q)) }

// Range returns the limits, or -π and π for a joint without any: where to draw random positions.
func (j *Joint) Range() (lower, upper float64) {
	if math.IsInf(j.Upper-j.Lower, 0) {
		center := j.Limit(0)
		return j.Limit(center - math.Pi), j.Limit(center + math.Pi)
	}
	return j.Lower, j.Upper
}

// Link returns the index of a link.
func (m *Model) Link(name string) (int, error) {
	return m.find("link", name, func(l *Link) string { return l.Name })
}

// Joint returns the index of the link that hangs from a moving joint.
func (m *Model) Joint(name string) (int, error) {
	return m.find("moving joint", name, func(l *Link) string {
		if l.Joint.Type == Fixed {
			return ""
		}
		return l.Joint.Name
	})
}

func (m *Model) find(kind, name string, nameOf func(*Link) string) (int, error) {
	var others []string
	for i := range m.Links {
		if other := nameOf(&m.Links[i]); other == name && name != "" {
			return i, nil
		} else if other != "" {
			others = append(others, other)
		}
	}
	return 0, fmt.Errorf("the model has no %s %s; %s", kind, name, userfile.Suggest(name, others))
}

// Poses returns every link's pose in the root's frame, with a chain's joints at q, those that
// mimic them following, and all others at 0. It reuses into if that is large enough.
func (m *Model) Poses(chain *Chain, q []float64, into []spatial.Pose) []spatial.Pose {
	into = append(into[:0], spatial.Identity())
	for i := 1; i < len(m.Links); i++ {
		into = append(into, into[m.Links[i].Parent].Mul(m.Links[i].Joint.Pose(chain.tree.drives[i].At(q))))
	}
	return into
}

// Lock returns a copy in which the named joints, and those that mimic them, are fixed at the given
// positions: a gripper held open, say. Links keep their indices.
func (m *Model) Lock(positions map[string]float64) (*Model, error) {
	for name, q := range positions {
		if _, err := m.Joint(name); err != nil {
			return nil, err
		} else if q*0 != 0 {
			return nil, fmt.Errorf("joint %s cannot be locked at %v; give a finite position", name, q)
		}
	}
	locked := &Model{Name: m.Name, File: m.File, Links: slices.Clone(m.Links)}
	for i := range locked.Links {
		joint := &locked.Links[i].Joint
		q, named := positions[joint.Name]
		if mimic := joint.Mimic; !named && mimic != nil {
			q, named = positions[mimic.Leader]
			q = mimic.Multiplier*q + mimic.Offset
		}
		if named {
			*joint = Joint{Name: joint.Name, Origin: joint.Pose(q)}
		}
	}
	return locked, nil
}

// Mount returns a copy that hangs from a new root link by a row of joints, such as [Planar] or
// [Floating] give. Every link's index grows by the number of joints.
func (m *Model) Mount(root string, joints []Joint) *Model {
	mounted := &Model{Name: m.Name, File: m.File}
	carrier := Link{Name: root, Parent: -1}
	for i, joint := range joints {
		mounted.Links = append(mounted.Links, carrier)
		carrier = Link{Name: joint.Name + "_link", Parent: i, Joint: joint}
	}
	for i, link := range m.Links {
		link.Parent += len(joints)
		if i == 0 {
			link.Joint = carrier.Joint
		}
		mounted.Links = append(mounted.Links, link)
	}
	return mounted
}

// Planar returns the unlimited joints of a base that drives on the floor: NAME_x, NAME_y, NAME_yaw.
func Planar(name string) []Joint {
	all := Floating(name)
	return []Joint{all[0], all[1], all[3]}
}

// Floating returns the unlimited joints of a free body: NAME_x, _y, _z, _yaw, _pitch and _roll.
// They are singular at a pitch of a quarter turn.
func Floating(name string) []Joint {
	free := func(suffix string, kind JointType, axis spatial.Vec3) Joint {
		return Joint{Name: name + suffix, Type: kind, Origin: spatial.Identity(), Axis: axis, Lower: math.Inf(-1), Upper: math.Inf(1)}
	}
	x, y, z := spatial.Vec3{X: 1}, spatial.Vec3{Y: 1}, spatial.Vec3{Z: 1}
	return []Joint{
		free("_x", Prismatic, x), free("_y", Prismatic, y), free("_z", Prismatic, z),
		free("_yaw", Revolute, z), free("_pitch", Revolute, y), free("_roll", Revolute, x),
	}
}
