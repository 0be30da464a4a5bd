package model

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Chain is the joints that move a tip link relative to a base link. Its methods take one
// position for each joint, and do not allocate. Goroutines may share it.
type Chain struct {
	// Joints are in order from the base. A mimic joint's leader stands in its place, once.
	Joints []Joint
	tree   *Tree
	tip    int
	path   []int // the links after the base, up to the tip
	kernel kernel
}

// Chain returns the chain from base to tip. The way may lead up the tree before it leads down.
func (m *Model) Chain(base, tip string) (*Chain, error) {
	first, err := m.Link(base)
	if err != nil {
		return nil, err
	}
	c := &Chain{tree: m.seenFrom(first)}
	if c.tip, err = m.Link(tip); err != nil {
		return nil, err
	}
	for i := c.tip; i != first; i = c.tree.from[i] {
		c.path = append(c.path, i)
	}
	slices.Reverse(c.path)
	for _, i := range c.path {
		owner, _ := c.tree.owner(i)
		if mimic := m.Links[owner].Joint.Mimic; mimic != nil {
			if owner, err = m.Joint(mimic.Leader); err != nil {
				return nil, err
			}
		}
		if m.Links[owner].Joint.Type != Fixed {
			c.tree.free(owner)
		}
	}
	c.Joints, c.kernel = c.tree.Joints, newKernel(c.tree, c.path)
	return c, nil
}

// Tree returns the whole model, seen from the chain's base, with the chain's joints moving.
func (c *Chain) Tree() *Tree { return c.tree }

// Tip returns the index of the tip link.
func (c *Chain) Tip() int { return c.tip }

// Pose returns the tip in the base's frame.
func (c *Chain) Pose(q []float64) (tipInBase spatial.Pose) {
	c.kernel.sweep(q[:len(c.Joints)], &tipInBase, nil)
	return tipInBase
}

// A Twist is the velocity of a frame's origin and its angular velocity.
type Twist struct{ Linear, Angular spatial.Vec3 }

// plus returns t + k u.
func (t Twist) plus(u Twist, k float64) Twist {
	return Twist{t.Linear.Add(u.Linear.Scale(k)), t.Angular.Add(u.Angular.Scale(k))}
}

// Array returns vx, vy, vz, wx, wy, wz.
func (t Twist) Array() [6]float64 {
	return [6]float64{t.Linear.X, t.Linear.Y, t.Linear.Z, t.Angular.X, t.Angular.Y, t.Angular.Z}
}

// Jacobian fills in the tip's twist, in base axes, for a unit speed of each joint, and returns
// what Pose would.
func (c *Chain) Jacobian(q []float64, columns []Twist) (tipInBase spatial.Pose) {
	q, columns = q[:len(c.Joints)], columns[:len(c.Joints)]
	if c.kernel.coupled {
		c.kernel.sweepCoupled(q, &tipInBase, columns)
	} else {
		c.kernel.sweep(q, &tipInBase, columns)
	}
	return tipInBase
}

// Manipulability returns Yoshikawa's measure of a Jacobian, the product of its singular values:
// √det(J Jᵀ), or √det(Jᵀ J) for fewer than six joints. It is 0 at a singularity.
func Manipulability(columns []Twist) float64 {
	var gram [6][6]float64
	size := min(len(columns), 6)
	for k, twist := range columns {
		for r := range size {
			for c := range size {
				if len(columns) >= 6 {
					column := twist.Array()
					gram[r][c] += column[r] * column[c]
				} else if r == k {
					gram[r][c] = twist.Linear.Dot(columns[c].Linear) + twist.Angular.Dot(columns[c].Angular)
				}
			}
		}
	}
	determinant := 1.0
	for p := range size {
		if gram[p][p] <= 0 {
			return 0
		}
		determinant *= gram[p][p]
		for r := p + 1; r < size; r++ {
			for c := p + 1; c < size; c++ {
				gram[r][c] -= gram[r][p] * gram[p][c] / gram[p][p]
			}
		}
	}
	return math.Sqrt(determinant)
}
