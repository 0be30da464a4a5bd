package segment

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Print makes colour useless for parting most goods. So it parts only what is wholly made of plain areas.
const (
	plainContrast = 0.15   // within a plain area, to its mean
	leastPlain    = 0.0015 // m²
	plainShare    = 0.95   // of a piece that plain areas must cover
	leastSide     = 0.03   // m, of a part's width and height; a narrower one is a stripe or a lid
	ridgeAngle    = 0.5    // rad; where colours meet on a sharper ridge, they are one object's faces
)

// hue is a colour without its brightness, which shading changes. Near black it tends to grey.
func hue(color spatial.Vec3) spatial.Vec3 { return color.Add(spatial.Vec3{X: 10, Y: 10, Z: 10}).Unit() }

// contrast is about the angle between two hues.
func contrast(a, b spatial.Vec3) float64 { return hue(a).Distance(hue(b)) }

// paints numbers from 1 the connected areas of one hue that are large enough to be an object.
func (s *scene) paints() []int16 {
	paints := make([]int16, len(s.roles))
	if s.RGB == nil {
		return paints
	}
	taken := make([]bool, len(s.roles))
	var pixels []int
	var count int16
	for _, seed := range s.over {
		if taken[seed] {
			continue
		}
		sum := hue(s.color(seed))
		pixels, taken[seed] = append(pixels[:0], seed), true
		for i := 0; i < len(pixels); i++ {
			for _, next := range s.beside(pixels[i]) {
				if taken[next] || !s.linked(pixels[i], next) {
					continue
				}
				if h := hue(s.color(next)); h.Dot(sum) > (1-plainContrast*plainContrast/2)*sum.Norm() {
					pixels, taken[next], sum = append(pixels, next), true, sum.Add(h)
				}
			}
		}
		if len(pixels) >= leastPixels && float64(len(pixels))*s.pixelArea(s.depth(seed)) >= leastPlain && count < math.MaxInt16 {
			count++
			for _, pixel := range pixels {
				paints[pixel] = count
			}
		}
	}
	return paints
}

// clash reports whether two pixels are of different plain areas.
func (w *patchwork) clash(a, b int) bool {
	return w.paints[a] != w.paints[b] && w.paints[a] > 0 && w.paints[b] > 0
}

// partByColor parts plain objects that are flush with each other, such as a stack of equal cans.
func (w *patchwork) partByColor(borders []border) {
	for _, p := range w.pieces() {
		parts := w.byPaint(p)
		if len(parts) < 2 {
			continue
		}
		whole := p.patches
		for _, patches := range parts {
			newPiece(patches...)
		}
		if !w.distinct(whole, borders) {
			newPiece(whole...).hollow = p.hollow
		}
	}
}

// byPaint groups a piece's patches by their plain area, or returns nil unless it is all plain.
func (w *patchwork) byPaint(p *piece) (parts [][]*patch) {
	all, plain := 0, 0
	for pixel := range p.pixels {
		if all++; w.paints[pixel] > 0 {
			plain++
		}
	}
	if float64(plain) < plainShare*float64(all) {
		return nil
	}
	var paints []int16
	for _, a := range p.patches {
		var paint int16
		for _, pixel := range a.pixels {
			paint = max(paint, w.paints[pixel])
		}
		i := slices.Index(paints, paint)
		if i < 0 {
			i, paints, parts = len(paints), append(paints, paint), append(parts, nil)
		}
		parts[i] = append(parts[i], a)
	}
	return parts
}

// distinct reports whether the pieces that some patches now form could each be an object.
func (w *patchwork) distinct(patches []*patch, borders []border) bool {
	for _, a := range patches {
		if a.piece.patches[0] == a && a.piece.area >= leastArea {
			if o := w.outline(a.piece); min(o.top-o.bottom, 2*o.radius) < leastSide {
				return false
			}
		}
	}
	var length, turn, change float64
	for _, e := range borders {
		if e.a.piece != e.b.piece && slices.Contains(patches, e.a) && slices.Contains(patches, e.b) {
			k := float64(e.length)
			length, turn, change = length+k, turn+k*bend(e.a, e.b), change+k*contrast(e.a.color, e.b.color)
		}
	}
	return turn < ridgeAngle*length && change > plainContrast*length
}
