// Package gotocup is the behavior of the first tutorial: find a cup and drive up to it.
package gotocup

import (
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen gotocup.fsm.yaml

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[GoToCup] {
	return AddGoToCup(r.Scheduler, GoToCupUses{Eyes: r.ObjectDetector, Legs: r.LocalNavigator})
}
