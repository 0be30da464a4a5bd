package manipulation

import (
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	lift    = 0.03  // m that an object is carried above its surface
	setDown = 0.008 // m above its surface at which it is let go: more than the error in a seen height
	// farLook and nearLook are the distances, in metres, from the fingertips to the target at
	// which the hand waits for a better sight of it.
	farLook  = 0.14
	nearLook = 0.08
	// readyMargin is how far, in metres, the hand is outside the base when it changes height.
	readyMargin = 0.06
)

type verb int

const (
	reach     verb = iota // move the hand to near the target
	ready                 // move it to just outside the base, level with the target and pointing at it
	tuck                  // move it to the stowed posture
	look                  // wait for Aim
	open                  // the fingers
	grip                  // close them, and check that they hold something
	awaitPull             // wait for a person to take hold
)

// An action is one step of a script.
type action struct {
	verb     verb
	back, up float64 // from the target, along the approach and vertically
}

func (a action) moves() bool { return a.verb <= tuck }

// pose is where a move puts the hand, for a target in the base's frame. The hand stays level, so
// what it holds stays upright.
func (a action) pose(robot *robotfile.Robot, target spatial.Vec3) spatial.Pose {
	if a.verb == tuck {
		return robot.Arm.Chain.Pose(robot.Arm.Stow)
	}
	bearing, distance := target.XY().Angle(), target.XY().Norm()-a.back
	if least := robot.Base.Radius + readyMargin; a.verb == ready || distance < least {
		distance = min(least, target.XY().Norm())
	}
	return spatial.Polar(distance, bearing).Facing(bearing).At(target.Z + a.up)
}

func grabScript(fingers robotfile.Gripper) []action {
	tips := fingers.FingerLength / 2
	return []action{
		{verb: ready}, {verb: open},
		{verb: reach, back: tips + farLook}, {verb: look},
		{verb: reach, back: tips + nearLook}, {verb: look},
		{verb: reach}, {verb: grip},
		{verb: reach, up: lift}, {verb: ready, up: lift}, {verb: tuck},
	}
}

// letGo opens the fingers and draws the hand straight back.
func letGo() []action { return []action{{verb: open}, {verb: ready}, {verb: tuck}} }

func deliverScript() []action {
	return append([]action{{verb: ready, up: lift}, {verb: reach, up: lift}, {verb: reach, up: setDown}}, letGo()...)
}

func handOverScript() []action {
	return append([]action{{verb: ready}, {verb: reach}, {verb: awaitPull}}, letGo()...)
}

func stowScript() []action { return []action{{verb: ready}, {verb: tuck}} }
