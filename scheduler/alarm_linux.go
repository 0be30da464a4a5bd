package scheduler

import (
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A timerFile is an alarm on a timerfd, which expires at an absolute time and without slack.
//
// The goroutine waits for it in Go's network poller, and all its system calls are raw. Sleeping in
// a call such as clock_nanosleep is as exact, but each return from one sets the runtime's monitor
// thread polling every 20 µs, which costs several times more than everything else in a tick.
type timerFile struct {
	conn  syscall.RawConn // keeps the descriptor open
	fd    uintptr
	zero  time.Duration // the system's monotonic clock at the wall clock's zero
	woken atomic.Bool
}

func newAlarm(clock *WallClock) alarm {
	var now unix.Timespec
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil || unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) != nil {
		return &goTimer{clock: clock}
	}
	zero := time.Duration(now.Nano()) - clock.Now()
	conn, err := os.NewFile(uintptr(fd), "timer").SyscallConn()
	if err != nil {
		return &goTimer{clock: clock}
	}
	return &timerFile{conn: conn, fd: uintptr(fd), zero: zero}
}

// set makes the timer expire at a reading of the system's monotonic clock.
func (t *timerFile) set(at time.Duration) {
	spec := unix.ItimerSpec{Value: unix.NsecToTimespec(int64(at))}
	// It fails only for a bad descriptor or time.
	_, _, _ = unix.RawSyscall6(unix.SYS_TIMERFD_SETTIME, t.fd, unix.TFD_TIMER_ABSTIME, uintptr(unsafe.Pointer(&spec)), 0, 0, 0)
}

func (t *timerFile) sleep(until time.Duration) (woken bool) {
	t.set(t.zero + until)
	if !t.woken.Load() { // a later wake sets the timer anew
		_ = t.conn.Read(expired) // nobody closes the file or gives it a deadline
	}
	return t.woken.Swap(false)
}

func expired(fd uintptr) bool {
	var count uint64
	_, _, err := unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(&count)), unsafe.Sizeof(count))
	return err != unix.EAGAIN
}

func (t *timerFile) wake() {
	t.woken.Store(true)
	t.set(1)
	runtime.KeepAlive(t.conn)
}
