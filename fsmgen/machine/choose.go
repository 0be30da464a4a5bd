package machine

import (
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/scheduler"
)

// choose returns the first rule that holds. Events are offered in the order sent, and one that no
// rule takes is dropped. If a guard has to wait for a component's step, the choice is undecided.
func (r *Runner[V]) choose(t *scheduler.Tick) (chosen *rule, undecided bool) {
	for {
		for len(r.events) > 0 && !r.expects(r.events[0]) {
			r.dropEvent()
		}
		chosen, undecided, keepEvent := r.firstRule(t)
		if chosen != nil || keepEvent || len(r.events) == 0 {
			return chosen, undecided
		}
		r.dropEvent()
	}
}

// firstRule tries the rules with the oldest event. A guard that has to wait holds back the later
// rules that would otherwise win in its place: those with the same kind of trigger, or with none.
func (r *Runner[V]) firstRule(t *scheduler.Tick) (chosen *rule, undecided, keepEvent bool) {
	var waiting trigger
	for _, rule := range r.state.rules {
		kind := rule.trigger()
		switch {
		case waiting&kind != 0 || !r.triggered(t, rule):
		case kind != onTrouble && !rule.decidable():
			waiting |= kind | onNothing
		case rule.When == nil || rule.When(t):
			return rule, false, true
		}
	}
	return nil, waiting != 0, waiting&onEvent != 0
}

// A trigger is a kind of rule. The values are bits, to form masks.
type trigger uint8

const (
	onNothing trigger = 1 << iota
	onTime
	onEvent
	onOutcome
	onTrouble // a fault or a loss of control, which never waits
)

func (r *rule) trigger() trigger {
	switch {
	case r.After > 0:
		return onTime
	case r.Event != "":
		return onEvent
	case r.Child != "":
		return onOutcome
	case r.Fault != "" || r.Overruled != "":
		return onTrouble
	}
	return onNothing
}

// decidable reports whether all that the guard reads belongs to the current state.
func (r *rule) decidable() bool {
	for _, u := range r.needs {
		if !u.fresh() {
			return false
		}
	}
	return true
}

func (r *rule) handles(u *Use) bool {
	return r.Fault == Any || r.Fault != "" && r.subject == u
}

// applies reports whether a rule can be taken from the current state at all.
func (r *Runner[V]) applies(rule *rule) bool {
	if rule.To == Previous {
		return r.previous != nil
	}
	return !rule.wide || rule.To != r.state.Name
}

// triggered reports whether a rule holds, its guard aside.
func (r *Runner[V]) triggered(t *scheduler.Tick, rule *rule) bool {
	u := rule.subject
	switch {
	case rule.wide && rule.After > 0:
		return r.timeIsUp(t, rule)
	case !r.applies(rule):
		return false
	case rule.After > 0:
		return t.Now()-r.enteredAt >= rule.After
	case rule.Event != "":
		return len(r.events) > 0 && r.events[0] == rule.Event
	case rule.Child != "":
		machine, ok := u.component.(child)
		return ok && u.fresh() && machine.Outcome() == rule.Outcome
	case rule.Fault != "":
		return slices.ContainsFunc(r.graph.Uses, func(u *Use) bool { return u.fault != nil && rule.handles(u) })
	case rule.Overruled != "":
		return u.overruled
	}
	return true
}

// timeIsUp is the trigger of a machine-wide timer, which fires once in a run. If it runs out in its
// own target it is spent, so that it does not pull the machine back there later.
func (r *Runner[V]) timeIsUp(t *scheduler.Tick, timer *rule) bool {
	g := r.graph
	if t.Now()-r.startedAt < timer.After || slices.Contains(g.fired, timer) {
		return false
	}
	if timer.To == r.state.Name && timer.When == nil {
		g.fired = append(g.fired, timer)
	}
	return r.applies(timer)
}

// expects reports whether a rule of the current state waits for an event.
func (r *Runner[V]) expects(event string) bool {
	return event != "" && slices.ContainsFunc(r.state.rules, func(rule *rule) bool {
		return rule.Event == event && r.applies(rule)
	})
}

func (r *Runner[V]) dropEvent() { r.events = slices.Delete(r.events, 0, 1) }

// unhandledFault returns a fault of one of the state's components for which no rule holds.
func (r *Runner[V]) unhandledFault(t *scheduler.Tick) error {
	for _, u := range r.graph.Uses {
		if u.fault != nil && !slices.ContainsFunc(r.state.rules, func(rule *rule) bool {
			return rule.handles(u) && r.applies(rule) && (rule.When == nil || rule.When(t))
		}) {
			return fmt.Errorf("in state %s: %w", r.state.Name, u.fault)
		}
	}
	return nil
}
