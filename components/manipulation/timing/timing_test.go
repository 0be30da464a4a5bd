package timing

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

type splineCase struct {
	Knots, Vmax, Amax []float64
	Waypoints         [][]float64
	At037             []float64 `json:"q_at_0_37"`
	Duration          float64
}

func referenceSplines(t testing.TB) []splineCase {
	var file struct{ Cases []splineCase }
	if datasets.JSON(t, "planning/topp_splines.json", &file); len(file.Cases) != 20 {
		t.Fatalf("%d cases", len(file.Cases))
	}
	return file.Cases
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// greatestUse returns the greatest share of a limit that a motion takes, from differences of its
// positions alone.
func greatestUse(motion *Trajectory, limits Limits, dt float64) (use float64) {
	samples := must(motion.Sample(dt))
	samples = slices.Concat(samples[:1], samples, samples[len(samples)-1:]) // at rest on both sides
	n := len(samples[0])
	qd, qdd, tau := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := 1; i+1 < len(samples); i++ {
		for j, q := range samples[i] {
			qd[j], qdd[j] = (samples[i+1][j]-samples[i-1][j])/(2*dt), (samples[i+1][j]-2*q+samples[i-1][j])/(dt*dt)
		}
		if limits.Torque != nil {
			limits.Dynamics.Torques(samples[i], qd, qdd, tau)
		}
		for k, bounds := range [][]float64{limits.Speed, limits.Acceleration, limits.Torque} {
			for j, limit := range bounds {
				use = max(use, math.Abs([][]float64{qd, qdd, tau}[k][j])/limit)
			}
		}
	}
	return use
}

func TestDurationsMatchToppra(t *testing.T) {
	for i, c := range referenceSplines(t) {
		path, limits := must(Spline(c.Knots, c.Waypoints)), Limits{Speed: c.Vmax, Acceleration: c.Amax}
		p := NewPoint(path)
		if p.Seek(path, 0.37); distance(p.Q, c.At037) > 1e-8 {
			t.Errorf("case %d: the spline passes %v, want %v", i, p.Q, c.At037)
		}
		motion := must(Fastest(path, limits))
		if off, use := motion.Duration()/c.Duration-1, greatestUse(motion, limits, 1e-3); math.Abs(off) > 0.003 || use > 1+1.5*Excess {
			t.Errorf("case %d: the duration is off by %.2f%%, at %.4f of a limit", i, 100*off, use)
		}
	}
}

func randomProblem(random *rand.Rand) (knots []float64, waypoints [][]float64, limits Limits) {
	n, scale := 1+random.IntN(8), math.Pow(10, 2*random.Float64()-1.5)
	for range n {
		limits.Speed = append(limits.Speed, 0.3+3*random.Float64())
		limits.Acceleration = append(limits.Acceleration, math.Pow(10, 2*random.Float64()-0.3))
	}
	s := 10 * random.NormFloat64()
	for range 2 + random.IntN(14) {
		q := make([]float64, n)
		for j := range q {
			q[j] = scale * random.NormFloat64()
		}
		if len(waypoints) > 1 && random.IntN(8) == 0 {
			q = waypoints[len(waypoints)-1-random.IntN(2)] // a pause, or straight back
		}
		s += 0.1 + random.Float64()
		knots, waypoints = append(knots, s), append(waypoints, q)
	}
	return knots, waypoints, limits
}

// slowDuration is a second method: on a fine, even grid it lowers the speeds until the
// accelerations at the middle of every step are within their limits, by bisection.
func slowDuration(path Path, limits Limits, steps int) (duration float64) {
	breaks, p := path.Breaks(), NewPoint(path)
	h, x := (breaks[len(breaks)-1]-breaks[0])/float64(steps), make([]float64, steps+1)
	// room returns the range of s̈ at the point, for a ṡ².
	room := func(x float64) (least, most float64) {
		least, most = math.Inf(-1), math.Inf(1)
		for j, a := range limits.Acceleration {
			if p.DQ[j]*p.DQ[j]*x > limits.Speed[j]*limits.Speed[j] {
				return 1, 0
			}
			from, to := (-a-p.DDQ[j]*x)/p.DQ[j], (a-p.DDQ[j]*x)/p.DQ[j]
			least, most = max(least, min(from, to)), min(most, max(from, to))
		}
		return least, most
	}
	for i := steps - 1; i > 0; i-- {
		p.Seek(path, breaks[0]+(float64(i)+0.5)*h)
		low, high := 1e-9, 1e9
		for range 30 {
			try := math.Sqrt(low * high)
			if least, most := room(try); least <= most && try+2*h*least <= x[i+1] {
				low = try
			} else {
				high = try
			}
		}
		x[i] = low
	}
	for i := range steps {
		p.Seek(path, breaks[0]+(float64(i)+0.5)*h)
		_, most := room(x[i])
		x[i+1] = min(x[i+1], max(x[i]+2*h*most, x[i]/2))
		duration += 2 * h / (math.Sqrt(x[i]) + math.Sqrt(x[i+1]))
	}
	return duration
}

func TestRandomPathsKeepTheirLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 60 {
		knots, waypoints, limits := randomProblem(random)
		for k, path := range []Path{must(Spline(knots, waypoints)), must(Blend(waypoints, 0)), must(Blend(waypoints, 0.05))} {
			motion := must(Fastest(path, limits))
			if use := greatestUse(motion, limits, motion.Duration()/3000); use > 1+1.5*Excess || use < 0.99 {
				t.Errorf("problem %d, path %d: takes %.4f of its limits", i, k, use)
			}
			end := make([]float64, path.Joints())
			if motion.At(motion.Duration(), end, nil, nil); distance(end, waypoints[len(waypoints)-1]) > 1e-9 {
				t.Errorf("problem %d, path %d: ends at %v", i, k, end)
			}
			if k == 0 && i < 6 {
				if want := slowDuration(path, limits, 20000); math.Abs(motion.Duration()/want-1) > 0.005 {
					t.Errorf("problem %d: takes %v s, but %v s by the second method", i, motion.Duration(), want)
				}
			}
		}
	}
}

