package scheduler

import (
	"sync/atomic"
	"time"
)

// forever is later than any run lasts: 146 years.
const forever = time.Duration(1 << 62)

// A Clock tells a scheduler the time.
type Clock interface {
	// Now is the time since the clock's zero. Any goroutine may call it.
	Now() time.Duration
	// WaitUntil blocks until the deadline. It may return earlier if wake delivers.
	WaitUntil(deadline time.Duration, wake <-chan struct{})
	// Stopwatch is a cheap reading for timing steps. Only its differences have meaning.
	Stopwatch() time.Duration
	// Virtual reports whether time passes only when the scheduler waits.
	Virtual() bool
}

// A VirtualClock jumps to each deadline, so that a run is as fast as the machine and the same on
// every machine. The zero value stands at time zero.
type VirtualClock struct {
	now atomic.Int64
}

// Now returns the virtual time.
func (c *VirtualClock) Now() time.Duration { return time.Duration(c.now.Load()) }

// Advance lets time pass. A test calls it in a step to make that step slow.
func (c *VirtualClock) Advance(d time.Duration) { c.now.Add(int64(max(d, 0))) }

// WaitUntil jumps to the deadline. It blocks only when nothing is scheduled at all.
func (c *VirtualClock) WaitUntil(deadline time.Duration, wake <-chan struct{}) {
	if deadline >= forever {
		<-wake
		return
	}
	c.Advance(deadline - c.Now())
}

// Stopwatch returns the virtual time.
func (c *VirtualClock) Stopwatch() time.Duration { return c.Now() }

// Virtual returns true.
func (c *VirtualClock) Virtual() bool { return true }

// A WallClock keeps real, monotonic time and waits for absolute deadlines.
type WallClock struct {
	zero          time.Time
	systemZero    time.Duration // the operating system's monotonic clock at zero
	cyclesZero    int64
	nanosPerCycle float64 // 0 without a usable cycle counter
}

// NewWallClock returns a clock whose zero is now.
func NewWallClock() *WallClock {
	c := &WallClock{nanosPerCycle: nanosPerCycle(), cyclesZero: cycles()}
	c.zero = time.Now()
	c.systemZero = systemTime() // read second, so that a wait never ends before its deadline
	return c
}

// Now returns the time since the clock was made.
func (c *WallClock) Now() time.Duration { return time.Since(c.zero) }

// timerSlop is how late one of Go's timers may fire: the runtime sleeps in whole milliseconds.
const timerSlop = 2 * time.Millisecond

// WaitUntil waits on a timer, which can be interrupted, until shortly before the deadline, and for
// the rest as exactly as the operating system can.
func (c *WallClock) WaitUntil(deadline time.Duration, wake <-chan struct{}) {
	left := deadline - c.Now()
	if left <= 0 {
		return
	}
	if left > timerSlop {
		select {
		case <-time.After(left - timerSlop):
		case <-wake:
			return
		}
	}
	c.sleepUntil(deadline)
}

// Stopwatch reads the processor's cycle counter where there is a steady one. That takes a third of
// the time of reading the system's clock, which would otherwise be most of a step's cost.
func (c *WallClock) Stopwatch() time.Duration {
	if c.nanosPerCycle == 0 {
		return c.Now()
	}
	return time.Duration(float64(cycles()-c.cyclesZero) * c.nanosPerCycle)
}

// Virtual returns false.
func (c *WallClock) Virtual() bool { return false }
