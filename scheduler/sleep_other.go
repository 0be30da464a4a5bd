//go:build !linux

package scheduler

import "time"

func prepareThread() {}

// A sleeper waits on one of Go's timers. The deadline itself is absolute, so nothing drifts.
type sleeper struct{ bell bell }

func (s *sleeper) setZero() {}

func (s *sleeper) sleep(now, deadline time.Duration) {
	select {
	case <-time.After(deadline - now):
	case <-s.bell.rung():
	}
}

func (s *sleeper) wake() { s.bell.ring() }
