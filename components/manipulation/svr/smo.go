package svr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	defaultTolerance = 1e-3
	cacheEntries     = 32 << 20 // kernel values kept: 128 MB
	leastCurvature   = 1e-12    // for two samples at one place
	reportEvery      = 256      // iterations
	maxIterations    = 10_000_000
)

// Options are the parameters of a fit.
type Options struct {
	Gamma   float64 // of the kernel
	C       float64 // the cost of an error beyond Epsilon, and the bound of each weight
	Epsilon float64 // errors up to this cost nothing
	// Tolerance is how far from optimal the fit may stop, in the outputs' unit; 0 means 0.001.
	Tolerance float64
	// Progress, if set, is told now and then the share done, which never falls and ends at 1.
	Progress func(share float64)
}

// Train fits outputs y to samples x by sequential minimal optimization, with the second-order
// choice of pairs of Fan, Chen and Lin. The same input gives the same model.
func Train(ctx context.Context, x [][]float64, y []float64, o Options) (*Model, error) {
	o.Tolerance = cmp.Or(o.Tolerance, defaultTolerance)
	switch {
	case len(x) == 0 || len(x) != len(y):
		return nil, fmt.Errorf("there are %d samples and %d outputs; give one output for each of at least one sample", len(x), len(y))
	case !positive(o.Gamma) || !positive(o.C) || !positive(o.Tolerance) || o.Epsilon != 0 && !positive(o.Epsilon):
		return nil, errors.New("gamma, C and the tolerance must be positive, and epsilon must not be negative")
	case !finite(y...):
		return nil, errors.New("an output is not finite")
	}
	if err := checkVectors(x, len(x[0])); err != nil {
		return nil, err
	}
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	s := &smo{
		Options: o, x: x, residual: slices.Clone(y), rows: make([][]float32, len(x)),
		beta: make([]float64, len(x)), up: make([]float64, len(x)), down: make([]float64, len(x)),
	}
	for i := range x {
		s.set(i, 0)
	}
	if err := s.optimize(ctx); err != nil {
		return nil, err
	}
	return s.model(), nil
}

// smo solves the dual problem in β = α - α*, which halves its size: the weights sum to 0, and each
// lies between -C and C. Raising weight i gains residual[i] + up[i] per unit, and lowering it loses
// residual[i] + down[i]. The offsets are ±ε, or infinite at a bound.
type smo struct {
	Options
	x                        [][]float64
	beta, residual, up, down []float64
	rows                     [][]float32 // of the kernel matrix; nil unless cached
	cached                   []int       // oldest first
}

func (s *smo) set(i int, beta float64) {
	s.beta[i], s.up[i], s.down[i] = beta, -s.Epsilon, s.Epsilon
	if beta < 0 {
		s.up[i] = s.Epsilon
	} else if beta > 0 {
		s.down[i] = -s.Epsilon
	}
	if beta >= s.C {
		s.up[i] = math.Inf(-1)
	} else if beta <= -s.C {
		s.down[i] = math.Inf(1)
	}
}

// row returns a row of the kernel matrix. An evicted one is not reused, so a caller may hold two.
func (s *smo) row(i int) []float32 {
	if s.rows[i] == nil {
		if len(s.cached)*len(s.x) > cacheEntries {
			s.rows[s.cached[0]], s.cached = nil, s.cached[1:]
		}
		s.rows[i], s.cached = make([]float32, len(s.x)), append(s.cached, i)
		for j, other := range s.x {
			s.rows[i][j] = float32(kernel(s.Gamma, s.x[i], other))
		}
	}
	return s.rows[i]
}

func (s *smo) optimize(ctx context.Context) error {
	var firstGap, done float64
	for iteration := range maxIterations {
		i, gain := s.bestToRaise()
		j, least := s.bestToLower(i, gain)
		gap := gain - least
		if gap < s.Tolerance || j < 0 {
			s.Progress(1)
			return nil
		}
		if iteration%reportEvery == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			firstGap = cmp.Or(firstGap, gap+s.Tolerance)
			done = max(done, math.Log(firstGap/gap)/math.Log(firstGap/s.Tolerance))
			s.Progress(done)
		}
		s.trade(i, j, gain)
	}
	return fmt.Errorf("the fit has not converged in %d iterations; lower C or raise the tolerance", maxIterations)
}

func (s *smo) bestToRaise() (best int, gain float64) {
	gain = math.Inf(-1)
	up := s.up[:len(s.residual)]
	for i, r := range s.residual {
		if r+up[i] > gain {
			best, gain = i, r+up[i]
		}
	}
	return best, gain
}

// bestToLower returns the partner with which i gains most, or -1, and the least loss of any.
func (s *smo) bestToLower(i int, gain float64) (best int, least float64) {
	best, least = -1, math.Inf(1)
	row, down, most := s.row(i)[:len(s.residual)], s.down[:len(s.residual)], 0.0
	for j, r := range s.residual {
		loss := r + down[j]
		if loss >= gain {
			continue
		}
		if loss < least {
			least = loss
		}
		if squared, curve := (gain-loss)*(gain-loss), curvature(row[j]); squared > most*curve {
			best, most = j, squared/curve
		}
	}
	return best, least
}

func curvature(kernel float32) float64 { return 2 - 2*float64(kernel) + leastCurvature }

// trade moves weight from j to i, as far as it pays or until either reaches 0 or a bound.
func (s *smo) trade(i, j int, gain float64) {
	rowI, rowJ := s.row(i), s.row(j)
	ceiling, floor := s.C, -s.C
	if s.beta[i] < 0 {
		ceiling = 0
	}
	if s.beta[j] > 0 {
		floor = 0
	}
	roomI, roomJ := ceiling-s.beta[i], s.beta[j]-floor
	amount := min((gain-s.residual[j]-s.down[j])/curvature(rowI[j]), roomI, roomJ)
	if amount < roomI {
		ceiling = s.beta[i] + amount
	}
	if amount < roomJ {
		floor = s.beta[j] - amount
	}
	s.set(i, ceiling)
	s.set(j, floor)
	for k := range s.residual {
		s.residual[k] -= amount * (float64(rowI[k]) - float64(rowJ[k]))
	}
}

// model takes the bias from the samples on the tube's wall, or else from the middle of its range.
func (s *smo) model() *Model {
	m := &Model{Gamma: s.Gamma, Weights: []float64{}, Vectors: [][]float64{}}
	free, lower, upper := 0.0, math.Inf(-1), math.Inf(1)
	for i, beta := range s.beta {
		lower, upper = max(lower, s.residual[i]+s.up[i]), min(upper, s.residual[i]+s.down[i])
		if beta == 0 {
			continue
		}
		m.Weights, m.Vectors = append(m.Weights, beta), append(m.Vectors, slices.Clone(s.x[i]))
		if math.Abs(beta) < s.C {
			m.Bias, free = m.Bias+s.residual[i]+s.up[i], free+1
		}
	}
	if free > 0 {
		m.Bias /= free
	} else {
		m.Bias = (lower + upper) / 2
	}
	return m
}
