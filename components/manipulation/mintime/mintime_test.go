package mintime_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func around(degrees, distance, radius float64) circle {
	return circle{spatial.Polar(distance, degrees*math.Pi/180), radius}
}

// cases are those of the paper's Table 2. Their least times without obstacles are from a collocation with
// 200 intervals. The paper does not state its circles, so these are our own, each in the direct way.
var cases = []struct {
	goal    []float64
	free    float64
	circles []circle
}{
	{[]float64{1.475, 0.6}, 0.2205, []circle{around(118, 0.275, 0.03)}},
	{[]float64{0.975, -0.5}, 0.3369, []circle{around(90, 0.27, 0.04)}},
	{[]float64{1.65, 0.8}, 0.1882, []circle{around(126, 0.27, 0.025)}},
	{[]float64{1.075, 0.3}, 0.3137, []circle{around(115, 0.275, 0.03), around(90, 0.265, 0.03)}},
}

func problem(goal []float64, circles []circle, body []spatial.Vec2) mintime.Problem {
	p := mintime.Problem{
		Start: []float64{2.356, 0}, Goal: goal, Speed: []float64{hera.MaxSpeed, hera.MaxSpeed}, Torque: []float64{hera.MaxTorque, hera.MaxTorque},
		Scene: collision.Scene{Obstacles: mintime.Profile("body", body)},
	}
	for _, c := range circles {
		p.Scene.Obstacles = append(p.Scene.Obstacles, collision.Sphere(c.center.At(0), c.radius))
	}
	return p
}

// motions returns all that a solver yields, which must get faster.
func motions(t testing.TB, s *mintime.Solver, p mintime.Problem) (all []*timing.Trajectory) {
	t.Helper()
	for m, err := range s.Improve(t.Context(), p) {
		if err != nil {
			t.Fatal(err)
		}
		if len(all) > 0 && m.Duration() >= last(all).Duration() {
			t.Fatalf("%v s follows %v s", m.Duration(), last(all).Duration())
		}
		all = append(all, m)
	}
	return all
}

func last(all []*timing.Trajectory) *timing.Trajectory { return all[len(all)-1] }

// gain is the share of the first motion's time that the last saves.
func gain(all []*timing.Trajectory) float64 { return 1 - last(all).Duration()/all[0].Duration() }

func TestThePapersCases(t *testing.T) {
	s := mintime.New(hera.Robot())
	for i, c := range cases {
		p := problem(c.goal, nil, nil)
		m := last(motions(t, s, p))
		if err := integrate(p, m, nil, nil).fault(); err != nil || math.Abs(m.Duration()/c.free-1) > 0.005 {
			t.Errorf("case %d takes %v s, not %v: %v", i+1, m.Duration(), c.free, err)
		}
		p = problem(c.goal, c.circles, hera.Body())
		all := motions(t, s, p)
		for _, m := range all {
			if err := integrate(p, m, c.circles, hera.Body()).fault(); err != nil {
				t.Errorf("case %d with obstacles: %v", i+1, err)
			}
		}
		if gain(all) < 0.02 || last(all).Duration() < 0.995*c.free {
			t.Errorf("case %d with obstacles goes from %v s to %v s", i+1, all[0].Duration(), last(all).Duration())
		}
	}
}

// detours returns problems with one to three circles, of which one is in the direct way, and a way around.
func detours(count int) (problems []mintime.Problem, circles [][]circle) {
	random, checker := rand.New(rand.NewPCG(7, 7)), collision.NewChecker(hera.Robot())
	about := func(middle, spread float64) float64 { return middle + spread*(2*random.Float64()-1) }
	for len(problems) < count {
		var some []circle
		for range 1 + len(problems)%3 {
			some = append(some, around(about(90, 75), about(0.235, 0.05), about(0.025, 0.02)))
		}
		p := problem([]float64{about(1.5, 1.5), about(0, 1.5)}, some, nil)
		p.Start = []float64{about(1.5, 1.5), about(0, 1.5)}
		if len(problems)%2 == 1 {
			p.Torque = []float64{0.3, 0.3}
		}
		roomy := collision.Scene{Obstacles: p.Scene.Obstacles, Margin: 1e-4} // the solver refuses ends that are nearer
		if checker.SetScene(roomy) != nil || checker.ClearMotion(p.Start, p.Goal) {
			continue
		}
		if _, err := plan.New(checker).Search(context.Background(), plan.Problem{Start: p.Start, Goals: [][]float64{p.Goal}, Iterations: 5000}); err == nil {
			problems, circles = append(problems, p), append(circles, some)
		}
	}
	return problems, circles
}

func TestRandomDetours(t *testing.T) {
	s, sum := mintime.New(hera.Robot()), 0.0
	problems, circles := detours(12)
	for i, p := range problems {
		all := motions(t, s, p)
		if err := integrate(p, last(all), circles[i], nil).fault(); err != nil {
			t.Errorf("problem %d: %v", i, err)
		}
		sum += gain(all)
	}
	if mean := sum / float64(len(problems)); mean < 0.05 {
		t.Errorf("the mean gain is %v", mean)
	}
}

func TestAProfileInTheWay(t *testing.T) {
	s, shelf := mintime.New(hera.Robot()), []spatial.Vec2{{X: 0.3, Y: 0.3}, {X: 0.08, Y: 0.3}, {Y: 0.22}, {X: -0.08, Y: 0.3}, {X: -0.3, Y: 0.3}}
	p, free := problem(cases[1].goal, nil, shelf), problem(cases[1].goal, nil, nil)
	if v := integrate(free, last(motions(t, s, free)), nil, shelf); v.clearance > 0 {
		t.Errorf("without the profile, the arm misses it by %v m", v.clearance)
	}
	if v := integrate(p, last(motions(t, s, p)), nil, shelf); v.fault() != nil || v.clearance > 0.002 {
		t.Errorf("with it: %+v", v)
	}
}

