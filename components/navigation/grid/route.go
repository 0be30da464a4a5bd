package grid

import (
	"context"
	"errors"
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// The reasons for which there is no route.
var (
	ErrOffMap      = errors.New("the start or the goal is off the map")
	ErrGoalBlocked = errors.New("there is no room at the goal")
	ErrNoWay       = errors.New("no way to the goal is wide enough")
)

// A Body is a disc that moves on a map.
type Body struct {
	Radius  float64 // the least clearance that it passes at
	Comfort float64 // the clearance that it makes detours for
}

const (
	// closeWeight is how much dearer a metre is at the least clearance than in the open.
	closeWeight = 5
	// escapeDistance is how far a body that starts too near an obstacle may go to get clear of it.
	escapeDistance = 0.5
)

// weight is the cost of a metre at a clearance.
func (b Body) weight(clearance float64) float64 {
	switch {
	case clearance < b.Radius:
		return math.Inf(1)
	case clearance >= b.Comfort:
		return 1
	}
	closeness := (b.Comfort - clearance) / (b.Comfort - b.Radius)
	return 1 + (closeWeight-1)*closeness*closeness
}

// Route returns the cheapest way between two points, smoothed, as points about a cell apart. With
// no comfort distance that is the shortest way on the grid inflated by the radius.
func (f *Field) Route(ctx context.Context, from, to spatial.Vec2, body Body) ([]spatial.Vec2, error) {
	start, startInside := f.Index(from)
	goal, goalInside := f.Index(to)
	if !startInside || !goalInside {
		return nil, ErrOffMap
	}
	if f.Cell(goal) < body.Radius {
		return nil, ErrGoalBlocked
	}
	floor := max(0, min(f.Cell(start), body.Radius))
	weight := func(index int) float64 {
		clearance := f.Cell(index)
		if clearance < body.Radius && clearance >= floor && f.Center(index).Distance(from) < escapeDistance {
			return closeWeight * (2 + (body.Radius-clearance)/f.Resolution)
		}
		return body.weight(clearance)
	}
	cells, _ := f.ShortestPath(ctx, start, goal, weight)
	if cells == nil {
		return nil, ErrNoWay
	}
	points, costs := []spatial.Vec2{from}, []float64{0}
	for i, index := range cells[1:] {
		points = append(points, f.Center(index))
		costs = append(costs, costs[i]+points[i].Distance(points[i+1])*weight(index))
	}
	if len(points) == 1 {
		return append(points, to), nil
	}
	points[len(points)-1] = to
	return f.smooth(points, costs, body), nil
}

// smooth replaces each run of grid steps by a straight line, wherever that is no dearer.
func (f *Field) smooth(points []spatial.Vec2, costs []float64, body Body) []spatial.Vec2 {
	const (
		slack       = 1.02 // the line's cost is sampled between cells, the path's at their centres
		longestLine = 120  // in cells; it bounds the work, which is quadratic in it
	)
	route := []spatial.Vec2{points[0]}
	for i := 0; i < len(points)-1; {
		j := i + 1
		for j+1 < len(points) && j-i < longestLine && f.lineCost(points[i], points[j+1], body) <= slack*(costs[j+1]-costs[i]) {
			j++
		}
		samples := max(1, math.Round(points[i].Distance(points[j])/f.Resolution))
		for k := 1.0; k < samples; k++ {
			route = append(route, points[i].Lerp(points[j], k/samples))
		}
		route, i = append(route, points[j]), j
	}
	return route
}

func (f *Field) lineCost(from, to spatial.Vec2, body Body) float64 {
	length := from.Distance(to)
	sum, samples := 0.0, math.Ceil(2*length/f.Resolution)
	for k := 0.5; k < samples; k++ {
		sum += body.weight(f.At(from.Lerp(to, k/samples)))
	}
	return sum * length / samples
}

// Length returns the length of a route.
func Length(route []spatial.Vec2) (length float64) {
	for i := 1; i < len(route); i++ {
		length += route[i].Distance(route[i-1])
	}
	return length
}
