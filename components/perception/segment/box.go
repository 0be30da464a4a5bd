package segment

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// An outline is a piece's extent in its support's frame. The width is taken across the line of
// sight, where the depth's noise has no effect.
type outline struct {
	points         []spatial.Vec3
	pixel          float64      // a pixel's size there
	sight          spatial.Vec2 // the direction from the camera
	near           float64      // the distance along it
	middle, radius float64      // across it
	bottom, top    float64
}

func (o *outline) across() spatial.Vec2 { return spatial.Vec2{X: -o.sight.Y, Y: o.sight.X} }

// outline measures a piece.
func (w *patchwork) outline(p *piece) *outline {
	s, center := w.supports[w.supportOf(p)], p.center()
	o := &outline{pixel: center.Z / w.Fx, sight: spatial.Polar(1, s.local(center).XY().Angle())}
	count := 0
	for _, a := range p.patches {
		count += len(a.pixels)
	}
	o.points = make([]spatial.Vec3, 0, count)
	for pixel := range p.pixels {
		o.points = append(o.points, s.local(w.point(pixel)))
	}
	o.bottom, o.top = o.span(spatial.Vec3{Z: 1})
	o.near, _ = o.span(o.sight.At(0))
	right, left := o.span(o.across().At(0))
	o.middle, o.radius = (left+right)/2, (left-right)/2+o.pixel/4
	return o
}

// span is the range of the points along a direction, without the few that lie furthest out.
func (o *outline) span(direction spatial.Vec3) (low, high float64) {
	const strays = 200 // one point in so many is left out at each end
	const most = 16
	var lows, highs [most]float64 // the furthest so far, in order
	kept := min(most, 1+len(o.points)/strays)
	for i := range kept {
		lows[i], highs[i] = math.Inf(1), math.Inf(1)
	}
	insert := func(furthest []float64, x float64) {
		i, _ := slices.BinarySearch(furthest, x)
		copy(furthest[i+1:], furthest[i:])
		furthest[i] = x
	}
	for _, p := range o.points {
		x := direction.Dot(p)
		if x < lows[kept-1] {
			insert(lows[:kept], x)
		}
		if -x < highs[kept-1] {
			insert(highs[:kept], -x)
		}
	}
	return lows[kept-1], -highs[kept-1]
}

// shape is the upright cylinder that fits a piece's side or its rim, or else the upright box around it.
func (w *patchwork) shape(p *piece, o *outline) spatial.Prism {
	const clearTop = 0.4 // of a piece, facing up: its footprint is then seen whole
	corners := o.hull()
	yaw, ok := w.facing(p)
	if !ok {
		yaw = tightest(corners)
	}
	box := o.box(yaw)
	// A short stretch of a box's side may fit a circle too, but one that is too large for its top.
	smaller := 4*box.Half.X*box.Half.Y < 0.85*math.Pi*o.radius*o.radius && w.upward(p) > clearTop
	if center, round := o.circle(w.sigma(p.center().Z)); round && !smaller {
		return spatial.Cylinder(center, o.radius, o.bottom, o.top)
	}
	radius := (box.Half.X + box.Half.Y) / 2
	if !slices.ContainsFunc(corners, func(v spatial.Vec2) bool { return math.Abs(v.Distance(box.Center)-radius) > 0.15*radius }) {
		return spatial.Cylinder(box.Center, radius, o.bottom, o.top)
	}
	return box
}

// hull is the convex hull from above. Sorting all the points would be slow, so it takes only the
// nearest and the furthest of each strip along the line of sight.
func (o *outline) hull() []spatial.Vec2 {
	const strips = 64
	var ends [strips][2]spatial.Vec2
	var used [strips]bool
	for _, point := range o.points {
		p := point.XY()
		i := max(0, min(strips-1, int(strips/2*(1+(o.sight.Cross(p)-o.middle)/o.radius))))
		switch along := o.sight.Dot(p); {
		case !used[i]:
			ends[i], used[i] = [2]spatial.Vec2{p, p}, true
		case along < o.sight.Dot(ends[i][0]):
			ends[i][0] = p
		case along > o.sight.Dot(ends[i][1]):
			ends[i][1] = p
		}
	}
	var points []spatial.Vec2
	for i := range ends {
		if used[i] {
			points = append(points, ends[i][:]...)
		}
	}
	return hull(points)
}

