package route

import (
	"context"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Lengths are in metres.
const (
	passMargin    = 0.045 // that a route leaves beside the base, unless it must squeeze
	comfortMargin = 0.35  // that it makes detours for
	// squeezeGain is the way that a squeeze must save.
	squeezeGain = 4.0
	// cellSlack is the share of a cell by which a squeeze may seem too narrow: a map draws each wall
	// into every cell that it touches, and no cell need lie on a doorway's middle line.
	cellSlack = 0.4
)

// A Request is what a plan is made from. Nothing changes it, so a job may keep it.
type Request struct {
	Map      *grid.Field
	Radius   float64 // of the base
	From, To spatial.Vec2
	Leeway   float64 // by which the route's end may miss To, if there is no room there
	// Present are the obstacles that are known to be there, and Remembered those that may have gone.
	Present, Remembered []spatial.Prism
}

// A Plan is a route, or why there is none.
type Plan struct {
	Follower
	// Blocker is the obstacle that shuts the way that the map has, if there is no route. With a route
	// it is the remembered one that the route leads to, in the hope that it has gone.
	Blocker *spatial.Prism
	// Err says why the map itself has no way.
	Err error `json:"-"`
}

// Make plans around all obstacles. If that finds no way it heeds only the present ones.
func (r Request) Make(ctx context.Context) Plan {
	comfort := r.Radius + comfortMargin
	present := r.Map.With(comfort, r.Present...)
	way, err := r.search(ctx, present.With(comfort, r.Remembered...))
	if err == nil {
		return Plan{Follower: way}
	}
	if len(r.Remembered) > 0 {
		if way, err = r.search(ctx, present); err == nil {
			return Plan{Follower: way, Blocker: r.blocker(r.Remembered, way.Route)}
		}
	}
	if len(r.Present) > 0 {
		way, err = r.search(ctx, r.Map)
	}
	if err != nil {
		return Plan{Err: err}
	}
	return Plan{Blocker: r.blocker(r.Present, way.Route)}
}

// search returns a route that leaves passMargin, unless squeezing through somewhere is much shorter or
// the only way. Whether the base then fits is for its sensors to say.
func (r Request) search(ctx context.Context, field *grid.Field) (Follower, error) {
	comfort := r.Radius + comfortMargin
	slim, roomy := grid.Body{Radius: r.Radius - cellSlack*field.Resolution, Comfort: comfort}, grid.Body{Radius: r.Radius + passMargin, Comfort: comfort}
	to := r.end(field, roomy.Radius)
	points, err := field.Route(ctx, r.From, to, slim)
	if slices.ContainsFunc(points, func(p spatial.Vec2) bool { return field.At(p) < roomy.Radius }) {
		if wider, err := field.Route(ctx, r.From, to, roomy); err == nil && grid.Length(wider) < grid.Length(points)+squeezeGain {
			points = wider
		}
	}
	return Follower{Route: points, field: field, comfort: comfort}, err
}

// end returns the point nearest to the goal, and within the leeway, that has a clearance.
func (r Request) end(field *grid.Field, clearance float64) spatial.Vec2 {
	end, least := r.To, math.Inf(1)
	if r.Leeway == 0 || field.At(r.To) >= clearance+field.Resolution {
		return end
	}
	for cell, distance := range field.Near(spatial.Cylinder(r.To, 0, 0, 0), r.Leeway) {
		if center := field.Center(cell); distance < least && field.Cell(cell) >= clearance && r.Map.Along(r.To, center) > 0 {
			end, least = center, distance
		}
	}
	return end
}

// blocker returns the first obstacle on a route, or else the one that is nearest to it.
func (r Request) blocker(obstacles []spatial.Prism, route []spatial.Vec2) *spatial.Prism {
	nearest, least := 0, math.Inf(1)
	for _, p := range route {
		for i, obstacle := range obstacles {
			if distance := obstacle.FloorDistance(p); distance < least {
				nearest, least = i, distance
			}
		}
		if least < r.Radius/2 {
			break
		}
	}
	return &obstacles[nearest]
}
