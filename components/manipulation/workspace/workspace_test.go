package workspace

import (
	"bytes"
	"context"
	"errors"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var floorArm = Study{Chain: koboker.Right.Chain(), Down: spatial.Vec3{X: 1}}

// The fastest motion in a direction is that with the joints' speeds in proportion to what each adds.
func TestEllipsoidsHoldTheFastestMotions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	vector := func() spatial.Vec3 {
		return spatial.Vec3{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	}
	for n := range 9 {
		columns, direction := make([]model.Twist, n), vector()
		var want model.Twist
		var linear, angular float64
		for i := range columns {
			v, w := vector(), vector()
			columns[i] = model.Twist{Linear: v, Angular: w}
			want.Linear, linear = want.Linear.Add(v.Scale(v.Dot(direction))), math.Hypot(linear, v.Dot(direction))
			want.Angular, angular = want.Angular.Add(w.Scale(w.Dot(direction))), math.Hypot(angular, w.Dot(direction))
		}
		moving, turning := Ellipsoids(columns)
		if off := moving.Farthest(direction).Scale(linear).Distance(want.Linear) + turning.Farthest(direction).Scale(angular).Distance(want.Angular); !(off < 1e-12) {
			t.Errorf("%d joints: off by %g", n, off)
		}
		if n == 3 {
			if volume := math.Abs(columns[0].Linear.Cross(columns[1].Linear).Dot(columns[2].Linear)); math.Abs(moving.Measure()-volume) > 1e-12 {
				t.Errorf("the measure is %v, want %v", moving.Measure(), volume)
			}
		}
	}
	if e, _ := Ellipsoids([]model.Twist{{Linear: spatial.Vec3{X: math.NaN()}}}); !math.IsNaN(e.Measure()) {
		t.Errorf("got %v for NaN", e)
	}
}

// bestByClosedForm tries every roll of a floor arm's hand that points down.
func bestByClosedForm(point spatial.Vec3) (best float64, reached bool) {
	for degrees := range 360 {
		hand := spatial.Pose{Position: point, Rotation: spatial.RPY(0, math.Pi/2, float64(degrees)*math.Pi/180)}
		for _, q := range koboker.Right.Solutions(nil, hand, koboker.Angles{}) {
			best, reached = max(best, q.Manipulability()), true
		}
	}
	return best, reached
}

func TestSurveyAgreesWithTheClosedForm(t *testing.T) {
	m := must(floorArm.Survey(t.Context(), -0.5, 0.11))
	for i, cell := range m.Cells {
		if want, reached := bestByClosedForm(m.Point(i)); reached != (cell.Q != nil) || math.Abs(cell.Manipulability-want) > 0.01*want {
			t.Errorf("at %v: got %v, want %v", m.Point(i), cell, want)
		}
	}
	if disc := math.Pi * (0.846*0.846 - 0.44*0.44); math.Abs(m.Area()/disc-1) > 0.05 {
		t.Errorf("reaches %v m², want %v", m.Area(), disc)
	}
	if _, err := png.Decode(bytes.NewReader(must(m.Draw("floor", "png", spatial.Vec2{})))); err != nil {
		t.Error(err)
	}
}

// The measure is greatest, d3² d5, with the elbow at a right angle and the arm in the plane ahead of the shoulder.
func TestPlace(t *testing.T) {
	target := spatial.Vec3{X: 2, Y: 3, Z: 0.05}
	p := must(floorArm.Place(target, Room{Lowest: 0.4, Highest: 1.3, Clearance: spatial.Vec2{Y: 0.45}}))
	wrist := target.Sub(p.Base).Sub(spatial.Vec3{X: 0.264, Z: -0.06})
	if math.Abs(p.Manipulability/(0.42*0.42*0.426)-1) > 1e-4 || math.Abs(wrist.Norm()-math.Hypot(0.42, 0.426)) > 0.005 ||
		math.Abs(wrist.X) > 0.01 || wrist.Y < 0.45-1e-5 || p.Base.Z < 0.4 {
		t.Errorf("got %v, with the wrist at %v", p, wrist)
	}
	if hand := floorArm.Chain.Pose(p.Q); hand.Position.Add(p.Base).Distance(target) > 1e-5 || hand.Rotation.X.Z > -1+1e-9 {
		t.Errorf("the hand is at %v", hand)
	}
	if p := must(floorArm.Place(target, Room{Lowest: 0.8, Highest: 1.3})); math.Abs(p.Base.Z-0.8) > 1e-3 {
		t.Errorf("shoulders that are too high stay at %v", p.Base.Z)
	}
	if _, err := floorArm.Place(target, Room{Lowest: 1, Highest: 1.3}); !errors.Is(err, ErrNoPlace) {
		t.Errorf("got %v", err)
	}
}

func TestEachAxisCanPointDown(t *testing.T) {
	for _, down := range []spatial.Vec3{{X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}} {
		p := must(Study{floorArm.Chain, down}.Place(spatial.Vec3{}, Room{Lowest: 0.2, Highest: 0.2}))
		if hand := floorArm.Chain.Pose(p.Q); hand.Rotation.Apply(down).Z > -1+1e-9 || math.Abs(hand.Position.Z+0.2) > 1e-5 {
			t.Errorf("%v: the hand is at %v", down, hand)
		}
	}
}

func TestBadInput(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for i, err := range []error{
		second(floorArm.Survey(t.Context(), math.NaN(), 0)), second(floorArm.Survey(t.Context(), 0, 1e-9)), second(floorArm.Survey(t.Context(), 0, -1)),
		second(floorArm.Survey(cancelled, 0, 0)), second(Study{}.Survey(t.Context(), 0, 0)),
		second(Study{floorArm.Chain, spatial.Vec3{X: 1, Y: 1}}.Place(spatial.Vec3{}, Room{})),
		second(floorArm.Place(spatial.Vec3{X: math.Inf(1)}, Room{})), second(floorArm.Place(spatial.Vec3{}, Room{Lowest: 1})),
	} {
		if err == nil {
			t.Errorf("case %d passes", i)
		}
	}
	if m := must(floorArm.Survey(t.Context(), 5, 0)); m.Best() != -1 || len(must(m.Draw("", "svg"))) == 0 {
		t.Error("a plane out of reach is reached, or not drawn")
	}
}

func second[T any](_ T, err error) error { return err }
