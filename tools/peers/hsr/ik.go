package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/hybrid"
	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

const (
	timedPoses = 1000
	turns      = 3
	// sameCost is the difference that the solvers' own tolerances can make.
	sameCost = 1e-6
)

// compareIK solves poses of the palm from random postures, with the base within a metre, each for the
// posture nearest to the middle of the joints' ranges. All solvers start from there.
func compareIK(robot *robotfile.Robot, count int) error {
	arm, armErr := robot.Model.Chain("base", "palm")
	whole, wholeErr := robot.Model.Mount("floor", model.Planar("base")).Chain("floor", "palm")
	if err := errors.Join(armErr, wholeErr); err != nil {
		return err
	}
	solver, err := hybrid.New(arm)
	if err != nil {
		return err
	}
	var near hybrid.Posture
	for i, joint := range arm.Joints {
		near[hybrid.Lift+i] = (joint.Lower + joint.Upper) / 2
	}
	var goals []spatial.Pose
	for _, q := range kdl.Postures(whole, count, 7) {
		goals = append(goals, whole.Pose(q))
	}

	numerical := ik.NewSolver(whole)
	var solved, solvedNumerically, noWorse int
	var cost, numericalCost float64
	for _, goal := range goals {
		q, err := solver.Solve(goal, near)
		if err != nil || !meets(whole, q[:], goal, 1e-6) {
			continue
		}
		solved++
		if other, ok := numerical.Solve(goal, near[:]); ok && meets(whole, other, goal, 1e-5) {
			ours, theirs := solver.Cost(q, near), solver.Cost(hybrid.Posture(other), near)
			solvedNumerically, cost, numericalCost = solvedNumerically+1, cost+ours, numericalCost+theirs
			if ours <= theirs+sameCost {
				noWorse++
			}
		}
	}

	timed := goals[:min(count, timedPoses)]
	ours, nearest, first, theirs := math.Inf(1), math.Inf(1), math.Inf(1), kdl.Result{Nanos: math.Inf(1)}
	for range turns {
		ours = min(ours, kdl.Nanos(5, len(timed), func(i int) { _, _ = solver.Solve(timed[i], near) }))
		nearest = min(nearest, kdl.Nanos(3, len(timed), func(i int) { numerical.Solve(timed[i], near[:]) }))
		first = min(first, kdl.Nanos(3, len(timed), func(i int) { numerical.Solve(timed[i], nil) }))
		result, err := kdl.LMA(whole, near[:], timed)
		if err != nil {
			return err
		} else if result.Nanos < theirs.Nanos {
			theirs = result
		}
	}
	solvedByKDL, costByKDL, costOfThose := 0, 0.0, 0.0
	for i, q := range theirs.Answers {
		if q = withinTurn(whole, q); meets(whole, q, timed[i], 1e-5) {
			best, _ := solver.Solve(timed[i], near)
			solvedByKDL, costByKDL, costOfThose = solvedByKDL+1, costByKDL+solver.Cost(hybrid.Posture(q), near), costOfThose+solver.Cost(best, near)
		}
	}

	percent := func(part, of int) float64 { return 100 * float64(part) / float64(of) }
	fmt.Printf("Hybrid IK: %d of %d poses to 1e-6, in %.2f µs\n", solved, count, ours/1e3)
	fmt.Printf("  our numerical solver, nearest posture: %.2f%% solved, %.1f times the time, %.3f times the cost; hybrid's is no worse on %.2f%%\n",
		percent(solvedNumerically, solved), nearest/ours, numericalCost/cost, percent(noWorse, solvedNumerically))
	fmt.Printf("  our numerical solver, any posture: %.2f times the time\n", first/ours)
	fmt.Printf("  KDL's LMA: %.1f%% solved within the limits, %.1f times the time, %.3f times the cost\n",
		percent(solvedByKDL, len(timed)), theirs.Nanos/ours, costByKDL/costOfThose)
	if solved < count || percent(noWorse, solvedNumerically) < 95 {
		return errors.New("the hybrid solver should solve every pose, and be no worse on 95%")
	}
	return nil
}

// withinTurn brings angles within their limits by whole turns, for a solver that knows none.
func withinTurn(chain *model.Chain, q []float64) []float64 {
	q = slices.Clone(q)
	for i, joint := range chain.Joints {
		if joint.Type == model.Revolute && !math.IsInf(joint.Lower, 0) {
			q[i] -= 2 * math.Pi * math.Floor((q[i]-joint.Lower)/(2*math.Pi))
		}
	}
	return q
}

func meets(chain *model.Chain, q []float64, goal spatial.Pose, tolerance float64) bool {
	for i, joint := range chain.Joints {
		if joint.Limit(q[i]) != q[i] {
			return false
		}
	}
	tip := chain.Pose(q)
	return tip.Position.Distance(goal.Position) <= tolerance && tip.Rotation.To(goal.Rotation).Norm() <= tolerance
}
