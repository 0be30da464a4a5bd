package apriltag

import "github.com/tactus-robotics/tactus/components/spatial"

// What a marker's outline must be like, in pixels of the image that is searched.
const (
	shortestSide = 4
	leastArea    = 40   // it holds 64 cells
	leastSine    = 0.17 // of the angle at a corner: 10°
	leastFill    = 0.75 // the share of a hull that its quad covers; of a disc it is 0.64
)

// A quad is four corners, clockwise in the image.
type quad [4]spatial.Vec2

// area is positive for a polygon that runs clockwise in the image.
func area(polygon []spatial.Vec2) (sum float64) {
	before := polygon[len(polygon)-1]
	for _, p := range polygon {
		sum, before = sum+before.Cross(p), p
	}
	return sum / 2
}

// inscribe returns the largest quad whose corners are among a hull's, and whether the hull is much
// like it.
func inscribe(hull []spatial.Vec2) (q quad, ok bool) {
	n := len(hull)
	if n < 4 {
		return q, false
	}
	// Rotating calipers: as one end of a diagonal moves on, the best other corners only move on too.
	at := func(i int) spatial.Vec2 {
		if i >= n {
			i -= n
		}
		return hull[i]
	}
	largest := 0.0
	for a := range n {
		b, d := a+1, a+3
		for c := a + 2; c < n; c++ {
			diagonal := hull[c].Sub(hull[a])
			for b+1 < c && at(b+1).Sub(at(b)).Cross(diagonal) >= 0 {
				b++
			}
			for d = max(d, c+1); d+1 < a+n && diagonal.Cross(at(d+1).Sub(at(d))) >= 0; {
				d++
			}
			if size := diagonal.Cross(at(d).Sub(at(b))) / 2; size > largest {
				largest, q = size, quad{hull[a], at(b), hull[c], at(d)}
			}
		}
	}
	return q, largest >= leastFill*area(hull)
}

// A line is a point on it, and a direction.
type line struct{ through, along spatial.Vec2 }

func (l line) meet(m line) spatial.Vec2 {
	return l.through.Add(l.along.Scale(m.through.Sub(l.through).Cross(m.along) / l.along.Cross(m.along)))
}

// outward is the normal that points out of a quad whose side the line is.
func (l line) outward() spatial.Vec2 { return spatial.Vec2{X: l.along.Y, Y: -l.along.X} }

// side returns the side that starts at a corner, with a direction of length 1.
func (q *quad) side(i int) (l line, length float64) {
	along := q[(i+1)%4].Sub(q[i])
	length = along.Norm()
	return line{q[i], along.Scale(1 / length)}, length
}

func enclosed(sides [4]line) (q quad) {
	for i := range q {
		q[i] = sides[(i+3)%4].meet(sides[i])
	}
	return q
}

// around returns an inscribed quad with each side moved out to about where the blob ends.
func (q *quad) around(hull []spatial.Vec2) quad {
	const (
		rounding = 0.3 // the share of the hull's bulge that is due to blurred corners, and not to noise
		toEdge   = 0.4 // pixels from the outermost centres to the edge
	)
	var sides [4]line
	for i := range sides {
		side, _ := q.side(i)
		bulge := 0.0
		for _, p := range hull {
			bulge = max(bulge, p.Sub(side.through).Dot(side.outward()))
		}
		side.through = side.through.Add(side.outward().Scale(rounding*bulge + toEdge))
		sides[i] = side
	}
	return enclosed(sides)
}

// plausible reports whether a square could look like the quad, and be read. NaN corners cannot.
func (q *quad) plausible() bool {
	for i := range q {
		side, length := q.side(i)
		next, _ := q.side((i + 1) % 4)
		if !(length >= shortestSide && side.along.Cross(next.along) >= leastSine) {
			return false
		}
	}
	return area(q[:]) >= leastArea
}

func (q *quad) center() spatial.Vec2 {
	return line{q[0], q[2].Sub(q[0])}.meet(line{q[1], q[3].Sub(q[1])})
}

func (q *quad) contains(p spatial.Vec2) bool {
	for i := range q {
		if q[(i+1)%4].Sub(q[i]).Cross(p.Sub(q[i])) < 0 {
			return false
		}
	}
	return true
}

// same reports whether two quads outline one marker, and not a small one inside a large one.
func (q *quad) same(other *quad) bool {
	a, b := area(q[:]), area(other[:])
	return max(a, b) < 4*min(a, b) && q.contains(other.center())
}

func (q *quad) scaled(factor float64) (scaled quad) {
	for i, corner := range q {
		scaled[i] = corner.Scale(factor)
	}
	return scaled
}

// A homography takes the square from 0, 0 to 1, 1 onto a quad: (origin + u x + v y) / (1 + g x + h y).
type homography struct {
	origin, u, v spatial.Vec2
	g, h         float64
}

func (q *quad) homography() homography {
	first, second, skew := q[1].Sub(q[2]), q[3].Sub(q[2]), q[0].Sub(q[1]).Add(q[2]).Sub(q[3])
	g, h := skew.Cross(second)/first.Cross(second), first.Cross(skew)/first.Cross(second)
	return homography{q[0], q[1].Scale(1 + g).Sub(q[0]), q[3].Scale(1 + h).Sub(q[0]), g, h}
}

func (m *homography) apply(x, y float64) spatial.Vec2 {
	k := 1 / (1 + m.g*x + m.h*y)
	return spatial.Vec2{X: k * (m.origin.X + m.u.X*x + m.v.X*y), Y: k * (m.origin.Y + m.u.Y*x + m.v.Y*y)}
}
