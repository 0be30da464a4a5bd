package recognize

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// hueTolerance is a distance between chromaticities, which do not change with the light's strength.
	hueTolerance = 0.06
	// paletteTolerance allows for another side of a printed package, and for another light.
	paletteTolerance = 0.4
	// sizeTolerance, in metres, comes on top of the size of a pixel and a half. An example is itself
	// a measurement, so a share of its size comes on top of that.
	sizeTolerance = 0.008
	exampleShare  = 0.06
)

// Name returns the kind in a catalog that the look fits best, or "" if it fits none. A kind that
// has examples is known by those, and any other by its size and plain colour. Without colours, size
// alone decides. An object that is partly out of view has no name, since its size is not known.
func (l Look) Name(catalog []home.Kind) (name string) {
	if l.cut {
		return ""
	}
	best := math.Inf(1)
	consider := func(kind string, color, size float64) { // as shares of their tolerances
		if miss := math.Hypot(color, size); max(color, size) < 1 && miss < best {
			name, best = kind, miss
		}
	}
	for _, kind := range catalog {
		for _, example := range kind.Examples {
			color := 0.0
			if l.colored && len(example.Colors) > 0 {
				color = l.palette.distance(example.Colors) / paletteTolerance
			}
			miss := l.anyWayUp(example.Size, exampleShare)
			if !l.above {
				miss = min(miss, l.upright(example.Size, exampleShare))
			}
			consider(kind.Name, color, miss)
		}
		if len(kind.Examples) == 0 {
			color := 0.0
			if l.colored {
				plain := spatial.Vec3{X: float64(kind.Color.R), Y: float64(kind.Color.G), Z: float64(kind.Color.B)}
				color = chromaticity(plain).Distance(chromaticity(l.mean)) / hueTolerance
			}
			size := [3]float64{kind.Width, kind.Depth, kind.Height}
			miss := l.upright(size, 0)
			if kind.Depth == 0 {
				size[1] = kind.Width
			}
			consider(kind.Name, color, min(miss, l.anyWayUp(size, 0)))
		}
	}
	return name
}

func (l Look) tolerance(size, share float64) float64 { return sizeTolerance + 1.5*l.pixel + share*size }

// upright compares the height, and the width across the line of sight with all that a turn about
// the vertical could give. It needs no sight of the top or the back. A second size of 0 is a cylinder's.
func (l Look) upright(size [3]float64, share float64) float64 {
	narrowest, widest := size[0], math.Hypot(size[0], size[1])
	if size[1] > 0 {
		narrowest = min(size[0], size[1])
	}
	return math.Hypot(
		max(0, narrowest-l.across, l.across-widest)/l.tolerance(narrowest, share),
		(l.size[2]-size[2])/l.tolerance(size[2], share),
	)
}

// anyWayUp compares the sizes from the least to the greatest, which finds an object on its side.
func (l Look) anyWayUp(size [3]float64, share float64) (miss float64) {
	slices.Sort(size[:])
	slices.Sort(l.size[:])
	for i := range size {
		miss = math.Hypot(miss, (l.size[i]-size[i])/l.tolerance(size[i], share))
	}
	return miss
}

func chromaticity(rgb spatial.Vec3) spatial.Vec3 {
	rgb = rgb.Add(spatial.Vec3{X: 1, Y: 1, Z: 1}) // makes black a grey
	return rgb.Scale(1 / (rgb.X + rgb.Y + rgb.Z))
}
