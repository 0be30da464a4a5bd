package segment

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func mustFrame(t *testing.T, frame device.Frame, options Options) *Scene {
	t.Helper()
	scene, err := Frame(frame, options)
	if err != nil {
		t.Fatal(err)
	}
	return scene
}

func TestObjectsAreParted(t *testing.T) {
	shelf := newStage(body{Prism: can(0, 0.1, 0.035, 0, 0.12), color: red}, body{Prism: can(0, -0.1, 0.035, 0.35, 0.5), color: red})
	shelf.furnish(box(0.1, 0, 0, 0.4, 0.9, 0.33, 0.35))
	shelf.eye, shelf.target = spatial.Vec3{X: -1.2, Z: 0.6}, spatial.Vec3{Z: 0.2}
	for name, s := range map[string]*stage{
		"an empty table":               newStage(),
		"two shelves":                  shelf,
		"cans that touch":              newStage(body{Prism: can(0, 0.035, 0.035, 0, 0.12), color: red}, body{Prism: can(0, -0.035, 0.035, 0, 0.12), color: red}),
		"a can on a book":              newStage(body{Prism: box(0, 0, 0.4, 0.25, 0.18, 0, 0.04), color: red}, body{Prism: can(0, 0, 0.035, 0.04, 0.16), color: red}),
		"flush, by colour":             newStage(body{Prism: can(0, 0, 0.035, 0, 0.11), color: red}, body{Prism: can(0, 0, 0.035, 0.11, 0.22), color: green}),
		"print parts nothing":          newStage(body{Prism: box(0, 0, 0.9, 0.2, 0.06, 0, 0.28), color: blue, printed: true}),
		"a cup is one":                 newStage(body{Prism: can(0, 0, 0.05, 0, 0.1), color: blue, hollow: true}),
		"a box cut in two by a bottle": newStage(body{Prism: box(0.1, 0, 0, 0.06, 0.3, 0, 0.1), color: blue}, body{Prism: can(-0.05, 0, 0.03, 0, 0.3), color: green}),
	} {
		frame, labels := s.shoot(1)
		scene := mustFrame(t, frame, Options{})
		if _, overlaps := score(scene, labels); len(scene.Objects) != len(overlaps) || slices.Min(append(overlaps, 1)) < 0.8 {
			t.Errorf("%s: %d objects, which overlap the true ones by %.2f", name, len(scene.Objects), overlaps)
		}
	}
}

// scorePiles scores random piles, in which an object counts from 75 pixels, which is 300 at 640 × 480.
func scorePiles(t testing.TB, piles uint64) (found, all, reported int) {
	for seed := range piles {
		frame, labels := pile(seed).shoot(seed)
		sizes := map[int]int{}
		for _, label := range labels {
			sizes[label]++
		}
		for pixel, label := range labels {
			if sizes[label] < 75 {
				labels[pixel] = 0
			}
		}
		scene, err := Frame(frame, Options{})
		if err != nil {
			t.Fatal(err)
		}
		hits, overlaps := score(scene, labels)
		found, all, reported = found+hits, all+len(overlaps), reported+len(scene.Objects)
	}
	return found, all, reported
}

func TestEqualCansInARowKeepTheirOwnTops(t *testing.T) {
	for _, askew := range []float64{0, 0.3, 0.6} {
		s := newStage()
		for i := range 3 {
			at := spatial.Polar(0.07*float64(i-1), math.Pi/2+askew)
			s.put(body{Prism: can(at.X, at.Y, 0.035, 0, 0.12), color: red})
		}
		frame, _ := s.shoot(1)
		objects := mustFrame(t, frame, Options{}).Objects
		for _, o := range objects {
			if len(objects) != 3 || math.Abs(2*o.Shape.Half.X-0.07) > 0.008 {
				t.Errorf("%g askew: one of %d is %.3v", askew, len(objects), o.Shape)
			}
		}
		if len(objects) == 0 {
			t.Error("no cans")
		}
	}
}

