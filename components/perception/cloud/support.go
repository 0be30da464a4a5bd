package cloud

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	binHeight    = 0.01 // m, of the histogram of heights
	lowest       = -0.1 // m, the histogram's range
	highest      = 2.0
	levelSlope   = 0.25 // rise over run, below which two points lie level
	patchSize    = 0.05 // m, of the squares that record a surface's extent
	leastPatches = 20   // a smaller level area is an object's top, not a support
	mostSupports = 8
)

// A support is a level surface that things can stand on.
type support struct {
	height  float64
	patches map[[2]int]bool
}

func patchOf(p spatial.Vec2) [2]int {
	return [2]int{int(math.Floor(p.X / patchSize)), int(math.Floor(p.Y / patchSize))}
}

// under reports whether the surface was seen below a point, or right beside that.
func (s support) under(p spatial.Vec2) bool {
	at := patchOf(p)
	for i := range 9 {
		if s.patches[[2]int{at[0] + i%3 - 1, at[1] + i/3 - 1}] {
			return true
		}
	}
	return false
}

// supports finds the peaks in the histogram of the heights of points that lie level with a point
// further down the image.
func (c *Cloud) supports() []support {
	width, height := c.frame.Width, c.frame.Height
	stride := max(1, width/160)
	span := 2 * stride // rows between the two points: enough for their distance to outweigh noise
	bins := make([][]point, int(math.Ceil((highest-lowest)/binHeight)))
	for row := 0; row+span < height; row += stride {
		for column := 0; column < width; column += stride {
			p := c.points[row*width+column]
			d := p.vec().Sub(c.points[(row+span)*width+column].vec())
			if bin := (float64(p.z) - lowest) / binHeight; math.Abs(d.Z) < levelSlope*d.XY().Norm() && bin >= 0 && int(bin) < len(bins) {
				bins[int(bin)] = append(bins[int(bin)], p)
			}
		}
	}

	var supports []support
	for range mostSupports {
		peak, most := 0, 0
		for i := 1; i < len(bins)-1; i++ {
			if count := len(bins[i-1]) + len(bins[i]) + len(bins[i+1]); count > most {
				peak, most = i, count
			}
		}
		if most < leastPatches {
			break
		}
		s := support{patches: map[[2]int]bool{}}
		for _, bin := range bins[peak-1 : peak+2] {
			for _, p := range bin {
				s.height += float64(p.z) / float64(most)
				s.patches[patchOf(p.vec().XY())] = true
			}
		}
		if len(s.patches) >= leastPatches {
			supports = append(supports, s)
		}
		clear(bins[max(0, peak-3):min(len(bins), peak+4)])
	}
	return supports
}
