package segment

import (
	"math"
	"slices"
)

// A border is where two patches touch.
type border struct {
	a, b   *patch
	length int // pixels
	cost   float64
}

// borders lists each pair of neighbouring patches once.
func (w *patchwork) borders() (borders []border) {
	for i, a := range w.patches {
		own := len(borders)
		for _, pixel := range a.pixels {
			for _, next := range w.beside(pixel) {
				if int(w.patchOf[next]) <= i+1 || !w.linked(pixel, next) {
					continue
				}
				b := w.at(next)
				k := own + slices.IndexFunc(borders[own:], func(e border) bool { return e.b == b })
				if k < own {
					k, borders = len(borders), append(borders, border{a: a, b: b})
				}
				borders[k].length++
			}
		}
	}
	return borders
}

// bend is about the angle between the patches' normals: positive across a ridge, negative in a valley.
func bend(a, b *patch) float64 {
	turn := b.normal.Sub(a.normal)
	return math.Copysign(turn.Norm(), turn.Dot(b.center.Sub(a.center)))
}

// ledge is the distance by which the patches are offset from any one smooth surface.
func ledge(a, b *patch) float64 {
	return math.Abs(a.normal.Add(b.normal).Unit().Dot(a.center.Sub(b.center)))
}
