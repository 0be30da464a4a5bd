package sim

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	nearPlane = 0.02 // m of depth at which a shape's outline is cut off
	ambient   = 0.55 // share of the light that comes from everywhere
)

// light is the direction to the lamp.
var light = spatial.Vec3{X: 0.3, Y: 0.4, Z: 0.866}

// A view finds what each pixel sees. It works a row at a time, which stays in the processor's nearest
// cache. A shape is tried only inside its outline's bounding rectangle, nearest shape first.
type view struct {
	device.Intrinsics
	pose, worldInCamera spatial.Pose
	shapes              []shape
	facets              []facet // of all boxes
	floor               facet
	markers             []seenMarker
	sights              []sight // of one row
}

// A sight is what a pixel sees.
type sight struct {
	inverse float32 // of the depth, or 0 if it sees nothing
	plane   float32 // the distance from the eye to the surface's tangent plane
	color   [4]uint8
}

// A shape is a body, or else one of the robot's spheres.
type shape struct {
	body        *body
	sphere      spatial.Sphere
	pixels      image.Rectangle
	nearest     float64 // no point of it has less depth
	front, back []facet // of a box
}

// reset starts a picture that shows only the floor.
func (v *view) reset(intrinsics device.Intrinsics, pose spatial.Pose) {
	v.Intrinsics, v.pose, v.worldInCamera = intrinsics, pose, pose.Inverse()
	v.shapes, v.facets, v.markers = v.shapes[:0], v.facets[:0], v.markers[:0]
	v.sights = slices.Grow(v.sights[:0], v.Width)[:v.Width]
	v.floor = v.facet(spatial.Vec3{Z: 1}, -pose.Position.Z, floorColor)
}

func (v *view) addBody(b *body) { v.add(shape{body: b}, b.Prism) }

func (v *view) addSphere(s spatial.Sphere) {
	v.add(shape{sphere: s}, spatial.Cylinder(s.Center.XY(), s.Radius, s.Center.Z-s.Radius, s.Center.Z+s.Radius))
}

// add keeps a shape if the box around it is in view.
func (v *view) add(s shape, box spatial.Prism) {
	if s.pixels, s.nearest = v.outline(box); !s.pixels.Empty() {
		if s.body != nil && !s.body.Round {
			s.front, s.back = v.addFacets(s.body)
		}
		v.shapes = append(v.shapes, s)
	}
}

// outline returns the pixels that a box may cover, and its least depth.
func (v *view) outline(box spatial.Prism) (pixels image.Rectangle, nearest float64) {
	var corners [8]spatial.Vec3
	for i, corner := range box.Corners() {
		corners[i], corners[i+4] = v.worldInCamera.Apply(corner.At(box.Bottom)), v.worldInCamera.Apply(corner.At(box.Top))
	}
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	nearest = math.Inf(1)
	include := func(p spatial.Vec3) {
		x, y := v.Cx+v.Fx*p.X/p.Z, v.Cy+v.Fy*p.Y/p.Z
		left, top, right, bottom, nearest = min(left, x), min(top, y), max(right, x), max(bottom, y), min(nearest, p.Z)
	}
	for i, from := range corners {
		if from.Z < nearPlane {
			continue
		}
		include(from)
		for _, j := range [...]int{i&4 | (i+1)&3, i&4 | (i+3)&3, i ^ 4} { // its three edges
			if to := corners[j]; to.Z < nearPlane {
				include(from.Lerp(to, (from.Z-nearPlane)/(from.Z-to.Z)))
			}
		}
	}
	if left > right {
		return pixels, nearest
	}
	return image.Rect(int(left), int(top), int(right)+1, int(bottom)+1).Intersect(image.Rect(0, 0, v.Width, v.Height)), nearest
}

// rows yields each row's number and what its pixels see. The next row overwrites that.
func (v *view) rows(yield func(int, []sight) bool) {
	slices.SortStableFunc(v.shapes, func(a, b shape) int { return cmp.Compare(a.nearest, b.nearest) })
	for row := range v.Height {
		v.fillFloor(row)
		for i := range v.shapes {
			switch s := &v.shapes[i]; {
			case row < s.pixels.Min.Y || row >= s.pixels.Max.Y:
			case s.body != nil && !s.body.Round:
				v.fillBox(s, row)
			default:
				v.castRays(s, row)
			}
		}
		for i := range v.markers {
			v.paintMarker(&v.markers[i], row)
		}
		if !yield(row, v.sights) {
			return
		}
	}
}

// castRays draws a row of a cylinder or a sphere.
func (v *view) castRays(s *shape, row int) {
	eye, first, across := v.pose.Position, v.pose.Rotation.Apply(v.Ray(0, row)), v.pose.Rotation.X.Scale(1/v.Fx)
	hiddenFrom, met := float32(1/s.nearest), false
	for column := s.pixels.Min.X; column < s.pixels.Max.X; column++ {
		seen := &v.sights[column]
		if seen.inverse >= hiddenFrom {
			continue
		}
		ray := first.Add(across.Scale(float64(column)))
		var depth float64
		if s.body != nil {
			depth = s.body.Ray(eye, ray)
		} else {
			depth = s.sphere.Ray(eye, ray)
		}
		if depth > math.MaxFloat64 && met {
			return // it is convex
		}
		if met = depth <= math.MaxFloat64; !met || float64(seen.inverse)*depth >= 1 {
			continue
		}
		var normal spatial.Vec3
		color, point := metalColor, eye.Add(ray.Scale(depth))
		if s.body != nil {
			color, normal = s.body.color, s.body.Normal(point)
		} else {
			normal = point.Sub(s.sphere.Center).Scale(1 / s.sphere.Radius)
		}
		*seen = sight{float32(1 / depth), float32(-normal.Dot(ray) * depth), lit(color, normal)}
	}
}

// brightness is the share of its colour that a surface shows.
func brightness(normal spatial.Vec3) float64 {
	if toLamp := normal.Dot(light); toLamp > 0 {
		return ambient + (1-ambient)*toLamp
	}
	return ambient
}

func lit(color home.Color, normal spatial.Vec3) [4]uint8 {
	share := brightness(normal)
	return [4]uint8{uint8(share*float64(color.R) + 0.5), uint8(share*float64(color.G) + 0.5), uint8(share*float64(color.B) + 0.5)}
}
