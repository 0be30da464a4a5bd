package plan_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

// newPuck is a ball of radius 1 cm that slides over a square of 2 m.
func newPuck(obstacles ...suite.Obstacle) *bench {
	m := must(model.ParseURDF("puck.urdf", []byte(`<robot name="puck"><link name="floor"/><link name="rail"/>
		<link name="puck"><collision><geometry><sphere radius="0.01"/></geometry></collision></link>
		<joint name="x" type="prismatic"><parent link="floor"/><child link="rail"/><axis xyz="1 0 0"/><limit lower="-1" upper="1" velocity="1" effort="1"/></joint>
		<joint name="y" type="prismatic"><parent link="rail"/><child link="puck"/><axis xyz="0 1 0"/><limit lower="-1" upper="1" velocity="1" effort="1"/></joint>
		</robot>`)))
	return benchOf(suite.Arm{Chain: must(m.Chain("floor", "puck"))}, []float64{-0.5, 0}, obstacles)
}

func to(goal ...float64) plan.Problem { return plan.Problem{Goals: [][]float64{goal}} }

// The probes step over a sheet nearly every time, so only the proof keeps the path out of it.
func TestPathGoesAroundASheetByNearlyTheShortestWay(t *testing.T) {
	b, problem := newPuck(box(0, 0, 0, 0.001, 1, 1)), to(0.5, 0)
	for problem.Seed = range 20 {
		path, _ := b.solve(t, problem)
		if shortest := 2 * math.Hypot(0.5, 0.51); path.Length() < shortest-0.001 || path.Length() > 1.1*shortest {
			t.Errorf("seed %d: the length is %v, and the shortest %v", problem.Seed, path.Length(), shortest)
		}
	}
}

func TestPathLeavesAPocketThatIsSmallerThanAStride(t *testing.T) {
	wall := func(x0, x1, y0, y1 float64) suite.Obstacle { return box((x0+x1)/2, (y0+y1)/2, 0, x1-x0, y1-y0, 1) }
	// The goal ends a channel 4 cm wide, which leads 6 cm down, 10 cm left, and down into the open.
	b, problem := newPuck(wall(0.3, 0.7, 0.02, 0.2), wall(0.52, 0.7, -0.2, 0.2), wall(0.3, 0.48, -0.04, 0.2),
		wall(0.42, 0.7, -0.2, -0.08), wall(0.3, 0.38, -0.2, 0.2)), to(0.5, 0)
	for problem.Seed = range 5 {
		b.solve(t, problem)
	}
}

func TestShutWayEndsAtTheLimit(t *testing.T) {
	for _, thickness := range []float64{0.001, 0.3} {
		b, problem := newPuck(box(0, 0, 0, thickness, 3, 1)), to(0.5, 0)
		problem.Start, problem.Iterations = b.start, 5000
		if path, err := b.Plan(t.Context(), problem); path != nil || !errors.Is(err, plan.ErrNoPath) || b.Iterations() != 5000 {
			t.Errorf("a wall of %v m gives %v and %v after %d iterations", thickness, path, err, b.Iterations())
		}
	}
}

func TestCancellingEndsTheSearch(t *testing.T) {
	b, draws := newPuck(box(0, 0, 0, 0.3, 3, 1)), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := b.Plan(ctx, plan.Problem{Start: b.start, Sample: func(_ *rand.Rand, q []float64) bool {
		if draws++; draws == 20 {
			cancel()
		}
		return copy(q, []float64{0.5, 0}) > 0
	}})
	if !errors.Is(err, context.Canceled) || draws != 20 {
		t.Errorf("the error is %v after %d draws", err, draws)
	}
}

func TestGoalsAreDrawnAllThroughTheSearch(t *testing.T) {
	b, draws := newPuck(box(0, 0, 0, 0.3, 3, 1)), 0
	path, _ := b.solve(t, plan.Problem{Sample: func(_ *rand.Rand, q []float64) bool {
		q[0], q[1] = 0.5, 0.7 // beyond the wall, until long after the search has begun
		if draws++; draws > 40 {
			q[0] = -0.3
		}
		return true
	}})
	if end := path[len(path)-1]; !slices.Equal(end, []float64{-0.3, 0.7}) {
		t.Errorf("the path ends at %v", end)
	}
}

func TestNearestClearGoalIsTaken(t *testing.T) {
	path, _ := newPuck(box(-0.4, 0, 0, 0.1, 0.1, 1)).solve(t, plan.Problem{Goals: [][]float64{{-0.5, 0.9}, {-0.4, 0}, {-0.5, -0.3}}})
	if want := (plan.Path{{-0.5, 0}, {-0.5, -0.3}}); !reflect.DeepEqual(path, want) {
		t.Errorf("the path is %v", path)
	}
}