func TestRandomPiles(t *testing.T) {
	if found, all, reported := scorePiles(t, 12); 100*found < 93*all || 100*reported > 107*all {
		t.Errorf("%d of %d found, %d reported", found, all, reported)
	}
}

func BenchmarkRandomPiles(b *testing.B) {
	found, all, reported := scorePiles(b, 200)
	b.Logf("%d of %d found, %d reported", found, all, reported)
	b.ReportMetric(0, "ns/op")
}

func TestBoxesFitTheTruth(t *testing.T) {
	for i := range 12 {
		yaw := float64(i) * 0.27
		truth := []body{
			{Prism: box(0.05, 0, yaw, 0.26, 0.19, 0, 0.05)}, {Prism: box(0, 0.1, yaw, 0.14, 0.05, 0, 0.2)},
			{Prism: can(0, -0.1, 0.04, 0, 0.15)}, {Prism: can(-0.1, 0, 0.055, 0, 0.09), hollow: true},
		}[i%4]
		truth.color = blue
		s := newStage(truth)
		s.width = []int{320, 320, 640}[i%3]
		frame, _ := s.shoot(uint64(i))
		scene := mustFrame(t, frame, Options{})
		if len(scene.Objects) != 1 {
			t.Fatalf("%d: %d objects", i, len(scene.Objects))
		}
		pose, size := scene.Box(scene.Objects[0])
		pose = s.camera().Mul(pose)
		askew := math.Abs(pose.Rotation.X.XY().Cross(truth.Axis))
		if round := scene.Objects[0].Shape.Round; round != truth.Round || !round && askew > 0.06 ||
			pose.Position.Distance(truth.Middle()) > 0.006 || size.Distance(truth.Half.Scale(2).At(truth.Top)) > 0.012 {
			t.Errorf("%d: round %v, size %.3f at %.3f, %.2f askew; want %.3v", i, round, size, pose.Position, askew, truth.Prism)
		}
	}
}

func TestAHiddenCornerDoesNotTurnOrRoundABox(t *testing.T) {
	s := newStage(body{Prism: box(0.1, 0, 0.8, 0.26, 0.19, 0, 0.05), color: blue}, body{Prism: box(-0.2, -0.03, 0, 0.05, 0.16, 0, 0.2), color: red})
	frame, _ := s.shoot(1)
	scene := mustFrame(t, frame, Options{})
	behind := scene.Objects[len(scene.Objects)-1]
	pose, size := scene.Box(behind)
	if axis := s.camera().Mul(pose).Rotation.X.XY(); behind.Shape.Round || math.Abs(axis.Cross(spatial.Polar(1, 0.8))) > 0.06 {
		t.Errorf("round %v, size %.3f along %.2f", behind.Shape.Round, size, axis)
	}
}

