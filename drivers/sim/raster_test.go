package sim

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

func TestFilledBoxesAreWhatRaysMeet(t *testing.T) {
	random, met := rand.New(rand.NewPCG(1, 2)), 0
	number := func(limit float64) float64 { return between(random, -limit, limit) }
	for range 300 {
		var v view
		eye := spatial.Pose{Position: spatial.Vec3{Z: 5}, Rotation: spatial.AxisAngle(spatial.Vec3{X: number(1), Y: number(1), Z: number(1)}.Unit(), number(3))}
		v.reset(device.Intrinsics{Width: 40, Height: 30, Fx: 25, Fy: 25, Cx: 19.5, Cy: 14.5}, eye)
		box := body{color: home.Color{R: 90, G: 255}, Prism: spatial.Box(spatial.Pose2{X: number(1.5), Y: number(1.5), Yaw: number(3)}, spatial.Vec2{X: 1.1 + number(1), Y: 2 + number(1)}, 4+number(1), 6+number(1))}
		v.addBody(&box)
		for row, sights := range v.rows {
			for column, seen := range sights {
				ray := eye.Rotation.Apply(v.Ray(column, row))
				want := box.Ray(eye.Position, ray)
				switch {
				case want <= nearPlane:
				case math.IsInf(want, 1) && seen.color[0] < 100: // the floor, or nothing
					t.Fatalf("pixel %d, %d sees %+v, but its ray does not", column, row, box)
				case math.IsInf(want, 1):
				case math.Abs(float64(seen.inverse)*want-1) > 1e-4:
					t.Fatalf("pixel %d, %d of %+v has depth %v, and its ray %v", column, row, box, 1/seen.inverse, want)
				case seen.color != lit(box.color, box.Normal(eye.Position.Add(ray.Scale(want)))):
					t.Fatalf("pixel %d, %d of %+v shows another face", column, row, box)
				default:
					met++
				}
			}
		}
	}
	if met < 20000 {
		t.Errorf("only %d rays met a box", met)
	}
}

func TestCameraNoiseIsAsStated(t *testing.T) {
	r := newRig(t, world.Spot{3, 3.3, 0}, nil) // facing a wall
	first, second := r.camera.expose(), r.camera.expose()
	var depth, color, neighbours, count float64
	for pixel := first.Width; pixel < len(first.Depth)/3; pixel++ {
		z := float64(first.Depth[pixel]) / 1000
		change := func(i int) float64 { return float64(first.RGB[i]) - float64(second.RGB[i]) }
		depth += math.Pow((z-float64(second.Depth[pixel])/1000)/(z*z), 2)
		color += change(3*pixel) * change(3*pixel)
		neighbours += change(3*pixel) * (change(3*pixel+1) + change(3*pixel-3) + change(3*(pixel-first.Width)))
		count += 2 // two frames' noise
	}
	if d, c := math.Sqrt(depth/count), math.Sqrt(color/count); math.Abs(d/0.002-1) > 0.05 || math.Abs(c/colorNoise-1) > 0.05 || math.Abs(neighbours/color) > 0.06 {
		t.Errorf("depth noise %.5f, colour noise %.2f, correlation %.3f", d, c, neighbours/color)
	}
}

func BenchmarkCameraFrame(b *testing.B) {
	r := newRig(new(testing.T), world.Spot{3.3, 3.3, 3}, nil)
	for b.Loop() {
		r.camera.expose()
	}
}
