// Package recognize names segmented objects by their size and colour, and makes the examples from
// which it learns new ones.
package recognize

import (
	"math"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A palette is the share of each of home.ColorNames in an object's pixels.
type palette [len(home.ColorNames)]float64

const white, black = 8, 9

// hues are the angles, in degrees, of the colours before white, and of red once more.
var hues = [white + 1]float64{0, 30, 60, 120, 180, 230, 280, 330, 360}

// add counts a pixel. It is shared between the nearest colours, so a slight change of light moves
// the palette only slightly.
func (p *palette) add(red, green, blue, weight float64) {
	const (
		dark, lit   = 25, 70     // out of 255: black up to the one, and not at all from the other
		pale, vivid = 0.15, 0.35 // saturations: white up to the one, and not at all from the other
	)
	ramp := func(x, from, to float64) float64 { return max(0, min(1, (x-from)/(to-from))) }
	value := max(red, green, blue)
	chroma := value - min(red, green, blue)
	light := weight * ramp(value, dark, lit)
	colored := light * ramp(chroma/max(1, value), pale, vivid)
	p[black], p[white] = p[black]+weight-light, p[white]+light-colored
	if colored == 0 {
		return
	}
	hue := 240 + 60*(red-green)/chroma
	switch value {
	case red:
		hue = math.Mod(360+60*(green-blue)/chroma, 360)
	case green:
		hue = 120 + 60*(blue-red)/chroma
	}
	i := 0
	for hue > hues[i+1] {
		i++
	}
	share := ramp(hue, hues[i], hues[i+1])
	p[i] += colored * (1 - share)
	p[(i+1)%white] += colored * share
}

// distance is Hellinger's: 0 for equal palettes, and 1 for those with no colour in common.
func (p *palette) distance(shares map[string]float64) float64 {
	var common, sum float64
	for i, name := range home.ColorNames {
		common, sum = common+math.Sqrt(p[i]*shares[name]), sum+shares[name]
	}
	return math.Sqrt(max(0, 1-common/math.Sqrt(sum)))
}

// A Look is an object's size and colours, as one frame shows them.
type Look struct {
	size    [3]float64 // length, width and height
	across  float64    // the width across the line of sight
	pixel   float64
	cut     bool
	above   bool
	colored bool
	mean    spatial.Vec3 // red, green and blue
	palette palette
}

// Describe returns an object's look. The colours are those of its frame or cloud, and may be nil.
func Describe(object segment.Object, rgb []uint8) Look {
	shape := object.Shape
	look := Look{
		size:   [3]float64{2 * shape.Half.X, 2 * shape.Half.Y, shape.Top - shape.Bottom},
		across: object.Width, pixel: object.Pixel, cut: object.Cut, above: object.Above, colored: rgb != nil,
	}
	if look.colored {
		weight := 1 / float64(len(object.Indices))
		for _, i := range object.Indices {
			color := spatial.Vec3{X: float64(rgb[3*i]), Y: float64(rgb[3*i+1]), Z: float64(rgb[3*i+2])}
			look.mean = look.mean.Add(color.Scale(weight))
			look.palette.add(color.X, color.Y, color.Z, weight)
		}
	}
	return look
}

// Example returns the look as an example of a name, to a millimetre and a hundredth of a share.
func (l Look) Example(name string) home.Example {
	example := home.Example{Name: name, Colors: map[string]float64{}}
	for i, size := range l.size {
		example.Size[i] = max(1, math.Round(1000*size)) / 1000
	}
	for i, share := range l.palette {
		if share = math.Round(100*share) / 100; share > 0 {
			example.Colors[home.ColorNames[i]] = share
		}
	}
	return example
}
