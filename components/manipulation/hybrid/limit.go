package hybrid

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A limit is one end of a wrist joint's range. The limits bound the feasible yaws and flexes.
type limit struct {
	joint int
	angle
}

// equation says where the joint is on the limit: where a·b = c, for a vector a that is fixed in the
// upper arm and a vector b that is fixed in the hand.
func (l *limit) equation(hand *spatial.Rotation) (a, b spatial.Vec3, c float64) {
	switch l.joint {
	case Roll:
		return spatial.Vec3{X: -l.sin, Y: l.cos}, hand.Z, 0
	case WristFlex:
		return spatial.Vec3{Z: 1}, hand.Z, l.cos
	}
	return spatial.Vec3{Z: 1}, hand.X.Scale(l.sin).Add(hand.Y.Scale(l.cos)), 0
}

// yaws returns the two yaws that meet the equation, for a flex.
func (l *limit) yaws(hand *spatial.Rotation, flex angle) (roots [2]angle, ok bool) {
	a, b, c := l.equation(hand)
	a = spatial.Vec3{X: a.X*flex.cos - a.Z*flex.sin, Y: a.Y, Z: a.X*flex.sin + a.Z*flex.cos}
	return solveHarmonic(a.XY().Dot(b.XY()), a.XY().Cross(b.XY()), c-a.Z*b.Z)
}

// flexes returns the two flexes that meet the equation, for a yaw.
func (l *limit) flexes(hand *spatial.Rotation, yaw angle) (roots [2]angle, ok bool) {
	a, b, c := l.equation(hand)
	b = spatial.Vec3{X: b.X*yaw.cos + b.Y*yaw.sin, Y: b.Y*yaw.cos - b.X*yaw.sin, Z: b.Z}
	return solveHarmonic(a.X*b.X+a.Z*b.Z, a.X*b.Z-a.Z*b.X, c-a.Y*b.Y)
}

// solveHarmonic solves a cos x + b sin x = c. It gives only the roots' sines and cosines.
func solveHarmonic(a, b, c float64) (roots [2]angle, ok bool) {
	norm := a*a + b*b
	if !(norm > c*c) {
		return roots, false
	}
	h, k := math.Sqrt(norm-c*c), 1/norm
	return [2]angle{{sin: k * (b*c + a*h), cos: k * (a*c - b*h)}, {sin: k * (b*c - a*h), cos: k * (a*c + b*h)}}, true
}

// nearer returns the root that is nearer to an angle, with its value.
func nearer(roots [2]angle, to angle) angle {
	first, second := roots[0].plus(to.negated()), roots[1].plus(to.negated())
	if second.cos > first.cos {
		roots[0], first = roots[1], second
	}
	roots[0].value = to.value + atan2(first.sin, first.cos)
	return roots[0]
}
