package navigation

import (
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	shortestAim = 0.25 // m ahead; nearer makes the steering nervous
	longestAim  = 0.8  // m ahead
	cornerCut   = 0.03 // m of clearance that aiming ahead may give up
)

// A follower keeps a base's place on a route. It only moves forward, and only a little at a time,
// so it cannot jump to where the route passes by again.
type follower struct {
	route []spatial.Vec2 // from the point nearest to the base
	field *grid.Field
}

// ahead returns the next part of the route.
func (f *follower) ahead(distance float64) []spatial.Vec2 {
	for i := 1; i < len(f.route); i++ {
		if distance -= f.route[i].Distance(f.route[i-1]); distance < 0 {
			return f.route[:i+1]
		}
	}
	return f.route
}

func (f *follower) advance(at spatial.Vec2) {
	nearest := 0
	for i, p := range f.ahead(longestAim) {
		if p.Distance(at) < f.route[nearest].Distance(at) {
			nearest = i
		}
	}
	f.route = f.route[nearest:]
}

func (f *follower) remaining() float64 { return grid.Length(f.route) }

// aim returns the farthest point ahead to which a straight line is about as clear as the route.
// A base that has strayed toward a wall therefore aims near, and gets back on the route.
func (f *follower) aim(at spatial.Vec2, body grid.Body) spatial.Vec2 {
	near := f.ahead(shortestAim)
	aim, narrowest := near[len(near)-1], body.Comfort
	for i, p := range f.ahead(longestAim) {
		narrowest = min(narrowest, f.field.At(p))
		if i >= len(near) && f.field.Along(at, p) >= narrowest-cornerCut {
			aim = p
		}
	}
	return aim
}
