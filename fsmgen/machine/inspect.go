package machine

import (
	"fmt"
	"time"
)

// An Inspector lets a debugger look into a machine. Use it on the scheduler's thread only.
//
// A rule's number is its place among those that a state tries: the machine-wide ones, then its own.
type Inspector interface {
	// Table describes the machine. Do not change it.
	Table() *Table
	State() string
	Outcome() string
	// Entered is when the active state was entered.
	Entered() time.Duration
	// Taken is the number of the rule that was taken last, or -1 if none has been since the start.
	Taken() int
	// Vars points to the struct of params and vars.
	Vars() any
	// Force makes the next step take a rule of the active state, whatever its trigger and guard say.
	Force(state string, rule int) error
	// CanForce returns the error that Force would, and changes nothing.
	CanForce(state string, rule int) error
}

// Inspect returns the machine's inspector.
func (r *Runner[V]) Inspect(vars *V) Inspector { return inspector[V]{r, vars} }

type inspector[V any] struct {
	*Runner[V]
	vars *V
}

func (i inspector[V]) Table() *Table          { return &i.graph.Table }
func (i inspector[V]) Entered() time.Duration { return i.enteredAt }
func (i inspector[V]) Taken() int             { return i.taken }
func (i inspector[V]) Vars() any              { return i.vars }

func (i inspector[V]) Force(state string, rule int) error {
	err := i.CanForce(state, rule)
	if err == nil {
		i.forced = i.state.rules[rule]
	}
	return err
}

func (i inspector[V]) CanForce(state string, rule int) error {
	switch {
	case state == "" || i.State() != state:
		return fmt.Errorf("%s is not in state %s", i.graph.Name, state)
	case rule < 0 || rule >= len(i.state.rules) || !i.applies(i.state.rules[rule]):
		return fmt.Errorf("state %s of %s has no such transition now", state, i.graph.Name)
	}
	return nil
}

// Names returns the component's name in the spec, and its name in the scheduler, if it has been set.
func (u *Use) Names() (inSpec, inScheduler string) {
	if !u.handle.Valid() {
		return u.name, ""
	}
	return u.name, u.handle.Status().Name
}
