package apriltag

import (
	"math/rand/v2"
	"testing"
)

func TestPackedPixelsAgreeWithSingleOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for range 20000 {
		p := packed(random.Uint64())
		q := p ^ packed(random.Uint64()&random.Uint64()) // often equal, or nearly
		low, high := order(p, q)
		for i := range 8 {
			pixel := func(of packed, i int) int { return int(uint8(of >> (8 * i))) }
			a, b := pixel(p, i), pixel(q, i)
			mean := (a + b + pixel(p, i^1) + pixel(q, i^1) + 2) / 4
			if (p.below(q).bits()>>i&1 == 1) != (a < b) || pixel(low, i) != min(a, b) || pixel(high, i) != max(a, b) || pixel(packed(means(p, q)), i/2) != mean {
				t.Fatalf("pixel %d of %016x and %016x", i, p, q)
			}
		}
	}
}
