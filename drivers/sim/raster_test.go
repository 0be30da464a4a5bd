package sim

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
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
		box := body{Prism: spatial.Box(spatial.Pose2{X: number(1.5), Y: number(1.5), Yaw: number(3)}, spatial.Vec2{X: 1.1 + number(1), Y: 2 + number(1)}, 4+number(1), 6+number(1))}
		v.addBody(&box)
		v.trace()
		for pixel, ray := range v.rays {
			want := box.Ray(eye.Position, ray)
			if hit := v.hits[pixel] >= 0; hit == math.IsInf(want, 1) && want > nearPlane || hit && math.Abs(v.depths[pixel]-want) > 1e-9 {
				t.Fatalf("pixel %d of %+v has depth %v, and its ray %v", pixel, box, v.depths[pixel], want)
			} else if _, normal := v.surface(pixel); hit && normal.Distance(box.Normal(eye.Position.Add(ray.Scale(want)))) > 1e-9 {
				t.Fatalf("pixel %d of %+v has the normal %v", pixel, box, normal)
			} else if hit {
				met++
			}
		}
	}
	if met < 20000 {
		t.Errorf("only %d rays met a box", met)
	}
}

func BenchmarkCameraFrame(b *testing.B) {
	r := newRig(new(testing.T), world.Spot{3.3, 3.3, 3}, nil)
	for b.Loop() {
		r.camera.expose()
	}
}
