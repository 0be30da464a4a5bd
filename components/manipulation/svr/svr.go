// Package svr is ε-support vector regression with a Gaussian kernel.
//
// It fits f(x) = Σ βᵢ exp(-γ |x - xᵢ|²) + b, as flat as it can be while errors beyond ε cost C
// each (Smola and Schölkopf, "A tutorial on support vector regression"). The parameters mean what
// libsvm's -g, -c, -p and -e do.
package svr

import (
	"errors"
	"fmt"
	"math"
)

// A Model is a fitted function. It does not change, so goroutines may share it.
type Model struct {
	Gamma   float64     `json:"gamma"`
	Bias    float64     `json:"bias"`
	Weights []float64   `json:"weights"` // β, one for each vector
	Vectors [][]float64 `json:"vectors"` // the support vectors
}

// Predict returns f(x), for an x as long as the samples were. It does not allocate.
func (m *Model) Predict(x []float64) float64 {
	sum := m.Bias
	for i, vector := range m.Vectors {
		sum += m.Weights[i] * kernel(m.Gamma, vector, x)
	}
	return sum
}

// Check returns an error unless a model, as read from a file, can predict from so many inputs.
func (m *Model) Check(inputs int) error {
	switch {
	case !positive(m.Gamma):
		return fmt.Errorf("gamma is %v, not a positive number", m.Gamma)
	case len(m.Weights) != len(m.Vectors):
		return fmt.Errorf("there are %d weights for %d vectors", len(m.Weights), len(m.Vectors))
	case !finite(m.Bias) || !finite(m.Weights...):
		return errors.New("a weight or the bias is not finite")
	}
	return checkVectors(m.Vectors, inputs)
}

func checkVectors(vectors [][]float64, inputs int) error {
	for i, vector := range vectors {
		if len(vector) != inputs || !finite(vector...) {
			return fmt.Errorf("vector %d is %v, not %d finite numbers", i+1, vector, inputs)
		}
	}
	return nil
}

func kernel(gamma float64, a, b []float64) float64 {
	squared := 0.0
	for i, x := range a {
		squared += (x - b[i]) * (x - b[i])
	}
	return math.Exp(-gamma * squared)
}

func finite(values ...float64) bool {
	for _, x := range values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return false
		}
	}
	return true
}

func positive(x float64) bool { return x > 0 && finite(x) }
