package humanoid

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// An arm with a closed form has three joints at the shoulder, an elbow, and three at the wrist.
const (
	armJoints = 7
	elbow     = 3
	meeting   = 1e-7 // m within which axes count as meeting in a point
)

// An arm holds its geometry in the chest's frame, with all joints at 0.
type arm struct {
	span
	closed bool    // it has a closed form; otherwise only shoulder and length hold
	length float64 // from the shoulder to the hand, at most

	shoulder        spatial.Vec3
	upper, fore     spatial.Vec3 // from the shoulder to the elbow's axis, and from there to the wrist
	hinge           spatial.Vec3 // the elbow's axis
	straight, sense float64      // the elbow's angle when stretched, and the sign in which it bends
	mean, amplitude float64      // |shoulder to wrist|² = mean + amplitude · cos(elbow - straight)
	gimbals         [2]gimbal    // the shoulder and the wrist
	wristInHand     spatial.Vec3
	handAtZero      spatial.Rotation
	// The swivel is 0 where the elbow's axis is as at rest, carried along the shortest turn of the line
	// from shoulder to wrist. That is singular only opposite the line at rest: behind the back.
	restLine, restHinge spatial.Vec3
}

// A style picks one of the postures in which an arm holds its hand in the same place.
type style struct {
	swivel   float64    // of the elbow about the line from shoulder to wrist
	branches [2]float64 // ±1, for each gimbal
}

// measure finds the geometry, and whether there is a closed form.
func (a *arm) measure(b *Body, side int) {
	s := b.newSkeleton()
	s.frames[b.chest()] = spatial.Identity()
	s.place(make([]float64, len(b.Joints)), a.span)
	frames, hand := s.frames[a.first:a.end], s.at(b.hands[side])
	a.shoulder, a.length = frames[0].Position, b.hands[side].offset.Position.Norm()
	for _, g := range b.segments[a.first+1 : a.end] {
		a.length += g.origin.Position.Norm()
	}
	if len(frames) != armJoints {
		return
	}
	shoulder, shoulderMeets := a.gimbals[0].measure(frames[:elbow], b.soft, a.first)
	wrist, wristMeets := a.gimbals[1].measure(frames[elbow+1:], b.soft, a.first+elbow+1)
	a.hinge, a.upper, a.fore = frames[elbow].Rotation.Z, frames[elbow].Position.Sub(shoulder), wrist.Sub(frames[elbow].Position)
	a.amplitude = 2 * across(a.upper, a.hinge).Norm() * across(a.fore, a.hinge).Norm()
	if !shoulderMeets || !wristMeets || a.amplitude < meeting {
		return
	}
	a.mean = a.upper.Dot(a.upper) + a.fore.Dot(a.fore) + 2*a.upper.Dot(a.hinge)*a.fore.Dot(a.hinge)
	a.straight = angleAbout(a.hinge, a.fore, a.upper)
	a.sense = math.Copysign(1, b.rest[a.first+elbow]-a.straight)
	a.wristInHand, a.handAtZero = hand.Inverse().Apply(wrist), hand.Rotation
	a.closed, a.shoulder, a.length = true, shoulder, math.Sqrt(a.mean+a.amplitude)+a.wristInHand.Norm()
	a.restLine, a.restHinge = a.plane(b.rest)
}

// plane returns the direction from shoulder to wrist, and the elbow's axis across it.
func (a *arm) plane(q []float64) (line, hinge spatial.Vec3) {
	turn := spatial.NoRotation()
	for i, axis := range a.gimbals[0].axes {
		turn = turn.Mul(spatial.AxisAngle(axis, q[a.first+i]))
	}
	line = a.upper.Add(spatial.AxisAngle(a.hinge, q[a.first+elbow]).Apply(a.fore)).Unit()
	return turn.Apply(line), turn.Apply(across(a.hinge, line).Unit())
}

// unswivelled is the elbow's axis at a swivel of 0.
func (a *arm) unswivelled(line spatial.Vec3) spatial.Vec3 {
	const behind = 1e-9
	along := 1 + a.restLine.Dot(line)
	if along < behind {
		return across(a.restHinge, line).Unit()
	}
	return a.restHinge.Sub(a.restLine.Add(line).Scale(a.restHinge.Dot(line) / along))
}

func (a *arm) styleOf(q []float64) style {
	line, hinge := a.plane(q)
	return style{
		angleAbout(line, a.unswivelled(line), hinge),
		[2]float64{a.gimbals[0].branch(q[a.first+1]), a.gimbals[1].branch(q[a.first+elbow+2])},
	}
}

