package motion

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/model/caster"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stowed(b *Body, around Surroundings) Request {
	return Request{Arm: b.Robot.Arm.Stow, State: State{Head: b.Robot.Head.Rest}, Surroundings: around, BaseCost: 1}
}

// The motors' speeds are found anew, by driving the carriage through time as its controller would.
func TestMotorsStayWithinTheirLimitsAndUseThem(t *testing.T) {
	b, random := NewBody(must(robotfile.Load("hsr"))), rand.New(rand.NewPCG(1, 2))
	b.Robot.Base.Caster.WheelSpeed = 5 // so that it binds before the base's own speed
	drive, around := *b.Robot.Base.Caster, Surroundings{Solids: []spatial.Prism{spatial.Cylinder(spatial.Vec2{X: 0.6}, 0.1, 0, 1)}}
	var mostSpeed, mostAcceleration float64
	for range 12 {
		request := stowed(b, around)
		request.Steer = 6 * (random.Float64() - 0.5)
		goal := b.Posture(spatial.Polar(1.3, 3*(random.Float64()-0.5)).Facing(4*(random.Float64()-0.5)), request.Arm)
		m := must(must(b.Planner(request)).ToPosture(t.Context(), goal))
		const dt = 0.001
		q, rate, steer, before := slices.Clone(goal), slices.Clone(goal), request.Steer, caster.Rates{}
		for now := 0.0; now < m.Duration()+dt; now += dt {
			m.At(now, q, rate)
			v := spatial.Pose2{Yaw: -q[2]}.Apply(b.Base(rate).Position())
			r := drive.Rates(steer, caster.Twist{Forward: v.X, Sideways: v.Y, Turn: rate[2]})
			mostSpeed = max(mostSpeed, max(math.Abs(r.Right), math.Abs(r.Left))/drive.WheelSpeed, math.Abs(r.Steer)/drive.SteerSpeed)
			mostAcceleration = max(mostAcceleration, math.Abs(r.Steer-before.Steer)/dt/drive.SteerAcceleration,
				max(math.Abs(r.Right-before.Right), math.Abs(r.Left-before.Left))/dt/drive.WheelAcceleration)
			steer, before = steer+r.Steer*dt, r
		}
		if Gap(q, goal) > 1e-9 {
			t.Errorf("it ends at %v, not %v", q, goal)
		}
	}
	if math.Abs(mostSpeed/speedShare-1) > 0.01 || math.Abs(mostAcceleration-1) > 0.02 {
		t.Errorf("the motors use up to %.3f of their speed and %.3f of their acceleration", mostSpeed, mostAcceleration)
	}
}

func TestTargetsAreSolidOnlyOnTheWay(t *testing.T) {
	b := NewBody(must(robotfile.Load("hsr")))
	target := spatial.Cylinder(spatial.Vec2{X: 0.8}, 0.03, 0.7, 0.9)
	at, request := target.Center.Facing(0).At(0.8), stowed(b, Surroundings{Targets: []spatial.Prism{target}})
	if _, err := must(b.Planner(request)).ToHand(t.Context(), []Goal{{Pose: at}}); !errors.Is(err, ErrBlocked) {
		t.Errorf("straight into it: %v", err)
	}
	if _, err := must(b.Planner(request)).ToHand(t.Context(), []Goal{{Pose: spatial.Pose2{X: 0.65}.At(0.8), Then: []spatial.Pose{at}}}); err != nil {
		t.Errorf("to before it: %v", err)
	}
}

func TestLookKeepsWhatIsHiddenAndForgetsWhatIsGone(t *testing.T) {
	camera := spatial.Pose{Position: spatial.Vec3{Z: 1}, Rotation: spatial.RPY(-math.Pi/2, 0, -math.Pi/2)}
	wall := device.Frame{Intrinsics: device.Intrinsics{Width: 3, Height: 3, Fx: 10, Fy: 10, Cx: 1, Cy: 1}, Depth: slices.Repeat([]uint16{1000}, 9)}
	gone, hidden, aside := spatial.Vec3{X: 0.5, Z: 1}, spatial.Vec3{X: 1.5, Z: 1}, spatial.Vec3{Y: 1, Z: 1}
	if points := Look(wall, camera, 2, []spatial.Vec3{gone, hidden, aside}); len(points) != 11 || !slices.Equal(points[9:], []spatial.Vec3{hidden, aside}) {
		t.Error(points)
	}
}