func TestLinesTakeTheTimeOfTrapezoids(t *testing.T) {
	limits := Limits{Speed: []float64{1, 2}, Acceleration: []float64{2, 8}}
	waypoints := [][]float64{{0, 0}, {1, 0}, {1, 0}, {3, 0}, {3, 0.125}} // a repeat, and a waypoint that is no corner
	stopping, want := must(Fastest(must(Blend(waypoints, 0)), limits)), 3.5+0.25
	if got := stopping.Duration(); math.Abs(got/want-1) > 0.002 {
		t.Errorf("takes %v s, want %v s", got, want)
	}
	rounded := must(Fastest(must(Blend(waypoints, 0.01)), limits))
	nearest := math.Inf(1)
	for _, q := range must(rounded.Sample(1e-3)) {
		nearest = min(nearest, distance(q, waypoints[3]))
	}
	if rounded.Duration() > want-0.05 || math.Abs(nearest-0.01) > 1e-4 {
		t.Errorf("the rounded path takes %v s, and passes the corner at %v", rounded.Duration(), nearest)
	}
}

// pendulum is 2 kg at 0.5 m, level at position 0, where it weighs 9.81 N m.
func pendulum() *model.Dynamics {
	m := must(model.FromDH("pendulum", model.Standard, []model.DHRow{
		{Alpha: math.Pi / 2}, {Type: model.Revolute, A: 0.5, Inertia: model.Inertia{Mass: 2, Center: spatial.Vec3{}}},
	}))
	return must(m.Chain("link0", "link2")).Dynamics()
}

func TestTorqueLimits(t *testing.T) {
	path, weightless := must(Blend([][]float64{{-1}, {1}}, 0)), pendulum()
	weightless.Gravity = spatial.Vec3{}
	if got, want := must(Fastest(path, Limits{Torque: []float64{12}, Dynamics: weightless})).Duration(), 2*math.Sqrt(2.0/24); math.Abs(got/want-1) > 0.002 {
		t.Errorf("without gravity it takes %v s, want %v s", got, want)
	}
	limits := Limits{Torque: []float64{12}, Dynamics: pendulum()}
	if use := greatestUse(must(Fastest(path, limits)), limits, 1e-3); math.Abs(use-1) > Excess {
		t.Errorf("takes %v of the torque", use)
	}
	limits.Torque[0] = 9
	if _, err := Fastest(path, limits); !errors.As(err, new(*OverloadError)) {
		t.Errorf("too weak a joint gives %v", err)
	}
}

func TestTorqueLimitsOfThePanda(t *testing.T) {
	chain := must(must(model.ReadURDF(datasets.Path(t, "robots/panda/panda.urdf"))).Chain("panda_link0", "panda_hand"))
	limits := Limits{Dynamics: chain.Dynamics()}
	for _, joint := range chain.Joints {
		limits.Torque = append(limits.Torque, joint.MaxEffort)
	}
	for i, c := range referenceSplines(t)[:4] {
		if use := greatestUse(must(Fastest(must(Spline(c.Knots, c.Waypoints)), limits)), limits, 1e-4); math.Abs(use-1) > 0.005 {
			t.Errorf("case %d takes %v of a torque", i, use)
		}
	}
}

