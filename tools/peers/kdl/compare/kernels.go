package main

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

// A kernel is one computation on both sides. Answer flattens what ours last computed.
type kernel struct {
	peer   func(*model.Chain, [][]float64) (kdl.Result, error)
	input  [][]float64
	ours   func(i int)
	answer func() []float64
}

func compareKernels(out io.Writer, arms []arm) error {
	const problems, rounds, turns = 1000, 30, 3
	fmt.Fprintln(out, "Tactus / KDL\tforward kinematics\tJacobian\tinverse dynamics\tgreatest difference")
	for _, a := range arms {
		chain, err := pathOnly(a.chain)
		if err != nil {
			return err
		}
		fmt.Fprint(out, a.name)
		worst := 0.0
		for _, k := range kernels(chain, problems) {
			r, err := runRace(turns, func() float64 { return kdl.Nanos(rounds, problems, k.ours) },
				func() (kdl.Result, error) { return k.peer(chain, k.input) })
			if err != nil {
				return err
			}
			for i, want := range r.peer.Answers {
				k.ours(i)
				for j, got := range k.answer() {
					worst = max(worst, math.Abs(got-want[j]))
				}
			}
			fmt.Fprint(out, "\t", r)
		}
		if fmt.Fprintf(out, "\t%.0e\n", worst); !(worst < 1e-9) {
			return fmt.Errorf("%s: Tactus and KDL disagree", a.name)
		}
	}
	return nil
}

func kernels(chain *model.Chain, problems int) []kernel {
	q, qd, qdd := kdl.Postures(chain, problems, 1), kdl.Postures(chain, problems, 2), kdl.Postures(chain, problems, 3)
	states := make([][]float64, problems)
	for i := range states {
		states[i] = slices.Concat(q[i], qd[i], qdd[i])
	}
	var pose spatial.Pose
	dynamics, columns, tau := chain.Dynamics(), make([]model.Twist, len(chain.Joints)), make([]float64, len(chain.Joints))
	return []kernel{
		{kdl.Poses, q, func(i int) { pose = chain.Pose(q[i]) }, func() []float64 { return kdl.Flatten(pose) }},
		{kdl.Jacobians, q, func(i int) { chain.Jacobian(q[i], columns) }, func() (values []float64) {
			for _, column := range columns {
				entries := column.Array()
				values = append(values, entries[:]...)
			}
			return values
		}},
		{kdl.Torques, states, func(i int) { dynamics.Torques(q[i], qd[i], qdd[i], tau) }, func() []float64 { return tau }},
	}
}

// pathOnly returns the chain in a model without the links beside it, which KDL's dynamics leave out.
func pathOnly(chain *model.Chain) (*model.Chain, error) {
	all, base := chain.Tree().Model().Links, chain.Tree().Base()
	var links []model.Link
	for i := chain.Tip(); i != base; i = all[i].Parent {
		links = append(links, all[i])
	}
	links = append(links, model.Link{Name: all[base].Name})
	slices.Reverse(links)
	for i := range links {
		links[i].Parent = i - 1
	}
	return (&model.Model{Links: links}).Chain(all[base].Name, all[chain.Tip()].Name)
}
