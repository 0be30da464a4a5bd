//go:build !linux && !darwin

package freshness

import "time"

// Processor time is not counted finely enough here, so the overhead reads 0.
func processTime() time.Duration { return 0 }

func busy(work func()) time.Duration {
	work()
	return 0
}
