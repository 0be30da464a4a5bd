package spatial

import "math"

// A Sphere is a ball.
type Sphere struct {
	Center Vec3
	Radius float64
}

// Ray returns the least t > 0 at which origin + t·direction enters the sphere, or +Inf.
func (s Sphere) Ray(origin, direction Vec3) float64 {
	to := s.Center.Sub(origin)
	return entry(direction.Dot(direction), to.Dot(direction), to.Dot(to)-s.Radius*s.Radius)
}

// entry returns the lesser root of a t² - 2 b t + c if it is positive, or +Inf.
func entry(a, b, c float64) float64 {
	if discriminant := b*b - a*c; discriminant >= 0 && b > 0 && c > 0 {
		return (b - math.Sqrt(discriminant)) / a
	}
	return math.Inf(1)
}

// A Prism is an upright box or cylinder. Make one with [Box] or [Cylinder].
type Prism struct {
	Center      Vec2
	Axis        Vec2 // the direction of its own x, at length 1
	Half        Vec2 // half its size along its own x and y; for a cylinder, the radius twice
	Bottom, Top float64
	Round       bool
}

// Box returns an upright box centred on a pose.
func Box(at Pose2, size Vec2, bottom, top float64) Prism {
	return Prism{Center: at.Position(), Axis: Polar(1, at.Yaw), Half: size.Scale(0.5), Bottom: bottom, Top: top}
}

// Cylinder returns an upright cylinder.
func Cylinder(center Vec2, radius, bottom, top float64) Prism {
	return Prism{Center: center, Axis: Vec2{X: 1}, Half: Vec2{radius, radius}, Bottom: bottom, Top: top, Round: true}
}

// Middle is the point at the prism's centre.
func (p Prism) Middle() Vec3 { return p.Center.At((p.Bottom + p.Top) / 2) }

// Reach is the radius of the least circle around the footprint.
func (p Prism) Reach() float64 {
	if p.Round {
		return p.Half.X
	}
	return p.Half.Norm()
}

// Extent is half the footprint's width along a direction of length 1.
func (p Prism) Extent(direction Vec2) float64 {
	if p.Round {
		return p.Half.X
	}
	return p.Half.X*math.Abs(p.Axis.Dot(direction)) + p.Half.Y*math.Abs(p.Axis.Cross(direction))
}

// Corners returns the corners of the footprint's box, counter-clockwise.
func (p Prism) Corners() [4]Vec2 {
	x, y := p.Axis.Scale(p.Half.X), Vec2{-p.Axis.Y, p.Axis.X}.Scale(p.Half.Y)
	return [4]Vec2{p.Center.Add(x).Add(y), p.Center.Sub(x).Add(y), p.Center.Sub(x).Sub(y), p.Center.Add(x).Sub(y)}
}

// along returns v in the frame whose x is a direction of length 1.
func (v Vec2) along(x Vec2) Vec2 { return Vec2{x.Dot(v), x.Cross(v)} }

// FloorDistance is the distance from a point to the footprint, negative inside.
func (p Prism) FloorDistance(v Vec2) float64 {
	if p.Round {
		return v.Distance(p.Center) - p.Half.X
	}
	local := v.Sub(p.Center).along(p.Axis)
	return combine(math.Abs(local.X)-p.Half.X, math.Abs(local.Y)-p.Half.Y)
}

// Distance is the distance from a point to the prism, negative inside.
func (p Prism) Distance(v Vec3) float64 {
	return combine(p.FloorDistance(v.XY()), max(p.Bottom-v.Z, v.Z-p.Top))
}

// combine joins signed distances along two perpendicular directions.
func combine(a, b float64) float64 {
	if a > 0 && b > 0 {
		return math.Sqrt(a*a + b*b)
	}
	return max(a, b)
}

// Ray returns the least t > 0 at which origin + t·direction enters the prism, or +Inf. Like
// Normal it takes a pointer, because a renderer calls it for each pixel.
func (p *Prism) Ray(origin, direction Vec3) float64 {
	near, far := slab(math.Inf(-1), math.Inf(1), origin.Z, direction.Z, p.Bottom, p.Top)
	from, along := origin.XY().Sub(p.Center).along(p.Axis), direction.XY().along(p.Axis)
	switch a, c := along.Dot(along), from.Dot(from)-p.Half.X*p.Half.X; {
	case !p.Round:
		near, far = slab(near, far, from.X, along.X, -p.Half.X, p.Half.X)
		near, far = slab(near, far, from.Y, along.Y, -p.Half.Y, p.Half.Y)
	case a > 0:
		b := -from.Dot(along)
		discriminant := b*b - a*c
		if discriminant < 0 {
			return math.Inf(1)
		}
		root := math.Sqrt(discriminant)
		near, far = max(near, (b-root)/a), min(far, (b+root)/a)
	case c > 0: // straight down, beside the cylinder
		return math.Inf(1)
	}
	if near > far || near <= 0 {
		return math.Inf(1)
	}
	return near
}

// slab narrows the interval of t to where from + t·along lies between low and high.
func slab(near, far, from, along, low, high float64) (float64, float64) {
	if along == 0 {
		if from < low || from > high {
			return math.Inf(1), math.Inf(-1)
		}
		return near, far
	}
	scale := 1 / along
	first, second := (low-from)*scale, (high-from)*scale
	if first > second {
		first, second = second, first
	}
	if first > near {
		near = first
	}
	if second < far {
		far = second
	}
	return near, far
}

// Normal returns the outward direction at a point on the surface.
func (p *Prism) Normal(v Vec3) Vec3 {
	const onFace = 1e-6
	offset := v.XY().Sub(p.Center)
	local := offset.along(p.Axis)
	switch {
	case v.Z > p.Top-onFace:
		return Vec3{Z: 1}
	case v.Z < p.Bottom+onFace:
		return Vec3{Z: -1}
	case p.Round:
		return offset.Unit().At(0)
	case math.Abs(local.X) > p.Half.X-onFace:
		return p.Axis.Scale(math.Copysign(1, local.X)).At(0)
	}
	return Vec2{-p.Axis.Y, p.Axis.X}.Scale(math.Copysign(1, local.Y)).At(0)
}

// Outline returns points along the footprint's edge, at most spacing apart.
func (p Prism) Outline(spacing float64) []Vec2 {
	var points []Vec2
	if p.Round {
		count := math.Ceil(2 * math.Pi * p.Half.X / spacing)
		for i := 0.0; i < count; i++ {
			points = append(points, p.Center.Add(Polar(p.Half.X, 2*math.Pi*i/count)))
		}
		return points
	}
	corners := p.Corners()
	for side, from := range corners {
		to := corners[(side+1)%4]
		count := math.Ceil(from.Distance(to) / spacing)
		for i := 0.0; i < count; i++ {
			points = append(points, from.Lerp(to, i/count))
		}
	}
	return points
}
