package scheduler

import (
	"slices"
	"sync"
	"time"
)

// cycles reads the time-stamp counter.
func cycles() int64

// steadyCycles reports whether that counter runs at one rate in every power state.
func steadyCycles() bool

// nanosPerCycle measures the counter against the system's clock, or is 0 if it is not steady.
var nanosPerCycle = sync.OnceValue(func() float64 {
	if !steadyCycles() {
		return 0
	}
	// The median discards a measurement during which the thread was preempted.
	var ratios [5]float64
	for i := range ratios {
		start, first := time.Now(), cycles()
		var elapsed time.Duration
		for elapsed < 200*time.Microsecond {
			elapsed = time.Since(start)
		}
		ratios[i] = float64(elapsed) / float64(cycles()-first)
	}
	slices.Sort(ratios[:])
	return ratios[len(ratios)/2]
})
