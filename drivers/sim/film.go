package sim

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
)

const (
	colorNoise = 3.0  // standard deviation of a channel, out of 255
	grazing    = 0.08 // cosine of the angle to a surface's normal below which depth gives no reading
	grainCount = 1 << 14
	grainBias  = 128 // that is added to a channel's noise, to make it a byte
)

// A grain is one pixel's noise.
type grain struct {
	depth float32 // in standard deviations
	color [4]uint8
}

// grains are independent Gaussian samples. Each row of a frame reads on from a random one, since drawing
// 300,000 for each frame would take longer than all else in a run.
var grains = sync.OnceValue(func() *[grainCount]grain {
	table, random := new([grainCount]grain), rand.New(rand.NewPCG(1, 1))
	for i := range table {
		table[i].depth = float32(random.NormFloat64())
		for channel := range 3 {
			table[i].color[channel] = uint8(grainBias + math.Round(colorNoise*random.NormFloat64()))
		}
	}
	return table
})

// saturated takes the sum of a channel and its biased noise to a byte.
var saturated = func() (table [512]uint8) {
	for i := range table {
		table[i] = uint8(max(0, min(255, i-grainBias)))
	}
	return table
}()

// develop gives a frame the view's pixels, with a camera's noise and limits.
func (v *view) develop(frame device.Frame, config robotfile.Camera, random *rand.Rand) device.Frame {
	frame.Depth, frame.RGB = make([]uint16, v.Width*v.Height), make([]uint8, 3*v.Width*v.Height)
	sideways := make([]float32, v.Width) // each column's share of a ray's squared length, times grazing²
	for column := range sideways {
		sideways[column] = float32(math.Pow(grazing*v.Ray(column, 0).X, 2))
	}
	for row, sights := range v.rows {
		ray, from := v.Ray(0, row), uint(random.Uint32())
		exposeColor(frame.RGB[3*row*v.Width:], sights, from)
		exposeDepth(frame.Depth[row*v.Width:], sights, from, &config, sideways, float32(grazing*grazing*(1+ray.Y*ray.Y)))
	}
	return frame
}

func exposeColor(rgb []uint8, sights []sight, from uint) {
	table := grains()
	for i := range sights {
		color, noise, out := &sights[i].color, &table[(from+uint(i))%grainCount].color, (*[3]uint8)(rgb[3*i:3*i+3:3*i+3])
		out[0] = saturated[uint(color[0])+uint(noise[0])]
		out[1] = saturated[uint(color[1])+uint(noise[1])]
		out[2] = saturated[uint(color[2])+uint(noise[2])]
	}
}

func exposeDepth(millimetres []uint16, sights []sight, from uint, config *robotfile.Camera, sideways []float32, upward float32) {
	table, noise, least, most := grains(), float32(config.Noise), float32(config.MinRange), float32(config.MaxRange)
	millimetres, sideways = millimetres[:len(sights)], sideways[:len(sights)]
	for i := range sights {
		depth, facing := 1/sights[i].inverse, sights[i].plane*sights[i].inverse
		depth += noise * depth * depth * table[(from+uint(i))%grainCount].depth
		if depth >= least && depth <= most && facing*facing > sideways[i]+upward {
			millimetres[i] = uint16(int32(1000*depth + 0.5))
		}
	}
}
