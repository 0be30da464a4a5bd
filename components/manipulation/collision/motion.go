package collision

import (
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"
)

// A span is a stretch of a motion, from 0 to 1, that is yet to be proved clear.
type span struct{ from, to float32 }

// firstStride is the most that a sphere may move between the first postures tested, in metres.
// Longer strides bring more of the scene into each test.
const firstStride = 0.3

// A proof is given up after this many batches, and this many more for each metre that the spheres
// may move. That takes a long way at under a quarter of a millimetre from an obstacle.
const (
	spareBatches    = 16
	batchesPerMetre = 256
)

// ClearMotion reports whether every posture on the straight line between two is clear. It is a proof,
// and not a sampling: a posture's gaps, divided by the greatest speed that each link can have,
// vouch for a stretch of the line around it, and postures are added until no stretch is left.
// A motion that slides along an obstacle too closely to be proved is not clear.
func (c *Checker) ClearMotion(from, to []float64) bool {
	if !c.aim(from, to) {
		return false
	}
	fastest := c.setSpeeds(from, to)
	pieces := batch.Width * int(math.Ceil(fastest/(firstStride*batch.Width)))
	c.spans = c.spans[:0]
	// Each batch takes its postures from all along the line, so that a contact shows early.
	for first := range pieces / batch.Width {
		for i := first; i < pieces; i += pieces / batch.Width {
			c.spans = append(c.spans, span{float32(i) / float32(pieces), float32(i+1) / float32(pieces)})
		}
	}
	b, queue := c.batch, 0
	for budget := spareBatches + int(fastest*batchesPerMetre); queue < len(c.spans); budget-- {
		c.fill(queue)
		spans := (*[batch.Width]span)(c.spans[queue:])
		for lane, s := range spans {
			b.T[lane], b.Free[lane] = (s.from+s.to)/2, (s.to-s.from)/2
		}
		asked := b.Free
		if budget == 0 || c.machine.Check(b, batch.Width) == 0 {
			return false
		}
		for lane, s := range spans {
			if t, free := b.T[lane], b.Free[lane]; free < asked[lane] {
				c.spans = append(c.spans, span{s.from, t - free}, span{t + free, s.to})
			}
		}
		queue += batch.Width
	}
	return true
}

// fill halves the longest of the spans from first on until they fill a batch.
func (c *Checker) fill(first int) {
	for len(c.spans)-first < batch.Width {
		longest := &c.spans[first]
		for i := first + 1; i < len(c.spans); i++ {
			if s := &c.spans[i]; s.to-s.from > longest.to-longest.from {
				longest = s
			}
		}
		upper := span{(longest.from + longest.to) / 2, longest.to}
		longest.to = upper.from
		c.spans = append(c.spans, upper)
	}
}

// setSpeeds bounds how far the spheres of each body and pair move over a motion, and returns the most.
func (c *Checker) setSpeeds(from, to []float64) (fastest float64) {
	change, levers := c.change, c.robot.levers
	for i := range change {
		change[i] = math.Abs(to[i] - from[i])
	}
	next := func() float32 {
		speed := batch.MinSpeed
		for i, lever := range levers[:len(change)] {
			speed += float64(lever * change[i])
		}
		if levers = levers[len(change):]; speed > fastest {
			fastest = speed
		}
		return float32(speed)
	}
	for i := range c.machine.Bodies {
		c.machine.Bodies[i].Speed = next()
	}
	for i := range c.machine.Pairs {
		c.machine.Pairs[i].Speed = next()
	}
	return fastest
}
