//go:build !linux

package scheduler

import "time"

func prepareThread() {}

func systemTime() time.Duration { return 0 }

// sleepUntil has no absolute sleep to call. The deadline itself is absolute, so nothing drifts.
func (c *WallClock) sleepUntil(deadline time.Duration) { time.Sleep(deadline - c.Now()) }
