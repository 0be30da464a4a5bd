package koboker

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func randomAngles(random *rand.Rand) (q Angles) {
	for i := range q {
		q[i] = math.Pi * (2*random.Float64() - 1)
	}
	return q
}

// specialAngles has about half of its angles at or just beside a multiple of a quarter turn, where
// all the singularities lie.
func specialAngles(random *rand.Rand) Angles {
	q := randomAngles(random)
	for i := range q {
		if random.IntN(2) == 0 {
			q[i] = quarter*float64(random.IntN(5)-2) + float64(random.IntN(2))*math.Pow(10, -3-12*random.Float64())
		}
	}
	return q
}

func apart(a, b spatial.Pose) float64 {
	return max(a.Position.Distance(b.Position), a.Rotation.To(b.Rotation).Norm())
}

func TestForwardKinematics(t *testing.T) {
	hand := Right.Chain().Pose([]float64{0.3, 1.1, -0.7, 0.9, 0.4, -1.2})
	if hand.Position.Distance(spatial.Vec3{X: 0.853941994, Y: -0.395355248, Z: -0.378477109}) > 1e-9 ||
		hand.Rotation.X.Distance(spatial.Vec3{X: 0.864294, Y: 0.226044, Z: -0.449332}) > 1e-6 {
		t.Errorf("the hand is at %v", hand)
	}
	for arm, x := range map[Arm]float64{Right: 0.264, Left: -0.264} {
		home := arm.Home()
		if got := arm.Chain().Pose(home[:]).Position; got.Distance(spatial.Vec3{X: x, Z: -0.906}) > 1e-12 {
			t.Errorf("%v hangs at %v", arm, got)
		}
	}
}

func TestAllEightSolutionsRoundTrip(t *testing.T) {
	for _, arm := range []Arm{Right, Left} {
		chain, random, worst := arm.Chain(), rand.New(rand.NewPCG(1, uint64(arm))), 0.0
		for range 10_000 {
			original := randomAngles(random)
			goal := chain.Pose(original[:])
			all := arm.Solutions(nil, goal, Angles{})
			if len(all) != 8 || Nearest(all, original).squaredDistance(original) > 1e-12 {
				t.Fatalf("%v at %v: got %v", arm, original, all)
			}
			for i, q := range all {
				if worst = max(worst, apart(chain.Pose(q[:]), goal)); slices.Index(all, q) != i {
					t.Fatalf("%v at %v: %v comes twice", arm, original, q)
				}
			}
		}
		if !(worst < 1e-12) {
			t.Errorf("%v misses by %g", arm, worst)
		}
	}
}

func TestSingularPoses(t *testing.T) {
	round := func(v spatial.Vec3) spatial.Vec3 {
		return spatial.Vec3{X: math.Round(v.X*1e7) / 1e7, Y: math.Round(v.Y*1e7) / 1e7, Z: math.Round(v.Z*1e7) / 1e7}
	}
	for _, arm := range []Arm{Right, Left} {
		chain, random := arm.Chain(), rand.New(rand.NewPCG(2, uint64(arm)))
		for i := range 10_000 {
			original := specialAngles(random)
			goal, tolerance := chain.Pose(original[:]), 1e-8
			if i%2 == 0 {
				goal.Position, tolerance = round(goal.Position), 1e-6
			}
			all := arm.Solutions(nil, goal, randomAngles(random))
			if len(all) < 4 || slices.ContainsFunc(all, func(q Angles) bool { return !(apart(chain.Pose(q[:]), goal) < tolerance) }) {
				t.Fatalf("%v at %v: got %v", arm, original, all)
			}
		}
		for _, q := range []Angles{arm.Home(), {0.3, 0, 0.5, 1, 0.2, 1}, {0.3, 1, 0.5, 0, 0.2, 1}, {7, math.Pi, 0.5, math.Pi, 0.2, 1}} {
			if got := Nearest(arm.Solutions(nil, chain.Pose(q[:]), q), q); got.squaredDistance(q) > 1e-18 {
				t.Errorf("%v jumps from %v to %v", arm, q, got)
			}
		}
	}
}

func TestThePapersMethod(t *testing.T) {
	for _, arm := range []Arm{Right, Left} {
		chain, random, otherElbow := arm.Chain(), rand.New(rand.NewPCG(3, uint64(arm))), 0
		for i := range 12_000 {
			original, tolerance := randomAngles(random), 1e-9
			if i >= 10_000 {
				original, tolerance = specialAngles(random), 1e-6
			}
			goal := chain.Pose(original[:])
			all := arm.Pointing(nil, goal.Position, goal.Rotation.X.Scale(3), Angles{})
			if len(all) != 4 || slices.ContainsFunc(all, func(q Angles) bool {
				got := chain.Pose(q[:])
				return !(max(got.Position.Distance(goal.Position), got.Rotation.X.Distance(goal.Rotation.X)) < tolerance)
			}) {
				t.Fatalf("%v at %v: got %v", arm, original, all)
			}
			if w := wrist(arm.asRight(goal.Position), arm.asRight(goal.Rotation.X)); i < 10_000 && math.Abs(math.Cos(all[0][1])-w.X/(d3+d5)) > 1e-9 {
				otherElbow++
			}
		}
		if t.Logf("%v: eq 3 has no elbow for %d of 10,000", arm, otherElbow); otherElbow == 0 || otherElbow > 100 {
			t.Fail()
		}
	}
}

func TestManipulability(t *testing.T) {
	for _, arm := range []Arm{Right, Left} {
		chain, random, columns := arm.Chain(), rand.New(rand.NewPCG(4, 4)), make([]model.Twist, 6)
		for range 200 {
			q := randomAngles(random)
			all := arm.Solutions(nil, chain.Jacobian(q[:], columns), q)
			want := model.Manipulability(columns)
			if math.Abs(q.Manipulability()-want) > 1e-9 {
				t.Fatalf("%v at %v: got %v, want %v", arm, q, q.Manipulability(), want)
			}
			if best := MostManipulable(all, q); best.Manipulability() < want+1e-9 && best.squaredDistance(q) > 1e-12 {
				t.Fatalf("%v: chose %v over %v", arm, best, q)
			}
		}
	}
}

func TestOutOfReach(t *testing.T) {
	for _, position := range []spatial.Vec3{{X: 1.2}, {X: d1 + a6}, {Y: math.NaN()}, {Z: math.Inf(1)}, {Z: 1e200}} {
		goal := spatial.Pose{Position: position, Rotation: spatial.NoRotation()}
		if all := Right.Pointing(Right.Solutions(nil, goal, Angles{}), position, goal.Rotation.X, Angles{}); all != nil {
			t.Errorf("%v is reached by %v", position, all)
		}
	}
	// Near enough, but the wrist's axis points at the shoulder.
	if all := Right.Solutions(nil, spatial.Pose2{X: d1 + a6}.At(-0.5), Angles{}); all != nil {
		t.Errorf("got %v", all)
	}
}

func TestSolvingDoesNotAllocate(t *testing.T) {
	goal, room := Left.Chain().Pose([]float64{1, 1, 1, 1, 1, 1}), make([]Angles, 0, 8)
	if allocations := testing.AllocsPerRun(5, func() { MostManipulable(Left.Solutions(room, goal, Angles{}), Angles{}) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
