package workspace

import (
	"errors"
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// ErrNoPlace means that a target cannot be reached from anywhere.
var ErrNoPlace = errors.New("the target is out of reach from every place and height; allow other heights, less clearance, or any rotation")

// Room says where a chain's base may be put. It keeps its heading.
type Room struct {
	Lowest, Highest float64 // above the floor
	// Clearance is how far the target must lie ahead of the base, so that the robot does not stand on it.
	// Its x or its y is positive, whichever axis points ahead. Zero allows any place.
	Clearance spatial.Vec2
}

// A Placement is where to put a chain's base, in the floor's frame, and the posture at the target from there.
type Placement struct {
	Base spatial.Vec3
	Posture
}

// Place finds the position and height of the chain's base from which a target, in the floor's frame, is
// reached with the greatest manipulability.
func (s Study) Place(target spatial.Vec3, room Room) (Placement, error) {
	const starts, iterations, leastGain = 60, 500, 1e-8
	search, err := s.newSearch()
	if err != nil {
		return Placement{}, err
	}
	if !target.Add(room.Clearance.At(room.Highest-room.Lowest)).Finite() || room.Lowest > room.Highest || min(room.Clearance.X, room.Clearance.Y) < 0 {
		return Placement{}, errors.New("give a finite target, a lowest height not above the highest, and a clearance that is not negative")
	}
	// Seen from the base, the target may be anywhere in a box.
	far := search.around.Center.Norm() + search.around.Radius
	center := spatial.Vec3{Z: target.Z - (room.Lowest+room.Highest)/2}
	if room.Clearance.X > 0 {
		center.X = room.Clearance.X + far
	}
	if room.Clearance.Y > 0 {
		center.Y = room.Clearance.Y + far
	}
	box := search.goal.Pose.Rotation.Inverse().Apply(spatial.Vec3{X: far, Y: far, Z: (room.Highest - room.Lowest) / 2})
	search.goal.Pose.Position, search.goal.Box = center, spatial.Vec3{X: math.Abs(box.X), Y: math.Abs(box.Y), Z: math.Abs(box.Z)}
	var best Posture
	for range starts {
		best = better(best, search.climb(search.meet(search.randomPosture(), iterations), leastGain))
	}
	if best.Q == nil {
		return Placement{}, ErrNoPlace
	}
	base := target.Sub(s.Chain.Pose(best.Q).Position)
	base.Z = max(room.Lowest, min(base.Z, room.Highest))
	return Placement{base, best}, nil
}