// The fastest way for a slow hand is the straight line, where the elbow allows it.
func TestHandSpeed(t *testing.T) {
	p := problem([]float64{0.5, 1}, nil, nil)
	p.Start, p.HandSpeed = []float64{2, 0.8}, 0.25
	m, chain := last(motions(t, mintime.New(hera.Robot()), p)), hera.Robot().Chain()
	straight := chain.Pose(p.Start).Position.Distance(chain.Pose(p.Goal).Position) / p.HandSpeed
	if v := integrate(p, m, nil, nil); v.fault() != nil || v.hand > p.HandSpeed || m.Duration() > 1.02*straight {
		t.Errorf("%v s against %v s on a straight line, with %+v", m.Duration(), straight, v)
	}
}

func TestStoppingEarlyLeavesAMotion(t *testing.T) {
	s, p := mintime.New(hera.Robot()), problem(cases[1].goal, cases[1].circles, nil)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var durations []float64
	for m, err := range s.Improve(ctx, p) {
		if cancel(); err != nil {
			t.Fatal(err)
		}
		durations = append(durations, m.Duration())
	}
	for m, err := range s.Improve(t.Context(), p) {
		if err != nil {
			t.Fatal(err)
		}
		durations = append(durations, m.Duration())
		break
	}
	if first := motions(t, s, p)[0].Duration(); !slices.Equal(durations, []float64{first, first}) {
		t.Errorf("got %v; the first motion takes %v s", durations, first)
	}
	if _, err := s.Solve(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestExtremes(t *testing.T) {
	s := mintime.New(hera.Robot())
	for _, c := range []struct{ move, speed, torque, want float64 }{
		{0, 4, 1.6, 0},
		{1e-6, 4, 1.6, 0.00018},
		{1, 1e-3, 1.6, 1000},
		{1, 4, 1e6, 0.25},
		{1, math.Inf(1), 1.6, 0.17},
		{20, 4, 1.6, 5},
	} {
		p := problem([]float64{2.356 - c.move, 0}, nil, nil)
		p.Speed, p.Torque = []float64{c.speed, c.speed}, []float64{c.torque, c.torque}
		if got := last(motions(t, s, p)).Duration(); math.Abs(got-c.want) > 0.1*c.want {
			t.Errorf("%+v takes %v s", c, got)
		}
	}
}

// Held out level in a vertical plane, the arm needs 0.557 N·m at the shoulder.
func TestAWeakArmFoldsToPassTheHorizontal(t *testing.T) {
	s, p := mintime.New(hera.Robot()), problem([]float64{1.4, 0}, nil, nil)
	s.Dynamics.Gravity, p.Start, p.Torque = spatial.Vec3{Y: -9.81}, []float64{-1.4, 0}, []float64{0.48, 0.48}
	checkLimits(t, s, hera.Robot(), p, last(motions(t, s, p)))
}

func TestErrors(t *testing.T) {
	for want, c := range map[string]struct {
		change func(*mintime.Problem)
		kind   error
	}{
		"the goal is in collision: forearm collides with obstacle 0": {func(p *mintime.Problem) { p.Goal = []float64{math.Pi / 2, 0} }, plan.ErrGoal},
		"the start is in collision":                                  {func(p *mintime.Problem) { p.Start = []float64{math.Pi / 2, 0} }, plan.ErrStart},
		"at the start joint shoulder needs a torque of 0.39":         {func(p *mintime.Problem) { p.Torque[0] = 0.3 }, mintime.ErrTooWeak},
		"too weak for every path": {func(p *mintime.Problem) {
			p.Start, p.Goal, p.Torque[0], p.Scene.Obstacles = []float64{-1.5, 0}, []float64{1.5, 0}, 0.15, nil
		}, mintime.ErrTooWeak},
		"the speed limit of joint elbow is NaN; give a positive number": {change: func(p *mintime.Problem) { p.Speed[1] = math.NaN() }},
		"there are 1 torque limits":                                     {change: func(p *mintime.Problem) { p.Torque = p.Torque[:1] }},
		"nothing limits the acceleration":                               {change: func(p *mintime.Problem) { p.Torque = nil }},
		"the hand's speed limit is -1":                                  {change: func(p *mintime.Problem) { p.HandSpeed = -1 }},
		"goal":                                                          {change: func(p *mintime.Problem) { p.Goal = nil }},
	} {
		s, p := mintime.New(hera.Robot()), problem(cases[1].goal, cases[1].circles, nil)
		s.Dynamics.Gravity = spatial.Vec3{Y: -9.81}
		c.change(&p)
		if m, err := s.Solve(t.Context(), p); m != nil || !strings.Contains(fmt.Sprint(err), want) || c.kind != nil && !errors.Is(err, c.kind) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func ExampleSolver_Solve() {
	motion, err := mintime.New(hera.Robot()).Solve(context.Background(), mintime.Problem{
		Start: []float64{2.356, 0}, Goal: []float64{1.475, 0.6},
		Speed: []float64{4.294, 4.294}, Torque: []float64{1.6, 1.6},
	})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f s\n", motion.Duration())
	// Output: 0.22 s
}
