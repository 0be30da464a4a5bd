package launch

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
)

// A Result is how a run ended. Success is the referee's; Outcome is the behavior's own word.
type Result struct {
	Success     bool     `json:"success"`
	Reason      string   `json:"reason,omitempty"`
	Outcome     string   `json:"outcome"`
	SimSeconds  float64  `json:"sim_seconds"`
	WallSeconds float64  `json:"wall_seconds"`
	Collisions  int      `json:"collisions"`
	States      []string `json:"states"` // of the behavior itself, in the order entered

	Verdict referee.Verdict `json:"-"`
}

// Run runs a behavior until it finishes or faults, its time is up, or ctx is cancelled. All of
// those give a result. An error means that the run could not be set up or its truth not written,
// or that a step was stuck when ctx was cancelled.
func Run(ctx context.Context, behavior Behavior, options Options) (Result, error) {
	started := time.Now()
	o, err := options.withDefaults()
	if err != nil {
		return Result{}, err
	}
	task := referee.Task{Limit: time.Hour}
	if behavior.add == nil {
		return Result{}, errors.New("the behavior is empty; make it with NewBehavior")
	} else if behavior.Task != nil {
		if task, err = behavior.Task(o.World); err != nil {
			return Result{}, err
		}
	}

	result, judge := Result{States: []string{}}, referee.New(task)
	var name string
	var moving bool
	o.Watch = both(both(judge.Watch, func(truth *sim.Truth) { moving = truth.Velocity != device.Velocity{} }), o.Watch)
	o.OnEvent = both(func(event scheduler.Event) {
		if change, ok := event.Value.(machine.Transition); ok && event.Component == name && !change.Final {
			result.States = append(result.States, change.To)
		}
	}, o.OnEvent)
	system, err := New(o)
	if err != nil {
		return Result{}, err
	}
	root := behavior.add(system.Robot)
	if status := root.handle.Status(); status.Rate == 0 {
		return Result{}, fmt.Errorf("behavior %s has rate 0, so it would never step; give it a rate", behavior.Name)
	}
	name = root.handle.Status().Name
	root.handle.SetRoot(true)

	var fault error
	err = system.Scheduler.Run(ctx, func() bool {
		system.Simulator.Sync()
		result.Outcome, fault = root.outcome(), root.handle.Status().Fault
		return result.Outcome != "" || fault != nil || judge.TimeUp()
	})
	interrupted := err != nil && err == ctx.Err() //nolint:errorlint // a stuck step wraps it, and is an error
	if err != nil && !interrupted {
		return Result{}, err
	}
	result.SimSeconds = system.Clock.Now().Seconds()
	for again := true; again; again = moving { // the referee also watches the base brake
		system.Clock.WaitUntil(system.Clock.Now() + truthInterval)
		system.Simulator.Sync()
	}

	result.Verdict = judge.Verdict()
	result.Reason, result.Collisions = result.Verdict.Reason, len(result.Verdict.Contacts)
	switch {
	case interrupted:
		result.Reason = "interrupted"
	case fault != nil:
		result.Reason = "fault in " + fault.Error()
	case result.Reason == "" && result.Outcome == "" && behavior.Task == nil:
		result.Reason = fmt.Sprintf("did not finish within %v", task.Limit)
	}
	result.Success, result.WallSeconds = result.Reason == "", time.Since(started).Seconds()
	return result, system.truth.err
}
