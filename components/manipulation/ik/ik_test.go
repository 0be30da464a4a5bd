package ik

import (
	"math"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func TestReachablePosesOfRealArms(t *testing.T) {
	for _, arm := range []string{"panda", "ur5"} {
		var reference struct{ URDF, Base, Tip string }
		var targets struct {
			Start []float64
			Q     [][]float64
		}
		datasets.JSON(t, "robots/"+arm+"/reference.json", &reference)
		datasets.JSON(t, "robots/"+arm+"/ik_targets.json", &targets)
		m, err := model.ReadURDF(datasets.Path(t, "robots/"+arm+"/"+reference.URDF))
		if err != nil {
			t.Fatal(err)
		}
		chain, _ := m.Chain(reference.Base, reference.Tip)
		solver, solved := NewSolver(chain), 0
		for _, target := range targets.Q[:300] {
			goal := chain.Pose(target)
			q, ok := solver.Solve(goal, targets.Start)
			if !ok {
				continue
			}
			solved++
			if got := chain.Pose(q); got.Position.Distance(goal.Position) > Tolerance || got.Rotation.To(goal.Rotation).Norm() > Tolerance {
				t.Fatalf("%s: %v misses its goal", arm, q)
			}
			for i, joint := range chain.Joints {
				if q[i] != joint.Limit(q[i]) {
					t.Fatalf("%s: %v is outside the limits", arm, q)
				}
			}
		}
		if solved < 299 {
			t.Errorf("%s: solved %d of 300", arm, solved)
		}
		for _, x := range []float64{5, math.NaN()} {
			if _, ok := solver.Solve(spatial.Pose2{X: x}.At(0), targets.Start); ok {
				t.Errorf("%s reaches x = %v", arm, x)
			}
		}
	}
}
