package segment

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Plane is the points p at which Normal·p + Offset is zero. The normal is of length 1.
type Plane struct {
	Normal spatial.Vec3
	Offset float64
}

// Height is a point's distance from the plane, negative behind it.
func (p Plane) Height(v spatial.Vec3) float64 { return p.Normal.Dot(v) + p.Offset }

// moments are the sums from which a plane is fitted to pixels.
//
// A pixel is its ray (x, y, 1) and its inverse depth w. On a plane w = c·ray for some c, and a
// triangulating camera's noise in w is the same at all depths. So linear least squares is the right
// fit, where one to the points themselves would tilt toward the line of sight.
type moments struct{ n, x, y, w, xx, xy, yy, xw, yw, ww float64 }

func (m *moments) add(x, y, w float64) {
	m.n, m.x, m.y, m.w = m.n+1, m.x+x, m.y+y, m.w+w
	m.xx, m.xy, m.yy = m.xx+x*x, m.xy+x*y, m.yy+y*y
	m.xw, m.yw, m.ww = m.xw+x*w, m.yw+y*w, m.ww+w*w
}

// addRow adds the sums of n pixels of one row, which is faster than adding each.
func (m *moments) addRow(y, n, x, w, xx, xw, ww float64) {
	m.n, m.x, m.y, m.w = m.n+n, m.x+x, m.y+n*y, m.w+w
	m.xx, m.xy, m.yy = m.xx+xx, m.xy+x*y, m.yy+n*y*y
	m.xw, m.yw, m.ww = m.xw+xw, m.yw+y*w, m.ww+ww
}

func (m *moments) join(o *moments) {
	m.n, m.x, m.y, m.w = m.n+o.n, m.x+o.x, m.y+o.y, m.w+o.w
	m.xx, m.xy, m.yy = m.xx+o.xx, m.xy+o.xy, m.yy+o.yy
	m.xw, m.yw, m.ww = m.xw+o.xw, m.yw+o.yw, m.ww+o.ww
}

// fit returns c. Pixels in a line give the plane that is square to the camera across that line.
func (m *moments) fit() spatial.Vec3 {
	const ridge = 1e-9 // a hundredth of a pixel, squared
	k := 1 / m.n
	x, y, w := m.x*k, m.y*k, m.w*k
	xx, xy, yy := m.xx*k-x*x+ridge, m.xy*k-x*y, m.yy*k-y*y+ridge
	xw, yw := m.xw*k-x*w, m.yw*k-y*w
	k = 1 / (xx*yy - xy*xy)
	a, b := (xw*yy-yw*xy)*k, (yw*xx-xw*xy)*k
	return spatial.Vec3{X: a, Y: b, Z: w - a*x - b*y}
}

// residual is the root mean square of w - c·ray.
func (m *moments) residual(c spatial.Vec3) float64 {
	squares := m.ww + c.X*(c.X*m.xx+2*(c.Y*m.xy+c.Z*m.x-m.xw)) + c.Y*(c.Y*m.yy+2*(c.Z*m.y-m.yw)) + c.Z*(c.Z*m.n-2*m.w)
	return math.Sqrt(math.Abs(squares) / m.n)
}

// center is the point that the middle of the pixels shows.
func (m *moments) center() spatial.Vec3 { return spatial.Vec3{X: m.x, Y: m.y, Z: m.n}.Scale(1 / m.w) }

func planeOf(c spatial.Vec3) Plane {
	distance := 1 / c.Norm()
	return Plane{c.Scale(-distance), distance}
}
