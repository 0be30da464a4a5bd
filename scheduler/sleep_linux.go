package scheduler

import (
	"runtime"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// prepareThread keeps the goroutine on one thread, which ends with it, and asks the kernel not to
// round that thread's wake-ups (by default, up to 50 µs).
func prepareThread() {
	runtime.LockOSThread()
	_ = unix.Prctl(unix.PR_SET_TIMERSLACK, 1, 0, 0, 0) // a refusal only costs punctuality
}

// The operations of futex(2), within one process.
const (
	futexWake       = 1 | 128
	futexWaitBitset = 9 | 128 // its timeout is absolute, on the monotonic clock
	futexAnyBit     = 1<<32 - 1
)

// A sleeper waits on a futex: one system call that ends at an absolute time or when woken. Go's own
// timers sleep in whole milliseconds.
type sleeper struct {
	woken uint32
	zero  time.Duration // the system's monotonic clock at the wall clock's zero
}

func (s *sleeper) setZero() {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // cannot fail for this clock
	s.zero = time.Duration(now.Nano())
}

func (s *sleeper) sleep(now, deadline time.Duration) {
	until := unix.NsecToTimespec(int64(s.zero + min(deadline, now+24*time.Hour))) // fits 32-bit seconds
	for atomic.SwapUint32(&s.woken, 0) == 0 {
		_, _, err := unix.Syscall6(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&s.woken)), futexWaitBitset, 0,
			uintptr(unsafe.Pointer(&until)), 0, futexAnyBit)
		if err == unix.ETIMEDOUT {
			return
		}
	}
}

func (s *sleeper) wake() {
	if atomic.SwapUint32(&s.woken, 1) == 0 {
		_, _, _ = unix.RawSyscall(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&s.woken)), futexWake, 1) // cannot fail
	}
}
