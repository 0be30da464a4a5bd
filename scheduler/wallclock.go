package scheduler

import "time"

// A WallClock keeps real, monotonic time and waits for absolute deadlines.
type WallClock struct {
	zero          time.Time
	alarm         alarm
	lead          time.Duration // by which the alarm is set early
	cyclesZero    int64
	nanosPerCycle float64 // 0 without a usable cycle counter
}

// NewWallClock returns a clock whose zero is now.
func NewWallClock() *WallClock {
	c := &WallClock{nanosPerCycle: nanosPerCycle(), cyclesZero: cycles()}
	c.zero = time.Now()
	c.alarm = newAlarm(c)
	return c
}

// Now returns the time since the clock was made.
func (c *WallClock) Now() time.Duration { return time.Since(c.zero) }

// A thread takes some tens of microseconds to wake. The lead follows the upper quartile of that
// delay, in steps, and what is left of it is spent spinning.
const (
	leadStep    = time.Microsecond
	longestLead = 200 * time.Microsecond
	longestWait = time.Hour // at a time
)

// WaitUntil sleeps until just before the deadline, and spins for the rest.
func (c *WallClock) WaitUntil(deadline time.Duration) time.Duration {
	now := c.Now()
	for ; now < deadline; now = c.Now() {
		if now >= deadline-c.lead {
			continue
		}
		if c.alarm.sleep(min(deadline-c.lead, now+longestWait)) {
			return c.Now()
		}
		if c.Now() > deadline {
			c.lead = min(c.lead+3*leadStep, longestLead)
		} else {
			c.lead = max(c.lead-leadStep, 0)
		}
	}
	return now
}

// Wake ends the wait.
func (c *WallClock) Wake() { c.alarm.wake() }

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

// An alarm sleeps until a reading of a wall clock, unless another goroutine wakes it.
type alarm interface {
	sleep(until time.Duration) (woken bool)
	wake()
}

// A goTimer is an alarm on one of Go's timers, which can be a millisecond late.
type goTimer struct {
	clock *WallClock
	bell  bell
}

func (t *goTimer) sleep(until time.Duration) (woken bool) {
	select {
	case <-time.After(until - t.clock.Now()):
		return false
	case <-t.bell.rung():
		return true
	}
}

func (t *goTimer) wake() { t.bell.ring() }
