//go:build !linux

package freshness

import "time"

// Processor time is only measured on Linux, so the overhead reads 0.
func processTime() time.Duration { return 0 }

func busy(work func()) time.Duration {
	work()
	return 0
}
