package scanmatch

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	spacing    = 0.04 // m between the points kept; closer ones add time, and weight to what is near
	fitReach   = 0.12 // m to either side over which a line is fitted, which evens out the noise
	longestGap = 1.5  // m between two returns from one wall, seen at a grazing angle
	straight   = 0.15 // the greatest thickness of a line that spans such gaps, as a share of its length
	sectors    = 256  // of the index by bearing
)

// Returns appends a scan's returns to points, in the order of the beams, in the frame in which the
// lidar's pose is given. Ranges that are NaN, infinite, zero or outside the scan's limits are none.
func Returns(points []spatial.Vec2, scan device.Scan, lidar spatial.Pose) []spatial.Vec2 {
	origin, x, y := lidar.Position.XY(), lidar.Rotation.X.XY(), lidar.Rotation.Y.XY()
	beam, step := spatial.Polar(1, scan.FirstAngle), spatial.Polar(1, scan.AngleStep)
	for _, reading := range scan.Ranges {
		if r := float64(reading); r > 0 && r >= scan.MinRange && r <= scan.MaxRange {
			if p := origin.Add(x.Scale(r * beam.X)).Add(y.Scale(r * beam.Y)); p.At(0).Finite() {
				points = append(points, p)
			}
		}
		beam = turned(beam, step)
	}
	return points
}

// turned rotates v by the angle of a unit vector.
func turned(v, by spatial.Vec2) spatial.Vec2 {
	return spatial.Vec2{X: by.X*v.X - by.Y*v.Y, Y: by.Y*v.X + by.X*v.Y}
}

// A Contour is a scan made ready for matching: short pieces of line, indexed by their bearing.
// The zero value is empty.
type Contour struct {
	facets []facet            // by bearing
	first  [sectors + 1]int32 // the index of each sector's first facet
	loose  []facet            // in the order of the beams
}

// A facet is a point and the line through it.
type facet struct {
	at      spatial.Vec2
	normal  spatial.Vec2 // toward the sensor; zero for a point that is on no line
	bearing spatial.Vec2 // at, at length 1
	reach   float64      // how far the line is known to extend
	sector  int
}

// Set makes the contour that of finite points in the order of their beams. It keeps no reference to
// them, and reuses its memory.
func (c *Contour) Set(points []spatial.Vec2) {
	c.loose, c.first = c.loose[:0], [sectors + 1]int32{}
	for i := 0; i < len(points); {
		sum, end := points[i], i+1
		for ; end < len(points) && squared(points[end].Sub(points[i])) < spacing*spacing; end++ {
			sum = sum.Add(points[end])
		}
		if at := sum.Scale(1 / float64(end-i)); at != (spatial.Vec2{}) {
			c.loose = append(c.loose, facet{at: at, bearing: at.Scale(1 / at.Norm()), sector: sectorOf(at)})
		}
		i = end
	}
	for i := range c.loose {
		fitLine(c.loose, i)
		c.first[c.loose[i].sector+1]++
	}
	// A counting sort by sector. The search allows for any order within one.
	for s := range sectors {
		c.first[s+1] += c.first[s]
	}
	c.facets = slices.Grow(c.facets[:0], len(c.loose))[:len(c.loose)]
	next := c.first
	for _, f := range c.loose {
		c.facets[next[f.sector]] = f
		next[f.sector]++
	}
}

func squared(v spatial.Vec2) float64 { return v.Dot(v) }

// sectorOf numbers directions counter-clockwise, more cheaply than an arctangent does.
func sectorOf(v spatial.Vec2) int {
	quarters := 1 - v.X/(math.Abs(v.X)+math.Abs(v.Y))
	if v.Y < 0 {
		quarters = 4 - quarters
	}
	return int(quarters*(sectors/4)) & (sectors - 1)
}

