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

// FromFrame returns a frame's pixels as points in its optical frame, row by row. The frame must pass CheckFrame.
func FromFrame(frame device.Frame) *Cloud {
	c := &Cloud{Points: make([]Point, len(frame.Depth)), RGB: frame.RGB}
	across := make([]float64, frame.Width)
	for column := range across {
		across[column] = frame.Ray(column, 0).X
	}
	missing := float32(math.NaN())
	for row := range frame.Height {
		down := frame.Ray(0, row).Y
		for column, x := range across {
			pixel := row*frame.Width + column
			z := float64(frame.Depth[pixel]) * 0.001
			if c.Points[pixel] = (Point{float32(x * z), float32(down * z), float32(z)}); z == 0 {
				c.Points[pixel].Z = missing
			}
		}
	}
	return c
}
