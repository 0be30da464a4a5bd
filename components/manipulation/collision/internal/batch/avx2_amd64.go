//go:build !purego

package batch

import (
	"math"

	"golang.org/x/sys/cpu"
)

// HasAVX2 reports whether this processor runs the assembly.
var HasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

func (m *Machine) checkAVX2(b *Batch, need int) int {
	place(m, b, wide)
	if !clearOfScene(m, b, wide, need) {
		return 0
	}
	return clearOfSelf(m, b, wide, need)
}

// place fills in m.placed.
//
//go:noescape
func place(m *Machine, b *Batch, c *constants)

// clearOfScene lowers b.Free by the gaps to the solids. It gives up once fewer than need lanes are left.
//
//go:noescape
func clearOfScene(m *Machine, b *Batch, c *constants, need int) bool

// clearOfSelf does the same for the pairs of bodies, and returns what Check does.
//
//go:noescape
func clearOfSelf(m *Machine, b *Batch, c *constants, need int) int

// constants are the assembly's, each in all lanes.
type constants struct {
	magnitude, huge                Lanes // all bits but the sign; a number above any gap
	perPi, rounder, piHigh, piRest Lanes
	sin, cos                       [4]Lanes
	one                            Lanes
	// retire[n] caps Free so that the lanes from n on are near nothing.
	retire [Width + 1]Lanes
}

var wide = func() *constants {
	all := func(x float32) Lanes { return Lanes{x, x, x, x, x, x, x, x} }
	c := &constants{
		magnitude: all(math.Float32frombits(1<<31 - 1)), huge: all(math.MaxFloat32), one: all(1),
		perPi: all(perPi), rounder: all(rounder), piHigh: all(piHigh), piRest: all(piRest),
	}
	for i := range c.sin {
		c.sin[i], c.cos[i] = all(sinTerms[i]), all(cosTerms[i])
	}
	for n := range c.retire {
		c.retire[n] = c.huge
		for lane := n; lane < Width; lane++ {
			c.retire[n][lane] = -Range * Range / MinSpeed
		}
	}
	return c
}()
