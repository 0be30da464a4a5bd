package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model/stl"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// These bound the time of a fit, whatever the shape's size and number of triangles.
const (
	mostCells      = 30000
	mostAlong      = 200
	mostCandidates = 1500
)

type cellKind uint8

const (
	inside cellKind = iota
	skin
	outside
)

// A grid is a solid as voxels. Its middle cell is centred on the solid's bounds, so that a symmetric
// shape has candidates on its axes, and its outermost cells are outside.
type grid struct {
	cell   float64
	size   [3]int
	first  spatial.Vec3 // the centre of cell 0
	kinds  []cellKind
	points []spatial.Vec3 // for a cell of the skin, a point of the surface in it
}

func newGrid(surface []stl.Triangle, low, high spatial.Vec3, tolerance float64) *grid {
	extent := high.Sub(low)
	g := &grid{cell: max(tolerance/3, extent.Norm()/mostAlong)}
	for ; ; g.cell *= 1.1 {
		for axis, length := range [3]float64{extent.X, extent.Y, extent.Z} {
			g.size[axis] = 2*int(length/2/g.cell+0.501) + 3
		}
		if g.size[0]*g.size[1]*g.size[2] <= mostCells {
			break
		}
	}
	middle := low.Lerp(high, 0.5)
	g.first = middle.Sub(spatial.Vec3{X: float64(g.size[0] / 2), Y: float64(g.size[1] / 2), Z: float64(g.size[2] / 2)}.Scale(g.cell))
	g.kinds = make([]cellKind, g.size[0]*g.size[1]*g.size[2])
	g.points = make([]spatial.Vec3, len(g.kinds))
	mark := func(patch stl.Triangle) {
		for _, p := range patch {
			at := p.Sub(g.first).Scale(1 / g.cell)
			i := int(at.X+0.5) + g.size[0]*(int(at.Y+0.5)+g.size[1]*int(at.Z+0.5))
			// The outermost point is the hardest to cover.
			if g.kinds[i] != skin || square(p, middle) > square(g.points[i], middle) {
				g.kinds[i], g.points[i] = skin, p
			}
		}
	}
	for _, triangle := range surface {
		split(triangle, g.cell*0.7, mark)
	}
	g.flood()
	return g
}

// flood marks what can be reached from the border without crossing the skin.
func (g *grid) flood() {
	g.kinds[0] = outside
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		// A step off the end of a row lands on the border again, which is outside too.
		for _, step := range [3]int{1, g.size[0], g.size[0] * g.size[1]} {
			for _, i := range [2]int{queue[0] - step, queue[0] + step} {
				if i >= 0 && i < len(g.kinds) && g.kinds[i] == inside {
					g.kinds[i], queue = outside, append(queue, i)
				}
			}
		}
	}
}

func (g *grid) place(i int) (x, y, z int) {
	return i % g.size[0], i / g.size[0] % g.size[1], i / g.size[0] / g.size[1]
}

func (g *grid) center(i int) spatial.Vec3 {
	x, y, z := g.place(i)
	return g.first.Add(spatial.Vec3{X: float64(x), Y: float64(y), Z: float64(z)}.Scale(g.cell))
}

// exposed returns the points of the skin that has an outside, and so not those of parts that lie
// within other parts.
func (g *grid) exposed() (points []spatial.Vec3) {
	for i, kind := range g.kinds {
		found := false
		for n := 0; n < 27 && kind == skin && !found; n++ {
			found = g.kinds[i+n%3-1+g.size[0]*(n/3%3-1+g.size[1]*(n/9-1))] == outside
		}
		if found {
			points = append(points, g.points[i])
		}
	}
	return points
}

// core returns a sparse lattice of points inside, which keeps the cover from being hollow.
func (g *grid) core() (points []spatial.Vec3) {
	for i, kind := range g.kinds {
		if x, y, z := g.place(i); kind == inside && x%3 == 0 && y%3 == 0 && z%3 == 0 {
			points = append(points, g.center(i))
		}
	}
	return points
}

// targets returns the points that a cover must hold.
func (g *grid) targets() []spatial.Vec3 {
	points := g.core()
	for i, kind := range g.kinds {
		if kind == skin {
			points = append(points, g.points[i])
		}
	}
	return points
}

// balls returns balls that lie within the solid, largest first, leaving out those that lie within
// another. Where the solid is thinner than a cell they are points of its surface.
func (g *grid) balls() (balls []spatial.Sphere) {
	exposed := g.exposed()
	var all []spatial.Sphere
	for i, kind := range g.kinds {
		switch kind {
		case skin:
			all = append(all, spatial.Sphere{Center: g.points[i]})
		case inside:
			center, least := g.center(i), math.Inf(1)
			for _, p := range exposed {
				if d := square(p, center); d < least {
					least = d
				}
			}
			all = append(all, spatial.Sphere{Center: center, Radius: math.Sqrt(least)})
		}
	}
	slices.SortStableFunc(all, func(a, b spatial.Sphere) int { return cmp.Compare(b.Radius, a.Radius) })
	for slack := g.cell / 8; ; slack *= 1.5 {
		for _, ball := range all {
			within := func(larger spatial.Sphere) bool {
				room := larger.Radius - ball.Radius + slack
				return square(larger.Center, ball.Center) <= room*room
			}
			if !slices.ContainsFunc(balls, within) {
				balls = append(balls, ball)
			}
		}
		if len(balls) <= mostCandidates {
			return balls
		}
		all, balls = balls, nil
	}
}
