// Package koboker is the kinematics of the two six-joint arms for floor tasks of Bae and Jung,
// "Manipulability and Kinematic Analysis of a Home Service Robot Aimed for Floor Tasks".
//
// Poses are those of the hand in the frame of the paper's D-H table, in metres. Its origin is midway
// between the shoulders, with x to the right, y ahead and z up. The hand points along its own x, which
// the paper calls n. docs/floor-arms.md lists the corrections to the paper's equations.
package koboker

import (
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// The lengths of the paper's Table 1.
const (
	d1 = 0.264 // from the middle to a shoulder
	d3 = 0.420 // the upper arm
	d5 = 0.426 // the forearm
	a6 = 0.060 // the hand
)

const quarter = math.Pi / 2

// An Arm is Right or Left.
type Arm int

// The arms.
const (
	Right Arm = iota
	Left
)

// Angles are the table's absolute angles θ1 to θ6. The paper gives them no limits.
type Angles [6]float64

// String returns the arm's name as a robot: "koboker-right" or "koboker-left".
func (a Arm) String() string {
	if a == Left {
		return "koboker-left"
	}
	return "koboker-right"
}

// Named returns the arm whose String is name.
func Named(name string) (arm Arm, ok bool) {
	if name == Left.String() {
		return Left, true
	}
	return Right, name == Right.String()
}

// Home is the posture in which the arm hangs straight down.
func (a Arm) Home() Angles {
	if a == Left {
		return Angles{-quarter, -quarter, -quarter, 0, 0, -quarter}
	}
	return Angles{quarter, quarter, -quarter, 0, 0, -quarter}
}

// Chain returns the arm's D-H table as a chain, for forward kinematics and Jacobians.
func (a Arm) Chain() *model.Chain {
	twist := quarter
	if a == Left {
		twist = -quarter
	}
	m, _ := model.FromDH(a.String(), model.Standard, []model.DHRow{ // the table is valid
		{Name: "theta0", Theta: quarter, Alpha: twist},
		{Name: "theta1", Type: model.Revolute, Alpha: twist, D: d1},
		{Name: "theta2", Type: model.Revolute, Alpha: -twist},
		{Name: "theta3", Type: model.Revolute, Alpha: -twist, D: d3},
		{Name: "theta4", Type: model.Revolute, Alpha: twist},
		{Name: "theta5", Type: model.Revolute, Alpha: -quarter, D: d5},
		{Name: "theta6", Type: model.Revolute, A: a6},
	})
	chain, _ := m.Chain("link0", "link7")
	return chain
}

// Manipulability returns Yoshikawa's measure for either arm, |det J| = d3² d5 |S2| S4² |C5|. Its
// factors are the singularities: the upper arm along the shoulders' axis, the elbow straight or
// folded, and the wrist's axis in the plane of the arm.
func (q Angles) Manipulability() float64 {
	s4 := math.Sin(q[3])
	return d3 * d3 * d5 * s4 * s4 * math.Abs(math.Sin(q[1])*math.Cos(q[4]))
}

func (q Angles) squaredDistance(to Angles) (sum float64) {
	for i := range q {
		sum += (q[i] - to[i]) * (q[i] - to[i])
	}
	return sum
}

// Nearest returns the solution that is nearest to a posture. There must be one.
func Nearest(solutions []Angles, near Angles) Angles {
	best := solutions[0]
	for _, q := range solutions[1:] {
		if q.squaredDistance(near) < best.squaredDistance(near) {
			best = q
		}
	}
	return best
}

// MostManipulable returns the solution of the greatest manipulability. There must be one. Those with
// the elbow in the same place tie, and of them it takes the nearest to a posture.
func MostManipulable(solutions []Angles, near Angles) Angles {
	const tie = 1e-12
	best, most := solutions[0], solutions[0].Manipulability()
	for _, q := range solutions[1:] {
		if w := q.Manipulability(); w > most+tie || w > most-tie && q.squaredDistance(near) < best.squaredDistance(near) {
			best, most = q, w
		}
	}
	return best
}

// asRight mirrors a vector of the left arm's problem into the right arm's.
func (a Arm) asRight(v spatial.Vec3) spatial.Vec3 {
	if a == Left {
		v.X = -v.X
	}
	return v
}

// mirror turns this arm's angles into those of the right arm's problem, and back.
func (a Arm) mirror(q Angles) Angles {
	if a == Left {
		return Angles{-q[0], -q[1], -q[2], -q[3], -q[4], q[5]}
	}
	return q
}

// finish turns a solution of the right arm's problem into this arm's, each angle within π of near's.
func (a Arm) finish(q Angles, near *Angles) Angles {
	q = a.mirror(q)
	for i := range q {
		q[i] -= 2 * math.Pi * math.RoundToEven((q[i]-near[i])/(2*math.Pi))
	}
	return q
}

// wrist returns the wrist as seen from the shoulder in the right arm's problem: the paper's eq 1.
func wrist(hand, n spatial.Vec3) spatial.Vec3 {
	return hand.Sub(n.Scale(a6)).Sub(spatial.Vec3{X: d1})
}

// upperArm returns the right arm's axes after row 2. Their z runs along the upper arm.
func upperArm(s1, c1, s2, c2 float64) spatial.Rotation {
	return spatial.Rotation{
		X: spatial.Vec3{X: s2, Y: c2 * c1, Z: c2 * s1}, Y: spatial.Vec3{Y: -s1, Z: c1}, Z: spatial.Vec3{X: c2, Y: -s2 * c1, Z: -s2 * s1},
	}
}

// forearm returns the axes after row 4, given those after row 2. Their z runs along the forearm.
func forearm(upper spatial.Rotation, s3, c3, s4, c4 float64) spatial.Rotation {
	x3 := upper.X.Scale(c3).Add(upper.Y.Scale(s3))
	return spatial.Rotation{
		X: x3.Scale(c4).Sub(upper.Z.Scale(s4)), Y: upper.Y.Scale(c3).Sub(upper.X.Scale(s3)), Z: x3.Scale(s4).Add(upper.Z.Scale(c4)),
	}
}
