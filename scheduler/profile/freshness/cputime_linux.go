package freshness

import (
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// readClock makes a raw call. An ordinary one would wake the runtime's monitor thread, and the
// measurement would cause most of the cost that it measures.
func readClock(id uintptr) time.Duration {
	var now unix.Timespec
	_, _, _ = unix.RawSyscall(unix.SYS_CLOCK_GETTIME, id, uintptr(unsafe.Pointer(&now)), 0) // cannot fail for these clocks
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
