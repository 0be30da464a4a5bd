package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/model/fit"
	"github.com/tactus-robotics/tactus/components/userfile"
)

type planFlags struct {
	chainFlags
	srdf        string
	lock        map[string]string
	margin, fit float64
	skipMeshes  bool
	seed        uint64
	iterations  int
}

func armPlanCommand() *cobra.Command {
	var flags planFlags
	cmd := &cobra.Command{
		Use:   "plan (--urdf FILE [--srdf FILE] --base LINK --tip LINK | --robot NAME)",
		Short: "A collision-free path from a posture to a posture or a region",
		Long: `Reads JSON lines with start, goal and obstacles. Answers with path (waypoints joined by straight
lines, each proved clear), length, iterations, plan_micros and simplify_micros.

An obstacle has a type, a position, and optionally quat_xyzw, name and allowed (links that may
touch it). A box has size, a cylinder radius and length, and a sphere radius. The type points has
points and radius.

A line may also give regions (poses for the tip, instead of a goal), within (a region that the tip
keeps to), weights, held (shapes in the tip's frame) and seed. A region is a position and quat_xyzw,
with bounds on x, y, z, roll, pitch or yaw in that frame, and optionally the tip's pose in it.`,
		Example: `  echo '{"start": [0, 0, 0, 0.3, 0, 0, 0], "goal": [1.4, 0, 0, 0.3, 0, 0, 0],
    "obstacles": [{"type": "box", "position": [0.5, -0.13, 0.7], "size": [0.4, 0.6, 0.04]}]}' |
    tr -d '\n' | tactus arm plan --robot rockin`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			solver, err := flags.solver(cmd)
			if err != nil {
				return err
			}
			return answerLines(cmd, func(p *planProblem, a *answer) error { return solver.solve(cmd.Context(), p, a) })
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&flags.srdf, "srdf", "", "the SRDF file that names the links that may touch (default: those on either side of a joint)")
	cmd.Flags().StringToStringVar(&flags.lock, "lock", nil, "hold joints still, as JOINT=POSITION,... (those outside the chain are otherwise at 0)")
	cmd.Flags().Float64Var(&flags.margin, "margin", 0, "metres to keep from every obstacle")
	cmd.Flags().Float64Var(&flags.fit, "fit", fit.DefaultTolerance, "metres by which a fitted sphere may stand out from its link")
	cmd.Flags().BoolVar(&flags.skipMeshes, "skip-meshes", false, "go on without the meshes that cannot be read; their links can then hit things")
	cmd.Flags().Uint64Var(&flags.seed, "seed", 0, "the seed of each line that gives none")
	cmd.Flags().IntVar(&flags.iterations, "iterations", plan.DefaultIterations, "the most steps of a search")
	return cmd
}

// A planSolver keeps the robot compiled for as long as what it holds stays the same.
type planSolver struct {
	*planFlags
	chain   *model.Chain
	options collision.Options
	held    []shapeJSON
	checker *collision.Checker
	planner *plan.Planner
}

func (f *planFlags) solver(cmd *cobra.Command) (s *planSolver, err error) {
	switch {
	case !(f.margin >= 0 && f.margin <= 10):
		return nil, fmt.Errorf("--margin is %v; give 0 to 10 metres", f.margin)
	case !(f.fit >= 0.001 && f.fit <= 1):
		return nil, fmt.Errorf("--fit is %v; give 0.001 to 1 metres", f.fit)
	case f.iterations < 1:
		return nil, fmt.Errorf("--iterations is %d; give at least 1", f.iterations)
	}
	s = &planSolver{planFlags: f}
	if s.chain, err = f.lockedChain(); err != nil {
		return nil, err
	}
	m := s.chain.Tree().Model()
	if f.srdf != "" {
		if s.options.SRDF, err = m.ReadSRDF(f.srdf); err != nil {
			return nil, err
		}
		warn(cmd, s.options.SRDF.Warnings)
	}
	s.options.Spheres, err = fit.Links(m, f.fit)
	if problems, ok := errors.AsType[userfile.Problems](err); ok && f.skipMeshes {
		for i := range problems {
			problems[i].Severity = userfile.Warning
		}
		warn(cmd, problems)
	} else if err != nil {
		return nil, fmt.Errorf("%w\n--skip-meshes plans without these shapes", err)
	}
	if err := s.hold(nil); err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(m.File, m.Name), err)
	}
	for _, links := range s.checker.Robot().Ignored() {
		if f.srdf != "" {
			message := fmt.Sprintf("%s and %s overlap in nearly every posture, so they are not checked against each other", links[0], links[1])
			warn(cmd, userfile.Problems{{File: f.srdf, Severity: userfile.Warning, Message: message}})
		}
	}
	return s, nil
}

func (f *planFlags) lockedChain() (*model.Chain, error) {
	chain, err := f.load()
	if err != nil || len(f.lock) == 0 {
		return chain, err
	}
	positions := map[string]float64{}
	for joint, text := range f.lock {
		if positions[joint], err = strconv.ParseFloat(text, 64); err != nil {
			return nil, fmt.Errorf("--lock gives joint %s the position %q; give a number", joint, text)
		}
	}
	m, err := chain.Tree().Model().Lock(positions)
	if err != nil {
		return nil, fmt.Errorf("--lock: %w", err)
	}
	return m.Chain(m.Links[chain.Tree().Base()].Name, m.Links[chain.Tip()].Name)
}

// hold compiles the robot with an object in its hand.
func (s *planSolver) hold(held []shapeJSON) error {
	options := s.options
	for i := range held {
		shape, err := held[i].shape()
		if err != nil {
			return fmt.Errorf("held shape %d: %w", i, err)
		}
		spheres, err := fit.Shape(nil, shape, s.fit)
		if err != nil {
			return fmt.Errorf("held shape %d: %w", i, err)
		}
		options.Holding = append(options.Holding, spheres...)
	}
	robot, err := collision.NewRobot(s.chain, options)
	if err == nil {
		s.held, s.checker = held, collision.NewChecker(robot)
		s.planner = plan.New(s.checker)
	}
	return err
}

func (s *planSolver) solve(ctx context.Context, p *planProblem, a *answer) error {
	problem, err := p.problem(s.seed, s.iterations)
	if err != nil {
		return err
	}
	scene, err := p.scene(s.margin)
	if err == nil && !reflect.DeepEqual(p.Held, s.held) {
		err = s.hold(p.Held)
	}
	if err != nil {
		return err
	}
	var path plan.Path
	a.set("plan_micros", a.timed(func() {
		if err = s.checker.SetScene(scene); err == nil {
			path, err = s.planner.Search(ctx, problem)
		}
	}))
	if err != nil {
		return err
	}
	a.set("iterations", s.planner.Iterations())
	a.set("simplify_micros", a.timed(func() { path, err = s.planner.Shorten(ctx, problem, path) }))
	if err == nil {
		a.set("path", path)
		a.set("length", path.Length())
	}
	return err
}
