package koboker

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// slack is how far, in metres, a goal may lie beyond the edge of the workspace and still be met
	// there. A stretched arm's pose, rounded, falls on either side.
	slack = 5e-7
	// onEdge is the distance from that edge within which the two elbows count as one.
	onEdge = 1e-13
	// aligned is the sine below which two joints' axes count as one line.
	aligned = 1e-9
)

// Solutions appends every posture that puts the hand at a pose: eight in general, four where the two
// places for the elbow coincide, and none if the pose is out of reach or not finite. With room for
// eight it does not allocate.
//
// Each angle is within π of near's. Where two axes line up, so that only the sum of their angles
// counts, one solution keeps the first of them as near has it.
func (a Arm) Solutions(into []Angles, hand spatial.Pose, near Angles) []Angles {
	n, o := a.asRight(hand.Rotation.X), a.asRight(hand.Rotation.Y)
	w := wrist(a.asRight(hand.Position), n)
	// The forearm's direction f lies in the plane of n and o, and the triangle of the arm gives w·f = k.
	// The forearm is the longer link, so k > 0, and a w that is perpendicular to that plane is out of reach.
	wn, wo := w.Dot(n), w.Dot(o)
	inPlane, k := math.Sqrt(wn*wn+wo*wo), (w.Dot(w)+d5*d5-d3*d3)/(2*d5)
	if !(inPlane-k >= -slack) {
		return into
	}
	cos, sin := 1.0, 0.0 // of the angle in the plane from w to f
	if inPlane-k > onEdge {
		cos, sin = k/inPlane, math.Sqrt((inPlane-k)*(inPlane+k))/inPlane
	}
	for _, side := range [2]float64{sin, -sin} {
		fn, fo := (cos*wn+side*wo)/inPlane, (cos*wo-side*wn)/inPlane
		q := throughElbow(w, n.Scale(fn).Add(o.Scale(fo)), n.Cross(o), a.mirror(near))
		q[5] = math.Atan2(-fn, -fo)
		// Half turns of the joints on either side of a hinge reverse it, and leave the links in place.
		for range 2 {
			reversed := Angles{q[0], q[1], q[2] + math.Pi, -q[3], q[4] + math.Pi, q[5]}
			into = append(into, a.finish(q, &near), a.finish(reversed, &near))
			q[0], q[1], q[2] = q[0]+math.Pi, -q[1], q[2]+math.Pi
		}
		if sin == 0 {
			break
		}
	}
	return into
}

// throughElbow returns θ1 to θ5 for the wrist w, the forearm's direction f, and the axis of θ6.
func throughElbow(w, f, axis spatial.Vec3, near Angles) (q Angles) {
	u := w.Sub(f.Scale(d5)).Unit()
	var s1, c1, s2, s3, c3, s4 float64
	q[0], s1, c1, s2 = polar(-u.Y, -u.Z, near[0])
	q[1] = math.Atan2(s2, u.X)
	upper := upperArm(s1, c1, s2, u.X)
	c4 := upper.Z.Dot(f)
	q[2], s3, c3, s4 = polar(upper.X.Dot(f), upper.Y.Dot(f), near[2])
	q[3] = math.Atan2(s4, c4)
	fore := forearm(upper, s3, c3, s4, c4)
	q[4] = math.Atan2(-fore.X.Dot(axis), fore.Y.Dot(axis))
	return q
}

// polar returns the angle and length of a vector. One too short to have an angle gets the fallback.
func polar(x, y, fallback float64) (angle, sin, cos, length float64) {
	if length = math.Sqrt(x*x + y*y); length < aligned {
		sin, cos = math.Sincos(fallback)
		return fallback, sin, cos, 0
	}
	return math.Atan2(y, x), y / length, x / length, length
}
