package segment

import (
	"cmp"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// A convex object may have dents this deep, in metres, plus this share of their width.
	dentDepth = 0.003
	dentSlope = 0.1
	// mostConflict is the share of the pairs of places on two pieces that may break convexity.
	mostConflict = 0.1
	// A piece is a scrap of what it touches if it shows less than leastArea, in m², or less than
	// handleArea and handleShare of the other.
	leastArea   = 0.0006
	handleArea  = 0.002
	handleShare = 0.25
)

// A piece is patches that are taken to be of one object.
type piece struct {
	patches []*patch
	area    float64
	hollow  bool // it is the inside of something
}

func newPiece(patches ...*patch) *piece {
	p := &piece{patches: patches}
	for _, a := range patches {
		a.piece, p.area = p, p.area+a.area
	}
	return p
}

// unite moves the smaller piece's patches to the larger, and returns that.
func unite(p, q *piece) *piece {
	if p.area < q.area {
		p, q = q, p
	}
	for _, a := range q.patches {
		a.piece = p
	}
	p.patches, p.area = append(p.patches, q.patches...), p.area+q.area
	*q = piece{}
	return p
}

// sample yields at most a few dozen of the patches, which bounds the work on pairs of them.
func (p *piece) sample(yield func(*patch) bool) {
	const most = 32
	for i := 0; i < len(p.patches); i += 1 + len(p.patches)/most {
		if !yield(p.patches[i]) {
			return
		}
	}
}

func (p *piece) pixels(yield func(int) bool) {
	for _, a := range p.patches {
		for _, pixel := range a.pixels {
			if !yield(pixel) {
				return
			}
		}
	}
}

// mean averages a property of the patches.
func (p *piece) mean(of func(*patch) spatial.Vec3) (mean spatial.Vec3) {
	for _, a := range p.patches {
		mean = mean.Add(of(a).Scale(a.area / p.area))
	}
	return mean
}

func (p *piece) center() spatial.Vec3 { return p.mean(func(a *patch) spatial.Vec3 { return a.center }) }
func (p *piece) color() spatial.Vec3  { return p.mean(func(a *patch) spatial.Vec3 { return a.color }) }

func (w *patchwork) supportOf(p *piece) role { return w.roles[p.patches[0].pixels[0]] }

// pieces lists the present pieces.
func (w *patchwork) pieces() (pieces []*piece) {
	for _, a := range w.patches {
		if a.piece.patches[0] == a {
			pieces = append(pieces, a.piece)
		}
	}
	return pieces
}

// assemble joins the patches into one piece for each object.
func (w *patchwork) assemble() {
	for _, a := range w.patches {
		newPiece(a)
	}
	borders := w.borders()
	w.joinConvex(borders)
	w.returnLids(borders)
	w.joinHollow(borders)
	w.joinHidden()
	w.partByColor(borders)
	w.fillHollows()
	w.joinScraps(borders)
}

// A curvature is the way in which a surface bends throughout.
type curvature float64

const convex, concave curvature = 1, -1

// conflict is the share of the pairs of places, one on each piece, that a surface of that curvature
// cannot have. On a convex one, no place lies in front of the plane that touches another.
func (w *patchwork) conflict(p, q *piece, shape curvature) float64 {
	var bad, all float64
	for a := range p.sample {
		slack := dentDepth + w.sigma(a.center.Z)/2
		for b := range q.sample {
			across := b.center.Sub(a.center)
			distance := across.Norm()
			if all += a.area * b.area; float64(shape)*a.normal.Dot(across) > slack+(dentSlope+2*a.doubt)*distance ||
				-float64(shape)*b.normal.Dot(across) > slack+(dentSlope+2*b.doubt)*distance {
				bad += a.area * b.area
			}
		}
	}
	return bad / all
}

// joinConvex joins neighbours for as long as the whole stays convex. Since the whole is tested, no
// single smooth spot can join two objects. Flat, long borders within one colour go first: an object
// is then complete before it meets another that is flush with one of its faces.
func (w *patchwork) joinConvex(borders []border) {
	for i, e := range borders {
		bend := bend(e.a, e.b)
		borders[i].cost = max(bend/4, -bend) + ledge(e.a, e.b)/e.a.center.Distance(e.b.center) +
			contrast(e.a.color, e.b.color) + 0.5/float64(e.length) + e.a.doubt + e.b.doubt
	}
	slices.SortStableFunc(borders, func(a, b border) int { return cmp.Compare(a.cost, b.cost) })
	for _, e := range borders {
		if p, q := e.a.piece, e.b.piece; p != q && w.conflict(p, q, convex) < mostConflict {
			unite(p, q)
		}
	}
}

// joinScraps gives each piece that is too small for an object to the one that it touches most.
func (w *patchwork) joinScraps(borders []border) {
	touches := map[*patch][]border{}
	for _, e := range borders {
		if e.a.piece != e.b.piece {
			touches[e.a], touches[e.b] = append(touches[e.a], e), append(touches[e.b], border{a: e.b, b: e.a, length: e.length})
		}
	}
	pieces := w.pieces()
	slices.SortStableFunc(pieces, func(p, q *piece) int { return cmp.Compare(p.area, q.area) })
	for _, p := range pieces {
		var host *piece
		contact := map[*piece]int{}
		for _, a := range p.patches {
			for _, e := range touches[a] {
				if q := e.b.piece; q != p {
					if contact[q] += e.length; contact[q] > contact[host] {
						host = q
					}
				}
			}
		}
		if host != nil && p.area < max(leastArea, min(handleArea, handleShare*host.area)) {
			unite(p, host)
		}
	}
}
