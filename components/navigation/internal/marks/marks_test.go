package marks

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/depth"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

var nan, inf = float32(math.NaN()), float32(math.Inf(1))

// halfTurn is a scan of the half plane ahead in which all beams give one range.
func halfTurn(stamp time.Duration, r float32) device.Scan {
	return device.Scan{Stamp: stamp, FirstAngle: -math.Pi / 2, AngleStep: math.Pi / 180, MinRange: 0.1, MaxRange: 8, Ranges: slices.Repeat([]float32{r}, 181)}
}

func unexplained(spatial.Vec2, float64) bool { return false }

// The navigation stack's issue 808, and what must not clear a mark.
func TestWhatClearsAMark(t *testing.T) {
	oneLost, turned := halfTurn(time.Minute, 1), spatial.Pose2{Yaw: math.Pi}.At(0)
	oneLost.Ranges[90] = inf
	for name, c := range map[string]struct {
		scan    device.Scan
		lidar   spatial.Pose
		cleared bool
	}{
		"a wall behind":       {halfTurn(100*time.Millisecond, 5), spatial.Identity(), true},
		"no return":           {halfTurn(100*time.Millisecond, inf), spatial.Identity(), true},
		"beyond the range":    {halfTurn(100*time.Millisecond, 81), spatial.Identity(), true},
		"NaN for a moment":    {halfTurn(100*time.Millisecond, nan), spatial.Identity(), false},
		"NaN for a second":    {halfTurn(time.Second, nan), spatial.Identity(), true},
		"zero for a second":   {halfTurn(time.Second, 0), spatial.Identity(), true},
		"too near to measure": {halfTurn(time.Minute, -inf), spatial.Identity(), false},
		"hidden, one lost":    {oneLost, spatial.Identity(), false},
		"behind the lidar":    {halfTurn(time.Minute, inf), turned, false},
		"five minutes old":    {halfTurn(6*time.Minute, inf), turned, true},
	} {
		m := Memory{Lidar: []Mark{{At: spatial.Vec2{X: 2, Y: 0.01}}}}
		m.AddScan(c.scan, c.lidar, unexplained)
		if kept := slices.ContainsFunc(m.Lidar, func(mark Mark) bool { return mark.Seen == 0 }); kept == c.cleared {
			t.Errorf("%s: kept is %v", name, kept)
		}
	}
}

func TestBlind(t *testing.T) {
	floor := grid.New(grid.Lattice{Width: 100, Height: 100, Resolution: 0.05})
	open, lidar := grid.NewField(floor), spatial.Pose2{X: 2, Y: 2.5}.At(0)
	floor.Occupy(spatial.Box(spatial.Pose2{X: 3.5, Y: 2.5}, spatial.Vec2{X: 0.01, Y: 5}, 0, 2))
	walled := grid.NewField(floor)
	for r, want := range map[float32][2]bool{1.5: {}, inf: {false, true}, nan: {false, true}, 0: {false, true}, -inf: {true, true}, 0.05: {true, true}} {
		if got := [2]bool{Blind(halfTurn(0, r), lidar, open), Blind(halfTurn(0, r), lidar, walled)}; got != want {
			t.Errorf("with ranges of %v, blind in the open and before a wall: %v", r, got)
		}
	}
	for i, spoil := range []func(*device.Scan){
		func(s *device.Scan) { s.Ranges = nil }, func(s *device.Scan) { s.AngleStep = 0 },
		func(s *device.Scan) { s.FirstAngle = math.Inf(1) }, func(s *device.Scan) { s.MaxRange = math.NaN() },
	} {
		scan := halfTurn(0, 1.5)
		if spoil(&scan); !Blind(scan, lidar, open) {
			t.Errorf("bad header %d is taken for a scan", i)
		}
	}
}

func TestDepthMarksStayUntilSeenThrough(t *testing.T) {
	level := spatial.Pose{Position: spatial.Vec3{Z: 1}, Rotation: spatial.Rotation{X: spatial.Vec3{Y: -1}, Y: spatial.Vec3{Z: -1}, Z: spatial.Vec3{X: 1}}}
	var m Memory
	see := func(millimetres uint16) (near bool) {
		frame := device.Frame{Intrinsics: device.Intrinsics{Width: 40, Height: 30, Fx: 60, Fy: 60, Cx: 19.5, Cy: 14.5}, Depth: slices.Repeat([]uint16{millimetres}, 40*30)}
		m.AddDepth(depth.New(frame, level, 0.3), spatial.Pose2{}, 1.2, unexplained)
		return slices.ContainsFunc(m.Depth, func(mark Mark) bool { return mark.At.Distance(spatial.Vec2{X: 1.5}) < 0.1 })
	}
	if !see(1500) || !see(0) || !see(800) || see(3500) {
		t.Error("a mark should outlast a covered camera and being hidden, but not a sight of what is behind it")
	}
}
