//go:build !linux && !darwin

package kdl

import "time"

var started = time.Now()

func threadTime() time.Duration { return time.Since(started) }
