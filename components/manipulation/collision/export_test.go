package collision

import "github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"

// HasAVX2 reports whether there are two implementations to compare.
var HasAVX2 = batch.HasAVX2

// Portable makes a checker do without AVX2.
func Portable(c *Checker) *Checker {
	c.machine.Portable = true
	return c
}

// Free returns the machine's whole answer for eight postures of a motion.
func Free(c *Checker, from, to []float64, most float32, need int) []float32 {
	if !c.aim(from, to) {
		return nil
	}
	c.setSpeeds(from, to)
	for lane := range batch.Width {
		c.batch.T[lane], c.batch.Free[lane] = float32(lane)/7, most
	}
	return c.batch.Free[:c.machine.Check(c.batch, need)]
}