func TestConstraintsActLikeLimits(t *testing.T) {
	knots, waypoints, limits := randomProblem(rand.New(rand.NewPCG(3, 4)))
	path := must(Spline(knots, waypoints))
	same := func(p *Point, b *Bounds) {
		for j := range p.Q {
			b.Speed(p.DQ[j], limits.Speed[j])
			b.Between(p.DQ[j], p.DDQ[j], -limits.Acceleration[j], math.Inf(1))
			b.Between(p.DQ[j], p.DDQ[j], math.Inf(-1), limits.Acceleration[j])
		}
	}
	if got, want := must(Fastest(path, Limits{Constraints: []Constraint{same}})).Duration(), must(Fastest(path, limits)).Duration(); math.Abs(got/want-1) > 1e-9 {
		t.Errorf("takes %v s, want %v s", got, want)
	}
}

func TestASlowZoneThatBeginsAbruptly(t *testing.T) {
	zone := func(p *Point, b *Bounds) {
		limit := math.Inf(1)
		if p.S > 1.37 {
			limit = 0.25
		}
		b.Speed(p.DQ[0], limit)
	}
	motion := must(Fastest(must(Blend([][]float64{{0}, {2}}, 0)), Limits{Speed: []float64{1}, Acceleration: []float64{2}, Constraints: []Constraint{zone}}))
	q, qd := []float64{0}, []float64{0}
	for seconds := 0.0; seconds < motion.Duration(); seconds += 1e-3 {
		if motion.At(seconds, q, qd, nil); q[0] > 1.37 && qd[0] > 0.25*1.01 {
			t.Fatalf("moves at %v at %v", qd, q)
		}
	}
	if allocations := testing.AllocsPerRun(10, func() { motion.At(1, q, qd, nil) }); allocations > 0 || motion.Duration() > 4.36 {
		t.Errorf("%v allocations, %v s", allocations, motion.Duration())
	}
}

func TestBadInput(t *testing.T) {
	nan, line, one := math.NaN(), [][]float64{{0}, {1}}, []float64{1}
	constraint := func(c Constraint) Limits { return Limits{Speed: one, Constraints: []Constraint{c}} }
	for _, c := range []struct {
		want      string
		knots     []float64
		waypoints [][]float64
		limits    Limits
	}{
		{"zero length", nil, nil, Limits{}},
		{"zero length", one, line[:1], Limits{}},
		{"zero length", []float64{0, 1}, [][]float64{{2}, {2}}, Limits{}},
		{"1 knots for 2 waypoints", one, line, Limits{}},
		{"that rise", []float64{1, 1}, line, Limits{}},
		{"that rise", []float64{0, nan}, line, Limits{}},
		{"waypoint 2 is NaN", []float64{0, 1}, [][]float64{{0}, {nan}}, Limits{}},
		{"waypoint 2 has 2 values", []float64{0, 1}, [][]float64{{0}, {1, 1}}, Limits{}},
		{"not finite", []float64{0, 1}, [][]float64{{0}, {1e300}}, Limits{Speed: one}},
		{"2 speed limits for 1 joints", []float64{0, 1}, line, Limits{Speed: []float64{1, 1}}},
		{"acceleration limit of joint 1 is 0", []float64{0, 1}, line, Limits{Acceleration: []float64{0}}},
		{"speed limit of joint 1 is NaN", []float64{0, 1}, line, Limits{Speed: []float64{nan}}},
		{"dynamics", []float64{0, 1}, line, Limits{Torque: one}},
		{"no sensible duration", []float64{0, 1}, line, Limits{}},
		{"not finite", []float64{0, 1}, line, constraint(func(_ *Point, b *Bounds) { b.Speed(nan, 1) })},
		{"not finite", []float64{0, 1}, line, constraint(func(_ *Point, b *Bounds) { b.Speed(1, -1) })},
		{"standing still", []float64{0, 1}, line, constraint(func(_ *Point, b *Bounds) { b.Between(1, 0, 1, 2) })},
		{"number of constraints", []float64{0, 1}, line, constraint(func(p *Point, b *Bounds) {
			if p.S > 0.5 {
				b.Speed(1, 1)
			}
		})},
	} {
		path, err := Spline(c.knots, c.waypoints)
		if err == nil {
			_, err = Fastest(path, c.limits)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v through %v: got %v, want %q", c.knots, c.waypoints, err, c.want)
		}
	}
}

func BenchmarkFastest(b *testing.B) {
	cases := referenceSplines(b)
	for i := 0; b.Loop(); i++ {
		c := cases[i%len(cases)]
		must(Fastest(must(Spline(c.Knots, c.Waypoints)), Limits{Speed: c.Vmax, Acceleration: c.Amax}))
	}
}
