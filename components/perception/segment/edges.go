package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A camera reads little of a surface near its own height, and nothing of one above it. Such a
// support is known by its front edge: a long, level line with an upright face below and space behind.
const (
	grazingSlope = 0.22 // of the steepest downward ray that is searched for edges
	leastEdge    = 0.35 // m of length
	shelfDepth   = 0.3  // m that a surface is taken to run behind its edge
	// A face higher than a board, in metres, and lower than tallGoods may be a row of packages.
	thickestBoard, tallGoods = 0.06, 0.45
)

// An edge is points in neighbouring columns at which an upright face ends.
type edge struct {
	points       []spatial.Vec3
	height, face float64 // the means of its height over the camera, and of the face's
	length       float64
}

// edges returns those that are long enough.
func (p *picture) edges(up spatial.Vec3) []*edge {
	var edges []*edge
	for column := 0; column < p.Width; column += blockSize {
		p.faceTops(column, up, func(top spatial.Vec3, face float64) {
			pixel, height := top.Z/p.Fx, up.Dot(top)
			i := slices.IndexFunc(edges, func(e *edge) bool {
				return math.Abs(e.height-height) < flatness+pixel && e.points[len(e.points)-1].Distance(top) < p.step(top.Z)+3*blockSize*pixel
			})
			if i < 0 {
				i, edges = len(edges), append(edges, &edge{})
			}
			e := edges[i]
			e.points = append(e.points, top)
			share := 1 / float64(len(e.points))
			e.height, e.face, e.length = e.height+share*(height-e.height), e.face+share*(face-e.face), max(e.length, e.points[0].Distance(top))
		})
	}
	return slices.DeleteFunc(edges, func(e *edge) bool { return e.length < leastEdge })
}

// faceTops goes up a column, and reports where each upright face ends and how high it is.
func (p *picture) faceTops(column int, up spatial.Vec3, report func(top spatial.Vec3, face float64)) {
	foot := -1 // the present face's lowest pixel
	for pixel := (p.Height-1)*p.Width + column; pixel >= p.Width; pixel -= p.Width {
		if !p.has(pixel) {
			foot = -1
			continue
		} else if foot < 0 {
			foot = pixel
		}
		z, above := p.depth(pixel), pixel-p.Width
		if p.has(above) && p.joined(pixel, above) {
			continue
		}
		// The last pixel may already be on the surface behind the edge; it has the right height anyway.
		top, bottom := p.point(pixel), p.point(foot)
		if foot > pixel && (!p.has(above) || p.depth(above) > z) && up.Dot(top) > -grazingSlope*top.Norm() {
			if face := up.Dot(top.Sub(bottom)); face > top.Distance(bottom)/4 {
				report(top.Add(up.Scale(z/p.Fy/4)), face)
			}
		}
		foot = -1
	}
}

// withEdges adds the supports behind edges, and extends those of which a strip was seen.
func (p *picture) withEdges(supports []*support, up spatial.Vec3) []*support {
	edges := p.edges(up)
	slices.SortStableFunc(edges, func(a, b *edge) int { return cmp.Compare(a.height, b.height) })
	for _, e := range edges {
		middle, points := e.points[len(e.points)/2], e.points
		for _, point := range e.points {
			behind := point.Sub(up.Scale(up.Dot(point))).Unit()
			points = append(points, point.Add(behind.Scale(shelfDepth)))
		}
		over := func(low, high float64) int {
			return slices.IndexFunc(supports, func(s *support) bool {
				height := s.Height(middle)
				return height > low && height < high && slices.ContainsFunc(points, func(v spatial.Vec3) bool { return s.spans(v, overhang) })
			})
		}
		switch same := over(-thickestBoard, thickestBoard); {
		case same >= 0:
			supports[same].include(points)
		case e.face < thickestBoard || over(0, tallGoods) < 0:
			s := newSupport(Plane{up, -e.height})
			s.include(points)
			supports = append(supports, s)
		}
	}
	return supports
}
