package sim

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	colorNoise = 3.0  // standard deviation of a channel, out of 255
	ambient    = 0.55 // share of the light that comes from everywhere
	grazing    = 0.08 // cosine of the angle to a surface's normal below which depth gives no reading
)

// light is the direction to the lamp.
var light = spatial.Vec3{X: 0.3, Y: 0.4, Z: 0.866}

// normals are samples of the standard normal distribution, evenly spaced in probability. Looking
// one up is ten times faster than drawing one, and a frame needs 300,000.
var normals = sync.OnceValue(func() *[4096]float32 {
	table := new([4096]float32)
	for i := range table {
		table[i] = float32(math.Sqrt2 * math.Erfinv((2*float64(i)+1)/float64(len(table))-1))
	}
	return table
})

// camera is the RGB-D camera. It sees the scene, the floor and the robot's own arm.
type camera struct {
	*Simulator
	random *rand.Rand
	nearby vicinity
	latest device.Frame
	view   view
}

func (c *camera) Frame() (device.Frame, error) {
	defer c.enter().Unlock()
	if c.latest.Depth == nil || c.due(c.latest.Stamp, c.config.Robot.Camera.Rate) {
		c.latest = c.expose()
	}
	return c.latest, nil
}

func (c *camera) expose() device.Frame {
	config, v := c.config.Robot.Camera, &c.view
	frame := device.Frame{Stamp: c.truth.Time, Intrinsics: pinhole(config)}
	baseInWorld := c.truth.Base.At(0)
	v.reset(frame.Intrinsics, baseInWorld.Mul(c.arm.eye))
	for _, sphere := range c.hand.fingers(append([]spatial.Sphere(nil), c.arm.spheres...)) {
		v.addSphere(spatial.Sphere{Center: baseInWorld.Apply(sphere.Center), Radius: sphere.Radius})
	}
	// The corners of the image see further than its middle at the same depth.
	for b := range c.around(&c.nearby, v.pose.Position.XY(), config.MaxRange*frame.Ray(0, 0).Norm()) {
		v.addBody(b)
	}
	for i := range c.scene.markers {
		v.addMarker(&c.scene.markers[i])
	}
	return v.develop(frame, config, c.random)
}

func pinhole(config robotfile.Camera) device.Intrinsics {
	focal := float64(config.Width) / 2 / math.Tan(config.FieldOfView/2)
	return device.Intrinsics{
		Width: config.Width, Height: config.Height, Fx: focal, Fy: focal,
		Cx: float64(config.Width-1) / 2, Cy: float64(config.Height-1) / 2,
	}
}

// develop fills in a frame's images with what the view holds, lit and noisy.
func (v *view) develop(frame device.Frame, config robotfile.Camera, random *rand.Rand) device.Frame {
	v.trace()
	frame.Depth, frame.RGB = make([]uint16, len(v.depths)), make([]uint8, 3*len(v.depths))
	table := normals()
	for pixel, depth := range v.depths {
		bits := random.Uint64()
		color, brightness := beyondColor, float32(1)
		if depth <= math.MaxFloat64 {
			var normal spatial.Vec3
			color, normal = v.surface(pixel)
			if brightness = ambient; normal.Dot(light) > 0 {
				brightness += (1 - ambient) * float32(normal.Dot(light))
			}
			ray := &v.rays[pixel]
			facing := normal.Dot(*ray)
			if depth += config.Noise * depth * depth * float64(table[bits>>36&4095]); depth >= config.MinRange && depth <= config.MaxRange &&
				facing*facing > grazing*grazing*ray.Dot(*ray) {
				frame.Depth[pixel] = uint16(1000*depth + 0.5)
			}
		}
		rgb := frame.RGB[3*pixel : 3*pixel+3]
		rgb[0], rgb[1], rgb[2] = shade(color.R, brightness, table[bits&4095]), shade(color.G, brightness, table[bits>>12&4095]), shade(color.B, brightness, table[bits>>24&4095])
	}
	return frame
}

// shade returns a channel under a light, with so many standard deviations of noise.
func shade(channel uint8, brightness, noise float32) uint8 {
	return uint8(max(0, min(255, int32(brightness*float32(channel)+colorNoise*noise+0.5))))
}
