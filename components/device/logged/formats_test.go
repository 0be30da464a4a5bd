package logged

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler/record"
)

func roundTrip[T any](t *testing.T, format record.Format[T], value T) {
	t.Helper()
	data, err := format.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	got, err := format.Unmarshal(data)
	if diff := cmp.Diff(value, got, cmpopts.EquateNaNs()); err != nil || diff != "" {
		t.Fatal(format.Name, err, diff)
	}
}

// A faulty sensor's values are the ones most worth replaying.
func TestFormatsLoseNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x := func() float64 {
		return []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, random.NormFloat64(), math.Float64frombits(random.Uint64())}[random.IntN(6)]
	}
	for range 300 {
		stamp := time.Duration(random.Int64N(1<<50) - 1<<48)
		roundTrip(t, odometryFormat(), device.Odometry{Stamp: stamp, Pose: spatial.Pose2{X: x(), Y: x(), Yaw: x()}, Velocity: device.Velocity{Forward: x(), Sideways: x(), Turn: x()}, Steer: x()})
		roundTrip(t, scanFormat(spatial.Identity()), device.Scan{
			Stamp: stamp, FirstAngle: x(), AngleStep: x(), MinRange: x(), MaxRange: x(), Ranges: []float32{float32(x()), float32(x()), float32(x())},
		})
		roundTrip(t, calibrationFormat(), device.Frame{Stamp: stamp, Intrinsics: device.Intrinsics{Width: 2, Height: 1, Fx: x(), Fy: x(), Cx: x(), Cy: x()}})
		roundTrip(t, jointsFormat(), device.Joints{Stamp: stamp, Positions: []float64{x(), x()}})
		roundTrip(t, gripFormat(), device.Grip{Stamp: stamp, Opening: x(), Moving: true, Stalled: true, Pull: x()})
	}
	roundTrip(t, colorFormat(), device.Frame{RGB: []uint8{0, 7, 255}})
	roundTrip(t, depthFormat(), device.Frame{Depth: []uint16{0, 258, 65535}})
	roundTrip(t, heardFormat(), []device.Utterance{{Stamp: 5, Text: "<é>\n"}})
}
