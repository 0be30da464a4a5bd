//go:build linux || darwin

package freshness

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

func readClock(id int32) time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(id, &now) // cannot fail for these clocks
	return time.Duration(now.Nano())
}

// processTime is the processor time of all threads so far.
func processTime() time.Duration { return readClock(unix.CLOCK_PROCESS_CPUTIME_ID) }

// busy returns the processor time that work takes, which is less than its duration if it is preempted.
func busy(work func()) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	start := readClock(unix.CLOCK_THREAD_CPUTIME_ID)
	work()
	return readClock(unix.CLOCK_THREAD_CPUTIME_ID) - start
}
