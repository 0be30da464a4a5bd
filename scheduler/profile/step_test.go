package profile

import "testing"

func TestLoadStepsWithoutAllocating(t *testing.T) {
	load := newLoad(20, 100)
	run := func() {
		if err := load.run(2000); err != nil {
			t.Fatal(err)
		}
	}
	run()
	if steps := load.steps(); steps < 1000 || steps%20 != 0 {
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
	sizes := [][2]int{{10, 0}, {100, 0}, {1000, 0}, {10_000, 0}, {10, 10_000}}
	var loads []*load
	for _, size := range sizes {
		loads = append(loads, newLoad(size[0], size[1]))
	}
	for b.Loop() {
		costs, err := measure(loads...)
		if err != nil {
			b.Fatal(err)
		}
		for i, cost := range costs {
			b.Logf("%5d active, %5d unused: %5.1f ns and %g allocations a step, or 1/%.1f of a channel round trip",
				sizes[i][0], sizes[i][1], cost.NanosPerStep, cost.AllocsPerStep, cost.NanosPerChannelRoundTrip/cost.NanosPerStep)
		}
	}
}
