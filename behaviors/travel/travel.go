// Package travel is the behavior that drives to a named place.
package travel

import (
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen travel.fsm.yaml

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[Travel] {
	return AddTravel(r.Scheduler, TravelUses{Legs: r.GlobalNavigator, Voice: r.Interactor})
}
