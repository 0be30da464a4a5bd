package dash

import (
	"errors"
	"log/slog"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// A servoArm is HERA's arm with its masses, and stiff position servos of limited torque.
type servoArm struct {
	clock         *scheduler.VirtualClock
	dynamics      *model.Dynamics
	now           time.Duration
	q, qd, target []float64
	torque        float64 // the servos' limit
	deaf          bool    // readings have stopped
	nearest       float64 // to the cup
	handSpeed     float64 // the greatest
}

var (
	cup  = collision.Sphere(spatial.Vec3{Y: 0.27}, 0.04)
	goal = []float64{0.975, -0.5}
)

func (a *servoArm) advance() {
	const dt, stiffness, damping = 100 * time.Microsecond, 250 * 250, 2 * 0.7 * 250
	chain, unit := hera.Robot().Chain(), [][]float64{{0, 0}, {1, 0}, {0, 1}}
	var torques [3][2]float64
	for ; a.now < a.clock.Now() && !a.deaf; a.now += dt {
		for i := range torques {
			a.dynamics.Torques(a.q, a.qd, unit[i], torques[i][:])
		}
		bias := torques[0]
		h11, h12, h22 := torques[1][0]-bias[0], torques[2][0]-bias[0], torques[2][1]-bias[1]
		wish := func(j int) float64 { return stiffness*(a.target[j]-a.q[j]) - damping*a.qd[j] }
		t1, t2 := spatial.Clamp(h11*wish(0)+h12*wish(1), a.torque)-bias[0], spatial.Clamp(h12*wish(0)+h22*wish(1), a.torque)-bias[1]
		before := chain.Pose(a.q).Position
		for j, push := range [2]float64{h22*t1 - h12*t2, h11*t2 - h12*t1} {
			a.qd[j] += push / (h11*h22 - h12*h12) * dt.Seconds()
			a.q[j] += a.qd[j] * dt.Seconds()
		}
		hand := chain.Pose(a.q).Position
		a.nearest, a.handSpeed = min(a.nearest, cup.Distance(hand)), max(a.handSpeed, hand.Distance(before)/dt.Seconds())
	}
}

func (a *servoArm) Joints() (device.Joints, error) {
	a.advance()
	return device.Joints{Stamp: a.now, Positions: slices.Clone(a.q)}, nil
}

func (a *servoArm) Move(positions []float64) error {
	a.advance()
	copy(a.target, positions)
	return nil
}

func (a *servoArm) Stop() {
	a.advance()
	copy(a.target, a.q)
}

type rig struct {
	*servoArm
	t     *testing.T
	s     *scheduler.Scheduler
	swift *manipulation.SwiftArm
	dash  *Dash
}

func start(t *testing.T, goal []float64) rig {
	clock := new(scheduler.VirtualClock)
	s := scheduler.New(scheduler.Config{Clock: clock, Log: slog.New(slog.DiscardHandler)})
	arm := &servoArm{
		clock: clock, dynamics: hera.Robot().Chain().Dynamics(), q: []float64{2.356, 0}, qd: []float64{0, 0}, target: []float64{2.356, 0},
		torque: 5 * hera.MaxTorque, nearest: math.Inf(1),
	}
	swift := manipulation.AddSwiftArm(s, arm, manipulation.SwiftConfig{
		Robot: hera.Robot(), Speed: []float64{hera.MaxSpeed, hera.MaxSpeed}, Torque: []float64{hera.MaxTorque, hera.MaxTorque},
		Scene: collision.Scene{Obstacles: mintime.Profile("body", hera.Body()), Margin: 0.01},
	})
	swift.Peek().Avoid(cup)
	dash := AddDash(s, DashUses{Arm: swift})
	dash.Peek().Start(goal)
	dash.SetRoot(true)
	return rig{arm, t, s, swift.Peek(), dash.Peek()}
}

func (r rig) run(d time.Duration, outcome string) {
	r.t.Helper()
	if err := r.s.RunFor(d); err != nil {
		r.t.Fatal(err)
	}
	if r.advance(); r.dash.Outcome() != outcome {
		r.t.Fatalf("at %v the outcome is %q, not %q: %v", r.clock.Now(), r.dash.Outcome(), outcome, r.swift.Reason())
	}
	if off := math.Hypot(r.q[0]-goal[0], r.q[1]-goal[1]); outcome == "arrived" && (off > 0.005 || r.nearest <= 0) {
		r.t.Errorf("the arm ended %v rad off, and passed the cup at %v m", off, r.nearest)
	}
}

func TestDashAroundACup(t *testing.T) {
	r := start(t, goal)
	r.run(100*time.Millisecond, "")
	// It arrives within 0.1 s more than the motion takes: that is for resting, solving and settling.
	if r.run(time.Duration(r.swift.Duration()*float64(time.Second)), "arrived"); r.nearest > 0.015 || r.handSpeed < 1 {
		t.Errorf("the hand passed the cup at %v m, at up to %v m/s", r.nearest, r.handSpeed)
	}
}

func TestAPersonSlowsTheHand(t *testing.T) {
	r := start(t, goal)
	r.run(100*time.Millisecond, "")
	r.dash.Send("person")
	r.run(70*time.Millisecond, "")
	r.handSpeed = 0
	// The servos ripple between positions that come 5 ms apart.
	if r.run(2*time.Second, "arrived"); r.handSpeed > 1.1*gentleSpeed || r.handSpeed < 0.9*gentleSpeed {
		t.Errorf("the hand reached %v m/s", r.handSpeed)
	}
}

func TestAGoalInsideTheCupFailsWithoutMoving(t *testing.T) {
	r := start(t, []float64{math.Pi / 2, 0})
	if r.run(100*time.Millisecond, "failed"); !errors.Is(r.swift.Reason(), plan.ErrGoal) || r.handSpeed > 0 {
		t.Errorf("got %v, at %v m/s", r.swift.Reason(), r.handSpeed)
	}
}

func TestAnArmThatLagsIsStopped(t *testing.T) {
	r := start(t, goal)
	r.torque = hera.MaxTorque / 10
	if r.run(time.Second, "failed"); !errors.Is(r.swift.Reason(), manipulation.ErrStrayed) || r.q[0] < 2.2 {
		t.Errorf("got %v, at %v", r.swift.Reason(), r.q)
	}
}

func TestOldReadingsStopTheArm(t *testing.T) {
	r := start(t, goal)
	r.run(100*time.Millisecond, "")
	r.deaf = true
	if r.run(130*time.Millisecond, "failed"); !slices.Equal(r.target, r.q) {
		t.Errorf("the arm at %v still heads for %v", r.q, r.target)
	}
}
