package grid

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestFieldEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		m := New(Lattice{Width: 1 + r.IntN(30), Height: 1 + r.IntN(30), Resolution: 0.1})
		for range r.IntN(12) {
			m.Cells[r.IntN(len(m.Cells))] = []Cell{Occupied, Unknown}[r.IntN(2)]
		}
		f := NewField(m)
		for i := range m.Cells {
			x, y := i%m.Width, i/m.Width
			want := 0.1 * float64(min(x+1, y+1, m.Width-x, m.Height-y))
			for j, cell := range m.Cells {
				if cell != Free {
					want = min(want, m.Center(i).Distance(m.Center(j)))
				}
			}
			if math.Abs(f.Cell(i)-(want-0.05)) > 1e-6 {
				t.Fatalf("cell %d, %d: %v, want %v", x, y, f.Cell(i), want-0.05)
			}
		}
	}
}

func TestRoute(t *testing.T) {
	m := New(Lattice{Width: 120, Height: 80, Resolution: 0.05})
	wall := spatial.Box(spatial.Pose2{X: 3, Y: 1.5}, spatial.Vec2{X: 0.1, Y: 3}, 0, 2)
	m.Occupy(wall)
	f, body := NewField(m), Body{Radius: 0.27, Comfort: 0.5}
	from, to := spatial.Vec2{X: 1, Y: 1}, spatial.Vec2{X: 5, Y: 1}

	route, err := f.Route(t.Context(), from, to, body)
	if err != nil || route[0] != from || route[len(route)-1] != to || Length(route) > 6.8 {
		t.Fatalf("%v, %.2f m", err, Length(route))
	}
	for _, p := range route {
		if wall.FloorDistance(p) < 0.35 {
			t.Fatalf("the route grazes the wall at %v", p)
		}
	}
	if route, _ := f.Route(t.Context(), from, spatial.Vec2{X: 2, Y: 3}, body); Length(route) > math.Sqrt(5)+1e-9 {
		t.Errorf("a route in the open is %v m long, so not straight", Length(route))
	}
	if _, err := f.Route(t.Context(), spatial.Vec2{X: 2.8, Y: 1}, to, body); err != nil {
		t.Errorf("from inside the inflated zone: %v", err)
	}
	shut := f.With(1, spatial.Cylinder(spatial.Vec2{X: 3, Y: 3.5}, 0.2, 0, 2))
	for goal, want := range map[spatial.Vec2]error{to: ErrNoWay, {X: 3, Y: 1}: ErrGoalBlocked, {X: 9}: ErrOffMap, {X: math.NaN()}: ErrOffMap} {
		if _, err := shut.Route(t.Context(), from, goal, body); !errors.Is(err, want) {
			t.Errorf("to %v: %v, want %v", goal, err, want)
		}
	}
	if whole, half := len(f.LargestRegion(0.27)), len(shut.LargestRegion(0.27)); half > whole/2 || half < whole/3 {
		t.Errorf("regions of %d and %d cells", whole, half)
	}
}
