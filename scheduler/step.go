package scheduler

import (
	"time"
)

// Tick runs one tick now, without waiting: outside input first, then every component that is due.
// It is for a replay, which sets the clock itself.
func (s *Scheduler) Tick() { s.tickAt(s.config.Clock.Now()) }

// tickAt runs one tick. The queue yields the latest added component first. A component is given its
// handles when it is built, so that order puts users before what they use, even for new uses.
func (s *Scheduler) tickAt(now time.Duration) {
	if s.tickCount == firstTick {
		s.startGrids(now)
	}
	s.tick.now = now
	journal := s.config.Journal
	if journal != nil {
		journal.BeginTick(now, false)
	}
	posted := s.runPosted()
	s.deliverJobs()
	s.advanceGrids()

	s.slowest, s.slowestTook = nil, 0
	s.tickStart = s.config.Clock.Stopwatch()
	s.lapStart = s.tickStart
	for id, ok := s.queue.pop(); ok; id, ok = s.queue.pop() {
		if n := s.nodes[id]; n.phase == due {
			s.runAfterDrivers(n)
		}
	}
	s.tickCount++
	if journal != nil {
		journal.EndTick(posted)
	}
}

// enqueue makes n step in this tick, unless it already has. Between ticks it means the next one.
func (s *Scheduler) enqueue(n *node) {
	if n.phase == resting && n.tick != s.tickCount {
		n.phase = due
		s.queue.push(n.id)
	}
}

// runAfterDrivers steps n, after any driver that the queue's order would have left until later.
func (s *Scheduler) runAfterDrivers(n *node) {
	if len(n.drivers) > 0 {
		n.phase = waiting
		for driver := s.awaited(n, due); driver != nil; driver = s.awaited(n, due) {
			s.runAfterDrivers(driver)
		}
	}
	s.run(n, Never)
}

// awaited returns a component in one of the given phases whose step may yet drive n, or nil.
func (s *Scheduler) awaited(n *node, phases phase) *node {
	if len(n.drivers) == 0 {
		return nil
	}
	s.searches++
	return s.upcoming(n.drivers, phases)
}

func (s *Scheduler) upcoming(uses []*use, phases phase) *node {
	for _, u := range uses {
		user := u.user
		if user.phase&phases != 0 {
			return user
		}
		// A driver of rate 0 steps when its own users call on it.
		if user.grid == nil && user.tick != s.tickCount && s.visit(user) {
			if found := s.upcoming(user.users, phases); found != nil {
				return found
			}
		}
	}
	return nil
}

// run steps n, after the due components that it read last time. In the steady state steps
// therefore follow one another, and nest only for a new use, rate 0 or a greatest age.
func (s *Scheduler) run(n *node, notBefore time.Duration) {
	n.phase = waiting
	for i := 0; i < len(n.uses); i++ {
		u := n.uses[i]
		if u.used.phase == due && !u.drives && !u.onRequest && s.awaited(u.used, due|waiting|stepping) == nil {
			s.run(u.used, notBefore)
		}
	}
	if !n.active {
		n.phase = resting
		return
	}

	t := &s.tick
	t.frame = frame{node: n, oldest: forever, taken: forever, notBefore: notBefore}
	n.phase, n.tick = stepping, s.tickCount
	start, wasDue := s.lapStart, false
	if g := n.grid; g != nil {
		wasDue, n.period = n.period != g.period || n.steps == 0, g.period
	}
	err := s.step(n)
	t.Stamp(t.taken)
	took := t.spent + s.lap()
	s.monitor(n, took)
	if s.config.OnStep != nil {
		s.observe(n, start, took, wasDue)
	}
	oldest, renewed := t.oldest, t.renewed
	t.node = nil
	n.phase = resting

	if n.notified {
		n.clearNews()
	}
	if err != nil {
		s.fail(n, err)
		return
	}
	if oldest == forever {
		oldest = t.now
	}
	n.stamp = oldest
	if n.fault != nil {
		n.clearFault()
	}
	orphaned := n.recheck && !s.demanded(n)
	if n.recheck = false; n.interrupt || orphaned {
		s.end(n)
	} else if renewed != len(n.uses) {
		s.dropUnrenewed(n)
	}
}

// step calls n's Step, unless a fault is already known, and turns a panic into an error.
func (s *Scheduler) step(n *node) (err error) {
	if len(n.drivers) > 1 {
		if err := n.tie(); err != nil {
			return err
		}
	}
	if n.jobPanic != nil {
		return n.jobPanic
	}
	returned := false
	defer func() {
		if !returned {
			err = recovered(recover())
		}
	}()
	n.begun = true
	err = n.component.Step(&s.tick)
	returned = true
	return err
}

// lap returns the time since it was last called.
func (s *Scheduler) lap() time.Duration {
	start := s.lapStart
	s.lapStart = s.config.Clock.Stopwatch()
	return s.lapStart - start
}
