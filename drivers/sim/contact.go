package sim

import (
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// skin is how deep, in metres, two things may overlap without touching. It lets an object be
	// lifted off its table, and fingers leave what they held.
	skin = 0.001
	// sameTouch is the longest pause within what counts as one contact.
	sameTouch = time.Second
)

// contacts finds what the robot touches.
type contacts struct {
	*Simulator
	nearby  vicinity
	spheres []spatial.Sphere
	last    time.Duration
}

// blocks reports whether the robot now touches something, and records that. The caller then takes
// its last move back, so that nothing passes through anything.
func (c *contacts) blocks() bool {
	part, with := c.find()
	if part == "" {
		return false
	}
	all := c.truth.Contacts
	if len(all) == 0 || c.truth.Time-c.last > sameTouch || all[len(all)-1].With != with {
		c.truth.Contacts = append(c.truth.Contacts, Contact{Time: c.truth.Time, Part: part, With: with})
	}
	c.last = c.truth.Time
	return true
}

// find names a part of the robot and what it is inside of, or returns empty names.
func (c *contacts) find() (part, with string) {
	// The links' spheres, then the fingers', then the points of a held object.
	c.spheres = c.hand.fingers(append(c.spheres[:0], c.arm.spheres...))
	firstFinger, firstHeld := len(c.arm.spheres), len(c.spheres)
	for _, point := range c.hand.surface {
		c.spheres = append(c.spheres, spatial.Sphere{Center: c.arm.tool.Apply(point)})
	}
	parts := func(i int) string {
		if i >= firstHeld {
			return "held object"
		}
		return "arm"
	}
	body, center := c.config.Robot.Base, c.truth.Base.Position()
	reach := body.Radius
	for i, s := range c.spheres {
		if i >= len(c.arm.spheres) && s.Center.Z-s.Radius < -skin {
			return parts(i), "the floor"
		}
		reach = max(reach, s.Center.XY().Norm()+s.Radius)
	}

	baseInWorld := c.truth.Base.At(0)
	for b := range c.around(&c.nearby, center, reach) {
		distance := b.FloorDistance(center)
		if distance > reach || b == c.hand.pinched && c.hand.held {
			continue
		}
		if distance < body.Radius-skin && b.Bottom < body.Height {
			return "base", b.name
		}
		for i, s := range c.spheres {
			pinching := i >= firstFinger && (b == c.hand.pinched && c.hand.target < c.hand.opening || b == c.hand.loosed)
			if !pinching && b.Distance(baseInWorld.Apply(s.Center)) < s.Radius-skin {
				return parts(i), b.name
			}
		}
	}
	return "", ""
}
