package sim

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

// A rig works the simulator's devices by hand.
type rig struct {
	*Simulator
	device.Set
	t   *testing.T
	now time.Duration
}

// newRig starts the robot at a pose in the built-in flat.
func newRig(t *testing.T, start world.Spot, change func(*robotfile.Robot)) *rig {
	robot, err := robotfile.Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	w, err := world.Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	if w.Places[world.StartPlace] = start; change != nil {
		change(robot)
	}
	r := &rig{t: t}
	if r.Simulator, err = New(Config{World: w, Robot: robot, Now: func() time.Duration { return r.now }}); err != nil {
		t.Fatal(err)
	}
	r.Set = r.Devices()
	return r
}

func (r *rig) wait(d time.Duration) { r.now += d; r.Sync() }

func (r *rig) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// reach moves the level hand in a straight line to a point in the base's frame.
func (r *rig) reach(x, y, z float64) {
	r.t.Helper()
	q, solver := slices.Clone(r.arm.targets), ik.NewSolver(r.config.Robot.Arm.Chain)
	from := r.config.Robot.Arm.Chain.Pose(q)
	for share := 0.01; share < 1.001; share += 0.01 {
		if !solver.Descend(from.Lerp(spatial.Pose2{X: x, Y: y}.At(z), share), q) {
			r.t.Fatalf("cannot reach %v, %v, %v", x, y, z)
		}
		r.check(r.Arm.Move(q))
		r.wait(100 * time.Millisecond)
	}
}

func (r *rig) fingers(opening float64) device.Grip {
	r.check(r.Gripper.Move(opening))
	r.wait(2 * time.Second)
	grip, _ := r.Gripper.Grip()
	return grip
}

// nearest tries a ray against every body: the slow way to what the sensors do with culling.
func (r *rig) nearest(origin, direction spatial.Vec3) float64 {
	least := math.Inf(1)
	for b := range r.around(new(vicinity), origin.XY(), 100) {
		least = min(least, b.Ray(origin, direction))
	}
	return least
}

var lookouts = []world.Spot{{3, 3.3, 2.9}, {4.95, 3.9, 1.4}, {1.5, 0.6, 3}, {4.6, 0.7, 0.6}}

func TestLidarAgreesWithBruteForce(t *testing.T) {
	for _, start := range lookouts {
		r := newRig(t, start, nil)
		scan, _ := r.Lidar.Scan()
		squares, returns := 0.0, 0.0
		for i, got := range scan.Ranges {
			want := r.nearest(start.Pose().Position().At(0.25), spatial.Polar(1, start[2]+scan.FirstAngle+float64(i)*scan.AngleStep).At(0))
			if !math.IsInf(float64(got), 1) {
				squares, returns = squares+math.Pow(float64(got)-want, 2), returns+1
			}
		}
		if noise := math.Sqrt(squares / returns); returns < 700 || !(noise > 0.008 && noise < 0.012) {
			t.Errorf("at %v: %v returns, with an error of %v m", start, returns, noise)
		}
		r.wait(50 * time.Millisecond)
		if again, _ := r.Lidar.Scan(); again.Stamp != scan.Stamp {
			t.Error("a new scan before its time")
		}
	}
}

func TestCameraAgreesWithBruteForce(t *testing.T) {
	for _, start := range lookouts {
		r := newRig(t, start, func(robot *robotfile.Robot) { robot.Camera.Noise = 0 })
		frame, _ := r.Camera.Frame()
		pose, readings := start.Pose().At(0).Mul(r.config.Robot.Camera.InBase), 0
		for pixel := 0; pixel < len(frame.Depth); pixel += 7 {
			ray := pose.Rotation.Apply(frame.Ray(pixel%frame.Width, pixel/frame.Width))
			want := r.nearest(pose.Position, ray)
			for _, s := range r.hand.fingers(slices.Clone(r.arm.spheres)) {
				s.Center = start.Pose().At(0).Apply(s.Center)
				want = min(want, s.Ray(pose.Position, ray))
			}
			if ray.Z < 0 {
				want = min(want, -pose.Position.Z/ray.Z)
			}
			if got := float64(frame.Depth[pixel]) / 1000; got != 0 {
				if readings++; math.Abs(got-want) > 0.001 {
					t.Fatalf("at %v pixel %d has depth %v, want %v", start, pixel, got, want)
				}
			}
		}
		if readings < len(frame.Depth)/7*9/10 {
			t.Errorf("at %v only %d pixels have a reading", start, readings)
		}
	}
}

func TestWallsStopTheBase(t *testing.T) {
	r := newRig(t, world.Spot{3, 3.3, 0}, nil)
	r.check(r.Base.Move(device.Velocity{Forward: 99}))
	r.wait(time.Second)
	if r.truth.Velocity.Forward != 0.5 {
		t.Errorf("speed %v", r.truth.Velocity)
	}
	r.wait(5 * time.Second)
	if math.Abs(r.truth.Base.X-(3.85-0.225)) > 0.002 || len(r.truth.Contacts) != 1 || r.truth.Contacts[0].Part != "base" {
		t.Errorf("at %v with contacts %v", r.truth.Base, r.truth.Contacts)
	}
}

func TestMastHitsATableThatTheBaseFitsUnder(t *testing.T) {
	r := newRig(t, world.Spot{1.8, 3.7, math.Pi}, nil)
	r.check(r.Base.Move(device.Velocity{Forward: 0.3}))
	r.wait(6 * time.Second)
	if c := r.truth.Contacts; len(c) != 1 || c[0].Part != "arm" || c[0].With != "the table" {
		t.Errorf("contacts %v", c)
	}
}

