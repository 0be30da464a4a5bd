package humanoid

import (
	"iter"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const stepIterations = 12

// A route leads from one posture to another, a control step at a time. The hands, the centre of
// mass, the hips, the chest and the elbows' swivel are interpolated; the joints follow.
type route struct {
	*wholeBody
	from, to keyframe
	turns    [4]turn // of the hands, the hips and the swing foot
	task     task

	q, before []float64 // at this step and the last
	share     float64
}

type keyframe struct {
	joints []float64
	hands  [2]spatial.Pose
	stance
	styles [2]style
}

// A turn takes one rotation to another about a fixed axis.
type turn struct {
	from  spatial.Rotation
	axis  spatial.Vec3
	angle float64
}

func newTurn(from, to spatial.Rotation) turn {
	v := from.To(to)
	return turn{from, v.Unit(), v.Norm()}
}

func (t *turn) at(share float64) spatial.Rotation {
	const none = 1e-12
	if t.angle < none {
		return t.from
	}
	sin, cos := math.Sincos(share * t.angle)
	x, y := turned(t.from.X, t.axis, sin, cos), turned(t.from.Y, t.axis, sin, cos)
	return spatial.Rotation{X: x, Y: y, Z: x.Cross(y)}
}

func (p *Planner) newRoute(from, to []float64) *route {
	r := &route{wholeBody: p.solver, from: p.keyframe(from), to: p.keyframe(to), q: slices.Clone(from), before: slices.Clone(from)}
	r.turns = [...]turn{
		newTurn(r.from.hands[0].Rotation, r.to.hands[0].Rotation), newTurn(r.from.hands[1].Rotation, r.to.hands[1].Rotation),
		newTurn(r.from.hips, r.to.hips), newTurn(r.from.swing.Rotation, r.to.swing.Rotation),
	}
	r.task = task{anyHeight: true, limits: r.hard, mobility: make([]float64, len(from)), iterations: stepIterations}
	for side := range r.to.styles {
		from, to := r.from.styles[side].swivel, &r.to.styles[side].swivel
		*to = from + spatial.Wrap(*to-from)
	}
	return r
}

func (p *Planner) keyframe(q []float64) keyframe {
	s := p.solver
	posture := s.posture(q)
	k := keyframe{joints: q, hands: posture.Hands.both(), stance: stance{posture.CenterOfMass, s.at(s.hips).Rotation, s.at(s.swing)}}
	if s.closedForm() {
		k.styles = [2]style{s.arms[0].styleOf(q), s.arms[1].styleOf(q)}
	}
	return k
}

// seconds is the time of the route at the configured speed.
func (r *route) seconds() float64 {
	distance := r.from.center.Distance(r.to.center)
	for side, hand := range r.from.hands {
		distance = max(distance, hand.Position.Distance(r.to.hands[side].Position))
	}
	seconds := max(shortestMove, distance/r.speed)
	for j, x := range r.from.joints {
		seconds = max(seconds, math.Abs(r.to.joints[j]-x)/jointSpeed)
	}
	return seconds
}

// shares yields how far along the route each step is, ending at 1. The profile has least jerk, since
// the paper's even speed would start with a jolt. Its clock runs slower while the centre of mass is
// near the support polygon's edge.
func (r *route) shares(seconds float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for phase, share := 0.0, 0.0; phase < 1; {
			room := r.Support.Margin(r.from.center.Lerp(r.to.center, share).XY()) - r.margin
			zone := min(slowZone, r.Support.Margin(r.Support.Center)-r.margin)
			pace := slowestPace + (1-slowestPace)*ease(room/zone)
			phase += pace * Period.Seconds() / seconds
			if share = ease(phase); !yield(share) {
				return
			}
		}
	}
}

// ease rises from 0 to 1 as x does, without speed or acceleration at either end.
func ease(x float64) float64 {
	x = max(0, min(1, x))
	return x * x * x * (10 + x*(6*x-15))
}

func (r *route) rewind() {
	copy(r.q, r.from.joints)
	copy(r.before, r.q)
	r.share = 0
}

// aim sets the task to a share of the way.
func (r *route) aim(share float64) {
	t := &r.task
	for side := range t.hands {
		t.hands[side] = spatial.Pose{Position: r.from.hands[side].Position.Lerp(r.to.hands[side].Position, share), Rotation: r.turns[side].at(share)}
	}
	t.center, t.hips = r.from.center.Lerp(r.to.center, share), r.turns[2].at(share)
	t.swing = spatial.Pose{Position: r.from.swing.Position.Lerp(r.to.swing.Position, share), Rotation: r.turns[3].at(share)}
}

// coast moves some joints on at their last speed, which is a good start for a solver.
func (r *route) coast(joints span) {
	for j := joints.first; j < joints.end; j++ {
		r.q[j], r.before[j] = 2*r.q[j]-r.before[j], r.q[j]
	}
}

// step moves q to a share of the way, and reports whether it gets there within the limits.
func (r *route) step(way Way, share float64) bool {
	r.aim(share)
	if way == Separated {
		return r.stepSeparately(share) && r.hard.hold(r.q)
	}
	for j, from := range r.from.joints {
		lower, upper := r.Joints[j].Range()
		if travel := r.to.joints[j] - from; way == Curved {
			r.q[j] = from + share*travel
		} else if travel > 0 {
			r.q[j] += (share - r.share) * travel * freedom(upper-r.q[j])
		} else {
			r.q[j] += (share - r.share) * travel * freedom(r.q[j]-lower)
		}
		r.task.mobility[j] = freedom(min(r.q[j]-lower, upper-r.q[j]))
	}
	r.hard.clamp(r.q)
	if r.share, r.task.blocks = share, balanced; way == WholeBody {
		r.task.blocks |= handPoses
	}
	return r.solve(r.q, &r.task)
}

// freedom falls from 1 to 0 as a joint nears a limit, so that it eases in. Striking the limit would
// jolt the ZMP at any speed.
func freedom(room float64) float64 {
	room = max(0, room)
	return room * room / (room*room + comfort*comfort)
}

// stepSeparately is the paper's control step. The legs balance the arms of the step before.
func (r *route) stepSeparately(share float64) bool {
	r.coast(span{0, lowerBody})
	for j := r.waist.first; j < r.waist.end; j++ {
		r.q[j] = r.from.joints[j] + share*(r.to.joints[j]-r.from.joints[j])
	}
	if !r.solveLegs(r.q, r.task.stance) {
		return false
	}
	r.place(r.q, r.waist)
	for side := range r.arms {
		style := r.from.styles[side]
		style.swivel += share * (r.to.styles[side].swivel - style.swivel)
		if !r.arms[side].solve(r.q, &r.frames[r.chest()], &r.task.hands[side], style) {
			return false
		}
	}
	return true
}
