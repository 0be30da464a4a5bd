// Package handover is the behavior that gives a held object to a person.
package handover

import (
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen handover.fsm.yaml

const (
	nearby   = 3.0  // m within which a person is served
	standoff = 0.95 // m between the centres of base and person
	attempts = 3
)

// heldOut is where the object is offered, in the base's frame: at hand height, half way to the person.
var heldOut = spatial.Vec3{X: 0.5, Z: 1.0}

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[HandOver] {
	return AddHandOver(r.Scheduler, HandOverUses{
		Where: r.Localizer, People: r.PersonTracker, Legs: r.LocalNavigator, Arm: r.Manipulator, Voice: r.Interactor,
	})
}
