package apriltag

import (
	"image"
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/perception/apriltag/family"
	"github.com/tactus-robotics/tactus/components/spatial"
)

var lens = device.Intrinsics{Width: 201, Height: 150, Fx: 300, Fy: 310, Cx: 103, Cy: 71}

// A posed marker is the truth that a test renders.
type posed struct {
	id   int
	size float64
	pose spatial.Pose
}

// somewhere returns a marker near the middle of the view, about a number of pixels across.
func somewhere(random *rand.Rand, pixels, tilt float64) posed {
	const size = 0.1
	ray := lens.Ray(85+random.IntN(30), 65+random.IntN(20))
	tilted := spatial.AxisAngle(spatial.Polar(1, 7*random.Float64()).At(0), tilt)
	return posed{random.IntN(family.Count), size, spatial.Pose{Position: ray.Scale(size * lens.Fx / pixels), Rotation: tilted.Mul(spatial.Yaw(7 * random.Float64()))}}
}

// seen projects the corners, and adds noise to them.
func (m posed) seen(random *rand.Rand, noise float64) Detection {
	d := Detection{ID: m.id}
	for i, corner := range []spatial.Vec3{{X: -1, Y: 1}, {X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
		p := m.pose.Apply(corner.Scale(m.size / 2))
		d.Corners[i] = spatial.Vec2{
			X: 0.5 + lens.Cx + lens.Fx*p.X/p.Z + noise*random.NormFloat64(), Y: 0.5 + lens.Cy + lens.Fy*p.Y/p.Z + noise*random.NormFloat64(),
		}
	}
	return d
}

func (m posed) depth(ray spatial.Vec3) float64 {
	return m.pose.Position.Dot(m.pose.Rotation.Z) / ray.Dot(m.pose.Rotation.Z)
}

// A look is how a marker is photographed.
type look struct {
	black, white, behind float64 // grey levels
	blur                 int     // the half width of a box, in pixels
	noise                float64
	shadow               float64 // the share of light that is lost from left to right
}

// render casts nine rays through each pixel.
func (m posed) render(random *rand.Rand, l look) *image.Gray {
	inverse, values := m.pose.Inverse(), make([]float64, lens.Width*lens.Height)
	for i := range values {
		for k := range 9 {
			ray := lens.Ray(i%lens.Width, i/lens.Width).Add(spatial.Vec3{X: float64(k%3-1) / 3 / lens.Fx, Y: float64(k/3-1) / 3 / lens.Fy})
			switch p := inverse.Apply(ray.Scale(m.depth(ray))).Scale(cells / m.size); {
			case max(math.Abs(p.X), math.Abs(p.Y)) > cells/2+1:
				values[i] += l.behind / 9
			case family.Of(m.id).White(int(p.X+cells)-cells/2, int(p.Y+cells)-cells/2):
				values[i] += l.white / 9
			default:
				values[i] += l.black / 9
			}
		}
	}
	for _, stride := range []int{1, lens.Width} {
		blurred := make([]float64, len(values))
		for i := range values {
			for k := -l.blur; k <= l.blur; k++ {
				blurred[i] += values[max(0, min(len(values)-1, i+k*stride))] / float64(2*l.blur+1)
			}
		}
		values = blurred
	}
	picture := image.NewGray(image.Rect(0, 0, lens.Width, lens.Height))
	for i, value := range values {
		value *= 1 - l.shadow*float64(i%lens.Width)/float64(lens.Width)
		picture.Pix[i] = uint8(max(0, min(255, value+l.noise*random.NormFloat64()+0.5)))
	}
	return picture
}

// apart is the greatest distance between corresponding corners.
func apart(a, b Detection) (distance float64) {
	for i := range a.Corners {
		distance = max(distance, a.Corners[i].Distance(b.Corners[i]))
	}
	return distance
}
