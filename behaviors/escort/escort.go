// Package escort is the behavior that leads a person to a named place.
package escort

import (
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen escort.fsm.yaml

// The robot stops when its companion is further than fallenBehind, in metres, or out of sight, and
// goes on when they are within caughtUp. The gap between the two keeps it from stuttering.
const (
	fallenBehind = 2.2
	caughtUp     = 1.5
)

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[Escort] {
	return AddEscort(r.Scheduler, EscortUses{People: r.PersonTracker, Legs: r.GlobalNavigator, Voice: r.Interactor})
}
