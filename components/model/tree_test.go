package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

func noError[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomVector(random *rand.Rand, n int, size float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = size * (2*random.Float64() - 1)
	}
	return v
}

// randomModel returns a tree with all kinds of joint, and axes that are parallel, nearly so, or anyhow.
func randomModel(random *rand.Rand) *Model {
	vector := func() spatial.Vec3 {
		v := randomVector(random, 3, 0.5)
		return spatial.Vec3{X: v[0], Y: v[1], Z: v[2]}
	}
	m := &Model{Links: []Link{{Name: "l0", Parent: -1}}}
	var leaders []string
	for i, count := 1, 2+random.IntN(40); i < count; i++ {
		joint := Joint{
			Name: fmt.Sprint("j", i), Type: []JointType{Fixed, Revolute, Revolute, Prismatic}[random.IntN(4)], Axis: vector().Unit(),
			Origin: spatial.Pose{Position: vector(), Rotation: spatial.AxisAngle(vector().Unit(), []float64{0, 1e-9, 1e-17, 2, math.Pi}[random.IntN(5)])},
		}
		if random.IntN(2) == 0 {
			joint.Axis = spatial.Vec3{Z: float64(2*random.IntN(2) - 1)}
		}
		if joint.Type != Fixed && len(leaders) > 0 && random.IntN(8) == 0 {
			joint.Mimic = &Mimic{leaders[random.IntN(len(leaders))], random.NormFloat64(), random.NormFloat64()}
		} else if joint.Type != Fixed {
			leaders = append(leaders, joint.Name)
		}
		inertia := Inertia{Mass: random.Float64(), Tensor: Tensor{XX: 0.02, YY: 0.03, ZZ: 0.04}}
		m.Links = append(m.Links, Link{
			Name: fmt.Sprint("l", i), Parent: max(0, i-1-random.IntN(8)/7*random.IntN(6)), Joint: joint,
			Inertia: inertia.in(spatial.Pose{Position: vector(), Rotation: spatial.AxisAngle(vector().Unit(), 1)}),
		})
	}
	return m
}

func randomChain(random *rand.Rand, m *Model) *Chain {
	return noError(m.Chain(m.Links[random.IntN(len(m.Links))].Name, m.Links[random.IntN(len(m.Links))].Name))
}

func apart(a, b spatial.Pose) float64 {
	return a.Position.Distance(b.Position) + a.Rotation.To(b.Rotation).Norm()
}

func nudged(q []float64, i int, by float64) []float64 {
	q = slices.Clone(q)
	q[i] += by
	return q
}

// Chains between any two links are checked against plain products of poses, and their Jacobians
// against differences.
func TestRandomChains(t *testing.T) {
	const h = 1e-6
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 200 {
		m := randomModel(random)
		chain := randomChain(random, m)
		tree, q := chain.Tree(), randomVector(random, len(chain.Joints), 4)
		inRoot, inBase := m.Poses(chain, q, nil), tree.Poses(q, nil)
		want := inRoot[tree.Base()].Inverse().Mul(inRoot[chain.Tip()])
		columns, ofTree, ofCenter := make([]Twist, len(q)), make([]Twist, len(q)), make([]spatial.Vec3, len(q))
		if off := apart(chain.Pose(q), want) + apart(chain.Jacobian(q, columns), want) + apart(inBase[chain.Tip()], want); !(off < 1e-12) {
			t.Fatalf("model %d: the tip is off by %g", n, off)
		}
		tree.Jacobian(inBase, chain.Tip(), ofTree)
		tree.CenterOfMassJacobian(inBase, ofCenter)
		for i := range q {
			from, to := tree.Poses(nudged(q, i, -h/2), nil), tree.Poses(nudged(q, i, h/2), nil)
			a, b := from[chain.Tip()], to[chain.Tip()]
			centerA, _ := tree.CenterOfMass(from)
			centerB, _ := tree.CenterOfMass(to)
			off := centerB.Sub(centerA).Scale(1 / h).Distance(ofCenter[i])
			for _, got := range []Twist{columns[i], ofTree[i]} {
				off += b.Position.Sub(a.Position).Scale(1/h).Distance(got.Linear) + a.Rotation.To(b.Rotation).Scale(1/h).Distance(got.Angular)
			}
			if !(off < 1e-6) {
				t.Fatalf("model %d: column %d is off by %g", n, i, off)
			}
		}
	}
}

