package profile

import (
	"fmt"
	"testing"
)

func TestLoadStepsWithoutAllocating(t *testing.T) {
	load := NewLoad(20, 100)
	run := func() {
		if err := load.Run(2000); err != nil {
			t.Fatal(err)
		}
	}
	run()
	if steps := load.Steps(); steps < 1000 || steps%20 != 0 {
		t.Errorf("%d steps; want about 2000, in whole ticks of 20", steps)
	}
	if allocs := testing.AllocsPerRun(5, run); allocs != 0 {
		t.Errorf("%v allocations in 2000 steps", allocs)
	}
}

func TestMeasureStepRefusesAnEmptyLoad(t *testing.T) {
	if _, err := MeasureStep(0, 0); err == nil {
		t.Error("no error")
	}
}

func BenchmarkStep(b *testing.B) {
	for _, size := range [][2]int{{10, 0}, {100, 0}, {1000, 0}, {10_000, 0}, {10, 10_000}} {
		b.Run(fmt.Sprintf("active=%d/unused=%d", size[0], size[1]), func(b *testing.B) {
			var cost StepCost
			for b.Loop() {
				var err error
				if cost, err = MeasureStep(size[0], size[1]); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(cost.NanosPerStep, "ns/step")
			b.ReportMetric(cost.AllocsPerStep, "allocs/step")
			b.ReportMetric(cost.NanosPerChannelRoundTrip/cost.NanosPerStep, "steps/round-trip")
		})
	}
}
