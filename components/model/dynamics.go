package model

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Dynamics computes joint torques by the recursive Newton-Euler method, for a fixed base, without
// friction or rotor inertia. It holds scratch space, so each goroutine needs its own.
type Dynamics struct {
	Gravity spatial.Vec3 // in base axes; 9.81 m/s² down z unless changed
	bodies  []body       // the base first
}

// A body is the links that move as one behind a joint, in a frame whose z is the joint's axis.
type body struct {
	parent     int
	index      int // of q
	multiplier float64
	prismatic  bool
	origin     spatial.Pose // in the parent, where q is 0
	mass       float64
	moment     spatial.Vec3 // the mass times its centre
	tensor     Tensor       // about the origin

	x, y, position               spatial.Vec3 // in the parent
	spin, spinRate, acceleration spatial.Vec3 // in its own axes
	force, torque                spatial.Vec3 // that its parent exerts, in its own axes
}

// Dynamics returns the dynamics of all links, with mimic joints following their leaders.
func (t *Tree) Dynamics() *Dynamics { return t.dynamics(t.drives) }

// Dynamics returns the dynamics of all links, with every joint that is not between base and tip
// held at 0, even if it mimics one that is. The chain's Tree gives those in which it follows.
func (c *Chain) Dynamics() *Dynamics {
	drives := slices.Repeat([]Drive{{Index: -1}}, len(c.tree.drives))
	for _, link := range c.path {
		owner, _ := c.tree.owner(link)
		drives[owner] = c.tree.drives[owner]
	}
	return c.tree.dynamics(drives)
}

func (t *Tree) dynamics(drives []Drive) *Dynamics {
	d := &Dynamics{Gravity: spatial.Vec3{Z: -9.81}, bodies: make([]body, 1)}
	bodyOf, inBody := make([]int, len(drives)), make([]spatial.Pose, len(drives))
	inBody[t.base] = spatial.Identity()
	for _, i := range t.order[1:] {
		before, after, drive, kind := t.split(i, drives)
		bodyOf[i], inBody[i] = bodyOf[t.from[i]], inBody[t.from[i]].Mul(before)
		if kind != Fixed {
			d.bodies = append(d.bodies, body{
				parent: bodyOf[i], index: drive.Index, multiplier: drive.Multiplier, prismatic: kind == Prismatic, origin: inBody[i],
			})
			bodyOf[i], inBody[i] = len(d.bodies)-1, spatial.Identity()
		}
		inBody[i] = inBody[i].Mul(after)
		b, inertia := &d.bodies[bodyOf[i]], t.model.Links[i].Inertia.in(inBody[i])
		b.mass, b.moment, b.tensor = b.mass+inertia.Mass, b.moment.Add(inertia.Center.Scale(inertia.Mass)), b.tensor.add(inertia.aboutOrigin())
	}
	return d
}

// Torques fills in tau with the torques, or forces, that give the joints accelerations qdd at
// positions q and speeds qd. It does not allocate.
func (d *Dynamics) Torques(q, qd, qdd, tau []float64) {
	bodies := d.bodies
	bodies[0].acceleration = d.Gravity.Scale(-1)
	for i := 1; i < len(bodies); i++ {
		b := &bodies[i]
		parent := &bodies[b.parent]
		position, speed, rate := b.multiplier*q[b.index], b.multiplier*qd[b.index], b.multiplier*qdd[b.index]
		x, y, z, p := b.origin.Rotation.X, b.origin.Rotation.Y, b.origin.Rotation.Z, b.origin.Position
		if b.prismatic {
			p = p.Add(z.Scale(position))
		} else {
			sin, cos := sincos(position)
			x, y = turn(x, y, sin, cos)
		}
		b.x, b.y, b.position = x, y, p
		w, dw := parent.spin, parent.spinRate
		a := parent.acceleration.Add(dw.Cross(p)).Add(w.Cross(w.Cross(p)))
		a = spatial.Vec3{X: x.Dot(a), Y: y.Dot(a), Z: z.Dot(a)}
		w = spatial.Vec3{X: x.Dot(w), Y: y.Dot(w), Z: z.Dot(w)}
		dw = spatial.Vec3{X: x.Dot(dw), Y: y.Dot(dw), Z: z.Dot(dw)}
		if b.prismatic {
			a = a.Add(spatial.Vec3{X: 2 * w.Y * speed, Y: -2 * w.X * speed, Z: rate})
		} else {
			dw = dw.Add(spatial.Vec3{X: w.Y * speed, Y: -w.X * speed, Z: rate})
			w.Z += speed
		}
		b.spin, b.spinRate, b.acceleration = w, dw, a
		b.force = a.Scale(b.mass).Add(dw.Cross(b.moment)).Add(w.Cross(w.Cross(b.moment)))
		b.torque = b.tensor.apply(dw).Add(w.Cross(b.tensor.apply(w))).Add(b.moment.Cross(a))
	}
	clear(tau)
	for i := len(bodies) - 1; i > 0; i-- {
		b := &bodies[i]
		f, n := b.force, b.torque
		if b.prismatic {
			tau[b.index] += b.multiplier * f.Z
		} else {
			tau[b.index] += b.multiplier * n.Z
		}
		if b.parent > 0 {
			parent, z := &bodies[b.parent], b.origin.Rotation.Z
			f = b.x.Scale(f.X).Add(b.y.Scale(f.Y)).Add(z.Scale(f.Z))
			n = b.x.Scale(n.X).Add(b.y.Scale(n.Y)).Add(z.Scale(n.Z))
			parent.force, parent.torque = parent.force.Add(f), parent.torque.Add(n).Add(b.position.Cross(f))
		}
	}
}
