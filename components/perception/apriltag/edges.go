package apriltag

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// refine moves each side of a quad onto the nearest edge from dark inside to bright outside, and
// reports whether the result is plausible.
func (r *raster) refine(q quad) (_ quad, ok bool) {
	const rounds = 2 // the second is centred on the edge, which takes out the first one's bias
	for range rounds {
		var sides [4]line
		for i := range sides {
			side, length := q.side(i)
			sides[i] = r.fitEdge(side, length, r.searchUnit(side, length, area(q[:])/length/cells))
		}
		if q = enclosed(sides); !q.plausible() {
			return q, false
		}
	}
	return q, true
}

// searchUnit is the scale, in pixels, at which to look for an edge that has cells of a width on
// both sides. It is 1, but less where the next edge is near, and more where this one is blurred.
func (r *raster) searchUnit(side line, length, cell float64) float64 {
	const (
		finest  = 0.6 // below it, only the interpolation between pixels is seen
		perCell = 0.45
		perBlur = 0.3
		places  = 8
	)
	if perCell*cell <= 1 {
		return max(finest, perCell*cell)
	}
	var whole, steepest float64 // the rise over a cell's width, and over two pixels
	normal := side.outward()
	for i := range places {
		at := side.through.Add(side.along.Scale(length * float64(i+1) / (places + 1)))
		whole += r.at(at.Add(normal.Scale(cell/2))) - r.at(at.Sub(normal.Scale(cell/2)))
		steepest += r.at(at.Add(normal)) - r.at(at.Sub(normal))
	}
	blur := 2 * whole / max(steepest, 1)
	return max(1, min(perBlur*blur, perCell*cell))
}

// fitEdge returns the line through the places where the edge crosses a side's normals.
func (r *raster) fitEdge(side line, length, unit float64) line {
	count := int(min(max(length/unit, 8), 16+length/8, 64))
	trim := min(unit, length/5) // the corners are rounded
	normal := side.outward().Scale(unit)
	var sum, s, ss, d, sd float64 // weighted least squares of the offset d over the distance s along the side
	for i := range count {
		along := trim + (length-2*trim)*(float64(i)+0.5)/float64(count)
		offset, weight := r.crossing(side.through.Add(side.along.Scale(along)), normal)
		sum, s, ss, d, sd = sum+weight, s+weight*along, ss+weight*along*along, d+weight*offset, sd+weight*along*offset
	}
	spread := sum*ss - s*s
	if spread <= 1e-6*sum*sum {
		return side
	}
	slope := (sum*sd - s*d) / spread
	return line{side.through.Add(normal.Scale((d - slope*s) / sum)), side.along.Add(normal.Scale(slope))}
}

// crossing returns how many normals from a point the brightness rises, and how strongly: the
// centroid of the squared slope, where it is upward.
func (r *raster) crossing(at, normal spatial.Vec2) (offset, strength float64) {
	const (
		step  = 0.5 // normals
		reach = 4   // steps to each side
		gap   = 3   // steps over which the slope is taken
	)
	var profile [2*reach + gap + 1]float64
	for i := range profile {
		profile[i] = r.at(at.Add(normal.Scale(step * (float64(i-reach) - gap/2.0))))
	}
	var moment, total float64
	for i := range 2*reach + 1 {
		if rise := profile[i+gap] - profile[i]; rise > 0 {
			moment, total = moment+rise*rise*step*float64(i-reach), total+rise*rise
		}
	}
	if total == 0 {
		return 0, 0
	}
	return moment / total, math.Sqrt(total)
}
