// Package travel is the behavior that drives to a named place.
package travel

import (
	"errors"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen travel.fsm.yaml

// retries is how often it starts again after giving up, and how often after a fault. With the navigator's
// own patience, that outlasts a minute and a half of blockage.
const retries = 4

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[Travel] {
	return AddTravel(r.Scheduler, TravelUses{Legs: r.GlobalNavigator, Voice: r.Interactor})
}

// excuse is what to say about a failure that may pass, or "" for one that will not.
func excuse(reason error) string {
	switch {
	case errors.As(reason, new(*navigation.BlockedError)), errors.Is(reason, navigation.ErrStuck):
		return "Excuse me, I cannot get through."
	case errors.Is(reason, navigation.ErrSilent):
		return "One moment, I cannot see."
	case errors.Is(reason, navigation.ErrLost):
		return "One moment, I have lost my way."
	}
	return ""
}
