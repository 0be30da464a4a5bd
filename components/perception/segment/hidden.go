package segment

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	widestCover    = 0.2 // m of an object that something in front may hide
	hiddenBend     = 1.0 // rad by which its surface may turn there
	hiddenContrast = 0.2 // between the hues of its parts
)

// joinHidden joins the parts of an object that something in front of it separates in the picture.
func (w *patchwork) joinHidden() {
	type candidate struct {
		*patch        // which stays with its piece through all unions
		center, color spatial.Vec3
	}
	var large []candidate
	for _, p := range w.pieces() {
		if p.area > leastArea && !p.hollow {
			large = append(large, candidate{p.patches[0], p.center(), p.color()})
		}
	}
	for i, a := range large {
		for _, b := range large[:i] {
			if p, q := a.piece, b.piece; p != q && a.center.Distance(b.center) < longest/2 && contrast(a.color, b.color) < hiddenContrast &&
				w.supportOf(p) == w.supportOf(q) && w.conflict(p, q, convex) < mostConflict && w.continues(p, q) {
				unite(p, q)
			}
		}
	}
}

// continues reports whether one smooth surface could run from piece to piece, without the camera
// having seen through it.
func (w *patchwork) continues(p, q *piece) bool {
	var lines, open, all float64
	for a := range p.sample {
		for b := range q.sample {
			distance, turn := a.center.Distance(b.center), bend(a, b)
			all++
			if distance < widestCover && turn > -2*dentSlope && turn < hiddenBend && ledge(a, b) < dentDepth+dentSlope/2*distance {
				if lines++; w.seenThrough(a.center, b.center) {
					open++
				}
			}
		}
	}
	return lines > 0.1*all && open < 0.2*lines
}

// seenThrough reports whether some pixel shows what is behind the line between two points.
func (p *picture) seenThrough(from, to spatial.Vec3) bool {
	project := func(v spatial.Vec3) spatial.Vec3 { // inverse depth changes evenly along a line's image
		return spatial.Vec3{X: p.Cx + p.Fx*v.X/v.Z + 0.5, Y: p.Cy + p.Fy*v.Y/v.Z + 0.5, Z: 1 / v.Z}
	}
	slack := p.step(from.Z)
	from, to = project(from), project(to)
	steps := math.Ceil(from.XY().Distance(to.XY()))
	for i := 1.0; i < steps; i++ {
		if at := from.Lerp(to, i/steps); p.depth(int(at.Y)*p.Width+int(at.X)) > 1/at.Z+slack {
			return true
		}
	}
	return false
}
