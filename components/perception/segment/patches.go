package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	window      = 2    // pixels to each side, from which a pixel's normal is fitted
	patchReach  = 5    // pixels from a patch's seed to its edge
	patchCosine = 0.94 // of a pixel's normal to the seed's: 20°
	leastPatch  = 8    // pixels
)

// A patch is a few dozen connected pixels that are nearly flat: the unit from which objects are built.
type patch struct {
	center, normal spatial.Vec3
	doubt          float64 // rad, the normal's standard deviation
	color          spatial.Vec3
	pixels         []int
	area           float64 // m², as the camera sees it
	piece          *piece
}

func (a *patch) height(p spatial.Vec3) float64 { return a.normal.Dot(p.Sub(a.center)) }

// A facet is a pixel with the plane of its surroundings.
type facet struct {
	pixel     int
	normal    spatial.Vec3
	roughness float64
}

// patchwork is the pixels over supports, divided into patches.
type patchwork struct {
	*scene
	paints  []int16 // for each pixel, its plain area of colour, or 0
	patches []*patch
	patchOf []int32 // for each pixel, one more than its patch's index, or 0
}

func (w *patchwork) at(pixel int) *patch {
	if i := w.patchOf[pixel]; i > 0 {
		return w.patches[i-1]
	}
	return nil
}

// newPatchwork grows patches from the flattest places first, so that they end at creases. The
// pixels on the creases then go to the patch whose plane is nearest.
func newPatchwork(s *scene) *patchwork {
	w := &patchwork{scene: s, paints: s.paints(), patchOf: make([]int32, len(s.roles))}
	facets, facetOf := s.facets()
	order := make([]uint64, len(facets))
	for i, f := range facets {
		order[i] = uint64(math.Float32bits(float32(f.roughness)))<<32 | uint64(i)
	}
	slices.Sort(order)
	for _, key := range order {
		seed := facets[uint32(key)]
		w.grow(seed.pixel, func(pixel int) bool { return facets[facetOf[pixel]].normal.Dot(seed.normal) > patchCosine })
	}
	w.spread()
	for _, f := range facets { // what is too small or far to have a flat place
		w.grow(f.pixel, func(int) bool { return true })
	}
	w.spread()
	for _, a := range w.patches {
		a.area = float64(len(a.pixels)) * w.pixelArea(a.center.Z)
		for _, pixel := range a.pixels {
			a.color = a.color.Add(w.color(pixel).Scale(1 / float64(len(a.pixels))))
		}
	}
	return w
}

// facets fits a plane around each pixel that is over a support.
func (s *scene) facets() (facets []facet, facetOf []int32) {
	facets, facetOf = make([]facet, 0, len(s.over)), make([]int32, len(s.roles))
	for _, pixel := range s.over {
		column, row := s.place(pixel)
		z := s.depth(pixel)
		limit := 1000 * (s.step(z) + z/s.Fx)
		left, right, own := max(0, column-window), min(s.Width, column+window+1), s.roles[pixel]
		var sum moments
		for y := max(0, row-window); y <= min(s.Height-1, row+window); y++ {
			var n, x, w, xx, xw, ww float64
			roles, depths := s.roles[y*s.Width+left:y*s.Width+right], s.Depth[y*s.Width+left:y*s.Width+right]
			for i, u := range s.xs[left:right] {
				if d := float64(depths[i]); roles[i] == own && (d-1000*z)*(d-1000*z) < limit*limit {
					v := 1000 / d
					n, x, w, xx, xw, ww = n+1, x+u, w+v, xx+u*u, xw+u*v, ww+v*v
				}
			}
			sum.addRow(s.ys[y], n, x, w, xx, xw, ww)
		}
		c := sum.fit()
		facetOf[pixel] = int32(len(facets))
		facets = append(facets, facet{pixel, planeOf(c).Normal, (sum.residual(c) + s.noise) / sum.n})
	}
	return facets, facetOf
}

// linked reports whether a neighbour continues a pixel's surface.
func (s *scene) linked(pixel, next int) bool {
	return s.roles[next] == s.roles[pixel] && s.joined(pixel, next)
}

// grow makes a patch of the free pixels around a seed that are alike, if there are enough.
func (w *patchwork) grow(seed int, alike func(pixel int) bool) {
	if w.patchOf[seed] > 0 {
		return
	}
	id := int32(len(w.patches) + 1)
	seedColumn, seedRow := w.place(seed)
	var sum moments
	pixels := append(make([]int, 0, 128), seed)
	w.patchOf[seed] = id
	for i := 0; i < len(pixels); i++ {
		column, row := w.place(pixels[i])
		sum.add(w.xs[column], w.ys[row], 1/w.depth(pixels[i]))
		if x, y := column-seedColumn, row-seedRow; x*x+y*y >= patchReach*patchReach {
			continue
		}
		for _, next := range w.beside(pixels[i]) {
			if w.patchOf[next] == 0 && w.linked(pixels[i], next) && !w.clash(seed, next) && alike(next) {
				pixels, w.patchOf[next] = append(pixels, next), id
			}
		}
	}
	if len(pixels) < leastPatch {
		for _, pixel := range pixels {
			w.patchOf[pixel] = 0
		}
		return
	}
	a := &patch{center: sum.center(), normal: planeOf(sum.fit()).Normal, pixels: slices.Clone(pixels)}
	// A slope's error is the noise over the pixels' spread in their narrowest direction.
	xx, xy, yy := sum.xx-sum.x*sum.x/sum.n, sum.xy-sum.x*sum.y/sum.n, sum.yy-sum.y*sum.y/sum.n
	narrowest := (xx+yy)/2 - math.Hypot((xx-yy)/2, xy)
	a.doubt = min(1, w.noise*a.center.Z/math.Sqrt(max(narrowest, 1e-12)))
	w.patches = append(w.patches, a)
}

// spread hands the free pixels to the patches beside them, a ring at a time.
func (w *patchwork) spread() {
	type claim struct {
		pixel int
		patch int32
		miss  float64
	}
	var claims []claim
	offer := func(pixel int) {
		for _, next := range w.beside(pixel) {
			if w.patchOf[next] == 0 && w.linked(pixel, next) && !w.clash(pixel, next) {
				claims = append(claims, claim{next, w.patchOf[pixel], math.Abs(w.at(pixel).height(w.point(next)))})
			}
		}
	}
	for _, a := range w.patches {
		for _, pixel := range a.pixels {
			offer(pixel)
		}
	}
	for range patchReach {
		ring := claims
		claims = nil
		slices.SortStableFunc(ring, func(a, b claim) int { return cmp.Compare(a.miss, b.miss) })
		for _, c := range ring {
			if w.patchOf[c.pixel] == 0 {
				w.patchOf[c.pixel] = c.patch
				a := w.at(c.pixel)
				a.pixels = append(a.pixels, c.pixel)
				offer(c.pixel)
			}
		}
	}
}
