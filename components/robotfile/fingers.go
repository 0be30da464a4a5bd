package robotfile

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Fingers appends spheres along both fingers at an opening, in the tool's frame.
func (g Gripper) Fingers(opening float64, spheres []spatial.Sphere) []spatial.Sphere {
	radius, count := g.FingerWidth/2, math.Ceil(g.FingerLength/g.FingerWidth)
	for i := 0.0; i <= count; i++ {
		along := (g.FingerLength - g.FingerWidth) * (i/count - 0.5)
		for _, side := range [...]float64{-1, 1} {
			spheres = append(spheres, spatial.Sphere{Center: spatial.Vec3{X: along, Y: side * (opening/2 + radius)}, Radius: radius})
		}
	}
	return spheres
}
