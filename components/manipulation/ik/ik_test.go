package ik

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

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func posture(chain *model.Chain, random *rand.Rand) (q []float64) {
	for _, joint := range chain.Joints {
		lower, upper := joint.Range()
		q = append(q, lower+random.Float64()*(upper-lower))
	}
	return q
}

func apart(a, b []float64) (distance float64) {
	for i := range a {
		distance = math.Hypot(distance, a[i]-b[i])
	}
	return distance
}

func checkLimits(t *testing.T, chain *model.Chain, q []float64) {
	t.Helper()
	for i, joint := range chain.Joints {
		if !(q[i] >= joint.Lower && q[i] <= joint.Upper) {
			t.Fatalf("%v is outside the limits", q)
		}
	}
}

func checkSolution(t *testing.T, chain *model.Chain, q []float64, goal spatial.Pose) {
	t.Helper()
	checkLimits(t, chain, q)
	if got := chain.Pose(q); !(max(got.Position.Distance(goal.Position), got.Rotation.To(goal.Rotation).Norm()) < 1.001*Tolerance) {
		t.Fatalf("%v misses its goal", q)
	}
}

// sevenJoints is an arm of 0.8 m, whose shoulder is at the origin.
func sevenJoints() *model.Chain {
	var rows []model.DHRow
	for i, d := range []float64{0, 0, 0.4, 0, 0.4, 0, 0} {
		rows = append(rows, model.DHRow{Type: model.Revolute, D: d, Alpha: math.Pi / 2 * float64(1-i%2*2), Lower: -2.6, Upper: 2.6})
	}
	return must(must(model.FromDH("arm", model.Standard, rows)).Chain("link0", "link7"))
}

func TestReachablePosesOfRealArms(t *testing.T) {
	for _, arm := range [][3]string{
		{"panda/panda.urdf", "panda_link0", "panda_hand"}, {"ur5/ur5.urdf", "base_link", "tool0"},
		{"tiago/tiago_torso_arm.urdf", "base_link", "arm_tool_link"}, {"hsr/hsrb4s.urdf", "base_footprint", "hand_palm_link"},
		{"jvrc1/jvrc1.urdf", "PELVIS_S", "l_ankle"}, {"jvrc1/jvrc1.urdf", "r_ankle", "l_wrist"},
	} {
		chain := must(must(model.ReadURDF(datasets.Path(t, "robots/"+arm[0]))).Chain(arm[1], arm[2]))
		solver, random := NewSolver(chain), rand.New(rand.NewPCG(1, 1))
		for i := range 2000 {
			goal, near := chain.Pose(posture(chain, random)), [][]float64{nil, posture(chain, random)}[i%2]
			q, ok := solver.Solve(goal, near)
			if !ok {
				t.Fatalf("%v: pose %d is not reached", arm, i)
			}
			checkSolution(t, chain, q, goal)
		}
	}
}

// The arms have 1 to 12 joints, some sliding, some unlimited and some narrow, and are 10 cm to 10 m long.
func TestReachablePosesOfRandomArms(t *testing.T) {
	random, failed := rand.New(rand.NewPCG(2, 2)), 0
	for range 100 {
		rows, size := make([]model.DHRow, 1+random.IntN(12)), math.Pow(10, 2*random.Float64()-1.5)
		for i := range rows {
			middle, half := random.NormFloat64(), []float64{0.3, 1.5, 3, 7, math.Inf(1)}[random.IntN(5)]
			rows[i] = model.DHRow{
				Type: model.Revolute, D: size * float64(random.IntN(2)), A: size * random.Float64() * float64(random.IntN(2)),
				Alpha: math.Pi / 2 * float64(random.IntN(3)-1), Lower: middle - half, Upper: middle + half,
			}
			if random.IntN(7) == 0 {
				rows[i].Type, rows[i].Lower, rows[i].Upper = model.Prismatic, 0, size
			}
		}
		m := must(model.FromDH("random", model.Standard, rows))
		chain := must(m.Chain("link0", m.Links[len(rows)].Name))
		solver := NewSolver(chain)
		for i := range 100 {
			goal := chain.Pose(posture(chain, random))
			if q, ok := solver.Solve(goal, [][]float64{nil, posture(chain, random)}[i%2]); ok {
				checkSolution(t, chain, q, goal)
			} else {
				failed++
				t.Log(len(rows), size, i)
			}
		}
	}
	if failed > 5 {
		t.Errorf("%d of 10,000 poses are not reached", failed)
	}
}

