// Package leastsquares takes Gauss-Newton steps in up to four unknowns, without allocating.
package leastsquares

// A Vector holds a value for each unknown.
type Vector [4]float64

// A System is the normal equations of the residuals added so far.
type System struct {
	information [4]Vector // the lower triangle
	gradient    Vector
}

// Weight is the Geman-McClure weight of a residual in units of its scale: 1 at 0, a quarter at 1,
// and next to nothing for an outlier.
func Weight(residual float64) float64 {
	k := 1 + residual*residual
	return 1 / (k * k)
}

// Add adds a residual, with its derivatives by the unknowns.
func (s *System) Add(by Vector, residual, weight float64) {
	a, b, c, d := weight*by[0], weight*by[1], weight*by[2], weight*by[3]
	h, g := &s.information, &s.gradient
	h[0][0] += a * by[0]
	h[1][0], h[1][1] = h[1][0]+b*by[0], h[1][1]+b*by[1]
	h[2][0], h[2][1], h[2][2] = h[2][0]+c*by[0], h[2][1]+c*by[1], h[2][2]+c*by[2]
	h[3][0], h[3][1], h[3][2], h[3][3] = h[3][0]+d*by[0], h[3][1]+d*by[1], h[3][2]+d*by[2], h[3][3]+d*by[3]
	g[0], g[1], g[2], g[3] = g[0]+a*residual, g[1]+b*residual, g[2]+c*residual, g[3]+d*residual
}

// Solve returns the step in the first n unknowns that makes the weighted squares least. It is zero
// if the residuals do not determine them.
func (s *System) Solve(n int) (step Vector) {
	h, g := s.information, s.gradient
	for k := range n {
		if !(h[k][k] > 0) {
			return Vector{}
		}
		for i := k + 1; i < n; i++ {
			factor := h[i][k] / h[k][k]
			for j := k + 1; j <= i; j++ {
				h[i][j] -= factor * h[j][k]
			}
			g[i] -= factor * g[k]
		}
	}
	for k := n - 1; k >= 0; k-- {
		sum := g[k]
		for i := k + 1; i < n; i++ {
			sum += h[i][k] * step[i]
		}
		step[k] = -sum / h[k][k]
	}
	return step
}
