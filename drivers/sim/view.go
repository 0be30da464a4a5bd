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

// nearPlane is the depth, in metres, at which a shape's outline is cut off.
const nearPlane = 0.02

// A view finds what each pixel sees. A shape is tried only against the rays inside its outline's
// bounding rectangle, nearest shape first, with a depth buffer.
type view struct {
	device.Intrinsics
	pose, worldInCamera spatial.Pose
	shapes              []shape
	markers             []seenMarker
	rays                []spatial.Vec3 // in the world, of depth 1
	depths              []float64
	hits                []int32 // an index into shapes, or -1 for the floor
	faces               []uint8 // of a box, an index into its normals
}

// A shape is a body, or else one of the robot's spheres.
type shape struct {
	body    *body
	sphere  spatial.Sphere
	pixels  image.Rectangle
	nearest float64         // no point of it has less depth
	normals [6]spatial.Vec3 // of a box
}

// reset starts a picture that shows only the floor.
func (v *view) reset(intrinsics device.Intrinsics, pose spatial.Pose) {
	v.Intrinsics, v.pose, v.worldInCamera = intrinsics, pose, pose.Inverse()
	v.shapes, v.markers = v.shapes[:0], v.markers[:0]
	if pixels := v.Width * v.Height; len(v.rays) != pixels {
		v.rays, v.depths, v.hits = make([]spatial.Vec3, pixels), make([]float64, pixels), make([]int32, pixels)
		v.faces = make([]uint8, pixels)
	}
	across := pose.Rotation.X.Scale(1 / v.Fx)
	for row := range v.Height {
		ray := pose.Rotation.Apply(v.Ray(0, row))
		for pixel := row * v.Width; pixel < (row+1)*v.Width; pixel++ {
			depth := math.Inf(1)
			if ray.Z < 0 {
				depth = -pose.Position.Z / ray.Z
			}
			v.rays[pixel], v.depths[pixel], v.hits[pixel] = ray, depth, -1
			ray = ray.Add(across)
		}
	}
}

func (v *view) addBody(b *body) { v.add(shape{body: b}, b.Prism) }

func (v *view) addSphere(s spatial.Sphere) {
	v.add(shape{sphere: s}, spatial.Cylinder(s.Center.XY(), s.Radius, s.Center.Z-s.Radius, s.Center.Z+s.Radius))
}

// add keeps a shape if the box around it is in view.
func (v *view) add(s shape, box spatial.Prism) {
	if s.pixels, s.nearest = v.outline(box); !s.pixels.Empty() {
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

func (v *view) trace() {
	slices.SortStableFunc(v.shapes, func(a, b shape) int { return cmp.Compare(a.nearest, b.nearest) })
	eye := v.pose.Position
	for index, s := range v.shapes {
		if s.body != nil && !s.body.Round {
			v.fillBox(index)
			continue
		}
		for row := s.pixels.Min.Y; row < s.pixels.Max.Y; row++ {
			for pixel := row*v.Width + s.pixels.Min.X; pixel < row*v.Width+s.pixels.Max.X; pixel++ {
				if v.depths[pixel] <= s.nearest {
					continue
				}
				var depth float64
				if s.body != nil {
					depth = s.body.Ray(eye, v.rays[pixel])
				} else {
					depth = s.sphere.Ray(eye, v.rays[pixel])
				}
				if depth < v.depths[pixel] {
					v.depths[pixel], v.hits[pixel] = depth, int32(index)
				}
			}
		}
	}
}

// surface returns the colour and the normal of what a pixel sees.
func (v *view) surface(pixel int) (home.Color, spatial.Vec3) {
	if v.hits[pixel] < 0 {
		return floorColor, spatial.Vec3{Z: 1}
	}
	s := &v.shapes[v.hits[pixel]]
	point := func() spatial.Vec3 { return v.pose.Position.Add(v.rays[pixel].Scale(v.depths[pixel])) }
	if s.body == nil {
		return metalColor, point().Sub(s.sphere.Center).Unit()
	}
	color := s.body.color
	if len(v.markers) > 0 {
		color = v.marked(pixel, color)
	}
	if !s.body.Round {
		return color, s.normals[v.faces[pixel]]
	}
	return color, s.body.Normal(point())
}
