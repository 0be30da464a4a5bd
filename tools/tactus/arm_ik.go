package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

type ikProblem struct {
	poseJSON
	Near      []float64 `json:"near"`
	Weights   []float64 `json:"weights"`
	Tolerance *struct {
		Box  []float64 `json:"box"`
		Tilt float64   `json:"tilt"`
		Spin float64   `json:"spin"`
	} `json:"tolerance"`
}

// ikFlags are those of arm ik.
type ikFlags struct {
	chainFlags
	seed       uint64
	candidates int
	paper      bool
}

func armIKCommand() *cobra.Command {
	var flags ikFlags
	cmd := &cobra.Command{
		Use:   "ik (--urdf FILE --base LINK --tip LINK | --robot NAME)",
		Short: "Joint positions that put the tip at a pose",
		Long: `Reads JSON lines with position and quat_xyzw, and answers with q, within the joints' limits.
Without quat_xyzw any rotation will do. Optional keys:

  near       a posture; the answer is as near to it as the solver can find
  weights    how much each joint's difference from near counts
  tolerance  {"box": [x, y, z], "tilt": ANGLE, "spin": ANGLE}: how far the tip may lie from the
             position along the goal's axes, how far its z axis may lean, and turn about itself

A goal out of reach is not ok, and its answer has closest, the posture that misses it least,
with position_error and rotation_error.

The robot hsr is solved with its base, by the hybrid method. The pose is the palm's in the floor's
frame. q and near are the base's x, y and yaw and then the arm's five joints, and cost is their
weighted distance. Without near it is from the stowed robot at the origin.

The arms koboker-right and koboker-left are solved in closed form. The answer then also has all,
every solution, and q is the nearest of them to near, or without it the most manipulable.`,
		Example: `  echo '{"position": [0.6, 0.1, 0.8]}' | tactus arm ik --robot rockin`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			solve, err := ikSolverFor(&flags)
			if err != nil {
				return err
			}
			return answerLines(cmd, solve)
		},
	}
	flags.add(cmd)
	cmd.Flags().Uint64Var(&flags.seed, "seed", 0, "chooses the random restarts")
	cmd.Flags().IntVar(&flags.candidates, "candidates", 1, "how many solutions to compare for nearness to near")
	cmd.Flags().BoolVar(&flags.paper, "paper", false, "for koboker-right and koboker-left: the paper's method, which leaves the hand's roll to chance")
	return cmd
}

// ikSolverFor returns the solver that is made for the robot, or else the numerical one.
func ikSolverFor(flags *ikFlags) (func(*ikProblem, *answer) error, error) {
	if flags.candidates < 1 {
		return nil, fmt.Errorf("--candidates is %d; give 1 or more", flags.candidates)
	}
	if arm, ok := koboker.Named(flags.robot); ok && flags.chainFlags == (chainFlags{robot: flags.robot}) {
		return kobokerIKSolver(arm, flags), nil
	}
	if flags.paper {
		return nil, errors.New("--paper is for --robot koboker-right or koboker-left, without --base and --tip")
	}
	if body := flags.wholeBody(); body != nil {
		return body.ikSolver(flags), nil
	}
	chain, err := flags.load()
	if err != nil {
		return nil, err
	}
	return numericalIKSolver(chain, flags), nil
}

func numericalIKSolver(chain *model.Chain, flags *ikFlags) func(*ikProblem, *answer) error {
	solver := ik.NewSolver(chain)
	solver.Seed, solver.Candidates = flags.seed, flags.candidates
	return func(p *ikProblem, a *answer) error {
		goal, err := p.goal()
		if err != nil {
			return err
		}
		var q []float64
		solver.Weights = p.Weights
		a.timed(func() { q, err = solver.Reach(goal, p.Near) })
		if miss, ok := errors.AsType[*ik.UnreachableError](err); ok {
			a.set("closest", q)
			a.set("position_error", miss.Distance)
			a.set("rotation_error", miss.Angle)
		} else if err == nil {
			a.set("q", q)
		}
		return err
	}
}

func (p *ikProblem) goal() (goal ik.Goal, err error) {
	if goal.Pose, err = p.pose(); err != nil {
		return goal, err
	}
	if t := p.Tolerance; t != nil {
		goal.Tilt, goal.Spin = t.Tilt, t.Spin
		if len(t.Box) == 3 {
			goal.Box = spatial.Vec3{X: t.Box[0], Y: t.Box[1], Z: t.Box[2]}
		} else if t.Box != nil {
			return goal, fmt.Errorf("the tolerance's box has %d values; give x, y and z", len(t.Box))
		}
	}
	if p.Quat == nil {
		goal.Tilt, goal.Spin = math.Inf(1), math.Inf(1)
	}
	return goal, nil
}
