package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/model/fit"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/report/armplot"
)

const mostGuesses, mostGravity = 1000, 1000

type mintimeFlags struct {
	planFlags
	dt      float64
	guesses int
	plot    string
}

func armMintimeCommand() *cobra.Command {
	flags := mintimeFlags{planFlags: planFlags{fit: fit.DefaultTolerance, iterations: 1}}
	cmd := &cobra.Command{
		Use:   "mintime (--robot hera | --urdf FILE [--srdf FILE] --base LINK --tip LINK) [--dt SECONDS]",
		Short: "The fastest motion around obstacles, path and timing together",
		Long: `Reads JSON lines with start, goal, max_speed, max_torque and obstacles. A limit is one number or
one for each joint; without it, the model's is taken. An obstacle is a center and a radius, or a
shape as for tactus arm plan.

A line may also give max_acceleration, max_hand_speed, gravity ([0, 0, -9.81] by default), and
profile: the [x, y] points of a body's outline, from left to right. With --robot hera, body: true
adds the robot's own.

Answers with duration, and samples: the positions at 0, dt, 2 dt and so on. The last is the first
that is not before the end. first_duration and first_micros are those of the first motion found,
which is planned and then timed.`,
		Example: `  echo '{"start": [2.356, 0], "goal": [0.975, -0.5], "obstacles": [{"center": [0, 0.27], "radius": 0.04}]}' |
    tactus arm mintime --robot hera --dt 0.05`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			robot, err := flags.compile(cmd)
			if err != nil {
				return err
			}
			solver := mintime.New(robot)
			return answerLines(cmd, func(line *mintimeProblem, a *answer) error {
				return flags.solve(cmd.Context(), solver, robot.Chain(), line, a)
			})
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&flags.srdf, "srdf", "", "the SRDF file that names the links that may touch")
	cmd.Flags().Float64Var(&flags.margin, "margin", 0, "metres to keep from every obstacle; hera's links have no thickness of their own")
	cmd.Flags().BoolVar(&flags.skipMeshes, "skip-meshes", false, "go on without the meshes that cannot be read; their links can then hit things")
	cmd.Flags().Float64Var(&flags.dt, "dt", 0.001, "the interval of the samples")
	cmd.Flags().IntVar(&flags.guesses, "guesses", mintime.DefaultGuesses, "the most paths that are optimized")
	cmd.Flags().Uint64Var(&flags.seed, "seed", 0, "the planner's seed")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw the last motion in this PNG file")
	return cmd
}

func (f *mintimeFlags) compile(cmd *cobra.Command) (*collision.Robot, error) {
	switch {
	case !(f.dt > 0) || math.IsInf(f.dt, 0):
		return nil, fmt.Errorf("--dt is %v; give a positive number of seconds", f.dt)
	case f.guesses < 1 || f.guesses > mostGuesses:
		return nil, fmt.Errorf("--guesses is %d; give 1 to %d", f.guesses, mostGuesses)
	}
	if err := cmp.Or(userfile.Distinct(f.plot, f.urdf, f.srdf, f.robot), userfile.Writable(f.plot)); err != nil {
		return nil, err
	}
	if f.chainFlags == (chainFlags{robot: hera.Name}) && f.srdf == "" && f.margin >= 0 {
		return hera.Robot(), nil
	}
	s, err := f.solver(cmd)
	if err != nil {
		return nil, err
	}
	return s.checker.Robot(), nil
}

func (f *mintimeFlags) solve(ctx context.Context, solver *mintime.Solver, chain *model.Chain, line *mintimeProblem, a *answer) error {
	problem, err := line.problem(chain.Joints, f.robot == hera.Name)
	if err != nil {
		return err
	}
	problem.Scene.Margin, problem.Guesses, problem.Seed = f.margin, f.guesses, f.seed
	if solver.Dynamics.Gravity = (spatial.Vec3{Z: -9.81}); len(line.Gravity) == 3 && max(slices.Max(line.Gravity), -slices.Min(line.Gravity)) <= mostGravity {
		solver.Dynamics.Gravity = spatial.Vec3{X: line.Gravity[0], Y: line.Gravity[1], Z: line.Gravity[2]}
	} else if line.Gravity != nil {
		return fmt.Errorf("gravity is %v; give x, y and z in m/s², of at most %d", line.Gravity, mostGravity)
	}
	var first, fastest *timing.Trajectory
	a.timed(func() {
		began := time.Now()
		for fastest, err = range solver.Improve(ctx, problem) {
			if first == nil && err == nil {
				first = fastest
				a.set("first_micros", float64(time.Since(began).Nanoseconds())/1e3)
			}
		}
	})
	if err != nil {
		return err
	}
	a.set("duration", fastest.Duration())
	a.set("first_duration", first.Duration())
	samples := [][]float64{problem.Goal}
	if fastest.Duration() > 0 {
		if samples, err = fastest.Sample(f.dt); err != nil {
			return err
		}
	}
	if a.set("samples", samples); f.plot == "" {
		return nil
	}
	image, err := armplot.Figure{Chain: chain, Dynamics: solver.Dynamics, Obstacles: problem.Scene.Obstacles, Fastest: fastest, First: first}.PNG()
	if err != nil {
		return err
	}
	return userfile.Write(f.plot, image)
}