// box is the one around the points that has a side in a direction.
func (o *outline) box(yaw float64) spatial.Prism {
	x := spatial.Polar(1, yaw)
	back, front := o.span(x.At(0))
	right, left := o.span(spatial.Vec3{X: -x.Y, Y: x.X})
	center := spatial.Pose2{Yaw: yaw}.Apply(spatial.Vec2{X: (back + front) / 2, Y: (right + left) / 2})
	size := spatial.Vec2{X: max(o.pixel, front-back), Y: max(o.pixel, left-right)}
	if size.X < size.Y {
		size.X, size.Y, yaw = size.Y, size.X, yaw+math.Pi/2
	}
	return spatial.Box(center.Facing(yaw), size, o.bottom, o.top)
}

// upward is the share of a piece that faces up.
func (w *patchwork) upward(p *piece) (share float64) {
	for _, a := range p.patches {
		if w.facesUp(a) {
			share += a.area / p.area
		}
	}
	return share
}

// circle takes the centre to lie a radius behind the side that faces the camera, and reports
// whether the points of that side agree on it, as far as noise lets them.
func (o *outline) circle(noise float64) (center spatial.Vec2, round bool) {
	const rim = 0.015 // m below the top, where the side is taken to begin
	var guesses []float64
	for _, p := range o.points {
		if aside := o.sight.Cross(p.XY()) - o.middle; p.Z < o.top-rim && math.Abs(aside) < 0.9*o.radius {
			guesses = append(guesses, o.sight.Dot(p.XY())+math.Sqrt(o.radius*o.radius-aside*aside))
		}
	}
	n := len(guesses)
	if n < leastPatch/2 {
		return center, false
	}
	slices.Sort(guesses)
	center = o.sight.Scale(guesses[n/2]).Add(o.across().Scale(o.middle))
	outside := 0
	for _, p := range o.points {
		if p.XY().Distance(center) > 1.1*o.radius+o.pixel+2*noise {
			outside++
		}
	}
	const quartiles = 1.35 // standard deviations between them
	scatter := (guesses[3*n/4] - guesses[n/4]) / quartiles
	return center, scatter < 1.2*noise+o.pixel/4+0.04*o.radius && 20*outside < len(o.points)
}

// facing is the direction, up to quarter turns, on which a piece's upright faces agree.
func (w *patchwork) facing(p *piece) (yaw float64, ok bool) {
	s := w.supports[w.supportOf(p)]
	var sum spatial.Vec2
	var upright float64
	for _, a := range p.patches {
		if normal := s.Pose.Rotation.Inverse().Apply(a.normal); math.Abs(normal.Z) < 0.3 {
			sum, upright = sum.Add(spatial.Polar(a.area, 4*normal.XY().Angle())), upright+a.area
		}
	}
	return sum.Angle() / 4, upright > p.area/3 && sum.Norm() > 0.7*upright
}

// tightest is the direction, to a degree, of the rectangle around a hull that is smallest and
// runs along most of it. By area alone, a box with a hidden corner may be framed askew.
func tightest(corners []spatial.Vec2) (yaw float64) {
	const parallel = 0.1 // the sine of the angle at which an edge no longer runs along a side
	least := math.Inf(1)
	for angle := 0.0; angle < math.Pi/2; angle += math.Pi / 180 {
		x := spatial.Polar(1, angle)
		var length, width, around, along float64 // the hull passes each extent twice
		for i, corner := range corners {
			edge := corners[(i+1)%len(corners)].Sub(corner)
			u, v, norm := math.Abs(x.Dot(edge)), math.Abs(x.Cross(edge)), edge.Norm()
			length, width, around, along = length+u, width+v, around+norm, along+max(0, norm-min(u, v)/parallel)
		}
		if cost := length * width * (2*around - along); cost < least {
			least, yaw = cost, angle
		}
	}
	return yaw
}
