// Package cloud holds point clouds, and turns them into the RGB-D frames that perception works on.
// It also reads frames that were saved as images. Package pcd reads clouds.
package cloud

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Point is in metres. A missing one has a coordinate that is NaN or infinite.
type Point struct{ X, Y, Z float32 }

// Vec returns the point in double precision.
func (p Point) Vec() spatial.Vec3 {
	return spatial.Vec3{X: float64(p.X), Y: float64(p.Y), Z: float64(p.Z)}
}

// A Cloud is what a depth sensor saw from one place. The order of its points does not matter.
type Cloud struct {
	Points    []Point
	RGB       []uint8      // three bytes a point, or nil
	Viewpoint spatial.Vec3 // where the sensor was
}

// FromFrame returns a frame's pixels as points in its optical frame, row by row.
func FromFrame(frame device.Frame) *Cloud {
	c := &Cloud{Points: make([]Point, len(frame.Depth)), RGB: frame.RGB}
	for pixel, millimetres := range frame.Depth {
		p := frame.Ray(pixel%frame.Width, pixel/frame.Width).Scale(float64(millimetres) / 1000)
		if millimetres == 0 {
			p.Z = math.NaN()
		}
		c.Points[pixel] = Point{float32(p.X), float32(p.Y), float32(p.Z)}
	}
	return c
}
