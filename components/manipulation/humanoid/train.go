package humanoid

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/svr"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// The defaults of Training: so few samples as to take a fraction of a second, and the paper's Table 1.
const (
	DefaultSamples = 1000
	DefaultGamma   = 0.1
	DefaultC       = 1.0
	DefaultEpsilon = 1e-4
)

const (
	leastSamples   = 10
	mostSamples    = 50_000
	drawsPerSample = 10 // after which the workspace counts as out of reach
	trainingSteps  = 60
	chestMobility  = 0.3
)

// spareBends are the radians by which a sample's elbows stay bent, if they can. What they could
// still stretch makes up for the regression's error.
var spareBends = [...]float64{0.9, 0.3}

// dampings are the values of ω with which Algorithm 1 tries a sample again.
var dampings = [...]float64{0, 1e-4, 1e-2}

// Training sets how a regression is trained. Zero values stand for the defaults.
type Training struct {
	Samples           int
	Seed              uint64
	Gamma, C, Epsilon float64
	// Progress, if set, is told the share done, from 0 to 1.
	Progress func(share float64)
}

// A Dataset pairs the hands' positions with the chest's angles that reach them.
type Dataset struct {
	// Inputs are x, y and z of the left hand and then the right, scaled so that the workspace runs
	// from -1 to 1.
	Inputs     [][]float64
	Pitch, Yaw []float64
	Unsolved   int // pairs of positions that were drawn, and left out
}

// Train samples the workspace and fits the regression.
func (b *Body) Train(ctx context.Context, t Training) (*Regression, error) {
	const stages = 3
	stage := func(number float64) func(float64) {
		return func(share float64) {
			if t.Progress != nil {
				t.Progress((number + share) / stages)
			}
		}
	}
	sampling := t
	sampling.Progress = stage(0)
	data, err := b.Sample(ctx, sampling)
	if err != nil {
		return nil, err
	}
	r := &Regression{body: b}
	options := svr.Options{Gamma: cmp.Or(t.Gamma, DefaultGamma), C: cmp.Or(t.C, DefaultC), Epsilon: cmp.Or(t.Epsilon, DefaultEpsilon), Progress: stage(1)}
	if r.pitch, err = svr.Train(ctx, data.Inputs, data.Pitch, options); err != nil {
		return nil, err
	}
	options.Progress = stage(2)
	if r.yaw, err = svr.Train(ctx, data.Inputs, data.Yaw, options); err != nil {
		return nil, err
	}
	return r, nil
}

// Sample draws positions for both hands evenly from the workspace, and solves the chest and the
// arms for them from rest, with the centre of mass at its middle height (the paper's Algorithm 1).
func (b *Body) Sample(ctx context.Context, t Training) (Dataset, error) {
	count := cmp.Or(t.Samples, DefaultSamples)
	if count < leastSamples || count > mostSamples {
		return Dataset{}, fmt.Errorf("cannot train on %d samples; ask for %d to %d", count, leastSamples, mostSamples)
	}
	var data Dataset
	random, upperBody := rand.New(rand.NewPCG(t.Seed, 0)), b.upperBodySolver()
	for len(data.Inputs) < count {
		if err := ctx.Err(); err != nil {
			return Dataset{}, err
		}
		if data.Unsolved > drawsPerSample*(len(data.Inputs)+leastSamples) {
			return Dataset{}, fmt.Errorf("the hands reach only %d of %d pairs of places in the workspace; "+
				"correct workspace in the configuration, in metres from the floor between the ankles", len(data.Inputs), len(data.Inputs)+data.Unsolved)
		}
		left, right := b.drawPosition(random), mirrored(b.drawPosition(random))
		q, solved := upperBody(left, right)
		if !solved {
			data.Unsolved++
			continue
		}
		input := b.features(left, right)
		data.Inputs, data.Pitch, data.Yaw = append(data.Inputs, input[:]), append(data.Pitch, q[b.pitch]), append(data.Yaw, q[b.yaw])
		if t.Progress != nil {
			t.Progress(float64(len(data.Inputs)) / float64(count))
		}
	}
	return data, nil
}

func (b *Body) drawPosition(random *rand.Rand) spatial.Vec3 {
	shares := spatial.Vec3{X: random.Float64(), Y: random.Float64(), Z: random.Float64()}
	return b.Workspace[0].Add(masked(b.Workspace[1].Sub(b.Workspace[0]), shares))
}

func mirrored(v spatial.Vec3) spatial.Vec3 { return spatial.Vec3{X: v.X, Y: -v.Y, Z: v.Z} }

// upperBodySolver returns the paper's BothArmsIK. It solves twice, because the hips move back to
// balance what the first solution reaches out.
func (b *Body) upperBodySolver() func(left, right spatial.Vec3) ([]float64, bool) {
	p, q := b.newPlanner(), slices.Clone(b.rest)
	t := task{blocks: handPositions, mobility: p.armsOnly, iterations: trainingSteps}
	t.mobility[b.pitch], t.mobility[b.yaw] = chestMobility, chestMobility
	var spared [len(spareBends)]limits
	for i, bend := range spareBends {
		spared[i] = b.soft.clone()
		for _, a := range b.arms {
			if a.closed {
				spared[i].keepBent(a.first+elbow, a.straight, a.sense*min(bend, math.Abs(b.rest[a.first+elbow]-a.straight)))
			}
		}
	}
	return func(left, right spatial.Vec3) ([]float64, bool) {
		t.hands[0].Position, t.hands[1].Position = left, right
		for _, t.limits = range spared {
			for _, t.damping = range dampings {
				if copy(q, b.rest); p.solver.solve(q, &t) && p.solver.solveLegs(q, b.upright(0)) && p.solver.solve(q, &t) {
					return q, true
				}
			}
		}
		return nil, false
	}
}
