//go:build linux || darwin

package kdl

import (
	"time"

	"golang.org/x/sys/unix"
)

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // both systems have this clock
	return time.Duration(now.Nano())
}
