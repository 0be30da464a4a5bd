package live

import (
	"sync/atomic"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// A pausable is a clock that can be stopped between ticks.
type pausable struct {
	scheduler.Clock
	shift atomic.Pointer[shift]
}

type shift struct {
	lost    time.Duration // in pauses
	stopped bool
	at      time.Duration
}

func newPausable(inner scheduler.Clock) *pausable {
	c := &pausable{Clock: inner}
	c.shift.Store(new(shift))
	return c
}

func (c *pausable) Now() time.Duration {
	s := c.shift.Load()
	if s.stopped {
		return s.at
	}
	return c.Clock.Now() - s.lost
}

func (c *pausable) WaitUntil(deadline time.Duration) time.Duration {
	lost := c.shift.Load().lost
	return c.Clock.WaitUntil(deadline+lost) - lost
}

// stop makes the clock stand still until the function that it returns is called.
func (c *pausable) stop() (resume func()) {
	at := c.Now()
	c.shift.Store(&shift{stopped: true, at: at})
	return func() { c.shift.Store(&shift{lost: c.Clock.Now() - at}) }
}
