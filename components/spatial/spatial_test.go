package spatial

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func randomVec(r *rand.Rand) Vec3 { return Vec3{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()} }

func TestRotationsAgreeWithGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 1000 {
		axis, v := randomVec(r).Unit(), randomVec(r)
		angle := []float64{r.Float64() * math.Pi, 1e-9, math.Pi - 1e-9}[i%3]
		rotation, peer := AxisAngle(axis, angle), r3.NewRotation(angle, r3.Vec(axis))
		if d := rotation.Apply(v).Distance(Vec3(peer.Rotate(r3.Vec(v)))); d > 1e-12 {
			t.Fatalf("Apply is off by %g", d)
		}
		if q := rotation.Quaternion(); (Vec3{q[0], q[1], q[2]}).Distance(Vec3{peer.Imag, peer.Jmag, peer.Kmag}) > 1e-12 {
			t.Fatalf("quaternion %v, want %v", q, peer)
		}
		if turn := NoRotation().To(rotation); turn.Distance(axis.Scale(angle)) > 1e-12 {
			t.Fatalf("To gives %v for %v about %v", turn, angle, axis)
		}
	}
}

func TestPlanarPosesAgreeWithSpatialOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		p, q := Pose2{r.NormFloat64(), r.NormFloat64(), 3 * r.NormFloat64()}, Pose2{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
		flat, full := p.Inverse().Mul(q).Lerp(q, 0.3), p.At(0).Inverse().Mul(q.At(0)).Lerp(q.At(0), 0.3).OnFloor()
		if flat.Position().Distance(full.Position()) > 1e-12 || math.Abs(Wrap(flat.Yaw-full.Yaw)) > 1e-12 {
			t.Fatalf("%v and %v", flat, full)
		}
	}
	if end := (Pose2{}).Arc(math.Pi, math.Pi); end.Position().Distance(Vec2{0, 2}) > 1e-12 {
		t.Errorf("half a unit circle ends at %v", end)
	}
}

// Marching along the ray by the distance function is a second way to find the same surface.
func TestRaysAgreeWithDistances(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	hits := 0
	for i := range 2000 {
		prism := Box(Pose2{0.2, -0.1, 3 * r.Float64()}, Vec2{1, 0.5}, -0.3, 0.4)
		if i%2 == 0 {
			prism = Cylinder(Vec2{0.1, 0.2}, 0.4, -0.3, 0.4)
		}
		origin := randomVec(r).Unit().Scale(2)
		direction := randomVec(r).Scale(0.3).Sub(origin).Unit()
		if i%10 < 2 {
			origin, direction = randomVec(r).Scale(0.3).XY().At(2), Vec3{Z: -1}
		}
		marched := 0.0
		for d := 1.0; d > 1e-10 && marched < 10; marched += d {
			d = prism.Distance(origin.Add(direction.Scale(marched)))
		}
		got := prism.Ray(origin, direction)
		if marched >= 10 && math.IsInf(got, 1) {
			continue
		}
		hits++
		point := origin.Add(direction.Scale(got))
		if math.Abs(got-marched) > 1e-6 || math.Abs(prism.Distance(point.Add(prism.Normal(point).Scale(0.1)))-0.1) > 1e-6 {
			t.Fatalf("%+v: ray %v, marched %v, normal %v", prism, got, marched, prism.Normal(point))
		}
	}
	if hits < 500 {
		t.Errorf("only %d hits", hits)
	}
}
