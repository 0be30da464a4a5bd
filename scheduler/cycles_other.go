//go:build !amd64

package scheduler

func cycles() int64 { return 0 }

func nanosPerCycle() float64 { return 0 }
