package perception

import (
	"math"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// hueTolerance is a distance between chromaticities, which do not change with the light's strength.
	hueTolerance = 0.06
	// sizeTolerance, in metres, comes on top of the size of a pixel and a half.
	sizeTolerance = 0.008
)

// recognize names the kind that best fits a blob's size and colour, or returns "".
func recognize(blob cloud.Blob, catalog []home.Kind) (name string) {
	best, tolerance := math.Inf(1), sizeTolerance+1.5*blob.Pixel
	for _, kind := range catalog {
		narrowest, widest := kind.Width, math.Hypot(kind.Width, kind.Depth)
		if kind.Depth > 0 {
			narrowest = min(kind.Width, kind.Depth)
		}
		color := spatial.Vec3{X: float64(kind.Color.R), Y: float64(kind.Color.G), Z: float64(kind.Color.B)}
		misses := spatial.Vec3{
			X: chromaticity(color).Distance(chromaticity(blob.Color)) / hueTolerance,
			Y: max(0, narrowest-blob.Width, blob.Width-widest) / tolerance,
			Z: math.Abs(blob.Height-kind.Height) / tolerance,
		}
		if max(misses.X, misses.Y, misses.Z) < 1 && misses.Norm() < best {
			name, best = kind.Name, misses.Norm()
		}
	}
	return name
}

func chromaticity(rgb spatial.Vec3) spatial.Vec3 {
	rgb = rgb.Add(spatial.Vec3{X: 1, Y: 1, Z: 1}) // makes black a grey
	return rgb.Scale(1 / (rgb.X + rgb.Y + rgb.Z))
}
