package segment

import (
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A body is a solid on a stage. Its label is 0 unless it is an object.
type body struct {
	spatial.Prism
	label   int
	color   spatial.Vec3
	printed bool // in patches of many colours
	hollow  bool // a cylinder that is open at the top
}

// A stage is a room with a table, whose top is at height 0, and a camera that looks along x.
type stage struct {
	bodies []body
	eye    spatial.Vec3
	target spatial.Vec3
	width  int
}

var red, green, blue, wood = spatial.Vec3{X: 200, Y: 40, Z: 40}, spatial.Vec3{X: 40, Y: 170, Z: 60}, spatial.Vec3{X: 50, Y: 80, Z: 200}, spatial.Vec3{X: 170, Y: 140, Z: 100}

func box(x, y, yaw, length, width, bottom, top float64) spatial.Prism {
	return spatial.Box(spatial.Pose2{X: x, Y: y, Yaw: yaw}, spatial.Vec2{X: length, Y: width}, bottom, top)
}

func can(x, y, radius, bottom, top float64) spatial.Prism {
	return spatial.Cylinder(spatial.Vec2{X: x, Y: y}, radius, bottom, top)
}

func newStage(objects ...body) *stage {
	s := &stage{eye: spatial.Vec3{X: -0.7, Z: 0.55}, target: spatial.Vec3{Z: 0.05}, width: 320}
	s.furnish(box(0, 0, 0.1, 0.8, 1.1, -0.03, 0), box(0, 0, 0, 9, 9, -0.8, -0.75), box(1.2, 0, 0.1, 0.1, 9, -0.8, 2))
	for _, object := range objects {
		s.put(object)
	}
	return s
}

func (s *stage) furnish(shapes ...spatial.Prism) {
	for _, shape := range shapes {
		s.bodies = append(s.bodies, body{Prism: shape, color: wood})
	}
}

func (s *stage) put(object body) {
	object.label = len(s.bodies)
	s.bodies = append(s.bodies, object)
}

func (s *stage) camera() spatial.Pose {
	ahead := s.target.Sub(s.eye).Unit()
	right := ahead.Cross(spatial.Vec3{Z: 1}).Unit()
	return spatial.Pose{Position: s.eye, Rotation: spatial.Rotation{X: right, Y: ahead.Cross(right), Z: ahead}}
}

func (b *body) ray(eye, direction spatial.Vec3) float64 {
	const wall = 0.004
	depth := b.Ray(eye, direction)
	from, along, radius := eye.XY().Sub(b.Center), direction.XY(), b.Half.X-wall
	if !b.hollow || !(from.Add(along.Scale(depth)).Norm() < radius) {
		return depth
	}
	p, q := from.Dot(along)/along.Dot(along), (from.Dot(from)-radius*radius)/along.Dot(along)
	return min(math.Sqrt(p*p-q)-p, (b.Bottom+wall-eye.Z)/direction.Z)
}

// shoot renders a frame as a Kinect would: with noise in the disparity, which comes in steps of an
// eighth of a pixel. It also returns each pixel's label.
func (s *stage) shoot(seed uint64) (frame device.Frame, labels []int) {
	const step = 0.00285 // of the inverse depth, in 1/m
	random, pose, height, focal := rand.New(rand.NewPCG(seed, 1)), s.camera(), s.width*3/4, 525*float64(s.width)/640
	frame.Intrinsics = device.Intrinsics{Width: s.width, Height: height, Fx: focal, Fy: focal, Cx: float64(s.width-1) / 2, Cy: float64(height-1) / 2}
	frame.Depth, frame.RGB, labels = make([]uint16, s.width*height), make([]uint8, 3*s.width*height), make([]int, s.width*height)
	for pixel := range labels {
		direction := pose.Rotation.Apply(frame.Ray(pixel%s.width, pixel/s.width))
		var hit *body
		depth := 5.0
		for i := range s.bodies {
			if d := s.bodies[i].ray(s.eye, direction); d < depth {
				hit, depth = &s.bodies[i], d
			}
		}
		if hit == nil {
			continue
		}
		at, color := s.eye.Add(direction.Scale(depth)), hit.color
		if hit.printed {
			cell := at.Scale(1 / 0.03)
			ink := uint32(int(cell.X+99)*73+int(cell.Y+99)*179+int(cell.Z+99.5)*283) * 2654435769
			color = color.Lerp(spatial.Vec3{X: float64(ink >> 24), Y: float64(ink >> 16 & 255), Z: float64(ink >> 8 & 255)}, 0.4)
		}
		color = color.Scale(0.7 + 0.25*hit.Normal(at).Dot(spatial.Vec3{X: -0.4, Y: 0.3, Z: 0.866}))
		frame.RGB[3*pixel], frame.RGB[3*pixel+1], frame.RGB[3*pixel+2] = uint8(color.X), uint8(color.Y), uint8(color.Z)
		frame.Depth[pixel], labels[pixel] = uint16(1000/(step*math.Round(1/depth/step+0.4*random.NormFloat64()))+0.5), hit.label
	}
	return frame, labels
}

// pile drops four to ten boxes, cans and cups on the table, where they touch and stand on each
// other, and looks at them from a random side and height.
func pile(seed uint64) *stage {
	random, s := rand.New(rand.NewPCG(seed, 2)), newStage()
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	s.eye = spatial.Polar(between(0.55, 0.95), math.Pi+between(-0.6, 0.6)).At(between(0.4, 0.75))
	furniture := len(s.bodies)
	for count := furniture + 4 + random.IntN(7); len(s.bodies) < count; {
		x, y := between(-0.2, 0.2), between(-0.25, 0.25)
		b := body{color: spatial.Vec3{X: between(20, 250), Y: between(20, 250), Z: between(20, 250)}, printed: random.IntN(3) > 0}
		switch random.IntN(5) {
		case 0:
			b.Prism = can(x, y, between(0.025, 0.055), 0, between(0.06, 0.2))
		case 1:
			b.Prism, b.hollow = can(x, y, between(0.035, 0.06), 0, between(0.06, 0.12)), true
		case 2:
			b.Prism = box(x, y, between(0, math.Pi), between(0.08, 0.2), between(0.035, 0.08), 0, between(0.08, 0.25))
		default:
			b.Prism = box(x, y, between(0, math.Pi), between(0.1, 0.28), between(0.07, 0.19), 0, between(0.025, 0.08))
		}
		var below *body
		for i := furniture; i < len(s.bodies); i++ {
			if other := &s.bodies[i]; (overlap(b.Prism, other.Prism) || overlap(other.Prism, b.Prism)) && (below == nil || other.Top > below.Top) {
				below = other
			}
		}
		if below != nil {
			if b.Bottom, b.Top = below.Top, below.Top+b.Top; below.hollow || below.FloorDistance(b.Center) > 0 || b.Top > 0.35 {
				continue // it would fall
			}
		}
		s.put(b)
	}
	return s
}

func overlap(a, b spatial.Prism) bool {
	for _, point := range a.Outline(0.01) {
		if b.FloorDistance(point) <= 0 {
			return true
		}
	}
	return false
}
