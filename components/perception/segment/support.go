package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	levelCosine = 0.985 // of a support's normal to up: 10°
	// A level surface is a support from leastSupport on, in m². Over another support it takes
	// leastShelf, and within lowestShelf of that, where books and boxes have their tops, leastWall.
	leastSupport = 0.025
	leastShelf   = 0.08
	leastWall    = 0.25
	lowestShelf  = 0.25  // m
	longest      = 0.6   // m, of an object, and the height of a pile
	overhang     = 0.15  // m by which an object may reach beyond what is seen of its support
	thinnest     = 0.008 // m above a plane; what is lower may be the camera's distortion
)

// A Support is a level surface that things can stand on.
type Support struct {
	Plane
	Pose    spatial.Pose   // of a frame on the surface, below the camera, with z along the normal
	Outline []spatial.Vec2 // the convex hull of what is seen of it, counter-clockwise in that frame
	Area    float64        // m², of what is seen
}

// A support is a Support in the optical frame, ready for tests of many points.
type support struct {
	Support
	blocks []int   // that show it
	sides  []Plane // upright, through the outline's edges, facing out
}

func newSupport(plane Plane) *support {
	ahead := plane.Normal.Cross(spatial.Vec3{X: 1}).Unit()
	if ahead == (spatial.Vec3{}) {
		ahead.Z = 1
	}
	axes := spatial.Rotation{X: ahead, Y: plane.Normal.Cross(ahead), Z: plane.Normal}
	return &support{Support: Support{Plane: plane, Pose: spatial.Pose{Position: plane.Normal.Scale(-plane.Offset), Rotation: axes}}}
}

// support returns the support that a region shows.
func (b *blocks) support(r *region) *support {
	// Only the first and last block of each row can be on the hull.
	first, last := slices.Repeat([]int{len(b.sums)}, len(b.sums)/b.across), make([]int, len(b.sums)/b.across)
	for _, block := range r.blocks {
		row := block / b.across
		first[row], last[row] = min(first[row], block), max(last[row], block)
	}
	var ends []spatial.Vec3
	for row := range first {
		if first[row] <= last[row] {
			ends = append(ends, b.sums[first[row]].center(), b.sums[last[row]].center())
		}
	}
	s := newSupport(r.Plane)
	s.blocks, s.Area = r.blocks, r.area
	s.include(ends)
	return s
}

// include widens the outline to hold some points.
func (s *support) include(points []spatial.Vec3) {
	for _, p := range points {
		s.Outline = append(s.Outline, s.local(p).XY())
	}
	s.Outline, s.sides = hull(s.Outline), nil
	add := func(outward spatial.Vec2) {
		reach := math.Inf(-1)
		for _, corner := range s.Outline {
			reach = max(reach, outward.Dot(corner))
		}
		s.sides = append(s.sides, Plane{s.Pose.Rotation.Apply(outward.At(0)), -reach})
	}
	for i, corner := range s.Outline {
		if edge := s.Outline[(i+1)%len(s.Outline)].Sub(corner); edge.Norm() > overhang {
			add(spatial.Vec2{X: edge.Y, Y: -edge.X}.Unit())
		}
	}
	for i := range 8 { // these stand for the short edges, and blunt the sharp corners
		add(spatial.Polar(1, float64(i)*math.Pi/4))
	}
}

// local takes a point from the optical frame to the support's.
func (s *support) local(p spatial.Vec3) spatial.Vec3 {
	return spatial.Vec3{X: s.Pose.Rotation.X.Dot(p), Y: s.Pose.Rotation.Y.Dot(p), Z: s.Height(p)}
}

// spans reports whether a point is over or under the outline, or within a margin of it.
func (s *support) spans(p spatial.Vec3, margin float64) bool {
	for i := range s.sides {
		if s.sides[i].Height(p) > margin {
			return false
		}
	}
	return true
}

// hull returns the convex hull, counter-clockwise (Andrew's monotone chain). It reorders the points.
func hull(points []spatial.Vec2) []spatial.Vec2 {
	slices.SortFunc(points, func(a, b spatial.Vec2) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	var corners []spatial.Vec2
	for range 2 {
		start := len(corners)
		for _, p := range points {
			for n := len(corners); n >= start+2 && corners[n-1].Sub(corners[n-2]).Cross(p.Sub(corners[n-2])) <= 0; n-- {
				corners = corners[:n-1]
			}
			corners = append(corners, p)
		}
		corners = corners[:max(1, len(corners)-1)]
		slices.Reverse(points)
	}
	return corners
}

// guessUp is the normal of the plane that fills most of the picture. One that faces the picture's
// top counts for much more, since cameras are held upright and walls are often larger than tables.
func guessUp(regions []*region) (up spatial.Vec3) {
	const facing, preference = 0.2, 10
	most := 0.0
	for _, r := range regions {
		weight := r.sum.n
		if -r.Normal.Y > facing {
			weight *= preference * -r.Normal.Y
		}
		if weight > most && r.area >= leastSupport {
			up, most = r.Normal, weight
		}
	}
	return up
}

// sort picks from the regions the supports, highest first, and the walls: all other planes that are
// too large to be an object's face.
func (b *blocks) sort(regions []*region, up spatial.Vec3) (supports []*support, walls []*region) {
	var level []*region
	for _, r := range regions {
		if r.Normal.Dot(up) > levelCosine && r.area >= leastSupport {
			level = append(level, r)
		} else if r.area >= leastWall && math.Abs(r.Normal.Dot(up)) < 0.3 {
			walls = append(walls, r)
		}
	}
	slices.SortStableFunc(level, func(a, b *region) int { return cmp.Compare(up.Dot(a.sum.center()), up.Dot(b.sum.center())) })
	for _, r := range level {
		center := r.sum.center()
		isTop := func(below *support) bool {
			height := below.Height(center)
			return below.Area > r.area/2 && below.spans(center, overhang) &&
				(height < lowestShelf && r.area < leastWall || height < longest && r.area < leastShelf)
		}
		if !slices.ContainsFunc(supports, isTop) {
			supports = append(supports, b.support(r))
		}
	}
	supports = b.withEdges(supports, up)
	slices.SortStableFunc(supports, func(a, b *support) int { return cmp.Compare(a.Offset, b.Offset) })
	return supports, walls
}
