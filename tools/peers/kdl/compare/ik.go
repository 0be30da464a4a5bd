package main

import (
	"fmt"
	"io"
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

const (
	goalCount = 10_000
	peerGoals = 1000 // the first of them, on which both sides are timed
	ikTurns   = 2
	tolerance = 1e-5
)

func randomGoals(chain *model.Chain) (goals []spatial.Pose) {
	for _, q := range kdl.Postures(chain, goalCount, 7) {
		goals = append(goals, chain.Pose(q))
	}
	return goals
}

// miss is by how much q misses a goal, or +Inf if it passes a limit. With anyTurn an angle may be
// brought within its limits by whole turns, which is generous to a solver that knows none.
func miss(chain *model.Chain, q []float64, goal spatial.Pose, anyTurn bool) float64 {
	if q == nil {
		return math.Inf(1)
	}
	for i, joint := range chain.Joints {
		x := q[i]
		if anyTurn && joint.Type == model.Revolute && !math.IsInf(joint.Lower, 0) {
			x -= 2 * math.Pi * math.Floor((x-joint.Lower)/(2*math.Pi))
		}
		if joint.Limit(x) != x {
			return math.Inf(1)
		}
	}
	tip := chain.Pose(q)
	return max(tip.Position.Distance(goal.Position), tip.Rotation.To(goal.Rotation).Norm())
}

// raceLMA times a solver beside KDL's, and returns the percentage of goals that KDL's has met.
func raceLMA(chain *model.Chain, start []float64, goals []spatial.Pose, ours func(int)) (r race, percent float64, err error) {
	r, err = runRace(ikTurns, func() float64 { return kdl.Nanos(2, peerGoals, ours) },
		func() (kdl.Result, error) { return kdl.LMA(chain, start, goals[:peerGoals]) })
	for i, q := range r.peer.Answers {
		if miss(chain, q, goals[i], true) <= tolerance {
			percent += 100.0 / peerGoals
		}
	}
	return r, percent, err
}

func compareIK(out io.Writer, arms []arm) error {
	fmt.Fprintf(out, "IK, %d poses\tsolved\tby KDL\tmean, Tactus / KDL's LMA\tnearest to a posture\tslowest\tout of reach\n", goalCount)
	for _, a := range arms {
		goals, solver := randomGoals(a.chain), ik.NewSolver(a.chain)
		var middle []float64
		for _, joint := range a.chain.Joints {
			lower, upper := joint.Range()
			middle = append(middle, (lower+upper)/2)
		}
		solved, slowest := goalCount, 0.0
		for _, goal := range goals {
			var free, near []float64
			slowest = max(slowest, kdl.Nanos(2, 1, func(int) { free, _ = solver.Solve(goal, nil) }),
				kdl.Nanos(2, 1, func(int) { near, _ = solver.Solve(goal, middle) }))
			if !(max(miss(a.chain, free, goal, false), miss(a.chain, near, goal, false)) <= tolerance) {
				solved--
			}
		}
		r, percent, err := raceLMA(a.chain, middle, goals, func(i int) { solver.Solve(goals[i], nil) })
		if err != nil {
			return err
		}
		nearest := race{kdl.Nanos(2*ikTurns, peerGoals, func(i int) { solver.Solve(goals[i], middle) }), r.peer}
		far := kdl.Nanos(3, 1, func(int) { solver.Solve(spatial.Pose2{X: 3}.At(0), nil) })
		fmt.Fprintf(out, "%s\t%d\t%.0f%%\t%v\t%v\t%.2f ms\t%.1f ms\n", a.name, solved, percent, r, nearest, slowest/1e6, far/1e6)
		if solved < goalCount*999/1000 {
			return fmt.Errorf("%s: fewer than 99.9%% are solved", a.name)
		}
	}
	return nil
}

func compareFloorArms(out io.Writer) error {
	fmt.Fprintf(out, "Closed form, %d poses\twith all eight\tgreatest miss\tsolved by KDL\tall eight and a choice / KDL's LMA\n", goalCount)
	for _, arm := range []koboker.Arm{koboker.Right, koboker.Left} {
		chain, room := arm.Chain(), make([]koboker.Angles, 0, 8)
		goals, complete, worst := randomGoals(chain), 0, 0.0
		start := arm.Home()
		start[3] = 1 // at home the elbow is straight, which would slow KDL down
		for _, goal := range goals {
			all := arm.Solutions(room, goal, start)
			if len(all) == 8 {
				complete++
			}
			for _, q := range all {
				worst = max(worst, miss(chain, q[:], goal, false))
			}
		}
		if complete < goalCount || !(worst < 1e-9) {
			return fmt.Errorf("%v: %d poses have eight solutions, which miss by up to %g", arm, complete, worst)
		}
		r, percent, err := raceLMA(chain, start[:], goals, func(i int) { koboker.MostManipulable(arm.Solutions(room, goals[i], start), start) })
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%v\t%d\t%.0e\t%.0f%%\t%v\n", arm, complete, worst, percent, r)
	}
	return nil
}
