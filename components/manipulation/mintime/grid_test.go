package mintime_test

import (
	"math"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// gridTime returns the least time for an arm with only a speed limit. Either joint may then move a cell
// in each step, so a breadth-first search finds the global optimum, to about a cell.
func gridTime(p mintime.Problem, circles []circle) float64 {
	const cell, half = 0.004, 1600 // rad, and cells on either side of the start
	goal := [2]int{int(math.Round((p.Goal[0] - p.Start[0]) / cell)), int(math.Round((p.Goal[1] - p.Start[1]) / cell))}
	seen := new([2 * half][2 * half]bool)
	free := func(c [2]int) bool {
		shoulder := p.Start[0] + cell*float64(c[0])
		elbow := spatial.Polar(l1, shoulder)
		hand := elbow.Add(spatial.Polar(l2, shoulder+p.Start[1]+cell*float64(c[1])))
		for _, o := range circles {
			if min(toSegment(o.center, spatial.Vec2{}, elbow), toSegment(o.center, elbow, hand)) < o.radius {
				return false
			}
		}
		return true
	}
	for steps, front := 1, [][2]int{{0, 0}}; len(front) > 0; steps++ {
		var next [][2]int
		for _, from := range front {
			for k := range 9 {
				c := [2]int{from[0] + k%3 - 1, from[1] + k/3 - 1}
				if c == goal {
					return float64(steps) * cell / p.Speed[0]
				}
				if max(c[0], -c[0], c[1], -c[1]) < half && !seen[half+c[0]][half+c[1]] {
					if seen[half+c[0]][half+c[1]] = true; free(c) {
						next = append(next, c)
					}
				}
			}
		}
		front = next
	}
	return math.Inf(1)
}

// overGrid returns the solver's time over the grid's, with torques that hardly limit.
func overGrid(t testing.TB, s *mintime.Solver, p mintime.Problem, circles []circle) float64 {
	p.Torque = []float64{100, 100}
	return last(motions(t, s, p)).Duration() / gridTime(p, circles)
}

func TestCloseToTheGlobalOptimum(t *testing.T) {
	s := mintime.New(hera.Robot())
	for i, c := range cases {
		if ratio := overGrid(t, s, problem(c.goal, c.circles, nil), c.circles); ratio < 0.99 || ratio > 1.03 {
			t.Errorf("case %d takes %v of the grid's time", i+1, ratio)
		}
	}
}