func TestSolutionsAreNearThePosture(t *testing.T) {
	chain, random := sevenJoints(), rand.New(rand.NewPCG(3, 3))
	first, best := NewSolver(chain), NewSolver(chain)
	best.Candidates = 30
	var fartherFromClose, fartherFromAny int
	for range 300 {
		known, anywhere := posture(chain, random), posture(chain, random)
		goal, beside := Goal{Pose: chain.Pose(known)}, slices.Clone(known)
		if q := must(first.Reach(goal, known)); !slices.Equal(q, known) {
			t.Fatalf("%v is a solution, and became %v", known, q)
		}
		for i := range beside {
			beside[i] += 0.1 * random.NormFloat64()
		}
		if apart(must(first.Reach(goal, beside)), beside) > apart(known, beside)+1e-3 {
			fartherFromClose++
		}
		if apart(must(best.Reach(goal, anywhere)), anywhere) > apart(known, anywhere)+1e-3 {
			fartherFromAny++
		}
	}
	if fartherFromClose > 3 || fartherFromAny > 3 {
		t.Errorf("a known solution was nearer %d and %d times in 300", fartherFromClose, fartherFromAny)
	}
}

// Two slides on one line share a move in inverse proportion to their squared weights.
func TestWeights(t *testing.T) {
	slide := model.DHRow{Type: model.Prismatic, Lower: -2, Upper: 2}
	solver := NewSolver(must(must(model.FromDH("slides", model.Standard, []model.DHRow{slide, slide})).Chain("link0", "link2")))
	solver.Weights = []float64{1, 3}
	if q := must(solver.Reach(Position(spatial.Vec3{Z: 1}), []float64{0, 0})); apart(q, []float64{0.9, 0.1}) > 1e-3 {
		t.Errorf("got %v", q)
	}
}

func TestTolerances(t *testing.T) {
	// Five joints meet hardly any full pose, so these goals are reached only by using their freedom.
	whole, random := sevenJoints(), rand.New(rand.NewPCG(4, 4))
	chain := must(whole.Tree().Model().Chain("link0", "link5"))
	solver, inf := NewSolver(chain), math.Inf(1)
	for i := range 600 {
		goal := []Goal{
			Position(spatial.Vec3{}), {Spin: inf}, {Axis: spatial.Vec3{X: 2}, Spin: inf},
			{Tilt: 0.3, Spin: 0.2}, {Box: spatial.Vec3{X: 0.1, Z: inf}}, {Box: spatial.Vec3{X: 0.02, Y: 0.02, Z: 0.02}, Tilt: 0.1},
		}[i%6]
		axis := spatial.Vec3{Z: 1}
		if goal.Axis.X != 0 {
			axis = goal.Axis.Unit()
		}
		within := func(tolerance float64) float64 { return min(tolerance, 2) * (2*random.Float64() - 1) }
		tip := chain.Pose(posture(chain, random))
		goal.Pose.Rotation = tip.Rotation.Mul(spatial.AxisAngle(perpendicular(axis), within(goal.Tilt))).Mul(spatial.AxisAngle(axis, within(goal.Spin)))
		goal.Pose.Position = tip.Position.Add(goal.Pose.Rotation.Apply(spatial.Vec3{X: within(goal.Box.X), Y: within(goal.Box.Y), Z: within(goal.Box.Z)}))
		q, err := solver.Reach(goal, [][]float64{nil, posture(chain, random)}[i/6%2])
		if err != nil {
			t.Fatalf("goal %d: %v", i, err)
		}
		checkLimits(t, chain, q)
		off := goal.Pose.Inverse().Mul(chain.Pose(q))
		quat := off.Rotation.Quaternion()
		tilt := math.Atan2(off.Rotation.Apply(axis).Cross(axis).Norm(), off.Rotation.Apply(axis).Dot(axis))
		spin := 2 * math.Atan2(math.Abs(axis.Dot(spatial.Vec3{X: quat[0], Y: quat[1], Z: quat[2]})), quat[3])
		if p := off.Position; !(max(math.Abs(p.X)-goal.Box.X, math.Abs(p.Y)-goal.Box.Y, math.Abs(p.Z)-goal.Box.Z, tilt-goal.Tilt, spin-goal.Spin) < 2*Tolerance) {
			t.Fatalf("goal %d is missed by %v, a tilt of %v and a spin of %v", i, p, tilt, spin)
		}
	}
}

