// Package waiter is the RoCKIn@Home waiter, made of the behaviors beside it.
package waiter

import (
	"github.com/tactus-robotics/tactus/behaviors/escort"
	"github.com/tactus-robotics/tactus/behaviors/grab"
	"github.com/tactus-robotics/tactus/behaviors/handover"
	"github.com/tactus-robotics/tactus/behaviors/travel"
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen waiter.fsm.yaml

// retries is how often each kind of mishap is made good before the waiter gives up.
const retries = 3

// Add adds the behavior to a robot.
func Add(r *components.Robot) scheduler.Handle[Waiter] {
	return AddWaiter(r.Scheduler, WaiterUses{
		People: r.PersonTracker, Voice: r.Interactor, Arm: r.Manipulator, Hand: r.Hand,
		Trip: travel.Add(r), Guide: escort.Add(r), Fetch: grab.Add(r), Serve: handover.Add(r),
	})
}
