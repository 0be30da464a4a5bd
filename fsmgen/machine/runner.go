package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// maxEvents bounds the queue. A machine takes one event a step, so a longer one would never drain.
const maxEvents = 256

// A Runner runs one machine, whose params and vars are the struct V. Generated code holds both by
// value. Start and Send assign only to these, since an overruled driver calls them on a shallow copy.
type Runner[V any] struct {
	graph *graph

	starting bool // Start was called since the last step
	outgoing V    // the variables of the run that Start ends, for its exit action
	events   []string

	state, previous      *state
	entered              bool // state's exit action is owed
	startedAt, enteredAt time.Duration
	outcome              string
	forced               *rule // by a debugger, for the next step
	taken                int
	idle                 bool  // the activation has ended; outcome is what it left behind
	failure              error // keeps the machine stopped after a fault
	lastFault            error // the scheduler's fault as of the last call of Idle
}

// Init prepares the runner, before the machine is added to a scheduler.
func (r *Runner[V]) Init(table Table) { r.graph = compile(table) }

// Attach takes the Status method of the machine's own handle, once it has been added.
func (r *Runner[V]) Attach(status func() scheduler.Status) { r.graph.status = status }

// Start gives the variables their initial values, and makes the next step enter the initial state.
func (r *Runner[V]) Start(vars *V, initial V) {
	if !r.starting {
		r.outgoing = *vars
	}
	*vars = initial
	r.starting, r.failure = true, nil
}

// Send queues an event.
func (r *Runner[V]) Send(event string) {
	if len(r.events) <= maxEvents {
		r.events = append(r.events, event)
	}
}

// State is the name of the active state, or "" if there is none.
func (r *Runner[V]) State() string {
	if r.state == nil || r.starting {
		return ""
	}
	return r.state.Name
}

// Outcome is how the run finished, or "". It outlasts the activation, until the next one begins.
func (r *Runner[V]) Outcome() string {
	if r.starting || r.idle && r.graph.status().Active {
		return ""
	}
	return r.outcome
}

// Step makes one step of the machine: one transition, or else the state's step action.
func (r *Runner[V]) Step(t *scheduler.Tick, vars *V) error {
	g := r.graph
	if g.err != nil {
		return g.err
	}
	// The scheduler keeps a component's fault for as long as anybody uses it.
	if r.failure != nil && g.status().Fault != nil {
		return r.failure
	}
	if r.idle {
		r.idle, r.outcome, r.failure = false, "", nil
	}
	if len(r.events) > maxEvents {
		return fmt.Errorf("more than %d events are waiting; send them no faster than the machine steps", maxEvents)
	}
	if r.state == nil && r.outcome == "" && !r.starting && !g.NeedsStart {
		r.Start(vars, *new(V))
	}
	if r.starting {
		r.stop(t, vars)
		r.starting, r.outcome, r.outgoing, r.startedAt = false, "", *new(V), t.Now()
		g.fired = g.fired[:0]
		g.fsm.SetState(g.Initial)
		r.taken = -1
		r.arrive(t, "start")
		return nil
	}
	if r.state == nil {
		r.events = r.events[:0]
		return nil
	}

	r.state.renew(t, false)
	if err := r.unhandledFault(t); err != nil {
		return err
	}
	chosen, undecided := r.forced, false
	if chosen == nil {
		chosen, undecided = r.choose(t)
	}
	for _, u := range r.state.drives {
		u.overruled = false
	}
	switch {
	case chosen != nil:
		return r.take(t, chosen)
	case r.state.Step != nil && !undecided:
		r.state.Step(t)
	}
	return nil
}

// Idle preempts the machine. If the cause is its own fault, it stays failed until Start or a new use.
func (r *Runner[V]) Idle(t *scheduler.Tick, vars *V) {
	fault := r.graph.status().Fault
	if fault == nil || fault == r.lastFault { //nolint:errorlint // identity: is it a new one?
		r.failure = nil
	} else {
		r.failure, r.outcome = errors.Unwrap(fault), ""
	}
	r.lastFault, r.idle = fault, true
	defer func() { // even if the exit action panics
		if r.starting {
			r.starting, r.outcome = false, ""
		}
		r.events = r.events[:0]
	}()
	r.stop(t, vars)
}

// stop ends the current run, if there is one, and lets every component go.
func (r *Runner[V]) stop(t *scheduler.Tick, vars *V) {
	if r.starting {
		incoming := *vars
		*vars = r.outgoing
		defer func() { *vars = incoming }()
	}
	defer func() {
		r.state, r.previous, r.forced = nil, nil, nil
		r.releaseFor(t, nil)
	}()
	if r.entered {
		r.state.renew(t, false)
		r.exit(t)
	}
}

// exit preempts the state's child machines, and then runs its exit action.
func (r *Runner[V]) exit(t *scheduler.Tick) {
	r.entered = false
	for _, u := range slices.Backward(r.state.listed) {
		if u.nested {
			u.release(t)
		}
	}
	if r.state.Exit != nil {
		r.state.Exit(t)
	}
}

// releaseFor lets go of the components that do not run on in the next state.
func (r *Runner[V]) releaseFor(t *scheduler.Tick, next *state) {
	for _, u := range slices.Backward(r.graph.Uses) {
		if !next.keeps(u) {
			u.release(t)
			u.component = nil
		}
	}
}

// take makes a transition.
func (r *Runner[V]) take(t *scheduler.Tick, chosen *rule) error {
	g, why := r.graph, chosen.Why
	if r.forced != nil {
		why = "forced: " + why
	} else if chosen.Event != "" {
		r.dropEvent()
	}
	r.forced, r.taken = nil, slices.Index(r.state.rules, chosen)
	if chosen.wide && chosen.After > 0 {
		g.fired = append(g.fired, chosen)
	}
	for _, u := range g.Uses {
		if u.fault != nil && chosen.handles(u) {
			why, u.fault = fmt.Sprintf("%s (%v)", why, u.fault), nil
		}
	}
	r.exit(t)
	if chosen.Do != nil {
		chosen.Do(t)
	}
	switch chosen.To {
	case r.state.Name: // looplab/fsm takes a self-transition for an error
	case Previous:
		g.fsm.SetState(r.previous.Name)
	default:
		if err := g.fsm.Event(context.Background(), chosen.To); err != nil {
			return fmt.Errorf("from %s to %s: %w", r.state.Name, chosen.To, err)
		}
	}
	r.arrive(t, why)
	return nil
}

// arrive enters the state or the outcome that the table has moved to.
func (r *Runner[V]) arrive(t *scheduler.Tick, why string) {
	g, to := r.graph, r.graph.fsm.Current()
	next := g.states[to]
	r.releaseFor(t, next)
	change := Transition{Machine: g.Name, To: to, Why: why, Final: next == nil}
	if r.state != nil {
		change.From = r.state.Name
	}
	if next != r.state {
		r.state, r.previous = next, r.state
	}
	if next == nil {
		r.outcome = to
		t.Emit(change)
		return
	}
	t.Emit(change)
	next.renew(t, true)
	r.entered, r.enteredAt = true, t.Now()
	if next.Entry != nil {
		next.Entry(t)
	}
}

// Zero gives a state's variable its zero value.
func Zero[T any](variable *T) { *variable = *new(T) }