func TestAnUnreachableGoalGivesTheClosestPosture(t *testing.T) {
	chain := sevenJoints()
	solver := NewSolver(chain)
	for _, distance := range []float64{0.801, 1, 5, 500} {
		point := spatial.Vec3{X: 0.6, Z: 0.8}.Scale(distance)
		for _, goal := range []Goal{Position(point), {Pose: spatial.Pose{Position: point, Rotation: spatial.NoRotation()}}} {
			q, err := solver.Reach(goal, nil)
			miss, ok := errors.AsType[*UnreachableError](err)
			if !ok || math.Abs(miss.Distance-(distance-0.8)) > 1e-3 || math.Abs(chain.Pose(q).Position.Distance(point)-miss.Distance) > 1e-9 {
				t.Fatalf("at %v m: got %v, %v", distance, q, err)
			}
			if checkLimits(t, chain, q); solver.spent > defaultIterations+1000 {
				t.Errorf("at %v m: %d iterations", distance, solver.spent)
			}
		}
	}
}

func TestAnswersDependOnlyOnTheProblemAndTheSeed(t *testing.T) {
	chain, random := sevenJoints(), rand.New(rand.NewPCG(5, 5))
	used, other, differ := NewSolver(chain), NewSolver(chain), 0
	other.Seed = 1
	for range 100 {
		goal := Goal{Pose: chain.Pose(posture(chain, random))}
		q := must(used.Reach(goal, nil))
		if !slices.Equal(q, must(NewSolver(chain).Reach(goal, nil))) {
			t.Fatal("an earlier goal changed the answer")
		}
		if !slices.Equal(q, must(other.Reach(goal, nil))) {
			differ++
		}
	}
	if differ == 0 {
		t.Error("the seed changes nothing")
	}
}

func TestDescendFollowsALine(t *testing.T) {
	chain, q := sevenJoints(), []float64{0.2, 0.5, 0.1, 1.6, 0.3, 0.6, 0}
	solver, goal, before := NewSolver(chain), chain.Pose(q), slices.Clone(q)
	if allocations := testing.AllocsPerRun(50, func() {
		goal.Position.Y += 0.002
		if copy(before, q); !solver.Descend(goal, q) || apart(q, before) > 0.02 {
			t.Fatalf("went from %v to %v", before, q)
		}
	}); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
	checkSolution(t, chain, q, goal)
}

func TestBadInput(t *testing.T) {
	nan, fine := math.NaN(), Goal{Pose: spatial.Identity()}
	for _, c := range []struct {
		want          string
		goal          Goal
		near, weights []float64
	}{
		{"NaN", Position(spatial.Vec3{Y: nan}), nil, nil},
		{"million metres", Position(spatial.Vec3{Y: 1e200}), nil, nil},
		{"rotation is not one", Goal{}, nil, nil},
		{"tolerance", Goal{Pose: fine.Pose, Tilt: -1}, nil, nil},
		{"tolerance", Goal{Pose: fine.Pose, Spin: nan}, nil, nil},
		{"near has 2 values; give 7", fine, []float64{0, 0}, nil},
		{"near is NaN for joint joint3", fine, []float64{0, 0, nan, 0, 0, 0, 0}, nil},
		{"weights has 1 values", fine, nil, []float64{1}},
		{"positive", fine, nil, make([]float64, 7)},
	} {
		solver := NewSolver(sevenJoints())
		solver.Weights = c.weights
		if q, err := solver.Reach(c.goal, c.near); q != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, %v; want %q", q, err, c.want)
		}
	}
}
