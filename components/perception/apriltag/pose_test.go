package apriltag

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// off returns the error of the position as a share of the distance, and of the rotation in radians.
func off(got, want spatial.Pose) (share, angle float64) {
	return got.Position.Distance(want.Position) / want.Position.Norm(), got.Rotation.To(want.Rotation).Norm()
}

func TestExactCornersGiveTheExactPose(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for i := range 300 {
		m := somewhere(random, 12+100*random.Float64(), float64(i%13)/10)
		m.pose.Position.X += m.pose.Position.Z * float64(i%3) * 0.1
		d := m.seen(random, 0)
		location, ok := d.Locate(lens, m.size)
		if share, angle := off(location.MarkerInCamera, m.pose); !ok || share > 1e-6 || angle > 1e-4 {
			t.Fatalf("%+v is off by %g and %g rad", m, share, angle)
		}
		candidates := d.sighting(lens, m.size).candidates()
		_, first := off(candidates[0], m.pose)
		if _, second := off(candidates[1], m.pose); min(first, second) > 1e-4 {
			t.Fatalf("%+v: the closed form is off by %g and %g rad", m, first, second)
		}
	}
}

func TestMirroredPoseIsNeverPassedOffAsSure(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	mirrored := 0
	for i := range 600 {
		pixels := []float64{16, 30, 120}[i%3]
		m := somewhere(random, pixels, 0.5+0.5*random.Float64())
		location, _ := m.seen(random, 0.2).Locate(lens, m.size)
		_, angle := off(location.MarkerInCamera, m.pose)
		_, other := off(location.Mirrored, m.pose)
		if angle > 0.4 {
			mirrored++
		}
		if angle > 0.4 && (!location.Ambiguous || other > 0.2) || pixels > 100 && location.Ambiguous {
			t.Errorf("at %g pixels: %.2f and %.2f rad off, and ambiguous is %v", pixels, angle, other, location.Ambiguous)
		}
	}
	if mirrored < 20 {
		t.Errorf("only %d poses were mirrored, so little was tested", mirrored)
	}
}

// depths returns a frame that is 3 mm off, with holes and stray depths in it.
func (m posed) depths(random *rand.Rand) device.Frame {
	frame := device.Frame{Intrinsics: lens, Depth: make([]uint16, lens.Width*lens.Height)}
	for i := range frame.Depth {
		switch chance := random.Float64(); {
		case chance < 0.05:
			frame.Depth[i] = uint16(random.IntN(6000))
		case chance > 0.3:
			frame.Depth[i] = uint16(1000*m.depth(lens.Ray(i%lens.Width, i/lens.Width)) + 3*random.NormFloat64() + 0.5)
		}
	}
	return frame
}

func TestDepthSettlesThePose(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for i := range 80 {
		m := somewhere(random, 20, float64(i%10)/10)
		d, frame := m.seen(random, 0.2), m.depths(random)
		for _, size := range []float64{m.size, 0} {
			location, ok := d.LocateWithDepth(frame, size)
			if share, angle := off(location.MarkerInCamera, m.pose); !ok || location.Ambiguous || share > 0.008 || angle > 0.05 {
				t.Errorf("%+v, with size %g, is off by %.4f and %.3f rad: %+v", m, size, share, angle, location)
			}
		}
	}
}

func TestUselessDepthIsLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	m := somewhere(random, 40, 0.5)
	d, pane := m.seen(random, 0.2), m
	pane.pose = spatial.Pose{Position: m.pose.Position.Scale(0.5), Rotation: spatial.NoRotation()}
	want, _ := d.Locate(lens, m.size)
	none := device.Frame{Intrinsics: lens}
	for name, frame := range map[string]device.Frame{
		"none": none, "zero": {Intrinsics: lens, Depth: make([]uint16, lens.Width*lens.Height)}, "of a pane in front": pane.depths(random),
	} {
		if got, ok := d.LocateWithDepth(frame, m.size); !ok || got != want {
			t.Errorf("%s: %+v", name, got)
		}
	}
	if _, ok := d.LocateWithDepth(none, 0); ok {
		t.Error("located without size or depth")
	}
}

func TestImpossibleInputHasNoPose(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	m := somewhere(random, 40, 0.5)
	good, lost := m.seen(random, 0), m.seen(random, math.NaN())
	for i, c := range []struct {
		Detection
		camera device.Intrinsics
		size   float64
	}{{good, lens, -1}, {good, lens, math.NaN()}, {good, lens, math.Inf(1)}, {good, device.Intrinsics{}, 1}, {Detection{}, lens, 1}, {lost, lens, 1}} {
		_, plain := c.Locate(c.camera, c.size)
		if _, deep := c.LocateWithDepth(device.Frame{Intrinsics: c.camera, Depth: m.depths(random).Depth}, c.size); plain || deep {
			t.Errorf("case %d has a pose", i)
		}
	}
}
