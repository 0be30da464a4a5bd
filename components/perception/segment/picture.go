package segment

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// leastCosine bounds how obliquely a surface is taken to be seen: 75° from its normal.
	leastCosine = 0.25
	// leastGap, in metres, is the step in depth that parts two surfaces even at close range.
	leastGap = 0.004
)

// A picture is a frame, with what is needed to read its pixels as points in the optical frame.
type picture struct {
	device.Frame
	xs, ys []float64 // each column's and row's part of the ray
	limit  uint16    // the greatest depth that counts
	noise  float64   // of the inverse depth: the depth's standard deviation at 1 m
}

func newPicture(frame device.Frame, maxDepth float64) *picture {
	p := &picture{Frame: frame, xs: make([]float64, frame.Width), ys: make([]float64, frame.Height), limit: math.MaxUint16}
	if maxDepth > 0 {
		p.limit = uint16(min(1000*maxDepth, math.MaxUint16))
	}
	for column := range p.xs {
		p.xs[column] = frame.Ray(column, 0).X
	}
	for row := range p.ys {
		p.ys[row] = frame.Ray(0, row).Y
	}
	return p
}

func (p *picture) has(pixel int) bool { return p.Depth[pixel]-1 < p.limit } // 0 wraps round

func (p *picture) depth(pixel int) float64 { return float64(p.Depth[pixel]) * 0.001 }

func (p *picture) place(pixel int) (column, row int) {
	return int(uint32(pixel) % uint32(p.Width)), int(uint32(pixel) / uint32(p.Width))
}

func (p *picture) point(pixel int) spatial.Vec3 {
	column, row := p.place(pixel)
	z := p.depth(pixel)
	return spatial.Vec3{X: p.xs[column] * z, Y: p.ys[row] * z, Z: z}
}

func (p *picture) color(pixel int) spatial.Vec3 {
	if p.RGB == nil {
		return spatial.Vec3{}
	}
	return spatial.Vec3{X: float64(p.RGB[3*pixel]), Y: float64(p.RGB[3*pixel+1]), Z: float64(p.RGB[3*pixel+2])}
}

// pixelArea is what a pixel covers at a depth, square to the camera.
func (p *picture) pixelArea(z float64) float64 { return z * z / (p.Fx * p.Fy) }

// sigma is the standard deviation of a depth.
func (p *picture) sigma(z float64) float64 { return p.noise * z * z }

// step is the most by which the depths of neighbouring pixels of one surface differ.
func (p *picture) step(z float64) float64 { return leastGap + z/p.Fx/leastCosine/2 + 3*p.sigma(z) }

// joined reports whether two neighbouring pixels may show one surface.
func (p *picture) joined(a, b int) bool {
	return math.Abs(p.depth(a)-p.depth(b)) < p.step(p.depth(a))
}

// beside lists the four neighbours of a cell in a grid. Beyond the grid's edge it gives the cell itself.
func beside(cell, width, cells int) [4]int {
	next := [4]int{cell - 1, cell + 1, cell - width, cell + width}
	column := int(uint32(cell) % uint32(width))
	for i, outside := range [4]bool{column == 0, column == width-1, cell < width, cell >= cells-width} {
		if outside {
			next[i] = cell
		}
	}
	return next
}

func (p *picture) beside(pixel int) [4]int { return beside(pixel, p.Width, len(p.Depth)) }
