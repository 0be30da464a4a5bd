package launch

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/report"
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

	// Faults are those of Options.Faults that have struck.
	Faults []FaultReport `json:"faults,omitempty"`

	// LogProblems says what is missing from Options.Record. The robot has carried on regardless.
	LogProblems []string `json:"log_problems,omitempty"`
	// Report is the run's profile, if Options.Profile asked for one.
	Report  *report.Run     `json:"profile,omitempty"`
	Verdict referee.Verdict `json:"-"`
}

// Run runs a behavior until it finishes or faults, its time is up, or ctx is cancelled. All of
// those give a result. An error means that the run could not be set up or its truth not written,
// or that a step was stuck when ctx was cancelled.
func Run(ctx context.Context, behavior Behavior, options Options) (Result, error) {
	started := time.Now()
	r, err := newRun(behavior, options)
	if err != nil {
		return Result{}, err
	}
	system, result := r.system, &r.result
	var fault error
	emergency := options.View.BetweenTicks(ctx)
	if !emergency {
		err = system.Scheduler.Run(ctx, func() bool {
			system.Simulator.Sync()
			system.afterTick()
			result.Outcome, fault = r.root.outcome(), r.root.handle.Status().Fault
			if result.Outcome != "" || fault != nil || r.judge.TimeUp() {
				return true
			}
			emergency = options.View.BetweenTicks(ctx)
			return emergency
		})
	}
	interrupted := err != nil && err == ctx.Err() //nolint:errorlint // a stuck step wraps it, and is an error
	if err != nil && !interrupted {
		_ = closeLog(system.Log) // the ticks before the stuck one are worth having
		return Result{}, err
	}
	result.SimSeconds = system.Clock.Now().Seconds()
	for again := true; again; again = r.moving { // the referee also watches the base brake
		system.Clock.WaitUntil(system.Clock.Now() + truthInterval)
		system.Simulator.Sync()
	}

	result.Verdict = r.judge.Verdict()
	result.Reason, result.Collisions = result.Verdict.Reason, len(result.Verdict.Contacts)
	switch {
	case emergency:
		result.Reason = "emergency stop"
	case interrupted:
		result.Reason = "interrupted"
	case fault != nil:
		result.Reason = "fault in " + fault.Error()
	case result.Reason == "" && result.Outcome == "" && behavior.Task == nil:
		result.Reason = fmt.Sprintf("did not finish within %v", defaultLimit)
	}
	result.LogProblems = closeLog(system.Log)
	result.Success, result.WallSeconds = result.Reason == "", time.Since(started).Seconds()
	result.Report = system.report(behavior.Name+" in "+r.worldName, result.Success, cmp.Or(result.Reason, "success"))
	options.View.End(result.Success, cmp.Or(result.Reason, "success: "+result.Outcome))
	return *result, system.truth.err
}

// defaultLimit is the time that a behavior without a task may take.
const defaultLimit = time.Hour

// A run is a system with its behavior and its referee.
type run struct {
	system    *System
	root      root
	judge     *referee.Referee
	worldName string
	moving    bool
	result    Result
}

func newRun(behavior Behavior, options Options) (*run, error) {
	o, err := options.withDefaults(behavior)
	if err != nil {
		return nil, err
	}
	task := referee.Task{Limit: defaultLimit}
	if behavior.Task != nil {
		if task, err = behavior.Task(o.World); err != nil {
			return nil, err
		}
	}
	r := &run{judge: referee.New(task), worldName: o.World.Name, result: Result{States: []string{}}}
	o.Watch = both(both(r.judge.Watch, func(truth *sim.Truth) { r.moving = truth.Velocity != device.Velocity{} }), o.Watch)
	o.OnEvent = both(func(event scheduler.Event) {
		if change, ok := event.Value.(machine.Transition); ok && event.Component == r.root.name && !change.Final {
			r.result.States = append(r.result.States, change.To)
		}
	}, o.OnEvent)
	o = r.result.reportFaults(o)
	if r.system, err = newSimulated(o); err != nil {
		return nil, err
	}
	known := o.World.Home()
	log, err := startLog(behavior, o, known)
	if err != nil {
		return nil, err
	}
	r.system.assemble(o, known, r.system.Simulator.Devices(), log)
	if r.root, err = behavior.start(r.system.Robot); err != nil {
		_ = closeLog(log) // it holds no tick
		return nil, err
	}
	r.system.attach(o, behavior.Name+" in "+r.worldName, known)
	return r, nil
}
