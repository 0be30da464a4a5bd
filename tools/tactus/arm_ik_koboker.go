package main

import (
	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/model"
)

// kobokerIKSolver solves in closed form. It leaves goals with freedom or weights to the numerical
// solver, and so also the search for the closest posture to a goal that is out of reach.
func kobokerIKSolver(arm koboker.Arm, flags *ikFlags) func(*ikProblem, *answer) error {
	chain, room := arm.Chain(), make([]koboker.Angles, 0, 8)
	numerical := numericalIKSolver(chain, flags)
	return func(p *ikProblem, a *answer) error {
		goal, err := p.pose()
		if err != nil {
			return err
		}
		if p.Quat == nil || p.Tolerance != nil || p.Weights != nil {
			return numerical(p, a)
		}
		near, choose := koboker.Angles{}, koboker.MostManipulable
		if p.Near != nil {
			if err := model.CheckVector("near", p.Near, chain.Joints); err != nil {
				return err
			}
			near, choose = koboker.Angles(p.Near), koboker.Nearest
		}
		var all []koboker.Angles
		var q koboker.Angles
		a.timed(func() {
			if flags.paper {
				all = arm.Pointing(room, goal.Position, goal.Rotation.X, near)
			} else {
				all = arm.Solutions(room, goal, near)
			}
			if len(all) > 0 {
				q = choose(all, near)
			}
		})
		if a.set("all", all); len(all) == 0 {
			return numerical(p, a)
		}
		a.set("q", q)
		a.set("manipulability", q.Manipulability())
		return nil
	}
}
