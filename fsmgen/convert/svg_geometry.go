package convert

import (
	"math"
	"math/cmplx"
	"slices"
)

// Points and sizes are complex numbers, x + iy, in pixels.

type rect struct{ centre, size complex128 }

func (r rect) grown(by float64) rect { return rect{r.centre, r.size + complex(2*by, 2*by)} }

func (r rect) overlaps(other rect) bool {
	apart, room := r.centre-other.centre, (r.size+other.size)/2
	return math.Abs(real(apart)) < real(room) && math.Abs(imag(apart)) < imag(room)
}

func (r rect) holds(p complex128) bool { return r.overlaps(rect{centre: p}) }

// A curve is a cubic Bézier curve.
type curve [4]complex128

// split returns the parts of the curve before and behind a parameter, by de Casteljau's method.
func (c curve) split(t float64) (before, behind curve) {
	mix := func(a, b complex128) complex128 { return a + (b-a)*complex(t, 0) }
	p, q, r := mix(c[0], c[1]), mix(c[1], c[2]), mix(c[2], c[3])
	u, v := mix(p, q), mix(q, r)
	return curve{c[0], p, u, mix(u, v)}, curve{mix(u, v), v, r, c[3]}
}

func (c curve) at(t float64) complex128 {
	before, _ := c.split(t)
	return before[3]
}

// leaving returns the part of the curve behind the border of a rectangle in which it starts.
func (c curve) leaving(r rect) curve {
	inside, outside := 0.0, 0.5
	if r.holds(c.at(outside)) {
		outside = 1
	}
	for range 16 {
		if t := (inside + outside) / 2; r.holds(c.at(t)) {
			inside = t
		} else {
			outside = t
		}
	}
	_, behind := c.split(outside)
	return behind
}

func (c curve) reversed() curve { return curve{c[3], c[2], c[1], c[0]} }

// dots returns points along the curve, about dotSpacing apart unless it is very long.
func (c curve) dots() []complex128 {
	const mostDots = 300
	dots := make([]complex128, 2+int(min((cmplx.Abs(c[1]-c[0])+cmplx.Abs(c[2]-c[1])+cmplx.Abs(c[3]-c[2]))/dotSpacing, mostDots)))
	for i := range dots {
		dots[i] = c.at(float64(i) / float64(len(dots)-1))
	}
	return dots
}

const (
	dotSpacing = 8
	tileSize   = 96
)

// A sheet finds the rectangles near a place, by the square tiles that they touch.
type sheet map[[2]int][]rect

func tiles(r rect, visit func(tile [2]int)) {
	low, high := (r.centre-r.size/2)/tileSize, (r.centre+r.size/2)/tileSize
	for x := math.Floor(real(low)); x <= real(high); x++ {
		for y := math.Floor(imag(low)); y <= imag(high); y++ {
			visit([2]int{int(x), int(y)})
		}
	}
}

func (s sheet) add(r rect) { tiles(r, func(tile [2]int) { s[tile] = append(s[tile], r) }) }

// covers returns 1 if one of the rectangles overlaps another, and otherwise 0.
func (s sheet) covers(r rect) (found float64) {
	tiles(r, func(tile [2]int) {
		if found == 0 && slices.ContainsFunc(s[tile], r.overlaps) {
			found = 1
		}
	})
	return found
}
