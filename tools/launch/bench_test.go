package launch_test

import (
	"runtime"
	"testing"

	"github.com/tactus-robotics/tactus/drivers/sim/worldgen"
	"github.com/tactus-robotics/tactus/tools/launch"
)

// BenchmarkWaiter reports simulated seconds per second, and all the memory taken from the system.
func BenchmarkWaiter(b *testing.B) {
	waiter, _ := launch.Builtin("waiter")
	var simulated, wall float64
	for seed := uint64(1); b.Loop(); seed++ {
		result, err := launch.Run(b.Context(), waiter, launch.Options{World: worldgen.Apartment(seed), Seed: seed})
		if err != nil || !result.Success {
			b.Fatal(seed, err, result)
		}
		simulated, wall = simulated+result.SimSeconds, wall+result.WallSeconds
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(simulated/wall, "x-real-time")
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
}