func TestACloudInAnyFrameAndOrder(t *testing.T) {
	s := pile(1)
	frame, labels := s.shoot(1)
	points, camera := cloud.FromFrame(frame), s.camera()
	inRoom := &cloud.Cloud{Viewpoint: s.eye}
	var shuffled []int
	for _, pixel := range rand.New(rand.NewPCG(1, 1)).Perm(len(labels)) {
		p := camera.Apply(points.Points[pixel].Vec())
		inRoom.Points, shuffled = append(inRoom.Points, cloud.Point{X: float32(p.X), Y: float32(p.Y), Z: float32(p.Z)}), append(shuffled, labels[pixel])
	}
	scene, err := Cloud(inRoom, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if found, overlaps := score(scene, shuffled); found < len(overlaps) {
		t.Errorf("overlaps %.2f", overlaps)
	}
	if plane := scene.Supports[0].Plane; plane.Normal.Z < 0.9999 || math.Abs(plane.Offset) > 0.002 {
		t.Errorf("the table is z = 0, not %.4f", plane)
	}
	if again, _ := Cloud(inRoom, Options{}); !reflect.DeepEqual(again, scene) {
		t.Error("a second run differs")
	}
}

func TestCutOnlyAtTheEdgeOfTheView(t *testing.T) {
	frame, labels := newStage(body{Prism: can(0, 0, 0.04, 0, 0.2), color: red}, body{Prism: box(0, 0.52, 0, 0.1, 0.2, 0, 0.1), color: blue}).shoot(1)
	if o := mustFrame(t, frame, Options{}).Objects; len(o) != 2 || o[0].Cut || !o[1].Cut {
		t.Fatalf("of %d objects, only the second should be cut", len(o))
	}
	// In a cloud that was cropped at the can's top, the can is still whole.
	points := cloud.FromFrame(frame)
	points.Points, points.RGB = points.Points[slices.Index(labels, 3):], nil
	if scene, err := Cloud(points, Options{}); err != nil || scene.Objects[0].Cut {
		t.Error("the can is cut;", err)
	}
}

func TestMaxDepth(t *testing.T) {
	frame, _ := newStage(body{Prism: can(-0.2, 0, 0.04, 0, 0.1), color: red}, body{Prism: can(0.3, 0.2, 0.04, 0, 0.1), color: red}).shoot(1)
	if o := mustFrame(t, frame, Options{MaxDepth: 0.95}).Objects; len(o) != 1 || o[0].Centroid.Z > 0.8 {
		t.Errorf("%d objects, want the near one", len(o))
	}
}

func TestCloudsWithNothingInThem(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for name, points := range map[string][]cloud.Point{
		"empty": nil, "one point": {{Z: 1}}, "zeros": make([]cloud.Point, 999), "one place": slices.Repeat([]cloud.Point{{X: 0.1, Z: 1}}, 999),
		"no readings": {{X: nan, Y: nan, Z: nan}, {X: 1, Z: nan}, {Z: inf}, {X: -inf, Z: 1}},
	} {
		c := &cloud.Cloud{Points: points}
		scene, err := Cloud(c, Options{})
		if err != nil || len(scene.Supports)+len(scene.Objects) > 0 {
			t.Fatal(name, scene, err)
		}
		if _, err := scene.Draw(c, nil); err != nil {
			t.Error(name, err)
		}
	}
}

// FuzzFrame spoils a small frame with rectangles of any depth, and holds the result to its contract.
func FuzzFrame(f *testing.F) {
	s := pile(3)
	s.width = 96
	clean, _ := s.shoot(3)
	f.Add([]byte{}, 80.0, 0.0)
	f.Add([]byte{10, 10, 30, 30, 60, 40, 0, 9, 70, 0, 0, 60, 95, 9, 255}, 900.0, -1.0)
	f.Add([]byte{0, 0, 95, 71, 1}, 4.0, math.NaN())
	f.Fuzz(func(t *testing.T, spoil []byte, focal, up float64) {
		frame := clean
		frame.Depth, frame.Fx = slices.Clone(clean.Depth), focal
		for ; len(spoil) >= 5; spoil = spoil[5:] {
			for row := int(spoil[1]); row < min(frame.Height, int(spoil[1])+int(spoil[3])); row++ {
				for column := int(spoil[0]); column < min(frame.Width, int(spoil[0])+int(spoil[2])); column++ {
					frame.Depth[row*frame.Width+column] = uint16(spoil[4]) * uint16(spoil[4]) / 8
				}
			}
		}
		scene, err := Frame(frame, Options{Up: spatial.Vec3{Y: up, Z: up}})
		if err != nil {
			return
		}
		taken := map[int]bool{}
		for _, o := range scene.Objects {
			if pose, size := scene.Box(o); !pose.Position.Add(size).Add(o.Centroid).Finite() {
				t.Fatalf("%+v", o)
			}
			for _, pixel := range o.Indices {
				if taken[pixel] || frame.Depth[pixel] == 0 {
					t.Fatalf("pixel %d is in two objects, or has no reading", pixel)
				}
				taken[pixel] = true
			}
		}
	})
}
