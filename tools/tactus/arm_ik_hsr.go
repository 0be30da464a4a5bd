package main

import (
	"errors"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/hybrid"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/robotfile"
)

// A wholeBody is a robot that is built like the HSR, from the floor to its palm.
type wholeBody struct {
	chain  *model.Chain
	arm    *model.Chain // from the base
	solver hybrid.Solver
	stowed []float64
}

// wholeBody returns nil unless the flags name such a robot, and no links of it.
func (f *chainFlags) wholeBody() *wholeBody {
	if f.robot == "" || *f != (chainFlags{robot: f.robot}) {
		return nil
	}
	robot, err := robotfile.Load(f.robot)
	if err != nil || !robot.Base.Omnidirectional() {
		return nil
	}
	const floor = "the floor"
	for _, tip := range []string{"palm", robot.Arm.Tool} {
		arm, noArm := robot.Model.Chain(robot.Model.Links[0].Name, tip)
		whole, noWhole := robot.Model.Mount(floor, model.Planar("base")).Chain(floor, tip)
		if noArm != nil || noWhole != nil {
			continue
		}
		if solver, err := hybrid.New(arm); err == nil {
			return &wholeBody{whole, arm, *solver, slices.Concat(make([]float64, hybrid.Lift), robot.Arm.Stow)}
		}
	}
	return nil
}

// ikSolver leaves tolerances, and the closest posture to what is out of reach, to the numerical solver.
func (b *wholeBody) ikSolver(flags *ikFlags) func(*ikProblem, *answer) error {
	numerical := numericalIKSolver(b.chain, flags)
	return func(p *ikProblem, a *answer) error {
		solver := b.solver
		if p.Near == nil {
			p.Near = b.stowed
		}
		goal, err := p.pose()
		if err == nil {
			err = model.CheckVector("near", p.Near, b.chain.Joints)
		}
		if err == nil && p.Weights != nil {
			if err = model.CheckVector("weights", p.Weights, b.chain.Joints); err == nil && slices.Min(p.Weights) <= 0 {
				err = errors.New("the weights must be positive")
			}
			copy(solver.Weights[:], p.Weights)
		}
		if err != nil {
			return err
		}
		near, exact := hybrid.Posture(p.Near), p.Quat != nil && p.Tolerance == nil
		var q hybrid.Posture
		if exact {
			a.timed(func() { q, err = solver.Solve(goal, near) })
		}
		if !exact || errors.Is(err, hybrid.ErrUnreachable) {
			if err = numerical(p, a); err == nil {
				found, _ := a.keys["q"].([]float64)
				copy(q[:], found)
			}
		}
		if err == nil {
			a.set("q", q)
			a.set("cost", solver.Cost(q, near))
		}
		return err
	}
}

// fkSolver takes the eight values that ikSolver gives, or the arm's five alone.
func (b *wholeBody) fkSolver() func(*fkProblem, *answer) error {
	whole, arm := fkSolver(b.chain), fkSolver(b.arm)
	return func(p *fkProblem, a *answer) error {
		if len(p.Q) == len(b.chain.Joints) {
			return whole(p, a)
		}
		return arm(p, a)
	}
}
