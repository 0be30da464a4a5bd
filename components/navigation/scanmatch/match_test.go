package scanmatch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/internal/scantest"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func contourOf(scan device.Scan) *Contour {
	c := new(Contour)
	c.Set(Returns(nil, scan, spatial.Identity()))
	return c
}

func within(got, want spatial.Pose2, shift, turn float64) bool {
	return got.Position().Distance(want.Position()) < shift && math.Abs(spatial.Wrap(got.Yaw-want.Yaw)) < turn
}

func TestNearestEqualsBruteForce(t *testing.T) {
	random := seeded()
	c := contourOf(scantest.Room.Scan(spatial.Pose2{X: 0.4, Y: 2}, 0, random))
	for range 5000 {
		p, reach := spatial.Polar(7*random.Float64(), 7*random.Float64()), random.Float64()
		var want *facet
		for i := range c.facets {
			if d := c.facets[i].at.Distance(p); d < reach && (want == nil || d < want.at.Distance(p)) {
				want = &c.facets[i]
			}
		}
		if got := c.nearest(p, reach); got != want {
			t.Fatalf("%v within %v: %v, want %v", p, reach, got, want)
		}
	}
}

// Scans from 0 to 2π distort slam_gmapping's result (its issue 25). Here the first angle, and the
// beams' direction, do not matter.
func TestMatchAtAnyFirstAngle(t *testing.T) {
	random := seeded()
	for i := range 60 {
		from := spatial.Pose2{X: 1.5 + 2*random.Float64(), Y: 1.5 + 2*random.Float64(), Yaw: 7 * random.Float64()}
		motion := spatial.Polar(0.4*random.Float64(), 7*random.Float64()).Facing(random.Float64() - 0.5)
		scan := func(pose spatial.Pose2) *Contour {
			s := scantest.Room.Scan(pose, []float64{0, -math.Pi, 5}[i%3], random)
			if i%2 == 1 {
				slices.Reverse(s.Ranges)
				s.FirstAngle, s.AngleStep = s.FirstAngle+359*s.AngleStep, -s.AngleStep
			}
			return contourOf(s)
		}
		if r := Match(scan(from), scan(from.Mul(motion)), Unknown()); !r.Matched || r.Corridor || !within(r.Motion, motion, 0.01, 0.003) {
			t.Errorf("%d: %+v, want %v", i, r, motion)
		}
	}
}

func TestOutliersAndInvalidRanges(t *testing.T) {
	random, from, motion := seeded(), spatial.Pose2{X: 2, Y: 2}, spatial.Pose2{X: 0.2, Y: 0.05, Yaw: 0.1}
	earlier, later := scantest.Room.Scan(from, 0, random), scantest.Room.Scan(from.Mul(motion), 0, random)
	for i := range 70 {
		later.Ranges[20+i] -= 0.15 // something that has moved
		later.Ranges[100+3*i] = float32([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, -1, 1e30}[i%6])
	}
	if r := Match(contourOf(earlier), contourOf(later), FromWheels(spatial.Pose2{X: 0.25, Yaw: 0.14})); !r.Matched || !within(r.Motion, motion, 0.01, 0.003) {
		t.Errorf("%+v, want %v", r, motion)
	}
}

func TestWithoutAMatchTheGuessStands(t *testing.T) {
	room, guess := contourOf(scantest.Room.Scan(spatial.Pose2{X: 2, Y: 2}, 0, seeded())), FromWheels(spatial.Pose2{X: 0.1, Yaw: 0.1})
	for name, scan := range map[string]device.Scan{
		"empty": {}, "zeros": {MaxRange: 9, AngleStep: 0.1, Ranges: make([]float32, 60)},
		"a NaN angle":   {MaxRange: 9, FirstAngle: math.NaN(), Ranges: []float32{1, 2, 3}},
		"infinite":      {MaxRange: math.Inf(1), AngleStep: 0.1, Ranges: slices.Repeat([]float32{float32(math.Inf(1))}, 60)},
		"another place": scantest.Corridor.Scan(spatial.Pose2{Yaw: 0.8}, 0, seeded()),
	} {
		for _, r := range []Result{Match(room, contourOf(scan), guess), Match(contourOf(scan), room, guess)} {
			if r.Matched || r.Motion != guess.Motion {
				t.Errorf("%s: %+v", name, r)
			}
		}
	}
}

func TestAlongACorridorTheWheelsCount(t *testing.T) {
	random, motion := seeded(), spatial.Pose2{X: 0.3, Y: 0.05, Yaw: 0.04}
	for i := range 30 {
		from := spatial.Pose2{Y: float64(i%3-1) / 2}
		r := Match(contourOf(scantest.Corridor.Scan(from, 0, random)), contourOf(scantest.Corridor.Scan(from.Mul(motion), 0, random)), FromWheels(spatial.Pose2{X: 0.33}))
		if !r.Corridor || !within(r.Motion, spatial.Pose2{X: 0.33, Y: motion.Y, Yaw: motion.Yaw}, 0.005, 0.003) {
			t.Errorf("%+v", r)
		}
	}
}

func TestOdometryCorrectsSlipAndHoldsStill(t *testing.T) {
	var o Odometry
	random, pose := seeded(), spatial.Pose2{X: 2.5, Y: 1}
	wheels := pose
	see := func() { o.Update(Returns(nil, scantest.Room.Scan(pose, 0, random), spatial.Identity()), wheels) }
	for see(); pose.Yaw > -0.1; see() { // half a circle
		pose, wheels = pose.Arc(0.03, 0.02), wheels.Arc(0.036, 0.016)
	}
	driven := o.Pose()
	if !within(driven, pose, 0.02, 0.005) || within(wheels, pose, 0.5, 1) {
		t.Errorf("%v, and by the wheels %v; want %v", driven, wheels, pose)
	}
	for range 50 {
		see()
	}
	if o.Pose() != driven {
		t.Errorf("at rest the pose went from %v to %v", driven, o.Pose())
	}
	pose.X += 0.04
	for range restingEvery {
		see()
	}
	if !within(o.Pose(), pose, 0.02, 0.005) {
		t.Errorf("after a push: %v, want %v", o.Pose(), pose)
	}
	if allocations := testing.AllocsPerRun(5, func() { Match(&o.key, &o.key, Unknown()) }); allocations > 0 {
		t.Errorf("a match allocates %v times", allocations)
	}
}
