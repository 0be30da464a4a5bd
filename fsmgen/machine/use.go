package machine

import "github.com/tactus-robotics/tactus/scheduler"

// A Use is a component that a machine may read or drive. Make one with [Bind].
type Use struct {
	name, field string
	handle      handle
	acquire     func(t *scheduler.Tick, drive bool) (component any, genuine bool)
	nested      bool // it is a machine

	component any    // as of this step; a decoy while the machine is overruled
	held      bool   // the current state uses it
	driven    bool   // and drives it
	overruled bool   // control was lacking at some time since the rules were last tried
	freshAt   uint64 // the count of its steps from which its results belong to the current state
	fault     error  // one that no rule has handled yet
	lastFault error  // the scheduler reports a fault until the next good step; it counts once
}

// handle is the part of a [scheduler.Handle] that does not depend on its type.
type handle interface {
	Valid() bool
	Status() scheduler.Status
	Drop(*scheduler.Tick)
	Fault(*scheduler.Tick) error
	Overruled(*scheduler.Tick) bool
}

// child is what a machine needs of another that runs inside one of its states.
type child interface {
	State() string
	Outcome() string
}

// Bind gives a component its name in the spec. The field of the Uses struct is for errors.
func Bind[T any](name, field string, h scheduler.Handle[T]) *Use {
	_, nested := any((*T)(nil)).(child)
	return &Use{name: name, field: field, handle: h, nested: nested,
		acquire: func(t *scheduler.Tick, drive bool) (any, bool) {
			if !drive {
				return h.Read(t), true
			}
			component := h.Drive(t)
			return component, component == h.Peek()
		},
	}
}

// Get returns a component of the current state, for a guard or an action. Unlike the handle's own
// methods it creates no demand, so an exit action can read a child that has been preempted.
func Get[T, V any](r *Runner[V], h scheduler.Handle[T]) *T {
	for _, u := range r.graph.Uses {
		if other, ok := u.handle.(scheduler.Handle[T]); ok && other == h && u.component != nil {
			return u.component.(*T)
		}
	}
	return nil
}

// renew repeats the demand for this step. If the state is being entered, the component's results
// count only from its next step on, unless it is merely read and was running already.
func (u *Use) renew(t *scheduler.Tick, drive, entering bool) {
	if entering {
		if status := u.handle.Status(); drive || !status.Active {
			u.freshAt = status.Steps + 1
		}
	}
	var genuine bool
	u.component, genuine = u.acquire(t, drive)
	u.held, u.driven = true, drive
	// While entering, the handle's news may be what the transition has just dealt with.
	u.overruled = u.overruled || !genuine || !entering && drive && u.handle.Overruled(t)
	if fault := u.handle.Fault(t); fault != nil && fault != u.lastFault { //nolint:errorlint // identity
		u.fault, u.lastFault = fault, fault
	}
}

// fresh reports whether the component's results belong to the current state.
func (u *Use) fresh() bool {
	return u.fault == nil && u.handle.Status().Steps >= u.freshAt
}

// release lets the component go. Its idle hook has run on return, unless others still use it.
func (u *Use) release(t *scheduler.Tick) {
	if u.held {
		u.held, u.driven, u.overruled, u.fault, u.freshAt = false, false, false, nil, 0
		u.handle.Drop(t)
	}
}

// renew repeats the demand of a state. Driving comes first: a component that is read steps at once,
// unless it is known to await a driver.
func (s *state) renew(t *scheduler.Tick, entering bool) {
	for _, u := range s.drives {
		u.renew(t, true, entering)
	}
	for _, u := range s.reads {
		u.renew(t, false, entering)
	}
}
