package scheduler

import (
	"fmt"
	"math/rand/v2"
	"time"
)

// A Component does one short iteration of its work in each Step. An error or a panic is a fault:
// it ends the component's activation, and its users can see it with [Handle.Fault].
//
// By convention a modulation returns nothing, only assigns to the component's own fields, and
// forgets the results of the earlier goal. A results method returns something and changes nothing.
// Only Step and Idle touch hardware.
type Component interface {
	Step(t *Tick) error
}

// An Idler is a component with an idle hook. Idle runs exactly once per activation, when nobody
// uses the component any more, the driver that controlled it lets go or is overruled, its step
// faults, or the scheduler shuts down. It should forget the goal and stop whatever moves.
type Idler interface {
	Idle(t *Tick)
}

// An Option sets a property of a component in [Add].
type Option func(*options)

type options struct {
	rate        float64
	priority    int
	hasPriority bool
}

// Rate makes a component step hz times a second while it is in demand. Without it, or with 0, the
// component steps only when it is read or driven.
func Rate(hz float64) Option {
	return func(o *options) { o.rate = hz }
}

// Priority sets the priority at which a component drives others. Without it a component drives at
// the priority of its own driver, or at 0 if it has none.
func Priority(priority int) Option {
	return func(o *options) { o.priority, o.hasPriority = priority, true }
}

// Add makes a component known to the scheduler, under a name for logs and errors. The component
// rests until it is used or made a root. A bad rate is reported by [Scheduler.Run].
func Add[T any, P interface {
	*T
	Component
}](s *Scheduler, name string, component P, opts ...Option) Handle[T] {
	n := &node{scheduler: s, component: component, id: len(s.nodes), name: s.uniqueName(name), stamp: Never}
	n.idler, _ = any(component).(Idler)
	for _, opt := range opts {
		opt(&n.options)
	}
	var err error
	if n.grid, err = s.gridFor(n.rate); err != nil && s.setupErr == nil {
		s.setupErr = fmt.Errorf("component %s: %w", n.name, err)
	}
	s.nodes = append(s.nodes, n)
	s.queue.grow(len(s.nodes))
	return Handle[T]{node: n, component: component, decoy: &decoy[T]{pristine: *component}}
}

// uniqueName numbers the second and later components of one name.
func (s *Scheduler) uniqueName(name string) string {
	s.names[name]++
	if count := s.names[name]; count > 1 {
		return fmt.Sprintf("%s#%d", name, count)
	}
	return name
}

// Never is the stamp of a component that has no results yet, such as a sensor before its first
// sample. It makes them stale, and whatever is made from them. An age computed from it does not overflow.
const Never = -forever

// A phase says where a component stands in the current tick. The values are bits, to form masks.
type phase uint8

const (
	resting  phase = 0
	due      phase = 1 << iota // queued for this tick
	waiting                    // letting those step that must come before it
	stepping                   // inside Step
)

// A node is the scheduler's record of one component. What every step touches comes first.
type node struct {
	uses      []*use // what it reads and drives
	drivers   []*use // those users that drive it
	tick      uint64 // the last tick in which it stepped
	phase     phase
	root      bool
	active    bool // in demand
	begun     bool // stepped or modulated in this activation, which therefore needs its idle hook
	interrupt bool // the activation must end as soon as the running step returns
	recheck   bool // it may have lost its demand during the running step
	notified  bool // one of its uses carries news, to be cleared after its next step
	component Component
	grid      *grid  // nil at rate 0
	period    uint64 // the grid's period in which it last stepped
	stamp     time.Duration
	steps     uint64
	busy      time.Duration
	id        int
	users     []*use // who reads and drives it
	scheduler *Scheduler
	jobPanic  error // reported as the fault of its next step
	fault     error // of its last step

	holder  *use    // the driver in control
	claims  []claim // of faulted drivers on it
	claimed []*node // on which it has claims
	idler   Idler
	name    string
	options
	slot        int    // its index among the grid's members
	mark        uint64 // the last graph search that saw it
	activeSince time.Duration
	activeFor   time.Duration // in its earlier activations
	ended       time.Duration // its last step, while steps are observed
	jobCount    int
	random      *rand.Rand
	faults      reporter
	overruns    reporter
}

// A use is one component's demand for another. It holds until the end of the user's next step.
type use struct {
	user, used *node
	tick       uint64 // when it was last renewed
	drives     bool
	onRequest  bool // the reader states a greatest age, so the producer waits for the call
	overruled  bool // news: control was lost since the user's last step
	priority   int
	fault      error // news: a fault since the user's last step
}
