// Package reach is the behavior in which a standing humanoid reaches for two marked objects, as in
// the experiment of Tsuichihara et al. An object's frame is the pose that the hand takes.
package reach

import (
	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen reach.fsm.yaml

// standoff is how far before its object, toward the robot, a hand passes on its way in and out.
const standoff = 0.08 // m

func target(left, right spatial.Pose) humanoid.Target {
	return humanoid.Target{Hands: humanoid.Hands{Left: left, Right: right}}
}

func waypoint(left, right spatial.Pose) humanoid.Target {
	left.Position.X -= standoff
	right.Position.X -= standoff
	return target(left, right)
}
