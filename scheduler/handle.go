package scheduler

import (
	"errors"
	"fmt"
	"time"
)

// A Handle is the only way from one component to another. It is a small value: copy it freely.
// Do not keep the pointers that it returns beyond the current step.
type Handle[T any] struct {
	node      *node
	component *T
	decoy     *decoy[T]
}

// A decoy takes the modulations of a driver that is not in control.
type decoy[T any] struct {
	pristine T // the component as it was added: no goal, no results
	scratch  *T
}

func (d *decoy[T]) fresh() *T {
	if d.scratch == nil {
		d.scratch = new(T)
	}
	*d.scratch = d.pristine
	return d.scratch
}

// Read returns the component for its results, after its step if one is due. The exception is a
// component whose driver has yet to step in this tick: that gives its previous results.
func (h Handle[T]) Read(t *Tick) *T {
	t.read(h.node, t.notBefore, false)
	return h.component
}

// ReadWithin is Read with a greatest age. Older results bring the component's step forward, and
// the steps of what it reads in turn. If they are still too old, fresh is false.
func (h Handle[T]) ReadWithin(t *Tick, maxAge time.Duration) (component *T, fresh bool) {
	oldest := t.now - min(maxAge, forever/2)
	t.read(h.node, max(oldest, t.notBefore), true)
	return h.component, h.node.stamp >= oldest
}

// Drive returns the component for modulation. It steps after the caller, in this tick if it is due.
//
// A caller that is not in control (see Overruled) gets a scratch copy of the component as it was
// added, so that its modulations go nowhere and it sees no results of the winner's goal.
func (h Handle[T]) Drive(t *Tick) *T {
	if t.drive(h.node) {
		return h.component
	}
	return h.decoy.fresh()
}

// Drop ends the caller's use of the component now, instead of at the end of its next step. If that
// ends an activation, the idle hooks have run when Drop returns.
func (h Handle[T]) Drop(t *Tick) {
	for _, drives := range [...]bool{true, false} {
		if u := findUse(t.node, h.node, drives); u != nil {
			t.scheduler.drop(u)
		}
	}
}

// Overruled reports whether the caller drives the component but another driver is in control, or
// has been since the caller's last step. The caller's goal is then forgotten.
func (h Handle[T]) Overruled(t *Tick) bool {
	u := findUse(t.node, h.node, true)
	return u != nil && (u.overruled || h.node.holder != u)
}

// Fault returns the latest fault of a component that the caller uses, if it had one since the
// caller's last step or has not stepped successfully since. It is a [*Fault].
func (h Handle[T]) Fault(t *Tick) error {
	for _, drives := range [...]bool{true, false} {
		if u := findUse(t.node, h.node, drives); u != nil && u.fault != nil {
			return u.fault
		}
	}
	return h.node.fault
}

// Age is the age of the oldest sensor sample behind the component's results. Before its first
// step that is more than a century.
func (h Handle[T]) Age(t *Tick) time.Duration { return max(0, t.now-h.node.stamp) }

// SetRoot makes the component run, or no longer run, for its own sake. Call it between ticks.
func (h Handle[T]) SetRoot(root bool) { h.node.scheduler.setRoot(h.node, root) }

// Peek returns the component without demanding it. It is for code that runs between ticks: set-up,
// a posted command, or the condition of Run.
func (h Handle[T]) Peek() *T { return h.component }

// Name is the component's name in logs and errors.
func (h Handle[T]) Name() string { return h.node.name }

// Valid reports whether the handle came from [Add]. The zero Handle did not.
func (h Handle[T]) Valid() bool { return h.node != nil }

// Status describes the component as of the last tick.
func (h Handle[T]) Status() Status { return h.node.status() }

// check aborts the current step if a handle was never set or is another scheduler's.
func (t *Tick) check(n *node) {
	if n == nil {
		panic(abort{errors.New("it used a handle that was never set; give it one from scheduler.Add")})
	}
	if n.scheduler != t.scheduler {
		panic(abort{fmt.Errorf("it used %s, which was added to another scheduler", n.name)})
	}
}
