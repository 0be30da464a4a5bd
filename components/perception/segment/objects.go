package segment

import (
	"cmp"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	leastPixels  = 12
	lowestTop    = 0.012 // m; a lower thing cannot be told from a bump in the camera's depths
	hiddenFoot   = 0.1   // m of an object's foot that may be out of sight
	leastDescent = 0.35  // of the line of sight to a top that is read in full: 20°
	touching     = 0.02  // m between an object and the one that it lies on
)

// A candidate is a piece that has an object's size, and is no part of the room.
type candidate struct {
	*piece
	outline *outline
	over    role
	shape   spatial.Prism
	cut     bool
}

// objects keeps the pieces that rest on a support or on each other. It returns them nearest first.
func (w *patchwork) objects() (objects []Object) {
	var loose, resting []candidate
	for _, p := range w.pieces() {
		if c, ok := w.candidate(p); ok {
			loose = append(loose, c)
		}
	}
	slices.SortStableFunc(loose, func(a, b candidate) int { return cmp.Compare(a.shape.Bottom, b.shape.Bottom) })
	for _, c := range loose {
		switch {
		case slices.ContainsFunc(resting, c.liesOn):
		case (c.shape.Bottom < hiddenFoot || w.standsBehind(c, resting)) && w.supports[c.over].spans(c.center(), overhang-touching):
			c.shape.Bottom = 0
		default:
			continue
		}
		resting = append(resting, c)
		objects = append(objects, w.describe(c))
	}
	slices.SortStableFunc(objects, func(a, b Object) int { return cmp.Compare(a.Centroid.Norm(), b.Centroid.Norm()) })
	return objects
}

func (w *patchwork) candidate(p *piece) (c candidate, ok bool) {
	c = candidate{piece: p, over: w.supportOf(p)}
	around := w.surroundings(p)
	if around.pixels < leastPixels || p.area < leastArea || 25*around.goesOn > around.edge || 2*around.onWall > around.edge {
		return c, false
	}
	c.outline, c.cut = w.outline(p), around.outOfView > 0 || 25*around.covered > around.edge
	lowest := max(lowestTop, 1.5*w.clearance(w.supports[c.over].Plane, p.center().Z))
	if c.outline.top < lowest || c.outline.top > longest-2*touching || 2*c.outline.radius > longest {
		return c, false
	}
	c.shape = w.shape(p, c.outline)
	return c, 2*c.shape.Half.X < longest
}

// surroundings count a piece's pixels, the length of its edge, and how much of that is of each kind.
type surroundings struct {
	pixels, edge int
	outOfView    int
	covered      int // furniture or a wall hides what is above
	onWall       int
	goesOn       int // out of the space over the support, or into a table's top from below
}

func (w *patchwork) surroundings(p *piece) (around surroundings) {
	s := w.supports[w.supportOf(p)]
	for pixel := range p.pixels {
		around.pixels++
		for _, next := range w.beside(pixel) {
			if next == pixel {
				around.outOfView++
			}
			if a := w.at(next); a != nil && a.piece == p {
				continue
			}
			around.edge++
			switch role := w.roles[next]; {
			case role == nothing, role == w.roles[pixel]:
			case !w.joined(pixel, next):
				if next == pixel-w.Width && w.Depth[next] < w.Depth[pixel] && role < 0 {
					around.covered++
				}
			case role == onWall:
				around.onWall++
			case role == beyond, role == onSupport && s.Height(w.point(next)) > hiddenFoot:
				around.goesOn++
			}
		}
	}
	return around
}

// liesOn reports whether another object holds this one up.
func (c candidate) liesOn(below candidate) bool {
	return c.over == below.over && c.shape.Bottom > max(touching, below.shape.Top/2) && c.shape.Bottom < below.shape.Top+hiddenFoot &&
		(below.shape.FloorDistance(c.shape.Center) < touching || c.shape.FloorDistance(below.shape.Center) < touching)
}

// standsBehind reports whether what the picture shows under a piece's lowest point is a nearer object.
func (w *patchwork) standsBehind(c candidate, others []candidate) bool {
	lowest := 0
	for pixel := range c.pixels {
		lowest = max(lowest, pixel)
	}
	for pixel := lowest + w.Width; pixel < min(len(w.roles), lowest+patchReach*w.Width); pixel += w.Width {
		if a := w.at(pixel); a != nil && w.depth(pixel) < w.depth(lowest)+touching {
			return slices.ContainsFunc(others, func(o candidate) bool { return o.piece == a.piece })
		}
	}
	return false
}

func (w *patchwork) describe(c candidate) Object {
	s := w.supports[c.over]
	o := Object{
		Support: int(c.over), Shape: c.shape, Width: 2 * c.outline.radius, Pixel: c.outline.pixel, Cut: c.cut,
		Indices: slices.Sorted(c.pixels),
	}
	o.Above = s.Offset-c.shape.Top > leastDescent*c.shape.Center.Norm()
	for _, p := range c.outline.points {
		o.Centroid = o.Centroid.Add(p)
	}
	o.Centroid = s.Pose.Apply(o.Centroid.Scale(1 / float64(len(o.Indices))))
	return o
}
