package humanoid

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	gravity      = 9.81
	freeJoints   = 6   // x, y, z, yaw, pitch and roll of the root link
	usableSpeed  = 0.9 // of a joint's greatest, so that it can catch up
	unknownSpeed = 2.0 // rad/s for a joint whose model states none
	leastLoad    = 0.5 // of its weight, with which the robot always presses on the floor
)

// check fills in the ZMP of all samples but the first, with the robot still after the last, and
// returns how many times longer the motion must take. Up to 1 it is safe as it is.
func (p *Planner) check(samples []Sample) (slower float64) {
	b, dt, n := p.body, Period.Seconds(), freeJoints+len(p.body.Joints)
	q, qd, qdd, tau := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i := 1; i < len(samples); i++ {
		before, now, after := &samples[i-1], &samples[i], &samples[min(i+1, len(samples)-1)]
		// The free joints start from the root's present pose, so that they are never singular.
		toRoot := now.root.Inverse()
		back, ahead := coordinates(toRoot.Mul(before.root)), coordinates(toRoot.Mul(after.root))
		for j := range freeJoints {
			qd[j], qdd[j] = (ahead[j]-back[j])/(2*dt), (ahead[j]+back[j])/(dt*dt)
		}
		for j, x := range now.Joints {
			last, next := before.Joints[j], after.Joints[j]
			q[freeJoints+j], qd[freeJoints+j], qdd[freeJoints+j] = x, (next-last)/(2*dt), (next-2*x+last)/(dt*dt)
			slower = max(slower, math.Abs(x-last)/dt/(usableSpeed*cmp.Or(b.Joints[j].MaxSpeed, unknownSpeed)))
		}
		p.dynamics.Gravity = toRoot.Rotation.Apply(spatial.Vec3{Z: -gravity})
		p.dynamics.Torques(q, qd, qdd, tau)
		force := now.root.Rotation.Apply(spatial.Vec3{X: tau[0], Y: tau[1], Z: tau[2]})
		moment := now.root.Rotation.Apply(spatial.Vec3{X: tau[5], Y: tau[4], Z: tau[3]}).Add(now.root.Position.Cross(force))
		load := max(force.Z, leastLoad*b.mass*gravity)
		now.ZMP = spatial.Vec2{X: -moment.Y / load, Y: moment.X / load}
		// What the motion adds to the weight falls with the square of its time.
		lightened := (1 - force.Z/(b.mass*gravity)) / (1 - leastLoad)
		slower = max(slower, math.Sqrt(max(lightened, b.sway(now.CenterOfMass.XY(), now.ZMP))))
	}
	if math.IsNaN(slower) {
		return math.Inf(1)
	}
	return slower
}

// sway is the share that the ZMP has used of the room between the centre of mass and the margin.
func (b *Body) sway(center, zmp spatial.Vec2) float64 {
	if b.Support.Margin(center) <= b.margin {
		return math.Inf(1)
	}
	used := func(center, offset, half float64) float64 {
		return math.Abs(offset) / (half - b.margin - center*math.Copysign(1, offset))
	}
	c, offset := center.Sub(b.Support.Center), zmp.Sub(center)
	return max(used(c.X, offset.X, b.Support.Half.X), used(c.Y, offset.Y, b.Support.Half.Y))
}

// coordinates are the positions of the free joints that give a pose near the identity.
func coordinates(pose spatial.Pose) [freeJoints]float64 {
	v, r := pose.Position, &pose.Rotation
	return [...]float64{v.X, v.Y, v.Z, math.Atan2(r.X.Y, r.X.X), -math.Asin(r.X.Z), math.Atan2(r.Y.Z, r.Z.Z)}
}

// Brake returns a motion that leaves another after a sample, and comes to rest on its path as soon as
// the balance allows: at worst at the next target. Its first sample is that one. Stopping dead
// instead would throw the ZMP off the soles.
func (p *Planner) Brake(m *Motion, sample int) *Motion {
	const quickest = 200 * time.Millisecond
	end := len(m.Samples) - 1
	if next := slices.IndexFunc(m.Moves, func(move Move) bool { return move.End >= sample }); next >= 0 {
		end = m.Moves[next].End
	}
	q, still := make([]float64, len(p.body.Joints)), sample == 0 || slices.Equal(m.Samples[sample-1].Joints, m.Samples[sample].Joints)
	if still {
		end = sample
	}
	for steps := int(quickest / Period); sample+steps/2 < end; steps += steps / 2 {
		samples, place := slices.Clone(m.Samples[sample-1:sample+1]), float64(sample)
		for step := range steps {
			place += 1 - ease((float64(step)+0.5)/float64(steps))
			m.interpolate(place, q)
			p.body.hard.clamp(q)
			samples = append(samples, p.sample(q))
		}
		if p.check(samples) <= 1 {
			return &Motion{Samples: samples[1:]}
		}
	}
	return &Motion{Samples: m.Samples[sample : end+1]}
}

// interpolate sets q to the joints between samples, on the cubic through the nearest four.
func (m *Motion) interpolate(place float64, q []float64) {
	i := int(place)
	x := place - float64(i)
	clear(q)
	for k, weight := range [...]float64{-x * (x - 1) * (x - 2) / 6, (x + 1) * (x - 1) * (x - 2) / 2, -(x + 1) * x * (x - 2) / 2, (x + 1) * x * (x - 1) / 6} {
		for j, position := range m.Samples[min(i-1+k, len(m.Samples)-1)].Joints {
			q[j] += weight * position
		}
	}
}
