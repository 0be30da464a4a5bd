// Package cloud finds objects on tables, shelves and the floor in an RGB-D frame.
package cloud

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Cloud is a frame's pixels as points, in a frame whose z is up from the floor.
type Cloud struct {
	frame  device.Frame
	eye    spatial.Vec3
	points []point
}

// A point is kept in single precision, to halve the memory that each frame takes. Z is NaN where
// there is no reading, which fails every comparison.
type point struct{ x, y, z float32 }

func (p point) vec() spatial.Vec3 {
	return spatial.Vec3{X: float64(p.x), Y: float64(p.y), Z: float64(p.z)}
}

// New projects the pixels that lie within maxDepth, from a camera at a pose. Points are stored
// relative to the spot below the camera, so they stay precise far from the map's origin.
func New(frame device.Frame, camera spatial.Pose, maxDepth float64) *Cloud {
	c := &Cloud{frame: frame, eye: camera.Position, points: make([]point, len(frame.Depth))}
	across := camera.Rotation.X.Scale(1 / frame.Fx)
	for row := range frame.Height {
		ray := camera.Rotation.Apply(frame.Ray(0, row))
		for i := row * frame.Width; i < (row+1)*frame.Width; i, ray = i+1, ray.Add(across) {
			if depth := float64(frame.Depth[i]) / 1000; depth > 0 && depth <= maxDepth {
				c.points[i] = point{float32(ray.X * depth), float32(ray.Y * depth), float32(c.eye.Z + ray.Z*depth)}
			} else {
				c.points[i].z = float32(math.NaN())
			}
		}
	}
	return c
}

// depth is a pixel's distance along the optical axis.
func (c *Cloud) depth(pixel int) float64 { return float64(c.frame.Depth[pixel]) / 1000 }
