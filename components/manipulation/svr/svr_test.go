package svr_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/svr"
)

func waves(count int, seed uint64) (x [][]float64, y []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range count {
		a, b := 2*random.Float64()-1, 2*random.Float64()-1
		x, y = append(x, []float64{a, b}), append(y, math.Sin(3*a)*b+0.05*random.NormFloat64())
	}
	return x, y
}

// The Karush-Kuhn-Tucker conditions hold only at the optimum, however it was found.
func TestTheFitIsOptimal(t *testing.T) {
	for i, o := range []svr.Options{{Gamma: 0.1, C: 1, Epsilon: 1e-4}, {Gamma: 3, C: 20, Epsilon: 0.05}, {Gamma: 1, C: 0.01}, {Gamma: 1, C: 1, Epsilon: 5}} {
		x, y := waves(150, uint64(i))
		m, err := svr.Train(t.Context(), x, y, o)
		if err != nil {
			t.Fatal(err)
		}
		const slack = 1.1e-3
		sum := 0.0
		for k := range x {
			beta, residual := 0.0, y[k]-m.Predict(x[k])
			if at := slices.IndexFunc(m.Vectors, func(v []float64) bool { return slices.Equal(v, x[k]) }); at >= 0 {
				beta = m.Weights[at]
			}
			outward := residual*math.Copysign(1, beta) - o.Epsilon
			if sum += beta; beta == 0 && math.Abs(residual) > o.Epsilon+slack || beta != 0 && outward < -slack ||
				beta != 0 && math.Abs(beta) < o.C && outward > slack || math.Abs(beta) > o.C {
				t.Fatalf("%+v: sample %d has weight %g and residual %g", o, k, beta, residual)
			}
		}
		if math.Abs(sum) > 1e-9 {
			t.Errorf("%+v: the weights sum to %g", o, sum)
		}
	}
}

// The figures are those of libsvm 3.24's svm-train -s 3 -g 2 -c 5 -p 0.02 -e 1e-6, on these samples.
func TestPredictionsAreLibsvms(t *testing.T) {
	var x [][]float64
	var y []float64
	for i := range 40 {
		a, b := math.Sin(float64(i)), math.Cos(2.3*float64(i))
		x, y = append(x, []float64{a, b}), append(y, math.Abs(a)+a*b)
	}
	m, err := svr.Train(t.Context(), x, y, svr.Options{Gamma: 2, C: 5, Epsilon: 0.02, Tolerance: 1e-6})
	if err != nil {
		t.Fatal(err)
	}
	for at, want := range map[[2]float64]float64{{0, 0}: 0.1822434, {0.5, -0.3}: 0.3603864, {-0.8, 0.9}: 0.0508382, {2, 2}: 0.7365181} {
		if got := m.Predict(at[:]); math.Abs(got-want) > 1e-5 {
			t.Errorf("at %v: %v, want %v", at, got, want)
		}
	}
}

func TestDegenerateSamples(t *testing.T) {
	for name, c := range map[string]struct {
		x    [][]float64
		y    []float64
		want float64
	}{
		"one sample":              {[][]float64{{1}}, []float64{3}, 3},
		"a constant":              {[][]float64{{1}, {2}, {3}}, []float64{-2, -2, -2}, -2},
		"one place, three truths": {[][]float64{{1}, {1}, {1}}, []float64{0, 1, 10}, 1},
	} {
		m, err := svr.Train(t.Context(), c.x, c.y, svr.Options{Gamma: 1, C: 1})
		if err != nil || m.Check(1) != nil || math.Abs(m.Predict([]float64{1})-c.want) > 1e-3 {
			t.Errorf("%s: %+v, %v", name, m, err)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	good := svr.Options{Gamma: 1, C: 1}
	for want, c := range map[string]struct {
		x [][]float64
		y []float64
		o svr.Options
	}{
		"0 samples":  {nil, nil, good},
		"2 outputs":  {[][]float64{{1}}, []float64{1, 2}, good},
		"vector 2":   {[][]float64{{1}, {1, 2}}, []float64{1, 2}, good},
		"vector 1":   {[][]float64{{math.NaN()}}, []float64{1}, good},
		"not finite": {[][]float64{{1}}, []float64{math.Inf(1)}, good},
		"positive":   {[][]float64{{1}}, []float64{1}, svr.Options{C: 1}},
		"negative":   {[][]float64{{1}}, []float64{1}, svr.Options{Gamma: 1, C: 1, Epsilon: -1}},
	} {
		if _, err := svr.Train(t.Context(), c.x, c.y, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestProgressRisesToOneAndCancellingStops(t *testing.T) {
	x, y := waves(300, 1)
	var shares []float64
	o := svr.Options{Gamma: 3, C: 10, Progress: func(share float64) { shares = append(shares, share) }}
	if _, err := svr.Train(t.Context(), x, y, o); err != nil || len(shares) < 3 || !slices.IsSorted(shares) || shares[0] < 0 || shares[len(shares)-1] != 1 {
		t.Errorf("%v: %v", err, shares)
	}
	ctx, cancel := context.WithCancel(t.Context())
	o.Progress = func(float64) { cancel() }
	if _, err := svr.Train(ctx, x, y, o); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func ExampleTrain() {
	var x [][]float64
	var y []float64
	for angle := 0.0; angle < 3; angle += 0.2 {
		x, y = append(x, []float64{angle}), append(y, math.Sin(angle))
	}
	sine, err := svr.Train(context.Background(), x, y, svr.Options{Gamma: 1, C: 10, Epsilon: 0.001})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f\n", sine.Predict([]float64{math.Pi / 6}))
	// Output: 0.50
}
