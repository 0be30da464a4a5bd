package scheduler

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
)

// A Fault is an error or panic in a component's step.
type Fault struct {
	Component string
	Err       error
}

func (f *Fault) Error() string { return f.Component + ": " + f.Err.Error() }

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

// A PanicError is a panic in a step, an idle hook or a job.
type PanicError struct {
	Value any
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprint("panic: ", e.Value) }

// A CycleError is the fault of a component whose use would close a cycle of reads, or of drives.
type CycleError struct {
	Drives bool
	Path   []string // starts and ends with the same component
}

func (e *CycleError) Error() string {
	verb := "reads"
	if e.Drives {
		verb = "drives"
	}
	return fmt.Sprintf("cycle of %s: %s; move what they share into a component of its own",
		verb, strings.Join(e.Path, " "+verb+" "))
}

// An abort is the panic by which a handle ends the step that misuses it.
type abort struct{ err error }

func recovered(p any) error {
	if a, ok := p.(abort); ok {
		return a.err
	}
	return &PanicError{Value: p, Stack: debug.Stack()}
}

// fail contains a fault of n's step: its users are told, and what it drove stops.
func (s *Scheduler) fail(n *node, err error) {
	n.fault = &Fault{Component: n.name, Err: err}
	for _, u := range n.users {
		u.fault, u.user.notified = n.fault, true
	}
	s.logFault(n, "component failed", err)
	if journal := s.config.Journal; journal != nil {
		journal.Faulted(n.name)
	}
	n.claimFor(n)
	s.end(n)
}

func (s *Scheduler) logFault(n *node, message string, err error) {
	if !n.faults.admit(s.tick.now) {
		return
	}
	attrs := []any{"component", n.name, "error", err, "count", n.faults.count}
	// A fault that is only passed on has had its stack logged where it arose.
	if p, ok := errors.AsType[*PanicError](err); ok && !errors.As(err, new(*Fault)) {
		attrs = append(attrs, "stack", string(p.Stack))
	}
	s.config.Log.Error(message, attrs...)
}

// clearNews forgets what n has had one step to notice.
func (n *node) clearNews() {
	n.notified = false
	for _, u := range n.uses {
		u.fault, u.overruled = nil, false
	}
}
