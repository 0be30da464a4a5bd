// Package hera describes the two-link arm of the domestic robot HERA, from Table 1 of Gonbata,
// Aquino-Junior and Leonardi (2019). It turns in the x-y plane, so gravity along z does not load it. The
// shoulder is at the origin, and at (0, 0) the arm points along x. The paper gives its joints no stops.
package hera

import (
	"math"
	"sync"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Name is the arm's on the command line.
const Name = "hera"

// Tip names the link at its end.
const Tip = "hand"

// The limits of each joint, which the paper leaves out: those of a Dynamixel MX-106 at 11.1 V, at a
// fifth of its stall torque.
const (
	MaxSpeed  = 4.294 // rad/s
	MaxTorque = 1.6   // N·m
)

// linkRadius is that of the spheres that cover each link's axis. The paper's links are lines; a scene's
// margin gives them a thickness.
const linkRadius = 0.00025 // m

var links = [2]struct{ length, center, inertia, mass float64 }{
	{0.130, 239e-6, 1.325e-3, 0.171},
	{0.132, 64.192e-3, 1.325e-3, 0.292},
}

// Robot returns the arm, with the whole length of each link covered.
func Robot() *collision.Robot { return robot() }

var robot = sync.OnceValue(func() *collision.Robot {
	m := &model.Model{Name: Name, File: Name, Links: []model.Link{{Name: "base", Parent: -1}}}
	spheres, origin := make([][]spatial.Sphere, len(links)+2), spatial.Identity()
	for i, link := range links {
		m.Links = append(m.Links, model.Link{
			Name: [...]string{"upper_arm", "forearm"}[i], Parent: i,
			Joint: model.Joint{
				Name: [...]string{"shoulder", "elbow"}[i], Type: model.Revolute, Origin: origin, Axis: spatial.Vec3{Z: 1},
				Lower: math.Inf(-1), Upper: math.Inf(1), MaxSpeed: MaxSpeed, MaxEffort: MaxTorque,
			},
			Collisions: []model.Shape{{
				Type: model.Box, Origin: spatial.Pose2{X: link.length / 2}.At(0), Size: spatial.Vec3{X: link.length, Y: 2 * linkRadius, Z: 2 * linkRadius},
			}},
			Inertia: model.Inertia{Mass: link.mass, Center: spatial.Vec3{X: link.center}, Tensor: model.Tensor{YY: link.inertia, ZZ: link.inertia}},
		})
		for x := linkRadius; x < link.length; x += 2 * linkRadius {
			spheres[i+1] = append(spheres[i+1], spatial.Sphere{Center: spatial.Vec3{X: x}, Radius: linkRadius})
		}
		origin.Position.X = link.length
	}
	m.Links = append(m.Links, model.Link{Name: Tip, Parent: len(links), Joint: model.Joint{Name: "wrist", Origin: origin}})
	chain, err := m.Chain("base", Tip)
	if err != nil {
		panic(err) // the model is fixed
	}
	r, err := collision.NewRobot(chain, collision.Options{Spheres: spheres})
	if err != nil {
		panic(err)
	}
	return r
})

// Body returns an outline of the robot's top, from left to right, below the arm at rest. It is this
// project's own: the paper's polynomial (eq. 8) crosses the arm in its starting posture.
func Body() []spatial.Vec2 {
	return []spatial.Vec2{{X: -0.33, Y: 0.02}, {X: -0.28, Y: 0.13}, {X: -0.2, Y: 0.15}, {X: -0.12, Y: 0.08}, {X: -0.01, Y: -0.02}, {X: 0.14, Y: -0.03}, {X: 0.17, Y: -0.1}}
}
