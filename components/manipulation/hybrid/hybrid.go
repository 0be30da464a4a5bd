// Package hybrid solves the inverse kinematics of the HSR's eight joints: three of the base and five
// of the arm (Yamamoto et al. 2019, eqs. 3 to 5). Given the base's yaw and the arm's flex, the other
// six follow in closed form. A search over those two finds the solution nearest to a given posture.
package hybrid

import (
	"errors"
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Posture holds a value for each joint, in the order of these constants.
type Posture [8]float64

// The joints. The first three are the base's pose on the floor.
const (
	X = iota
	Y
	Yaw
	Lift
	Flex
	Roll
	WristFlex
	WristRoll
)

// ErrUnreachable means that no posture within the limits gives the pose. The base reaches any place
// on the floor, so the pose is too high or too low for its orientation.
var ErrUnreachable = errors.New("no posture within the joints' limits gives that height and orientation")

// A Solver solves for one arm. Solving changes nothing and does not allocate, so goroutines may share it.
type Solver struct {
	// Weights are the diagonal of W in eq. 4. They start at 1. A joint of greater weight moves less.
	Weights Posture

	lower, middle, upper Posture
	leastStraight        float64      // the cosine of the wrist's greatest flex
	shoulder             spatial.Vec3 // in the base, with the lift at 0
	upperArm             spatial.Vec2 // the wrist from the shoulder, ahead and up, with the flex at 0
	length, lean         float64      // of that, and the flex at which it points straight up
	wristInTip           spatial.Pose
	limits               [6]limit
}

// New returns the solver for the chain from an omnidirectional base to the hand. It fails unless
// that is built like the HSR's: a lift, a flex joint, and a roll-flex-roll wrist whose axes meet.
func New(arm *model.Chain) (*Solver, error) {
	up, right := spatial.Vec3{Z: 1}, spatial.Vec3{Y: -1}
	axes := [...]spatial.Vec3{up, right, up, right, up}
	if len(arm.Joints) != len(axes) {
		return nil, fmt.Errorf("the hybrid solver needs an arm of %d joints, like the HSR's, and this has %d", len(axes), len(arm.Joints))
	}
	s := &Solver{Weights: Posture{1, 1, 1, 1, 1, 1, 1, 1}}
	// At zero, each column of the Jacobian gives its joint's axis as a line in the base.
	var columns [len(axes)]model.Twist
	tip := arm.Jacobian(make([]float64, len(axes)), columns[:])
	onAxis := func(i int) spatial.Vec3 { return tip.Position.Add(columns[i].Angular.Cross(columns[i].Linear)) }
	wrist := onAxis(2).XY().At(onAxis(3).Z)
	const exact = 1e-9
	for i, joint := range arm.Joints {
		axis, span := columns[i].Angular, joint.Upper-joint.Lower
		if i == 0 {
			axis, span = columns[i].Linear, 0
		}
		meets := i < 2 || wrist.Sub(onAxis(i)).Cross(axis).Norm() < exact
		if (i == 0) != (joint.Type == model.Prismatic) || axis.Distance(axes[i]) > exact || !meets || !(span < 2*math.Pi) {
			return nil, fmt.Errorf("the hybrid solver needs an arm like the HSR's, and joint %s differs in its kind, axis or range", joint.Name)
		}
		s.lower[Lift+i], s.middle[Lift+i], s.upper[Lift+i] = joint.Lower, (joint.Lower+joint.Upper)/2, joint.Upper
	}
	s.leastStraight = math.Cos(min(math.Pi, max(-s.lower[WristFlex], s.upper[WristFlex])+slack))
	s.shoulder = spatial.Vec3{X: onAxis(1).X, Y: wrist.Y, Z: onAxis(1).Z}
	s.upperArm = spatial.Vec2{X: wrist.X - s.shoulder.X, Y: wrist.Z - s.shoulder.Z}
	s.length, s.lean = s.upperArm.Norm(), math.Atan2(s.upperArm.X, s.upperArm.Y)
	if s.upper[Flex] > s.lean || s.lower[Flex] < s.lean-math.Pi {
		return nil, fmt.Errorf("the hybrid solver needs joint %s to keep the wrist ahead of the shoulder", arm.Joints[1].Name)
	}
	s.wristInTip = tip.Inverse().Mul(spatial.Pose{Position: wrist, Rotation: spatial.NoRotation()})
	for i := range s.limits {
		joint := Roll + i/2
		s.limits[i] = limit{joint, newAngle([...]float64{s.lower[joint], s.upper[joint]}[i%2])}
	}
	return s, nil
}

// Solve returns the posture that puts the chain's tip at a pose in the floor's frame, within the
// joints' limits and nearest to near. Its yaw is within half a turn of near's.
func (s *Solver) Solve(goal spatial.Pose, near Posture) (Posture, error) {
	p, err := s.pose(goal, near)
	if err != nil {
		return near, err
	}
	best := p.search()
	if math.IsInf(best.cost, 1) {
		return near, ErrUnreachable
	}
	return p.posture(best), nil
}

// At is the closed form alone: the posture with a given yaw whose flex lies a share of the way
// through its feasible range. Of the wrist's two ways it takes the one nearer to near.
// A planner samples a goal's postures with it.
func (s *Solver) At(goal spatial.Pose, near Posture, yaw, flexShare float64) (q Posture, ok bool) {
	p, err := s.pose(goal, near)
	if err != nil {
		return near, false
	}
	best := p.better(newAngle(yaw), newAngle(p.flexAt(max(0, min(1, flexShare)))))
	if !(best.cost < math.Inf(1)) {
		return near, false
	}
	return p.posture(best), true
}

// Cost is the weighted distance between two postures (eq. 4). Yaws differ the shorter way round.
func (s *Solver) Cost(a, b Posture) float64 {
	a[Yaw], b[Yaw] = spatial.Wrap(a[Yaw]-b[Yaw]), 0
	sum := 0.0
	for i, weight := range s.Weights {
		sum += square(weight * (a[i] - b[i]))
	}
	return math.Sqrt(sum)
}

func square(x float64) float64 { return x * x }
