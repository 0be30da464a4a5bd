// Package grab is the behavior that finds an object nearby and picks it up.
package grab

import (
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen grab.fsm.yaml

const (
	// standoff is the distance, in metres, from the base's centre to the object: the middle of the
	// arm's reach, which leaves room between the base and a counter.
	standoff = 0.62
	attempts = 3
)

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[GrabObject] {
	return AddGrabObject(r.Scheduler, GrabObjectUses{Where: r.Localizer, Eyes: r.ObjectDetector, Legs: r.LocalNavigator, Arm: r.Manipulator})
}
