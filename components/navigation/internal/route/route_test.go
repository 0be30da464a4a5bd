package route

import (
	"errors"
	"math"
	"testing"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Nav2's issues 2622 and 2723. The route is a figure of eight that ends where it began and crosses itself
// there, and the base strays toward the other branch.
func TestFollowerKeepsItsPlaceWhereTheRouteCrossesItself(t *testing.T) {
	const points = 200
	f := Follower{field: grid.NewField(grid.New(grid.Lattice{Width: 100, Height: 100, Resolution: 0.05})), comfort: 0.5}
	for i := range points + 1 {
		angle := 2 * math.Pi * float64(i) / points
		f.Route = append(f.Route, spatial.Vec2{X: 2.5 + 1.5*math.Sin(angle), Y: 2.5 + 0.7*math.Sin(2*angle)})
	}
	for i, p := range f.Route {
		at := p.Add(spatial.Vec2{X: 0.04, Y: -0.04})
		if f.Advance(at); math.Abs(float64(points+1-len(f.Route)-i)) > 3 || f.Aim(at).Distance(at) > 1 || i < points-20 && f.Remaining() < 0.5 {
			t.Fatalf("at point %d it has %d points and %.2f m left, and aims at %.2f", i, len(f.Route), f.Remaining(), f.Aim(at))
		}
	}
}

func TestPlanSaysWhatIsInTheWay(t *testing.T) {
	floor := grid.New(grid.Lattice{Width: 100, Height: 20, Resolution: 0.05})
	box, aside := spatial.Cylinder(spatial.Vec2{X: 2.5, Y: 0.5}, 0.2, 0, 0), spatial.Cylinder(spatial.Vec2{X: 1.5, Y: 0.05}, 0.05, 0, 0)
	request := Request{Map: grid.NewField(floor), Radius: 0.225, From: spatial.Vec2{X: 0.5, Y: 0.5}, To: spatial.Vec2{X: 4.5, Y: 0.5}, Present: []spatial.Prism{aside}}
	if plan := request.Make(t.Context()); plan.Route == nil || plan.Blocker != nil || plan.Err != nil {
		t.Errorf("past something: %+v", plan)
	}
	request.Remembered = []spatial.Prism{box}
	if plan := request.Make(t.Context()); plan.Route == nil || plan.Blocker == nil || *plan.Blocker != box {
		t.Errorf("toward what may have gone: %+v", plan)
	}
	request.Present, request.Remembered = []spatial.Prism{aside, box}, nil
	if plan := request.Make(t.Context()); plan.Route != nil || plan.Blocker == nil || *plan.Blocker != box || plan.Err != nil {
		t.Errorf("toward what is there: %+v", plan)
	}
	request.Map = request.Map.With(1, box)
	if plan := request.Make(t.Context()); plan.Route != nil || !errors.Is(plan.Err, grid.ErrNoWay) {
		t.Errorf("toward what is on the map: %+v", plan)
	}
}
