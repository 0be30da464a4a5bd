package scheduler

import (
	"sync"
	"sync/atomic"
	"time"
)

// forever is later than any run lasts: 146 years.
const forever = time.Duration(1 << 62)

// A Clock tells a scheduler the time.
type Clock interface {
	// Now is the time since the clock's zero. Any goroutine may call it.
	Now() time.Duration
	// WaitUntil blocks until the deadline, or until Wake, and returns Now.
	WaitUntil(deadline time.Duration) time.Duration
	// Wake may end the present wait early, or the next one. It does end one without a deadline.
	// Any goroutine may call it, and it does not block.
	Wake()
	// Stopwatch is a cheap reading for timing steps. Only its differences have meaning.
	Stopwatch() time.Duration
	// Virtual reports whether time passes only when the scheduler waits.
	Virtual() bool
}

// A VirtualClock jumps to each deadline, so that a run is as fast as the machine and the same on
// every machine. The zero value stands at time zero.
type VirtualClock struct {
	now  atomic.Int64
	bell bell
}

// Now returns the virtual time.
func (c *VirtualClock) Now() time.Duration { return time.Duration(c.now.Load()) }

// Advance lets time pass. A test calls it in a step to make that step slow.
func (c *VirtualClock) Advance(d time.Duration) { c.now.Add(int64(max(d, 0))) }

// WaitUntil jumps to the deadline. It blocks only when nothing is scheduled at all.
func (c *VirtualClock) WaitUntil(deadline time.Duration) time.Duration {
	if deadline >= forever {
		<-c.bell.rung()
	} else {
		c.Advance(deadline - c.Now())
	}
	return c.Now()
}

// Wake ends a wait for which nothing is scheduled.
func (c *VirtualClock) Wake() { c.bell.ring() }

// A bell lets one goroutine wake another. The zero value is ready.
type bell struct {
	once    sync.Once
	channel chan struct{}
}

func (b *bell) rung() chan struct{} {
	b.once.Do(func() { b.channel = make(chan struct{}, 1) })
	return b.channel
}

func (b *bell) ring() {
	select {
	case b.rung() <- struct{}{}:
	default:
	}
}

// Stopwatch returns the virtual time.
func (c *VirtualClock) Stopwatch() time.Duration { return c.Now() }

// Virtual returns true.
func (c *VirtualClock) Virtual() bool { return true }
