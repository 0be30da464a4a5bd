package caster

import (
	"math"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

var hsr = Drive{WheelRadius: 0.04, Tread: 0.266, Offset: 0.11, WheelSpeed: 8.5, SteerSpeed: 1.8}

func apart(a, b [3]float64) float64 {
	return max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2]))
}

func TestRatesMatchRollingWithoutSlip(t *testing.T) {
	var facts struct {
		Cases []struct {
			Steer float64
			Twist [3]float64 `json:"body_twist"`
			Rates [3]float64 `json:"rates_right_left_steer"`
		} `json:"base_cases"`
	}
	if datasets.JSON(t, "robots/hsr/facts.json", &facts); len(facts.Cases) != 20 {
		t.Fatal(len(facts.Cases))
	}
	for _, c := range facts.Cases {
		r := hsr.Rates(c.Steer, Twist{c.Twist[0], c.Twist[1], c.Twist[2]})
		back := hsr.Twist(c.Steer, r)
		if apart([3]float64{r.Right, r.Left, r.Steer}, c.Rates) > 1e-9 || apart([3]float64{back.Forward, back.Sideways, back.Turn}, c.Twist) > 1e-9 {
			t.Errorf("%+v: got %+v and %+v", c, r, back)
		}
	}
}

func TestRollingFollowsTheJacobian(t *testing.T) {
	const steer, dt = 0.5, 1e-6
	r := hsr.Rates(steer, Twist{0.1, 0.05, 0.2})
	speed, turn := hsr.Carriage(r)
	moved := hsr.Roll(spatial.Pose2{}, speed*dt, turn*dt, steer, steer+r.Steer*dt)
	if apart([3]float64{r.Right, r.Left, r.Steer}, [3]float64{2.670412, 2.916065, -0.236940}) > 1e-6 ||
		apart([3]float64{moved.X / dt, moved.Y / dt, moved.Yaw / dt}, [3]float64{0.1, 0.05, 0.2}) > 1e-6 {
		t.Errorf("%+v moves it to %+v", r, moved)
	}
}

func TestLimitsKeepTheCourse(t *testing.T) {
	for _, c := range []struct{ ask, want Twist }{
		{Twist{Forward: 1}, Twist{Forward: 0.34}}, {Twist{Sideways: 1}, Twist{Sideways: 0.198}},
		{Twist{Turn: -9}, Twist{Turn: -1.8}}, {Twist{0.1, 0.05, 0.2}, Twist{0.1, 0.05, 0.2}},
	} {
		got := hsr.Twist(0, hsr.Limit(hsr.Rates(0, c.ask)))
		if apart([3]float64{got.Forward, got.Sideways, got.Turn}, [3]float64{c.want.Forward, c.want.Sideways, c.want.Turn}) > 1e-12 {
			t.Errorf("%+v: got %+v, want %+v", c.ask, got, c.want)
		}
	}
}