// lagrangian is the kinetic less the potential energy, from poses and Jacobians alone.
func lagrangian(tree *Tree, q, qd []float64) (energy float64) {
	poses, columns := tree.Poses(q, nil), make([]Twist, len(q))
	for i, link := range tree.Model().Links {
		var twist Twist
		tree.Jacobian(poses, i, columns)
		for j := range columns {
			twist = twist.plus(columns[j], qd[j])
		}
		inertia := link.Inertia.in(poses[i])
		v := twist.Linear.Add(twist.Angular.Cross(inertia.Center.Sub(poses[i].Position)))
		energy += inertia.Mass*(v.Dot(v)/2-9.81*inertia.Center.Z) + twist.Angular.Dot(inertia.Tensor.apply(twist.Angular))/2
	}
	return energy
}

func TestTorquesObeyLagrange(t *testing.T) {
	const h = 1e-5
	random := rand.New(rand.NewPCG(3, 3))
	for n := range 15 {
		m := randomModel(random)
		if n%3 == 0 {
			m = m.Mount("world", Floating("base"))
		}
		tree := noError(m.Tree(m.Links[n%2*random.IntN(len(m.Links))].Name))
		count := len(tree.Joints)
		q, qd, qdd, tau := randomVector(random, count, 1), randomVector(random, count, 1), randomVector(random, count, 1), make([]float64, count)
		tree.Dynamics().Torques(q, qd, qdd, tau)
		for i := range q {
			momentum := func(time float64) float64 {
				at, speed := slices.Clone(q), slices.Clone(qd)
				for j := range at {
					at[j], speed[j] = at[j]+time*qd[j], speed[j]+time*qdd[j]
				}
				return (lagrangian(tree, at, nudged(speed, i, 1)) - lagrangian(tree, at, nudged(speed, i, -1))) / 2
			}
			want := (momentum(h) - momentum(-h) - lagrangian(tree, nudged(q, i, h), qd) + lagrangian(tree, nudged(q, i, -h), qd)) / (2 * h)
			if !(math.Abs(tau[i]-want) < 1e-5*(1+math.Abs(want))) {
				t.Fatalf("model %d: joint %d takes %v, want %v", n, i, tau[i], want)
			}
		}
	}
}

func TestNothingAllocates(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 20 {
		m := randomModel(random)
		chain := randomChain(random, m)
		n, tree, dynamics := len(chain.Joints), chain.Tree(), chain.Dynamics()
		q, tau, columns, velocities := make([]float64, n), make([]float64, n), make([]Twist, n), make([]spatial.Vec3, n)
		poses := tree.Poses(q, nil)
		if allocations := testing.AllocsPerRun(3, func() {
			chain.Pose(q)
			chain.Jacobian(q, columns)
			Manipulability(columns)
			poses = tree.Poses(q, m.Poses(chain, q, poses))
			tree.Jacobian(poses, chain.Tip(), columns)
			tree.CenterOfMass(poses)
			tree.CenterOfMassJacobian(poses, velocities)
			dynamics.Torques(q, q, q, tau)
		}); allocations > 0 {
			t.Errorf("%v allocations with %d joints", allocations, n)
		}
	}
}

func TestSincos(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, angle := range slices.Concat(randomVector(random, 20000, 7), randomVector(random, 2000, 1e6), []float64{0, math.Pi / 2, -math.Pi}) {
		if sin, cos := sincos(angle); !(max(math.Abs(sin-math.Sin(angle)), math.Abs(cos-math.Cos(angle))) < 1e-15) {
			t.Fatalf("sincos(%v) = %v, %v", angle, sin, cos)
		}
	}
}
