package model

import (
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Chain is the joints that move between a base link and a tip link. Its methods take one
// position for each joint, and do not allocate.
type Chain struct {
	Joints []Joint // from the base; fixed joints are folded into their origins
	tip    spatial.Pose
	links  []int
}

// Chain returns the chain from base down to tip.
func (m *Model) Chain(base, tip string) (*Chain, error) {
	first, err := m.Link(base)
	if err != nil {
		return nil, err
	}
	last, err := m.Link(tip)
	if err != nil {
		return nil, err
	}
	var path []int
	for i := last; i != first; i = m.Links[i].Parent {
		if i == 0 {
			return nil, fmt.Errorf("link %s does not hang from link %s; name a base that lies above the tip", tip, base)
		}
		path = append(path, i)
	}
	c := &Chain{tip: spatial.Identity()}
	for _, i := range slices.Backward(path) {
		joint := m.Links[i].Joint
		c.tip = c.tip.Mul(joint.Origin)
		if joint.Type != Fixed {
			joint.Origin, c.tip = c.tip, spatial.Identity()
			c.Joints, c.links = append(c.Joints, joint), append(c.links, i)
		}
	}
	return c, nil
}

// Pose returns the tip in the base's frame.
func (c *Chain) Pose(q []float64) spatial.Pose {
	pose := spatial.Identity()
	for i := range c.Joints {
		pose = pose.Mul(c.Joints[i].pose(q[i]))
	}
	return pose.Mul(c.tip)
}

// A Twist is the velocity of a frame's origin and its angular velocity.
type Twist struct{ Linear, Angular spatial.Vec3 }

// Jacobian fills in the tip's twist, in base axes, for a unit speed of each joint, and returns
// what Pose would.
func (c *Chain) Jacobian(q []float64, columns []Twist) spatial.Pose {
	pose := spatial.Identity()
	for i := range c.Joints {
		pose = pose.Mul(c.Joints[i].pose(q[i]))
		columns[i] = Twist{Linear: pose.Position, Angular: pose.Rotation.Apply(c.Joints[i].Axis)}
	}
	pose = pose.Mul(c.tip)
	for i := range c.Joints {
		origin, axis := columns[i].Linear, columns[i].Angular
		if c.Joints[i].Type == Prismatic {
			columns[i] = Twist{Linear: axis}
		} else {
			columns[i].Linear = axis.Cross(pose.Position.Sub(origin))
		}
	}
	return pose
}
