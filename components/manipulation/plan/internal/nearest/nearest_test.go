package nearest

import (
	"math/rand/v2"
	"testing"
)

// Whole coordinates make the distances exact, and ties common.
func TestNearestIsTheFirstOfTheLeastDistance(t *testing.T) {
	random, set := rand.New(rand.NewPCG(1, 1)), Set{}
	for dims := 1; dims <= 12; dims++ {
		draw := func() (point []float32) {
			for range dims {
				point = append(point, float32(random.IntN(7)-3))
			}
			return point
		}
		var points [][]float32
		set.Reset(dims)
		for range 100 {
			points = append(points, draw())
			set.Add(points[len(points)-1])
			target, want, least := draw(), 0, float32(1e9)
			for i, point := range points {
				var sum float32
				for j, x := range point {
					sum += (x - target[j]) * (x - target[j])
				}
				if sum < least {
					want, least = i, sum
				}
			}
			if got, portable := set.Nearest(target), scan(set.blocks, target); got != want || portable != want {
				t.Fatalf("of %d points in %d dimensions, %d is nearest, and not %d or %d", len(points), dims, want, got, portable)
			}
		}
	}
}
