package collision_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
)

func TestGaugeAgreesWithTheCheckerAndWithDifferences(t *testing.T) {
	const nudge, within = 1e-7, 0.1
	measured, exact := 0, 0
	for seed := range uint64(12) {
		r := newTrial(t, seed)
		gauge := collision.NewGauge(r.checker)
		for range 30 {
			q := r.posture()
			gaps := gauge.Gaps(q, within)
			if len(gaps) == 0 || !r.checker.Clear(q) {
				continue
			}
			measured++
			narrowest, slopes := gaps[0], make([]float64, len(q))
			if least := r.gap(q); narrowest.Distance < least-1e-9 {
				t.Fatalf("seed %d: a gap of %v, but the narrowest is %v", seed, narrowest.Distance, least)
			}
			gauge.Slopes(narrowest, slopes)
			for j := range q {
				moved := slices.Clone(q)
				moved[j] += nudge
				if want := (gauge.Gaps(moved, within)[0].Distance - narrowest.Distance) / nudge; math.Abs(slopes[j]-want) > 1e-4 {
					t.Fatalf("seed %d, joint %d: the slope is %v, not %v", seed, j, slopes[j], want)
				}
			}
			if least := r.gap(q); math.Abs(narrowest.Distance-least) < 1e-9 {
				exact++
			}
		}
	}
	// The gauge leaves out links that never move, and spheres that cannot meet; brute force does not.
	if measured < 20 || exact < measured/2 {
		t.Errorf("%d of %d gaps are the narrowest by brute force", exact, measured)
	}
}
