// Package route plans a base's way among mapped and marked obstacles, and keeps its place on it.
package route

import (
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	shortestAim = 0.25 // m ahead; nearer makes the steering nervous
	longestAim  = 0.8  // m ahead
	cornerCut   = 0.03 // m of clearance that aiming ahead may give up
)

// A Follower keeps a base's place on a route. It only moves forward, and only a little at a time,
// so it cannot jump to where the route passes by again. The zero value has no route.
type Follower struct {
	Route   []spatial.Vec2 // from the point nearest to the base
	field   *grid.Field    // with the obstacles that the route avoids
	comfort float64
}

// Ahead returns the next part of the route.
func (f *Follower) Ahead(distance float64) []spatial.Vec2 {
	for i := 1; i < len(f.Route); i++ {
		if distance -= f.Route[i].Distance(f.Route[i-1]); distance < 0 {
			return f.Route[:i+1]
		}
	}
	return f.Route
}

// Advance drops the part of the route that lies behind a base, and returns its length.
func (f *Follower) Advance(at spatial.Vec2) (gained float64) {
	nearest := 0
	for i, p := range f.Ahead(longestAim) {
		if p.Distance(at) < f.Route[nearest].Distance(at) {
			nearest = i
		}
	}
	if nearest > 0 {
		gained, f.Route = grid.Length(f.Route[:nearest+1]), f.Route[nearest:]
	}
	return gained
}

// Remaining is the way that is left along the route, however near its end may lie.
func (f *Follower) Remaining() float64 { return grid.Length(f.Route) }

// Aim returns the farthest point ahead to which a straight line is about as clear as the route.
// A base that has strayed toward a wall therefore aims near, and gets back on the route.
func (f *Follower) Aim(at spatial.Vec2) spatial.Vec2 {
	near := f.Ahead(shortestAim)
	aim, narrowest := near[len(near)-1], f.comfort
	for i, p := range f.Ahead(longestAim) {
		narrowest = min(narrowest, f.field.At(p))
		if i >= len(near) && f.field.Along(at, p) >= narrowest-cornerCut {
			aim = p
		}
	}
	return aim
}
