// Package workspace finds where a chain's tip can reach, and how freely it can move there, by
// Yoshikawa's measure of manipulability. It keeps the joints' limits, and checks no collisions.
//
// The chain's base frame has z up. Where a point can be reached in many postures, the best is sought
// by gradient ascent from several starts, so a value is one that can be had, and nearly always the greatest.
package workspace

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Study is of one chain, with its tip held in one way.
type Study struct {
	Chain *model.Chain
	// Down is the axis of the tip's frame that must point at the floor, such as {X: 1} or {Z: -1}. The
	// tip may turn about it. If it is zero, any rotation will do.
	Down spatial.Vec3
}

// A Posture is joint positions and their manipulability. Q is nil if there is none.
type Posture struct {
	Q              []float64
	Manipulability float64
}

// A search looks for the best postures for the goals of a study.
type search struct {
	chain   *model.Chain
	solver  *ik.Solver
	random  *rand.Rand
	columns []model.Twist
	goal    ik.Goal
	around  spatial.Sphere // holds all that the tip can reach
}

func (s Study) newSearch() (*search, error) {
	if s.Chain == nil || len(s.Chain.Joints) == 0 {
		return nil, errors.New("the study needs a chain with at least one joint")
	}
	x, y, z := spatial.Vec3{X: 1}, spatial.Vec3{Y: 1}, spatial.Vec3{Z: 1}
	goal := ik.Goal{Axis: s.Down, Spin: math.Inf(1)}
	switch up := -(s.Down.X + s.Down.Y + s.Down.Z); s.Down {
	case spatial.Vec3{}:
		goal = ik.Position(spatial.Vec3{})
	case x, x.Scale(-1):
		goal.Pose.Rotation = spatial.Rotation{X: z.Scale(up), Y: x, Z: y.Scale(up)}
	case y, y.Scale(-1):
		goal.Pose.Rotation = spatial.Rotation{X: y.Scale(up), Y: z.Scale(up), Z: x}
	case z, z.Scale(-1):
		goal.Pose.Rotation = spatial.Rotation{X: x, Y: y.Scale(up), Z: z.Scale(up)}
	default:
		return nil, errors.New("the axis that points down must be the tip's x, y or z, or the opposite of one, with length 1")
	}
	search := &search{
		chain: s.Chain, solver: ik.NewSolver(s.Chain), random: rand.New(rand.NewPCG(1, 1)),
		columns: make([]model.Twist, len(s.Chain.Joints)), goal: goal,
	}
	search.findBounds()
	return search, nil
}

// findBounds puts a generous sphere around the tip's positions in random postures.
func (s *search) findBounds() {
	const samples, margin = 3000, 1.2
	points := make([]spatial.Vec3, samples)
	for i := range points {
		points[i] = s.chain.Pose(s.randomPosture()).Position
		s.around.Center = s.around.Center.Add(points[i].Scale(1.0 / samples))
	}
	for _, point := range points {
		s.around.Radius = max(s.around.Radius, margin*point.Distance(s.around.Center))
	}
}

func (s *search) randomPosture() []float64 {
	q := make([]float64, len(s.columns))
	for i := range q {
		lower, upper := s.chain.Joints[i].Range()
		q[i] = lower + s.random.Float64()*(upper-lower)
	}
	return q
}

func (s *search) manipulability(q []float64) float64 {
	s.chain.Jacobian(q, s.columns)
	return model.Manipulability(s.columns)
}

// meet returns a posture for the goal. With no iterations to spare it tries only the way from start.
func (s *search) meet(start []float64, iterations int) Posture {
	s.solver.Iterations, s.solver.Seed = iterations, s.random.Uint64()
	q, err := s.solver.Reach(s.goal, start)
	if err != nil {
		return Posture{}
	}
	return Posture{q, s.manipulability(q)}
}

// climb steps up the gradient of manipulability and back onto the goal, for as long as that gains a
// given share.
func (s *search) climb(p Posture, leastGain float64) Posture {
	const mostSteps, nudge, shortest = 200, 1e-6, 1e-3
	var slope []float64
	for step, length := 0, 0.3; p.Q != nil && step < mostSteps && length > shortest; step++ {
		trial, steepness := slices.Clone(p.Q), 0.0
		for i := len(slope); i < len(trial); i++ {
			trial[i] += nudge
			slope = append(slope, s.manipulability(trial)-p.Manipulability)
			trial[i] = p.Q[i]
		}
		for _, x := range slope {
			steepness = math.Hypot(steepness, x)
		}
		if steepness == 0 {
			break
		}
		for i := range trial {
			trial[i] += length * slope[i] / steepness
		}
		switch next := s.meet(trial, 0); {
		case next.Manipulability > p.Manipulability*(1+leastGain):
			p, slope, length = next, slope[:0], min(1, 1.5*length)
		case next.Manipulability > p.Manipulability*(1-leastGain) && length < 0.1:
			return better(p, next)
		default:
			length /= 3
		}
	}
	return p
}

func better(a, b Posture) Posture {
	if a.Q == nil || b.Manipulability > a.Manipulability {
		return b
	}
	return a
}
