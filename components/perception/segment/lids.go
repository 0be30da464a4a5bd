package segment

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// returnLids gives each can its own top. The tops of equal cans that touch are one plane, so they
// join each other first, and then all go to one can's side.
func (w *patchwork) returnLids(borders []border) {
	tried := map[[2]*piece]bool{}
	var takers []*piece
	for _, e := range borders {
		for _, pair := range [][2]*patch{{e.a, e.b}, {e.b, e.a}} {
			top, can, owner := pair[1], pair[0].piece, pair[1].piece
			if can != owner && can.area > leastArea && w.facesUp(top) && !tried[[2]*piece{can, owner}] && top.height(can.center()) < 0 {
				tried[[2]*piece{can, owner}] = true
				before := can.area
				if w.takeLid(can, owner); can.area > before && !slices.Contains(takers, can) {
					takers = append(takers, can)
				}
			}
		}
	}
	for _, can := range takers { // in a row of three, the far one may have taken of the middle one's
		for _, owner := range takers {
			if can != owner && len(can.patches) > 0 && len(owner.patches) > 0 {
				w.takeLid(can, owner)
			}
		}
	}
}

// takeLid moves to a round piece what another has of the disc at its top. Between two round
// pieces, each pixel there goes to the nearer.
func (w *patchwork) takeLid(can, owner *piece) {
	center, radius, round := w.axis(can)
	if !round || w.upward(owner) > 0.99 { // a top alone is left to the other rules
		return
	}
	o, s := w.outline(can), w.supports[w.supportOf(can)]
	otherCenter, otherRadius, bothRound := w.axis(owner)
	if bothRound && center.Distance(otherCenter) < max(radius, otherRadius) { // two parts of one can
		return
	}
	slack := o.pixel + flatness + 2*w.sigma(can.center().Z)
	onLid := func(pixel int) bool {
		p, reach := s.local(w.point(pixel)), o.pixel/2
		if bothRound {
			reach = p.XY().Distance(otherCenter) - otherRadius
		}
		return p.XY().Distance(center)-radius < reach && math.Abs(p.Z-o.top) < slack
	}
	lid := &patch{center: s.Pose.Apply(center.At(o.top)), normal: s.Normal, color: can.color(), piece: can}
	for _, a := range owner.patches {
		if !slices.ContainsFunc(a.pixels, func(pixel int) bool { return !onLid(pixel) }) {
			a.piece, can.patches, can.area, owner.area = can, append(can.patches, a), can.area+a.area, owner.area-a.area
			continue
		}
		share, own := a.area/float64(len(a.pixels)), a.pixels[:0]
		for _, pixel := range a.pixels {
			if onLid(pixel) {
				lid.pixels, w.patchOf[pixel] = append(lid.pixels, pixel), int32(len(w.patches)+1)
				lid.area, can.area, a.area, owner.area = lid.area+share, can.area+share, a.area-share, owner.area-share
			} else {
				own = append(own, pixel)
			}
		}
		a.pixels = own
	}
	owner.patches = slices.DeleteFunc(owner.patches, func(a *patch) bool { return a.piece != owner })
	if len(lid.pixels) > 0 { // the parts of patches that straddle its rim
		can.patches, w.patches = append(can.patches, lid), append(w.patches, lid)
	}
}

// axis is the point nearest to the normals of a piece's upright patches. The piece is round if
// they fan out from there, at one distance. Unlike its width, this holds for a half-hidden can.
func (w *patchwork) axis(p *piece) (center spatial.Vec2, radius float64, round bool) {
	const leastFan, mostMiss = 0.04, 0.25 // the variance of their directions, and a share of the radius
	s := w.supports[w.supportOf(p)]
	type ray struct {
		from, along spatial.Vec2
		weight      float64
	}
	var rays []ray
	var all, xx, xy, yy float64
	var sum spatial.Vec2
	for _, a := range p.patches {
		if normal := s.Pose.Rotation.Inverse().Apply(a.normal); math.Abs(normal.Z) < 0.3 {
			r := ray{s.local(a.center).XY(), normal.XY().Unit(), a.area}
			across := spatial.Vec2{X: -r.along.Y, Y: r.along.X}
			xx, xy, yy = xx+r.weight*across.X*across.X, xy+r.weight*across.X*across.Y, yy+r.weight*across.Y*across.Y
			rays, all, sum = append(rays, r), all+r.weight, sum.Add(across.Scale(r.weight*across.Dot(r.from)))
		}
	}
	determinant := xx*yy - xy*xy
	if len(rays) < 3 || determinant < leastFan*all*all {
		return center, 0, false
	}
	center = spatial.Vec2{X: yy*sum.X - xy*sum.Y, Y: xx*sum.Y - xy*sum.X}.Scale(1 / determinant)
	var miss float64
	for _, r := range rays {
		radius += r.weight / all * r.along.Dot(r.from.Sub(center))
	}
	for _, r := range rays {
		miss += r.weight / all * r.from.Distance(center.Add(r.along.Scale(radius)))
	}
	return center, radius, miss < mostMiss*radius
}

// facesUp reports whether a patch is level to within 30°.
func (w *patchwork) facesUp(a *patch) bool {
	return a.normal.Dot(w.supports[w.roles[a.pixels[0]]].Normal) > math.Sqrt(3)/2
}
