// Package model describes a robot's links and joints, read from URDF, and computes its kinematics.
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
	Links []Link // the root first, and every link after its parent
}

// A Link is a rigid body, with the joint by which it hangs from its parent.
type Link struct {
	Name   string
	Parent int // an index into the model's links, or -1 for the root
	Joint  Joint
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
	MaxSpeed     float64
}

// pose returns the link in its parent at joint position q.
func (j *Joint) pose(q float64) spatial.Pose {
	switch j.Type {
	case Revolute:
		return spatial.Pose{Position: j.Origin.Position, Rotation: j.Origin.Rotation.Mul(spatial.AxisAngle(j.Axis, q))}
	case Prismatic:
		return spatial.Pose{Position: j.Origin.Apply(j.Axis.Scale(q)), Rotation: j.Origin.Rotation}
	}
	return j.Origin
}

// Limit returns the position nearest to q that the joint can take.
func (j *Joint) Limit(q float64) float64 { return math.Max(j.Lower, math.Min(j.Upper, q)) }

// Link returns the index of a link.
func (m *Model) Link(name string) (int, error) {
	names := make([]string, len(m.Links))
	for i, link := range m.Links {
		names[i] = link.Name
	}
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("the model has no link %s; %s", name, userfile.Suggest(name, names))
}

// Poses returns every link's pose in the root's frame, with a chain's joints at q and all others
// at 0. It reuses into if that is large enough.
func (m *Model) Poses(chain *Chain, q []float64, into []spatial.Pose) []spatial.Pose {
	into = append(into[:0], spatial.Identity())
	for i := 1; i < len(m.Links); i++ {
		position := 0.0
		if j := slices.Index(chain.links, i); j >= 0 {
			position = q[j]
		}
		into = append(into, into[m.Links[i].Parent].Mul(m.Links[i].Joint.pose(position)))
	}
	return into
}
