package launch

import (
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
)

func runHumanoid(tb testing.TB, regression *humanoid.Regression, seed uint64) HumanoidResult {
	result, err := RunHumanoid(tb.Context(), HumanoidOptions{Regression: regression, Seed: seed})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func trainedHumanoid(tb testing.TB, samples int) *humanoid.Regression {
	body, err := humanoid.Load(humanoid.Builtin, "")
	if err != nil {
		tb.Fatal(err)
	}
	regression, err := body.Train(tb.Context(), humanoid.Training{Samples: samples})
	if err != nil {
		tb.Fatal(err)
	}
	return regression
}

func TestAHumanoidReachesForMarkers(t *testing.T) {
	regression := trainedHumanoid(t, 100)
	first, again := runHumanoid(t, regression, 1), runHumanoid(t, regression, 1)
	if !first.Success || first.Outcome != "reached" || first.HandError > 0.003 {
		t.Errorf("%s: %v", first.Outcome, first)
	}
	if !slices.EqualFunc(first.Truth, again.Truth, func(a, b humanoid.Sample) bool { return slices.Equal(a.Joints, b.Joints) }) {
		t.Error("the same seed gave another run")
	}
	// The posts follow the workspace: here in view, but too far.
	regression.Body().Workspace[0].X, regression.Body().Workspace[1].X = 1.1, 1.2
	if far := runHumanoid(t, regression, 1); far.Success || far.Outcome != "failed" || !strings.Contains(far.Reason, "out of reach") {
		t.Errorf("%s: %v", far.Outcome, far)
	}
}

func BenchmarkHumanoidTrial(b *testing.B) {
	regression := trainedHumanoid(b, 0)
	var seed uint64
	var mean, worst float64
	for b.Loop() {
		seed++
		result := runHumanoid(b, regression, seed)
		if !result.Success {
			b.Errorf("seed %d: %v", seed, result)
		}
		mean, worst = mean+result.HandError, max(worst, result.HandError)
	}
	b.ReportMetric(1000*mean/float64(seed), "mm-mean-error")
	b.ReportMetric(1000*worst, "mm-worst-error")
}