func TestEncodersSlipOnlyIfAsked(t *testing.T) {
	for _, slip := range []float64{0, 0.05} {
		start := world.Spot{2.5, 3.5, 1}
		r := newRig(t, start, func(robot *robotfile.Robot) { robot.Base.Slip = slip })
		r.check(r.Base.Move(device.Velocity{Forward: 0.3, Turn: 1}))
		r.wait(20 * time.Second)
		odometry, _ := r.Base.Odometry()
		if drift := start.Pose().Mul(odometry.Pose).Position().Distance(r.truth.Base.Position()); (drift > 1e-9) != (slip > 0) || drift > 0.6 {
			t.Errorf("slip %v: drift %v m", slip, drift)
		}
	}
}

func TestJointsKeepTheirLimits(t *testing.T) {
	r := newRig(t, world.Spot{2.5, 3.5, 0}, nil)
	target := slices.Clone(r.config.Robot.Arm.Stow)
	target[0] = 99
	r.check(r.Arm.Move(target))
	r.wait(time.Second)
	after1, _ := r.Arm.Joints()
	r.wait(5 * time.Second)
	if after6, _ := r.Arm.Joints(); math.Abs(after1.Positions[0]-1.2) > 1e-9 || after6.Positions[0] != 2.8 {
		t.Errorf("at %v after a second, and %v in the end", after1.Positions[0], after6.Positions[0])
	}
	if r.Arm.Move([]float64{1}) == nil || r.Base.Move(device.Velocity{Turn: math.NaN()}) == nil || r.Gripper.Move(math.NaN()) == nil {
		t.Error("a bad command was taken")
	}
}

func TestGripperHoldsOnlyWhatIsBetweenItsFingers(t *testing.T) {
	for name, c := range map[string]struct {
		x, y, z       float64
		held, touched bool
	}{
		"around it":        {0.6, 0, 0.91, true, false},
		"a little aside":   {0.6, 0.02, 0.91, true, false},
		"short of it":      {0.49, 0, 0.91, false, false},
		"above it":         {0.6, 0, 1.03, false, false},
		"a finger hits it": {0.6, 0.05, 0.91, false, true},
		"into the counter": {0.6, 0, 0.8, false, true},
	} {
		r := newRig(t, world.Spot{4.45, 4.0, math.Pi / 2}, nil) // the coke is 0.6 m ahead
		r.reach(0.3, c.y, c.z)
		r.fingers(1)
		r.reach(c.x, c.y, c.z)
		grip := r.fingers(0)
		if grip.Stalled != c.held || (r.truth.Objects[0].Holder == Robot) != c.held || (len(r.truth.Contacts) > 0) != c.touched ||
			c.held && math.Abs(grip.Opening-0.066) > 1e-9 {
			t.Errorf("%s: %+v, contacts %v", name, grip, r.truth.Contacts)
		}
	}
}

func TestHeldObjectTouchesAndFalls(t *testing.T) {
	r := newRig(t, world.Spot{4.45, 4.0, math.Pi / 2}, nil)
	r.reach(0.3, 0, 0.94)
	r.fingers(1)
	r.reach(0.6, 0, 0.94)
	r.fingers(0)
	r.reach(0.6, 0, 0.93)
	if c := r.truth.Contacts; len(c) != 1 || c[0].Part != "held object" || c[0].With != "the counter" {
		t.Errorf("contacts %v", c)
	}
	r.reach(0.6, 0, 1)
	r.reach(0.3, 0, 1)
	r.fingers(1)
	if can := r.truth.Objects[0]; !can.Dropped || can.Shape.Bottom != 0 {
		t.Errorf("%+v", can)
	}
}

func TestDrawersAndDoorsFollowTheHand(t *testing.T) {
	for name, c := range map[string]struct {
		fitting, handle int
		yaw             float64
	}{"drawer": {2, 1, math.Pi / 2}, "door": {0, 1, math.Pi}} {
		handle := newRig(t, lookouts[0], nil).scene.fittings[c.fitting].bodies[c.handle].Middle()
		start := handle.XY().Facing(c.yaw).Mul(spatial.Pose2{X: -0.55})
		r := newRig(t, world.Spot{start.X, start.Y, start.Yaw}, nil)
		r.people = nil // the guest stands at the door
		r.reach(0.35, 0, handle.Z)
		r.fingers(0.06)
		r.reach(0.52, 0, handle.Z)
		r.fingers(0)
		r.reach(0.42, 0, handle.Z)
		moved := r.scene.fittings[c.fitting].bodies[c.handle].Middle().Distance(handle)
		if !r.fingers(0).Stalled || math.Abs(moved-0.1) > 0.01 || len(r.truth.Contacts) > 0 {
			t.Errorf("%s: moved by %v, contacts %v", name, moved, r.truth.Contacts)
		}
		if r.reach(0.42, 0, handle.Z+0.1); r.fingers(0).Stalled {
			t.Errorf("%s: the handle follows the hand upward", name)
		}
	}
}

func TestGuestHearsOnlyWithinEarshot(t *testing.T) {
	for start, replies := range map[world.Spot]int{{2, 0.6, 0}: 1, {5, 0.6, 0}: 0} {
		r := newRig(t, start, nil)
		r.check(r.Voice.Say("What do you drink?"))
		if !r.Voice.Speaking() || r.Voice.Say("And") == nil {
			t.Error("speech takes no time")
		}
		r.wait(10 * time.Second)
		if heard, _ := r.Ears.Heard(); len(heard) != replies {
			t.Errorf("from %v: %v", start, heard)
		}
	}
}
