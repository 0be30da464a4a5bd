package scheduler

import (
	"hash/fnv"
	"math/rand/v2"
	"time"
)

// A Tick is what a component gets for one step or idle hook. Do not keep it beyond the call.
type Tick struct {
	scheduler *Scheduler
	now       time.Duration
	frame
}

// A frame is the part of a Tick that belongs to one call, saved and restored around nested ones.
type frame struct {
	node      *node
	oldest    time.Duration // the oldest sample used so far
	taken     time.Duration // the oldest behind a job's result; kept apart, or each job would inherit the last one's
	notBefore time.Duration // a reader wants no sample older than this
	spent     time.Duration // of its own, before the nested steps so far
	renewed   int           // uses made so far
	idling    bool          // inside an idle hook, where handles create no demand
}

// Now is the time at which the tick began. All steps of a tick see the same.
func (t *Tick) Now() time.Duration { return t.now }

// Stamp declares that this step's results are made from a sensor sample taken at the given time.
// Results carry the oldest of the times declared and read, or Now if there was none.
func (t *Tick) Stamp(taken time.Duration) { t.oldest = min(t.oldest, taken) }

// Rand is the component's own random stream, fixed by the scheduler's seed and its name.
func (t *Tick) Rand() *rand.Rand {
	n := t.node
	if n.random == nil {
		hash := fnv.New64a()
		hash.Write([]byte(n.name))
		n.random = rand.New(rand.NewPCG(t.scheduler.config.Seed, hash.Sum64()))
	}
	return n.random
}

// An Event is something that a component announced with [Tick.Emit].
type Event struct {
	At        time.Duration
	Component string
	Value     any
}

// Emit announces a value, such as a transition or a spoken sentence, to Config.OnEvent. It is for
// timelines and logs: other components cannot see it.
func (t *Tick) Emit(value any) {
	if onEvent := t.scheduler.config.OnEvent; onEvent != nil {
		onEvent(Event{At: t.now, Component: t.node.name, Value: value})
	}
}

// read records the use, steps n if it should step now, and takes over its stamp.
func (t *Tick) read(n *node, notBefore time.Duration, onRequest bool) {
	t.check(n)
	if t.idling {
		return
	}
	s := t.scheduler
	s.renew(n, false).onRequest = onRequest
	if n.tick != s.tickCount {
		wanted := n.phase == due || n.phase == resting && (n.grid == nil || n.stamp < notBefore)
		if wanted && s.awaited(n, due|waiting|stepping) == nil {
			t.spent += s.lap()
			own := t.frame
			s.run(n, notBefore)
			t.frame = own
		}
	}
	t.Stamp(n.stamp)
}

// drive records the use, and reports whether the caller is in control of n.
func (t *Tick) drive(n *node) bool {
	t.check(n)
	if t.idling {
		return n.active && n.holder != nil && n.holder.user == t.node
	}
	s := t.scheduler
	u := s.renew(n, true)
	u.priority = t.node.drivingPriority()
	if n.holder != u && !s.contend(u) {
		return false
	}
	n.begun = true
	if n.grid == nil {
		s.enqueue(n)
	}
	return true
}
