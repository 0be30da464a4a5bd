// Package floor is the behavior that cleans up a spill with an arm on a sliding shoulder.
package floor

import (
	"errors"
	"math"
	"time"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/perception"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen floor.fsm.yaml

// The places that the home must have.
const (
	spill  = "spill"  // its middle, and the way to face it
	table  = "table"  // where to stand, with the centre of the base 45 cm from its edge
	sponge = "sponge" // about where the object of that kind lies, and the way to face it
)

const (
	attempts = 5
	longLook = 15 // steps, after which what has not been seen is not there
)

var spillSize = spatial.Vec2{X: 0.3, Y: 0.3} // m

// Add adds the behavior to a robot, ready to start.
func Add(r *components.Robot) scheduler.Handle[Floor] {
	floor := AddFloor(r.Scheduler, FloorUses{Eyes: r.ObjectDetector, Legs: r.GlobalNavigator, Arm: r.FloorArm})
	floor.Peek().Start(r.Home.Places)
	return floor
}

func (m *Floor) knowsPlaces() bool {
	for _, name := range [...]string{spill, table, sponge} {
		if _, ok := m.places[name]; !ok {
			return false
		}
	}
	return true
}

// errand returns where the next work is.
func (m *Floor) errand(arm *manipulation.FloorArm) spatial.Pose2 {
	switch holding := arm.Holding(); {
	case holding && !m.cleared:
		return m.places[table].Mul(arm.Stance(spatial.Pose2{}).Inverse())
	case !holding && m.cleared:
		return m.places[sponge]
	}
	return m.places[spill]
}

// mayRetry reports whether the arm has failed in a way that is worth another try. After a touch it is not.
func (m *Floor) mayRetry(reason error) bool {
	return reason != nil && !errors.Is(reason, manipulation.ErrBlocked) && m.setbacks < attempts
}

// look returns the centre of the sponge, or else of anything but the sponge that stands in the spill. It
// counts the steps in a row with a fresh image, since a silent camera sees nothing either.
func (m *Floor) look(t *scheduler.Tick, eyes *perception.ObjectDetector, forSponge bool) (center spatial.Vec3, ok bool) {
	const margin = 0.04 // m, for the errors of sight and of the map
	if m.sighted++; m.uses.Eyes.Age(t) > time.Second {
		m.sighted = 0
	}
	for _, object := range eyes.Objects() {
		at := m.spot.Local(object.Position.XY())
		inSpill := math.Abs(at.X) < spillSize.X/2+margin && math.Abs(at.Y) < spillSize.Y/2+margin
		if object.Position.Z-object.Height/2 < margin && (object.Name == sponge) == forSponge && (inSpill || forSponge) {
			return object.Position, true
		}
	}
	return center, false
}
