package segment

import "math"

const (
	// The inside of a cup or bowl falls into convex pieces of at most shardArea, in m², which meet
	// at angles of less than smoothAngle.
	shardArea   = 0.004
	smoothAngle = 0.9
	// rimSlack is how far, in metres, the heights of a rim's near and far sides may differ.
	rimSlack = 0.02
	// lidShare is the most of a cup's outside that faces up, such as its rim and handle.
	lidShare = 0.15
)

// joinHollow joins small pieces that together are smooth and concave.
func (w *patchwork) joinHollow(borders []border) {
	shard := func(p *piece) bool { return p.hollow || p.area < shardArea }
	for _, e := range borders {
		p, q := e.a.piece, e.b.piece
		if p != q && shard(p) && shard(q) && math.Abs(bend(e.a, e.b)) < smoothAngle && w.conflict(p, q, concave) < 2*mostConflict {
			unite(p, q).hollow = true
		}
	}
}

// fillHollows joins the inside of each upright cup or bowl to its outside: a piece without a top,
// whose rim is as high and runs around it.
func (w *patchwork) fillHollows() {
	pieces := w.pieces()
	for _, outside := range pieces {
		if outside.hollow || outside.area < leastArea || w.upward(outside) > lidShare {
			continue
		}
		over := w.supportOf(outside)
		s := w.supports[over]
		cup := w.outline(outside)
		axis := cup.sight.Scale(cup.near + cup.radius).Add(cup.across().Scale(cup.middle))
		for _, inside := range pieces {
			if inside == outside || outside.area == 0 || inside.area == 0 || !inside.hollow && inside.area > shardArea || w.supportOf(inside) != over {
				continue
			}
			center := s.local(inside.center())
			if center.XY().Distance(axis) < cup.radius+rimSlack && center.Z > cup.bottom && center.Z < cup.top {
				if top := w.outline(inside).top; top < cup.top+rimSlack && (inside.hollow || top > cup.top-rimSlack) {
					outside = unite(outside, inside)
					outside.hollow = false
				}
			}
		}
	}
}
