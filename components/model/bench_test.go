package model

import (
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func BenchmarkPanda(b *testing.B) {
	chain := noError(noError(ReadURDF(datasets.Path(b, "robots/panda/panda.urdf"))).Chain("panda_link0", "panda_hand"))
	values := randomVector(rand.New(rand.NewPCG(1, 1)), 1024+21, 3)
	dynamics, columns, tau, poses := chain.Dynamics(), make([]Twist, 7), make([]float64, 7), chain.Tree().Poses(values, nil)
	run := func(name string, compute func(q []float64)) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				compute(values[i%1024:])
			}
		})
	}
	run("Pose", func(q []float64) { chain.Pose(q) })
	run("Jacobian", func(q []float64) { chain.Jacobian(q, columns) })
	run("Torques", func(q []float64) { dynamics.Torques(q, q[7:], q[14:], tau) })
	run("AllLinks", func(q []float64) { chain.Tree().Poses(q, poses) })
}
