package hybrid

import (
	"errors"
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// slack is how far a joint may seem beyond a limit, by rounding, and be put back on it.
	slack = 1e-7
	// straight is the sine of the wrist's flex below which its two rolls share one axis.
	straight = 1e-8
)

// A problem is one goal, as the pose of the wrist.
type problem struct {
	*Solver
	wrist               spatial.Pose
	near                Posture
	leastFlex, mostFlex float64 // between which the lift can make up the wrist's height
}

// A point is a choice of the two free joints and of the wrist's way, with its squared cost.
type point struct {
	yaw, flex angle
	way       int     // 0 for a wrist flexed down, 1 for up
	cost      float64 // +Inf outside the limits
}

func (s *Solver) pose(goal spatial.Pose, near Posture) (problem, error) {
	p := problem{Solver: s, wrist: goal.Mul(s.wristInTip), near: near}
	sum := p.wrist.Position.Norm() + p.wrist.Rotation.X.Norm() + p.wrist.Rotation.Y.Norm() + p.wrist.Rotation.Z.Norm()
	for i := range near {
		sum += square(s.Weights[i] * near[i])
	}
	if sum*0 != 0 {
		return p, errors.New("the goal, the posture to stay near and the weights must be finite")
	}
	// The wrist is length·cos(flex - lean) above the shoulder.
	height := p.wrist.Position.Z - s.shoulder.Z
	low, high := (height-s.upper[Lift]-slack)/s.length, (height-s.lower[Lift]+slack)/s.length
	p.leastFlex = max(s.lower[Flex], s.lean-math.Acos(max(-1, low)))
	p.mostFlex = min(s.upper[Flex], s.lean-math.Acos(min(1, high)))
	if !(p.leastFlex <= p.mostFlex) {
		return p, ErrUnreachable
	}
	return p, nil
}

func (p *problem) flexAt(share float64) float64 { return p.leastFlex + share*(p.mostFlex-p.leastFlex) }

// carriers returns the base's position and the lift that carry the wrist to its place.
func (p *problem) carriers(yaw, flex *angle) (x, y, lift float64) {
	ahead := p.shoulder.X + p.upperArm.X*flex.cos - p.upperArm.Y*flex.sin
	at := &p.wrist.Position
	return at.X - ahead*yaw.cos + p.shoulder.Y*yaw.sin, at.Y - ahead*yaw.sin - p.shoulder.Y*yaw.cos,
		at.Z - p.shoulder.Z - p.upperArm.X*flex.sin - p.upperArm.Y*flex.cos
}

// carrierCost is the squared cost of all joints but the wrist's.
func (p *problem) carrierCost(yaw, flex *angle) float64 {
	x, y, lift := p.carriers(yaw, flex)
	w, near := &p.Weights, &p.near
	return square(w[X]*(x-near[X])) + square(w[Y]*(y-near[Y])) + square(w[Yaw]*wrap(yaw.value-near[Yaw])) +
		square(w[Lift]*(lift-near[Lift])) + square(w[Flex]*(flex.value-near[Flex]))
}

// straightness is the cosine of the wrist's flex.
func (p *problem) straightness(yaw, flex *angle) float64 {
	hand := &p.wrist.Rotation.Z
	return flex.cos*hand.Z - flex.sin*(yaw.cos*hand.X+yaw.sin*hand.Y)
}

// wristAngles are the wrist's roll, flex and roll.
type wristAngles struct{ roll, flex, spin float64 }

// wristDown returns the wrist's angles when it is flexed down. They are the Euler angles of the
// hand in the upper arm, Rz(roll) Ry(-flex) Rz(spin).
func (p *problem) wristDown(yaw, flex *angle) wristAngles {
	hand := &p.wrist.Rotation
	armX := spatial.Vec3{X: flex.cos * yaw.cos, Y: flex.cos * yaw.sin, Z: flex.sin}
	armY := spatial.Vec3{X: -yaw.sin, Y: yaw.cos}
	armZ := spatial.Vec3{X: -flex.sin * yaw.cos, Y: -flex.sin * yaw.sin, Z: flex.cos}
	x, y, z := armX.Dot(hand.Z), armY.Dot(hand.Z), armZ.Dot(hand.Z)
	sin := math.Sqrt(x*x + y*y)
	if sin < straight && z > 0 {
		return p.shareRolls(math.Atan2(armY.Dot(hand.X), armX.Dot(hand.X)))
	}
	return wristAngles{atan2(y, x), -atan2(sin, z), atan2(armZ.Dot(hand.Y), -armZ.Dot(hand.X))}
}

