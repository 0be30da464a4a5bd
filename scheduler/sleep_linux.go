package scheduler

import (
	"errors"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// prepareThread keeps the goroutine on one thread, which ends with it, and asks the kernel not to
// round that thread's wake-ups (by default, up to 50 µs).
func prepareThread() {
	runtime.LockOSThread()
	_ = unix.Prctl(unix.PR_SET_TIMERSLACK, 1, 0, 0, 0) // a refusal only costs punctuality
}

func systemTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // cannot fail for this clock
	return time.Duration(now.Nano())
}

func (c *WallClock) sleepUntil(deadline time.Duration) {
	until := unix.NsecToTimespec(int64(c.systemZero + deadline))
	for {
		err := unix.ClockNanosleep(unix.CLOCK_MONOTONIC, unix.TIMER_ABSTIME, &until, nil)
		if !errors.Is(err, unix.EINTR) {
			return
		}
	}
}
