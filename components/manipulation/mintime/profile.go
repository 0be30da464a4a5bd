package mintime

import (
	"fmt"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Profile returns the obstacles for the outline of a body, beside an arm that moves in the x-y plane.
// The body is a wall 2 cm thick on the right of the line through the points: below, if they go from left to right.
func Profile(name string, outline []spatial.Vec2) (walls []collision.Obstacle) {
	const thickness, height = 0.02, 2 // m
	for i := 1; i < len(outline); i++ {
		if edge := outline[i].Sub(outline[i-1]); edge != (spatial.Vec2{}) {
			middle := outline[i].Lerp(outline[i-1], 0.5).Facing(edge.Angle()).Mul(spatial.Pose2{Y: -thickness / 2})
			wall := collision.Box(middle.At(0), spatial.Vec3{X: edge.Norm(), Y: thickness, Z: height})
			wall.Name = fmt.Sprintf("%s (edge %d)", name, i)
			walls = append(walls, wall)
		}
	}
	return walls
}