// shareRolls divides a turn between the two rolls of a straight wrist, at the least cost.
func (p *problem) shareRolls(turn float64) wristAngles {
	best, least := wristAngles{roll: turn}, math.Inf(1)
	wRoll, wSpin := square(p.Weights[Roll])+slack, square(p.Weights[WristRoll])+slack
	for _, sum := range [...]float64{turn - 2*math.Pi, turn, turn + 2*math.Pi} {
		low, high := max(p.lower[Roll], sum-p.upper[WristRoll]), min(p.upper[Roll], sum-p.lower[WristRoll])
		roll := max(low, min(high, (wRoll*p.near[Roll]+wSpin*(sum-p.near[WristRoll]))/(wRoll+wSpin)))
		if cost := wRoll*square(roll-p.near[Roll]) + wSpin*square(sum-roll-p.near[WristRoll]); low <= high && cost < least {
			best, least = wristAngles{roll: roll, spin: sum - roll}, cost
		}
	}
	return best
}

// turned returns the angles for one of the wrist's ways, with each roll as near to its range as it gets.
func (p *problem) turned(down wristAngles, way int) wristAngles {
	if way == 1 {
		down = wristAngles{down.roll + math.Pi, -down.flex, down.spin + math.Pi}
	}
	roll, spin := p.middle[Roll], p.middle[WristRoll]
	return wristAngles{roll + wrap(down.roll-roll), down.flex, spin + wrap(down.spin-spin)}
}

// broken returns the index of a limit that the angles pass, or -1.
func (p *problem) broken(a wristAngles) int {
	switch {
	case a.flex < p.lower[WristFlex]-slack:
		return 2
	case a.flex > p.upper[WristFlex]+slack:
		return 3
	case a.roll < p.lower[Roll]-slack:
		return 0
	case a.roll > p.upper[Roll]+slack:
		return 1
	case a.spin < p.lower[WristRoll]-slack:
		return 4
	case a.spin > p.upper[WristRoll]+slack:
		return 5
	}
	return -1
}

// wristCost is the squared cost of the wrist's joints, or +Inf with the limit that they pass.
func (p *problem) wristCost(down wristAngles, way int) (cost float64, broken int) {
	a := p.turned(down, way)
	if broken = p.broken(a); broken >= 0 {
		return math.Inf(1), broken
	}
	w, near := &p.Weights, &p.near
	return square(w[Roll]*(a.roll-near[Roll])) + square(w[WristFlex]*(a.flex-near[WristFlex])) + square(w[WristRoll]*(a.spin-near[WristRoll])), -1
}

// better returns the point with the cheaper of the wrist's two ways.
func (p *problem) better(yaw, flex angle) point {
	down := p.wristDown(&yaw, &flex)
	first, _ := p.wristCost(down, 0)
	second, _ := p.wristCost(down, 1)
	best := point{yaw, flex, 0, p.carrierCost(&yaw, &flex) + min(first, second)}
	if second < first {
		best.way = 1
	}
	return best
}

// posture is eq. 3.
func (p *problem) posture(at point) Posture {
	x, y, lift := p.carriers(&at.yaw, &at.flex)
	a := p.turned(p.wristDown(&at.yaw, &at.flex), at.way)
	q := Posture{x, y, p.near[Yaw] + wrap(at.yaw.value-p.near[Yaw]), lift, at.flex.value, a.roll, a.flex, a.spin}
	for i := Lift; i < len(q); i++ {
		q[i] = max(p.lower[i], min(p.upper[i], q[i]))
	}
	return q
}