// fitLine gives facet i the line through its near neighbours. Without any, it takes the line
// through the next two if all three lie on it.
func fitLine(facets []facet, i int) {
	f := &facets[i]
	within := func(j int, reach float64) bool {
		return j >= 0 && j < len(facets) && squared(facets[j].at.Sub(f.at)) < reach*reach
	}
	from, to := i, i
	for within(from-1, fitReach) {
		from--
	}
	for within(to+1, fitReach) {
		to++
	}
	if to-from >= 2 {
		f.normal, _ = normalOf(facets[from : to+1])
		f.reach = fitReach / 2
	} else {
		thinnest := straight
		for from := i - 2; from <= i; from++ {
			if !within(from, longestGap) || !within(from+2, longestGap) {
				continue
			}
			a, b := facets[from+1].at.Distance(facets[from].at), facets[from+2].at.Distance(facets[from+1].at)
			normal, thickness := normalOf(facets[from : from+3])
			if thickness /= min(a, b, fitReach); thickness < thinnest && max(a, b) < 3*min(a, b) {
				thinnest, f.normal, f.reach = thickness, normal, max(a, b)/2
			}
		}
	}
	if f.normal.Dot(f.at) > 0 {
		f.normal = f.normal.Scale(-1)
	}
}

// normalOf fits a line by total least squares, and returns the points' deviation from it.
func normalOf(facets []facet) (normal spatial.Vec2, thickness float64) {
	var mean spatial.Vec2
	var spread symmetric
	share := 1 / float64(len(facets))
	for i := range facets {
		mean = mean.Add(facets[i].at.Scale(share))
	}
	for i := range facets {
		spread.add(facets[i].at.Sub(mean), share)
	}
	normal, variance := spread.weakest()
	return normal, math.Sqrt(max(0, variance))
}

// A symmetric is a 2 × 2 matrix.
type symmetric struct{ xx, xy, yy float64 }

// add adds a multiple of v vᵀ.
func (s *symmetric) add(v spatial.Vec2, weight float64) {
	s.xx, s.xy, s.yy = s.xx+weight*v.X*v.X, s.xy+weight*v.X*v.Y, s.yy+weight*v.Y*v.Y
}

// weakest returns the smaller eigenvalue and its unit vector.
func (s symmetric) weakest() (direction spatial.Vec2, value float64) {
	half := (s.xx - s.yy) / 2
	value = (s.xx+s.yy)/2 - math.Sqrt(half*half+s.xy*s.xy)
	if direction = (spatial.Vec2{X: s.yy - value, Y: -s.xy}); half > 0 {
		direction = spatial.Vec2{X: -s.xy, Y: s.xx - value}
	}
	if norm := direction.Norm(); norm > 0 {
		return direction.Scale(1 / norm), value
	}
	return spatial.Vec2{X: 1}, value
}

// nearest returns the facet nearest to p within a distance, or nil. It walks both ways from p's
// bearing, until the bearings alone put the rest too far off (Censi 2008, appendix II).
func (c *Contour) nearest(p spatial.Vec2, within float64) (best *facet) {
	count, sector, least := len(c.facets), sectorOf(p), within*within
	from, to := int(c.first[sector]), int(c.first[sector+1])
	for i := from; i < to; i++ {
		if d := squared(c.facets[i].at.Sub(p)); d < least {
			best, least = &c.facets[i], d
		}
	}
	left := count - (to - from)
	for _, walk := range [...]struct{ i, step int }{{to, 1}, {from - 1, -1}} {
		beyond := -1 // the sector in which the bound was first passed
		for i := walk.i; left > 0; i, left = i+walk.step, left-1 {
			if i >= count {
				i = 0
			} else if i < 0 {
				i = count - 1
			}
			f := &c.facets[i]
			if beyond >= 0 && f.sector != beyond {
				break
			}
			aside := f.bearing.Cross(p) * float64(-walk.step)
			if d := squared(f.at.Sub(p)); d < least {
				best, least = f, d
			} else if aside*aside > least {
				beyond = f.sector
			}
		}
	}
	return best
}
