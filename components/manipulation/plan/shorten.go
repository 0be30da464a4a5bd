package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/model"
)

const (
	shortcuts = 120 // that are tried
	endEvery  = 3   // shortcuts, the end is tried elsewhere
	// leastGain is the share of a path's length that a shortcut must save to be worth checking.
	leastGain = 0.002
)

// Shorten returns a path that is no longer by the problem's weights, and keeps its constraint. Its
// ends stay, except that the last may move to a nearer posture in the problem's regions. What it adds
// is proved clear; the given path must be so already, and is not changed.
//
// It drops waypoints, and tries shortcuts between random points. Every other one straightens only
// some of the joints (Geraerts and Overmars), which takes out the idle motion of the rest.
func (p *Planner) Shorten(ctx context.Context, problem Problem, path Path) (Path, error) {
	if err := cmp.Or(ctx.Err(), p.pose(&problem)); err != nil {
		return nil, err
	}
	if len(path) < 2 {
		return nil, errors.New("the path has no length; give at least two waypoints")
	}
	for i, q := range path {
		if model.CheckVector("", q, p.chain.Joints) != nil {
			return nil, model.CheckVector(fmt.Sprint("waypoint ", i), q, p.chain.Joints)
		}
	}
	path = p.dropWaypoints(slices.Clone(path))
	for try := 0; try < shortcuts && (len(path) > 2 || len(problem.Regions) > 0); try++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(problem.Regions) > 0 && try%endEvery == 0 {
			path = p.moveEnd(path, &problem.Regions[p.random.IntN(len(problem.Regions))])
		}
		path = p.shortcut(path, try%2 == 1)
		if try%(shortcuts/4) == shortcuts/4-1 {
			path = p.dropWaypoints(path)
		}
	}
	return path, nil
}

// passable reports whether each motion of a way is valid. Probing them all first makes a no cheap.
func (p *Planner) passable(way ...[]float64) bool {
	for i := 1; i < len(way); i++ {
		if p.checker.Probe(way[i-1], way[i], collision.ProbeSteps) == 0 {
			return false
		}
	}
	for i := 1; i < len(way); i++ {
		if !p.valid(way[i-1], way[i]) {
			return false
		}
	}
	return true
}

// dropWaypoints joins each waypoint to the farthest that it can see, in place.
func (p *Planner) dropWaypoints(path Path) Path {
	const farthest = 16 // keeps a long path from costing the square of its waypoints
	for i := 0; i < len(path)-2; i++ {
		for j := min(len(path)-1, i+farthest); j > i+1; j-- {
			if p.passable(path[i], path[j]) {
				path = slices.Delete(path, i+1, j)
				break
			}
		}
	}
	return path
}

func (p *Planner) length(path Path) (length float64) {
	for i := 1; i < len(path); i++ {
		length += p.distance(path[i-1], path[i])
	}
	return length
}

// locate returns the posture at a weighted distance along a path, and the waypoint before it.
func (p *Planner) locate(path Path, along float64) (q []float64, before int) {
	for ; before < len(path)-2 && along >= p.distance(path[before], path[before+1]); before++ {
		along -= p.distance(path[before], path[before+1])
	}
	q = slices.Clone(path[before+1])
	if length := p.distance(path[before], q); along < length {
		lerp(q, path[before], q, along/length)
	}
	return q, before
}

// shortcut tries to replace the stretch between two random points of a path.
func (p *Planner) shortcut(path Path, partial bool) Path {
	total := p.length(path)
	// Reaching past the ends makes them likely, as they should be.
	pick := func() float64 { return total * max(0, min(1, 1.2*p.random.Float64()-0.1)) }
	a, b := pick(), pick()
	from, first := p.locate(path, min(a, b))
	to, last := p.locate(path, max(a, b))
	if first == last {
		return path
	}
	longest := math.Abs(b-a) - leastGain*total
	cut := Path{from, to}
	switch {
	case p.distance(from, to) > longest:
		return path
	case p.problem.Within != nil:
		cut = p.follow(from, to, longest)
	case partial:
		cut = p.straighten(from, path[first+1:last+1], to, math.Abs(b-a))
	}
	if cut == nil || p.length(cut) > longest || !p.passable(cut...) {
		return path
	}
	return slices.CompactFunc(slices.Replace(path, first+1, last+1, cut...), slices.Equal)
}

// moveEnd tries to leave a path at a random point, for a posture in a region that is nearer than its end.
func (p *Planner) moveEnd(path Path, region *Region) Path {
	total := p.length(path)
	along := total * max(0, 1.2*p.random.Float64()-0.2)
	from, before := p.locate(path, along)
	to, longest := slices.Clone(from), total-along-leastGain*total
	lerp(to, from, path[len(path)-1], max(0, 2*p.random.Float64()-1))
	if !p.project(to, goalSteps/2, region, p.problem.Within) || !(p.distance(from, to) < longest) {
		return path
	}
	cut := Path{from, to}
	if p.problem.Within != nil {
		cut = p.follow(from, to, longest)
	}
	if cut == nil || p.length(cut) > longest || !p.passable(cut...) {
		return path
	}
	if slices.Equal(from, path[before]) {
		cut = cut[1:]
	}
	return append(path[:before+1], cut...)
}

// straighten returns a stretch of some length in which a random choice of joints moves evenly.
func (p *Planner) straighten(from []float64, between Path, to []float64, length float64) Path {
	chosen := p.source.Uint64()
	cut, along, previous := Path{from}, 0.0, from
	for _, old := range between {
		along, previous = along+p.distance(previous, old), old
		q := slices.Clone(old)
		for i := range q {
			if chosen>>i&1 == 1 {
				q[i] = from[i] + float64(min(along/length, 1)*(to[i]-from[i]))
			}
		}
		cut = append(cut, q)
	}
	return append(cut, to)
}

// follow returns the way along the constraint between two postures, or nil if there is none within a length.
func (p *Planner) follow(from, to []float64, longest float64) Path {
	cut := Path{from}
	for length := longestStep / 2; longest > 0; {
		ok, arrived := p.step(from, to, &length)
		if !ok {
			return nil
		}
		longest -= p.distance(from, p.next)
		from = slices.Clone(p.next)
		if cut = append(cut, from); arrived {
			return cut
		}
	}
	return nil
}
