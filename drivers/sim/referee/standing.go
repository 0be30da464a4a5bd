package referee

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// The most that a standing humanoid's right foot may slip, in metres and radians.
const footSlip, footTwist = 1e-3, 5e-3

// Standing judges a humanoid on both feet from its joints alone. Its zero-moment point (ZMP) comes
// from the change in all links' momentum, which is not how the planner finds it.
type Standing struct {
	Tree      *model.Tree  // from the left foot
	LeftFoot  spatial.Pose // on the floor
	RightFoot int          // the link
	Soles     spatial.Prism
	Period    time.Duration // between calls of Observe

	// The worst so far: the right foot's shift and turn, the least distance of the ZMP inside the soles'
	// outline, the most by which a joint passed a limit, and the greatest share of a joint's top speed.
	Slip, Twist, Margin, Excess, Speed float64
	// CenterOfMass is the latest, and ZMP is for the step before.
	CenterOfMass spatial.Vec3
	ZMP          spatial.Vec2

	joints          []float64
	poses, before   []spatial.Pose
	place           spatial.Pose // of the right foot
	linear, angular spatial.Vec3 // momentum over the last period
}

// Observe takes the joints' next positions. The robot stood still before the first.
func (s *Standing) Observe(joints []float64) {
	const gravity = 9.81
	dt := s.Period.Seconds()
	s.before, s.poses = s.poses, s.Tree.Poses(joints, s.before)
	for i := range s.poses {
		s.poses[i] = s.LeftFoot.Mul(s.poses[i])
	}
	if s.joints == nil {
		s.joints, s.before, s.place, s.Margin = slices.Clone(joints), slices.Clone(s.poses), s.poses[s.RightFoot], math.Inf(1)
		s.CenterOfMass, _ = s.Tree.CenterOfMass(s.poses)
	}
	foot := s.poses[s.RightFoot]
	s.Slip, s.Twist = max(s.Slip, foot.Position.Distance(s.place.Position)), max(s.Twist, foot.Rotation.To(s.place.Rotation).Norm())
	for j, x := range joints {
		joint := &s.Tree.Joints[j]
		if s.Excess = max(s.Excess, math.Abs(x-joint.Limit(x))); joint.MaxSpeed > 0 {
			s.Speed = max(s.Speed, math.Abs(x-s.joints[j])/dt/joint.MaxSpeed)
		}
	}
	copy(s.joints, joints)

	linear, angular := s.momentum(dt)
	center, mass := s.Tree.CenterOfMass(s.poses)
	support := spatial.Vec3{Z: mass * gravity}
	force := linear.Sub(s.linear).Scale(1 / dt).Add(support)
	moment := angular.Sub(s.angular).Scale(1 / dt).Add(s.CenterOfMass.Cross(support))
	s.linear, s.angular, s.CenterOfMass = linear, angular, center
	s.ZMP = spatial.Vec2{X: -moment.Y / force.Z, Y: moment.X / force.Z}
	if s.Margin = min(s.Margin, -s.Soles.FloorDistance(s.ZMP)); force.Z <= 0 {
		s.Margin = min(s.Margin, 0) // it has left the floor
	}
}

// momentum is that of all links between the last two postures, about the floor's origin.
func (s *Standing) momentum(dt float64) (linear, angular spatial.Vec3) {
	for i := range s.poses {
		inertia, before, now := &s.Tree.Model().Links[i].Inertia, &s.before[i], &s.poses[i]
		if inertia.Mass == 0 {
			continue
		}
		from, to := before.Apply(inertia.Center), now.Apply(inertia.Center)
		own := to.Sub(from).Scale(inertia.Mass / dt)
		w, t := now.Rotation.Inverse().Apply(before.Rotation.To(now.Rotation)).Scale(1/dt), inertia.Tensor
		spin := spatial.Vec3{X: t.XX*w.X + t.XY*w.Y + t.XZ*w.Z, Y: t.XY*w.X + t.YY*w.Y + t.YZ*w.Z, Z: t.XZ*w.X + t.YZ*w.Y + t.ZZ*w.Z}
		linear, angular = linear.Add(own), angular.Add(from.Lerp(to, 0.5).Cross(own)).Add(now.Rotation.Apply(spin))
	}
	return linear, angular
}

// Pose is a link's latest pose on the floor.
func (s *Standing) Pose(link int) spatial.Pose { return s.poses[link] }

// Foul names what has gone wrong so far, or is "".
func (s *Standing) Foul() string {
	const rounding = 1e-9
	switch {
	case !(s.Margin > 0):
		return fmt.Sprintf("the ZMP left the soles by %.1f mm", -1000*s.Margin)
	case s.Slip > footSlip || s.Twist > footTwist:
		return fmt.Sprintf("the right foot slipped by %.1f mm and %.3f rad", 1000*s.Slip, s.Twist)
	case s.Excess > 0:
		return fmt.Sprintf("a joint passed its limit by %.2g rad", s.Excess)
	case s.Speed > 1+rounding:
		return fmt.Sprintf("a joint ran at %.2f times its top speed", s.Speed)
	}
	return ""
}