func TestShorteningMovesTheEndWithinItsRegion(t *testing.T) {
	b := newPuck()
	rail := plan.Line(b.arm.Chain.Pose([]float64{0.5, -0.9}), spatial.Vec3{Y: 1.8})
	path, err := b.Shorten(t.Context(), plan.Problem{Start: b.start, Regions: []plan.Region{rail}}, plan.Path{b.start, {0.5, 0.8}})
	if err != nil || math.Abs(path.Length()-1) > 0.005 || math.Abs(path[len(path)-1][0]-0.5) > 1e-5 {
		t.Errorf("the path is %v, and the error %v", path, err)
	}
}

func TestGoalAtTheStartNeedsNoMotion(t *testing.T) {
	if path, _ := newPuck().solve(t, to(-0.5, 0)); len(path) != 2 || path.Length() != 0 {
		t.Errorf("the path is %v", path)
	}
}

func TestSeedAloneDecidesThePath(t *testing.T) {
	wall, problem := box(0, 0, 0, 0.1, 1, 1), to(0.5, 0)
	used := newPuck(wall)
	other, _ := used.solve(t, problem)
	problem.Seed = 7
	again, _ := used.solve(t, problem)
	if fresh, _ := newPuck(wall).solve(t, problem); !reflect.DeepEqual(fresh, again) || reflect.DeepEqual(fresh, other) {
		t.Errorf("a new planner gives %v, a used one %v, and another seed %v", fresh, again, other)
	}
}

func TestBadProblemsAreExplained(t *testing.T) {
	b, nan := newPuck(box(0, 0, 0, 0.1, 0.1, 1)), math.NaN()
	far := plan.At(spatial.Pose{Position: spatial.Vec3{X: 3}, Rotation: spatial.NoRotation()})
	for _, c := range []struct {
		change func(*plan.Problem)
		kind   error
		want   string
	}{
		{func(p *plan.Problem) { p.Start = []float64{0.055, 0} }, plan.ErrStart, "puck collides with obstacle 0, by 5.0 mm"},
		{func(p *plan.Problem) { p.Start = []float64{1.01, 0} }, plan.ErrStart, "joint x, outside its limits"},
		{func(p *plan.Problem) { p.Within = &far }, plan.ErrStart, "outside the path's constraint"},
		{func(p *plan.Problem) { p.Goals[0] = []float64{0, 0} }, plan.ErrGoal, "the goal is in collision"},
		{func(p *plan.Problem) { p.Upper = []float64{0.4, 1} }, plan.ErrGoal, "limits of -1 to 0.4"},
		{func(p *plan.Problem) { p.Goals, p.Regions = nil, []plan.Region{far} }, plan.ErrGoal, "out of reach"},
		{func(p *plan.Problem) { p.Goals, p.Regions = nil, []plan.Region{plan.At(spatial.Identity())} }, plan.ErrGoal, "in collision"},
		{func(p *plan.Problem) { p.Start = []float64{nan, 0} }, nil, "NaN"},
		{func(p *plan.Problem) { p.Goals[0] = []float64{1, 2, 3} }, nil, "goal has 3"},
		{func(p *plan.Problem) { p.Goals = nil }, nil, "no goal"},
		{func(p *plan.Problem) { p.Regions = make([]plan.Region, 1) }, nil, "goal region 0 has a Frame or Tip that is no pose"},
		{func(p *plan.Problem) { p.Within = new(plan.Upright(spatial.Identity(), -1)) }, nil, "bounds roll by 1 and -1"},
		{func(p *plan.Problem) { p.Weights = []float64{1, 0} }, nil, "give numbers above 0"},
		{func(p *plan.Problem) { p.Lower = []float64{nan, 0} }, nil, "leaves it no position"},
		{func(p *plan.Problem) { p.Lower = []float64{0} }, nil, "give 2 of each"},
		{func(p *plan.Problem) { p.Iterations = -1 }, nil, "iterations is -1"},
		{func(p *plan.Problem) { p.Tolerance = nan }, nil, "tolerance is NaN"},
	} {
		problem := to(0.5, 0)
		problem.Start = b.start
		c.change(&problem)
		path, err := b.Plan(t.Context(), problem)
		if path != nil || err == nil || !strings.Contains(err.Error(), c.want) || c.kind != nil && !errors.Is(err, c.kind) {
			t.Errorf("want %q, and got %v and %v", c.want, path, err)
		}
	}
	_, err := b.Plan(t.Context(), plan.Problem{Start: []float64{0, 0}, Goals: [][]float64{b.start}})
	if contact, ok := errors.AsType[*collision.Contact](err); !ok || contact.Link != "puck" {
		t.Errorf("%v holds no contact", err)
	}
	if _, err := b.Shorten(t.Context(), plan.Problem{Start: b.start, Goals: [][]float64{b.start}}, nil); err == nil {
		t.Error("a path without waypoints is shortened")
	}
}
