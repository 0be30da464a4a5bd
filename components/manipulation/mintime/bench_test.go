package mintime_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

// quickest returns a problem's motions, and the milliseconds of CPU time until the first and until the last.
func quickest(b *testing.B, s *mintime.Solver, p mintime.Problem, rounds int) (all []*timing.Trajectory, first, whole float64) {
	first = kdl.Nanos(rounds, 1, func(int) {
		s.Improve(b.Context(), p)(func(*timing.Trajectory, error) bool { return false })
	})
	whole = kdl.Nanos(rounds, 1, func(int) { all = motions(b, s, p) })
	return all, first / 1e6, whole / 1e6
}

func BenchmarkThePapersCases(b *testing.B) {
	for i, c := range cases {
		for k, p := range []mintime.Problem{problem(c.goal, nil, nil), problem(c.goal, c.circles, hera.Body())} {
			b.Run(fmt.Sprint(i+1, []string{"-free", "-obstacles"}[k]), func(b *testing.B) {
				all, first, whole := quickest(b, mintime.New(hera.Robot()), p, 5)
				report(b, map[string]float64{"s": last(all).Duration(), "planned-s": all[0].Duration(), "%gain": 100 * gain(all), "first-ms": first, "ms": whole})
			})
		}
	}
}

func BenchmarkDetours(b *testing.B) {
	problems, circles := detours(200)
	worst := verdict{clearance: math.Inf(1)}
	survey(b, mintime.New(hera.Robot()), problems, func(i int, m *timing.Trajectory) {
		v := integrate(problems[i], m, circles[i], nil)
		if err := v.fault(); err != nil {
			b.Error(i, err)
		}
		worst = verdict{max(worst.torque, v.torque), max(worst.speed, v.speed), 0, min(worst.clearance, v.clearance), max(worst.miss, v.miss)}
	})
	report(b, map[string]float64{"most-torque": worst.torque, "most-speed": worst.speed, "least-gap-mm": 1000 * worst.clearance, "most-miss-mrad": 1000 * worst.miss})
}

func BenchmarkAgainstAGrid(b *testing.B) {
	s, ratios := mintime.New(hera.Robot()), []float64{}
	problems, circles := detours(100)
	for i, p := range problems {
		ratios = append(ratios, overGrid(b, s, p, circles[i]))
	}
	slices.Sort(ratios)
	report(b, map[string]float64{"least-ratio": ratios[0], "median-ratio": ratios[50], "p95-ratio": ratios[94], "most-ratio": ratios[99]})
}

func BenchmarkPanda(b *testing.B) {
	s, robot, problems := pandaDetours(b, 30)
	survey(b, s, problems, func(i int, m *timing.Trajectory) { checkLimits(b, s, robot, problems[i], m) })
}

// survey reports the least, the median and the most of the gains and the times.
func survey(b *testing.B, s *mintime.Solver, problems []mintime.Problem, judge func(int, *timing.Trajectory)) {
	figures := map[string][]float64{}
	for i, p := range problems {
		all, first, whole := quickest(b, s, p, 2)
		judge(i, last(all))
		for name, value := range map[string]float64{"%gain": 100 * gain(all), "first-ms": first, "ms": whole} {
			figures[name] = append(figures[name], value)
		}
	}
	for name, values := range figures {
		slices.Sort(values)
		report(b, map[string]float64{"least-" + name: values[0], "median-" + name: values[len(values)/2], "most-" + name: values[len(values)-1]})
	}
}

func report(b *testing.B, figures map[string]float64) {
	b.ReportMetric(0, "ns/op")
	for unit, value := range figures {
		b.ReportMetric(value, unit)
	}
}