// solve sets the arm's joints for a hand on the floor's frame, whatever their limits, and reports
// whether it gets there. If not it points the arm that way.
func (a *arm) solve(q []float64, chest, hand *spatial.Pose, st style) (reached bool) {
	toWrist := unrotate(&chest.Rotation, rotate(&hand.Rotation, a.wristInHand).Add(hand.Position).Sub(chest.Position)).Sub(a.shoulder)
	bend, sin, cos, reached := arccos((toWrist.Dot(toWrist)-a.mean)/a.amplitude, a.sense)
	q[a.first+elbow] = a.straight + bend
	sin, cos = addAngle(sin, cos, a.straight)

	// The shoulder turns the bent arm's own line and hinge onto those wanted.
	var own, wanted spatial.Rotation
	own.X = a.upper.Add(turned(a.fore, a.hinge, sin, cos)).Unit()
	own.Y = across(a.hinge, own.X).Unit()
	own.Z = own.X.Cross(own.Y)
	wanted.X = toWrist.Unit()
	swivelSin, swivelCos := math.Sincos(st.swivel)
	wanted.Y = turned(a.unswivelled(wanted.X), wanted.X, swivelSin, swivelCos)
	wanted.Z = wanted.X.Cross(wanted.Y)
	byShoulder := func(v spatial.Vec3) spatial.Vec3 { return rotate(&wanted, unrotate(&own, v)) }
	// The wrist makes up the rest of the hand's rotation.
	byWrist := func(v spatial.Vec3) spatial.Vec3 {
		v = unrotate(&chest.Rotation, rotate(&hand.Rotation, unrotate(&a.handAtZero, v)))
		return turned(rotate(&own, unrotate(&wanted, v)), a.hinge, -sin, cos)
	}
	shoulder, wrist := &a.gimbals[0], &a.gimbals[1]
	shoulderTurns := shoulder.solve(q[a.first:], byShoulder(shoulder.axes[2]), byShoulder(shoulder.side), st.branches[0])
	wristTurns := wrist.solve(q[a.first+elbow+1:], byWrist(wrist.axes[2]), byWrist(wrist.side), st.branches[1])
	return reached && shoulderTurns && wristTurns
}

// A gimbal is three joints whose axes meet. The first axis and the turned third have the scalar
// product mean + amplitude · cos(second angle - phase).
type gimbal struct {
	axes                   [3]spatial.Vec3
	side                   spatial.Vec3 // across the third
	middle                 [3]float64   // of each joint's range
	mean, amplitude, phase float64
}

// measure returns the point in which the axes meet, if they do.
func (g *gimbal) measure(frames []spatial.Pose, l limits, first int) (point spatial.Vec3, meet bool) {
	for i := range g.axes {
		g.axes[i], g.middle[i] = frames[i].Rotation.Z, (l.lower[first+i]+l.upper[first+i])/2
	}
	one, two, three := g.axes[0], g.axes[1], g.axes[2]
	g.side, g.phase = frames[2].Rotation.X, angleAbout(two, three, one)
	g.mean, g.amplitude = one.Dot(two)*three.Dot(two), across(one, two).Norm()*across(three, two).Norm()
	const parallel = 0.1
	if g.amplitude < parallel {
		return point, false
	}
	normal := across(one, two)
	point = frames[0].Position.Add(one.Scale(frames[1].Position.Sub(frames[0].Position).Dot(normal) / one.Dot(normal)))
	return point, across(point.Sub(frames[1].Position), two).Norm() < meeting && across(point.Sub(frames[2].Position), three).Norm() < meeting
}

func (g *gimbal) branch(second float64) float64 { return math.Copysign(1, math.Sin(second-g.phase)) }

// solve finds the three angles of the rotation that takes the third axis and its side to those given.
// Where the outer axes line up, the first joint stays as it is.
func (g *gimbal) solve(q []float64, third, side spatial.Vec3, branch float64) (reached bool) {
	const linedUp = 1e-7
	one, two := g.axes[0], g.axes[1]
	second, sin2, cos2, reached := arccos((one.Dot(third)-g.mean)/g.amplitude, branch)
	sin2, cos2 = addAngle(sin2, cos2, g.phase)
	from := across(turned(g.axes[2], two, sin2, cos2), one)
	sin1, cos1 := one.Dot(from.Cross(third)), from.Dot(third)
	if length := math.Sqrt(sin1*sin1 + cos1*cos1); length > linedUp*linedUp {
		q[0], sin1, cos1 = math.Atan2(sin1, cos1), sin1/length, cos1/length
	} else {
		sin1, cos1 = math.Sincos(q[0])
	}
	side = turned(turned(side, one, -sin1, cos1), two, -sin2, cos2)
	q[1], q[2] = g.phase+second, math.Atan2(g.axes[2].Dot(g.side.Cross(side)), g.side.Dot(side))
	for i, middle := range &g.middle {
		if math.Abs(q[i]-middle) > math.Pi {
			q[i] = middle + spatial.Wrap(q[i]-middle)
		}
	}
	return reached
}

// arccos returns the angle of a sign whose cosine is nearest to x, and whether it is x.
func arccos(x, sign float64) (angle, sin, cos float64, exact bool) {
	const rounding = 1e-12
	if exact = math.Abs(x) <= 1+rounding; math.Abs(x) > 1 {
		x = math.Copysign(1, x)
	}
	sin = sign * math.Sqrt((1-x)*(1+x))
	return math.Atan2(sin, x), sin, x, exact
}

func addAngle(sin, cos, angle float64) (sinSum, cosSum float64) {
	s, c := math.Sincos(angle)
	return sin*c + cos*s, cos*c - sin*s
}

// across is the part of v that is square to a unit axis.
func across(v, axis spatial.Vec3) spatial.Vec3 { return v.Sub(axis.Scale(v.Dot(axis))) }

// turned is v turned about a unit axis.
func turned(v, axis spatial.Vec3, sin, cos float64) spatial.Vec3 {
	return v.Scale(cos).Add(axis.Cross(v).Scale(sin)).Add(axis.Scale(axis.Dot(v) * (1 - cos)))
}

// angleAbout is the angle about a unit axis that turns one vector toward another.
func angleAbout(axis, from, to spatial.Vec3) float64 {
	from = across(from, axis)
	return math.Atan2(axis.Dot(from.Cross(to)), from.Dot(to))
}
