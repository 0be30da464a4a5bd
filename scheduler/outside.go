package scheduler

import (
	"slices"
	"sync/atomic"
)

// A command is a function posted from another goroutine. Commands form a lock-free stack.
type command struct {
	run      func()
	previous *command
}

// Post runs f on the scheduler's thread, between steps. Any goroutine may call it, and it never
// blocks. Functions run in the order posted; a panic in one is logged. A function cannot be
// recorded: for a command that must replay, use record.NewCommand.
func (s *Scheduler) Post(f func()) {
	c := &command{run: f}
	for {
		c.previous = s.posted.Load()
		if s.posted.CompareAndSwap(c.previous, c) {
			s.config.Clock.Wake()
			return
		}
	}
}

// runPosted runs the commands that are waiting, and counts them.
func (s *Scheduler) runPosted() int {
	if s.posted.Load() == nil {
		return 0
	}
	var commands []*command
	for c := s.posted.Swap(nil); c != nil; c = c.previous {
		commands = append(commands, c)
	}
	for _, c := range slices.Backward(commands) {
		s.runCommand(c)
	}
	return len(commands)
}

func (s *Scheduler) runCommand(c *command) {
	defer func() {
		if p := recover(); p != nil {
			s.config.Log.Error("posted command failed", "error", recovered(p))
		}
	}()
	c.run()
}

// An Inbox hands the latest value from another goroutine, such as a driver's, to a component.
// Neither side ever blocks. The zero value is empty and ready. For a run to replay, use
// record.NewInbox instead.
type Inbox[T any] struct {
	latest atomic.Pointer[T]
	seen   *T
	tick   uint64
}

// Put replaces the value. Any goroutine may call it.
func (in *Inbox[T]) Put(value T) { in.latest.Store(&value) }

// Get returns the latest value, if there is one yet. It does not change within a tick.
func (in *Inbox[T]) Get(t *Tick) (value T, ok bool) {
	if in.tick != t.scheduler.tickCount {
		in.tick, in.seen = t.scheduler.tickCount, in.latest.Load()
	}
	if in.seen == nil {
		return value, false
	}
	return *in.seen, true
}
