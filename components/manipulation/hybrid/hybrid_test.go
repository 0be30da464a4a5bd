package hybrid

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A rig checks the solver against the general forward kinematics of all eight joints.
type rig struct {
	*Solver
	*rand.Rand
	whole *model.Chain
}

func newRig(m *model.Model, tip string) rig {
	return rig{
		must(New(must(m.Chain(m.Links[0].Name, tip)))), rand.New(rand.NewPCG(1, 2)),
		must(m.Mount("floor", model.Planar("base")).Chain("floor", tip)),
	}
}

func hsr(tip string) rig { return newRig(must(robotfile.Load("hsr")).Model, tip) }

func (r rig) posture() (q Posture) {
	for i, joint := range r.whole.Joints {
		lower, upper := max(-4, joint.Lower), min(4, joint.Upper)
		if i < Yaw {
			lower, upper = -1, 1
		}
		q[i] = lower + r.Float64()*(upper-lower)
	}
	return q
}

func (r rig) solve(t *testing.T, from, near Posture) Posture {
	t.Helper()
	goal := r.whole.Pose(from[:])
	q, err := r.Solve(goal, near)
	got := r.whole.Pose(q[:])
	if err != nil || !(got.Position.Distance(goal.Position) < 1e-6 && got.Rotation.To(goal.Rotation).Norm() < 1e-6) {
		t.Fatalf("the pose of %v, near %v: got %v, %v", from, near, q, err)
	}
	for i, joint := range r.whole.Joints {
		if joint.Limit(q[i]) != q[i] {
			t.Fatalf("%s is at %v", joint.Name, q[i])
		}
	}
	return q
}

func TestSolvesEveryReachablePose(t *testing.T) {
	for _, r := range []rig{hsr("palm"), hsr("tool")} {
		for range 10_000 {
			r.solve(t, r.posture(), r.posture())
		}
	}
}

func TestSolvesTheVendorsModel(t *testing.T) {
	r := newRig(must(model.ReadURDF(datasets.Path(t, "robots/hsr/hsrb4s.urdf"))), "hand_palm_link")
	for range 1000 {
		r.solve(t, r.posture(), Posture{})
	}
}

// On limits the feasible ranges shrink to a point, and at right angles the wrist is singular.
func TestSolvesOnLimitsAndSingularities(t *testing.T) {
	r := hsr("palm")
	for range 10_000 {
		q := r.posture()
		for i := Lift; i < len(q); i++ {
			joint := r.whole.Joints[i]
			q[i] = joint.Limit([]float64{q[i], q[i], joint.Lower, joint.Upper, 0, -math.Pi / 2}[r.IntN(6)])
		}
		r.solve(t, q, r.posture())
		if same := r.solve(t, q, q); r.Cost(same, q) > 1e-6 {
			t.Fatalf("%v has moved to %v", q, same)
		}
	}
}

func TestIsAsNearAsAFineGrid(t *testing.T) {
	const count = 600
	r, worse := hsr("palm"), 0
	for range count {
		from, near := r.posture(), r.posture()
		least, goal := math.Inf(1), r.whole.Pose(from[:])
		for i := range 100 * 21 {
			if q, ok := r.At(goal, near, float64(i/21)*2*math.Pi/100, float64(i%21)/20); ok {
				least = min(least, r.Cost(q, near))
			}
		}
		if r.Cost(r.solve(t, from, near), near) > least+1e-6 {
			worse++
		}
	}
	if worse > count*3/100 {
		t.Errorf("%d of %d are further than the grid's best", worse, count)
	}
}

func TestIsAsNearAsTheNumericalSolver(t *testing.T) {
	const count = 3000
	r, worse := hsr("palm"), 0
	numerical := ik.NewSolver(r.whole)
	for range count {
		from, near := r.posture(), r.posture()
		if q, ok := numerical.Solve(r.whole.Pose(from[:]), near[:]); ok && r.Cost(r.solve(t, from, near), near) > r.Cost(Posture(q), near)+1e-6 {
			worse++
		}
	}
	if worse > count*5/100 {
		t.Errorf("%d of %d are further than the numerical solver's", worse, count)
	}
}

func TestWeightsChooseWhatMoves(t *testing.T) {
	r := hsr("palm")
	near, from := Posture{0, 0, 0, 0.3, -0.6, 0, -0.97, 0}, Posture{0, 0, 0, 0.45, -1.2, 0, -0.37, 0}
	r.Weights = Posture{100, 100, 100, 1, 1, 1, 1, 1}
	byArm := r.solve(t, from, near)
	r.Weights = Posture{1, 1, 1, 1, 100, 100, 100, 100}
	if byBase := r.solve(t, from, near); math.Abs(byArm[X]) > 0.005 || byBase[X] < 0.1 || math.Abs(byBase[Flex]-near[Flex]) > 0.005 {
		t.Errorf("by the arm: %v; by the base: %v", byArm, byBase)
	}
}

func TestSaysWhyNot(t *testing.T) {
	r, down := hsr("palm"), spatial.RPY(math.Pi, 0, 0)
	for _, goal := range []spatial.Pose{spatial.Pose2{}.At(1.6), spatial.Pose2{}.At(-0.1), {Position: spatial.Vec3{Z: 1.2}, Rotation: down}} {
		if _, err := r.Solve(goal, Posture{}); !errors.Is(err, ErrUnreachable) {
			t.Errorf("%v: %v", goal, err)
		}
	}
	_, badGoal := r.Solve(spatial.Pose2{X: math.NaN()}.At(1), Posture{})
	_, badNear := r.Solve(spatial.Pose2{}.At(1), Posture{Roll: math.Inf(1)})
	_, badArm := New(must(robotfile.Load("rockin")).Arm.Chain)
	for want, err := range map[string]error{"goal, the posture": badGoal, "must be finite": badNear, "5 joints": badArm} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAtan2(t *testing.T) {
	for a := -math.Pi; a < math.Pi; a += 1e-3 {
		if sin, cos := math.Sincos(a); math.Abs(atan2(3*sin, 3*cos)-a) > 1e-11 {
			t.Fatal(a, atan2(sin, cos))
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	r := hsr("palm")
	goals := make([]spatial.Pose, 1000)
	for i := range goals {
		q := r.posture()
		goals[i] = r.whole.Pose(q[:])
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := r.Solve(goals[i%len(goals)], Posture{0, 0, 0, 0.345, -1.31, 0.875, -0.35, 0.875}); err != nil {
			b.Fatal(err)
		}
	}
}
