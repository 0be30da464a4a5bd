package plan_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

func benchmarkProblems(t testing.TB) (folder string, problems []suite.Problem) {
	folder = filepath.Dir(filepath.Dir(datasets.Path(t, suite.File)))
	return folder, must(suite.Problems(folder))
}

// make bench-ompl rechecks every path, and here every tenth is.
func TestMotionBenchMaker(t *testing.T) {
	folder, problems := benchmarkProblems(t)
	arm := must(suite.Spherized(folder, "panda"))
	checker := must(arm.Checker())
	planner, length := plan.New(checker), 0.0
	var iterations []int
	for i, p := range problems {
		if err := checker.SetScene(suite.Scene(p.Obstacles)); err != nil {
			t.Fatal(err)
		}
		path, err := planner.Plan(t.Context(), plan.Problem{Start: p.Start, Goals: [][]float64{p.Goal}})
		if !p.Valid {
			if !errors.Is(err, plan.ErrGoal) {
				t.Errorf("%s %d has its goal in collision, and the error is %v", p.Scene, p.Index, err)
			}
			continue
		}
		if err != nil || !slices.Equal(path[0], p.Start) || !slices.Equal(path[len(path)-1], p.Goal) {
			t.Fatalf("%s %d: the path is %v, and the error %v", p.Scene, p.Index, path, err)
		}
		length, iterations = length+path.Length(), append(iterations, planner.Iterations())
		if i%10 == 0 && !testing.Short() {
			if gap := arm.Recheck(path, p.Obstacles, 100); gap < -1e-5 {
				t.Errorf("%s %d: the path has a gap of %v", p.Scene, p.Index, gap)
			}
		}
	}
	slices.Sort(iterations)
	if n := len(iterations); n != 349 || length/349 > 5.3 || iterations[n/2] > 60 {
		t.Errorf("%d are solved, with a mean length of %v and a median of %d iterations", n, length/349, iterations[n/2])
	}
}

// The search was tuned on the Panda, so the UR5 reaches for the same places in the same scenes.
func TestAnotherArmReachesIntoTheSameScenes(t *testing.T) {
	folder, problems := benchmarkProblems(t)
	panda, ur5 := must(suite.Spherized(folder, "panda")), must(suite.Spherized(folder, "ur5"))
	ur5.Chain = must(ur5.Chain.Tree().Model().Chain("base_link", "tool0"))
	checker := must(ur5.Checker())
	// Its SRDF lacks a pair that always overlaps, and which the recheck must pass over too.
	if ignored := checker.Robot().Ignored(); !slices.Equal(ignored, [][2]string{{"wrist_2_link", "fts_robotside"}}) {
		t.Fatalf("these links are not checked: %v", ignored)
	}
	srdf := bytes.Replace(must(os.ReadFile(ur5.SRDFFile)), []byte("</robot>"), []byte(`<disable_collisions link1="wrist_2_link" link2="fts_robotside"/></robot>`), 1)
	ur5.SRDF = must(ur5.Chain.Tree().Model().ParseSRDF("", srdf))
	planner, start, solved := plan.New(checker), []float64{0, -2.2, 1.6, -1, -math.Pi / 2, 0}, 0
	for i := 0; i < len(problems); i += 10 {
		p := problems[i]
		if err := checker.SetScene(suite.Scene(p.Obstacles)); err != nil {
			t.Fatal(err)
		}
		grasp := plan.At(panda.Chain.Pose(p.Goal))
		grasp.Tip.Position = spatial.Vec3{Z: -0.19} // the gripper's length
		grasp.Lower[plan.Yaw], grasp.Upper[plan.Yaw] = -math.Pi, math.Pi
		path, err := planner.Plan(t.Context(), plan.Problem{Start: start, Regions: []plan.Region{grasp}, Iterations: 600})
		if errors.Is(err, plan.ErrStart) || errors.Is(err, plan.ErrGoal) {
			continue
		} else if err != nil {
			t.Errorf("%s %d: %v", p.Scene, p.Index, err)
			continue
		}
		solved++
		if off, gap := grasp.Distance(ur5.Chain.Pose(path[len(path)-1])), ur5.Recheck(path, p.Obstacles, 30); off > 1e-5 || gap < -1e-5 {
			t.Errorf("%s %d: the path ends %v from its goal, and has a gap of %v", p.Scene, p.Index, off, gap)
		}
	}
	if solved < 20 {
		t.Errorf("only %d are solved", solved)
	}
}

func BenchmarkSearch(b *testing.B) {
	folder, problems := benchmarkProblems(b)
	problems = suite.Valid(problems)
	checker := must(must(suite.Spherized(folder, "panda")).Checker())
	planner := plan.New(checker)
	for i := 0; b.Loop(); i++ {
		p := &problems[i%len(problems)]
		if err := checker.SetScene(suite.Scene(p.Obstacles)); err != nil {
			b.Fatal(err)
		}
		must(planner.Search(b.Context(), plan.Problem{Start: p.Start, Goals: [][]float64{p.Goal}, Seed: uint64(i)}))
	}
}
