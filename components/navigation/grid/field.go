package grid

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Field holds each cell's clearance: the distance from its centre to the nearest cell that is
// not free, or to the map's edge. It does not change once made, so goroutines may share it.
type Field struct {
	Lattice
	clearance []float32
}

// NewField computes the clearances of a map.
func NewField(m *Map) *Field {
	f := m.DistanceTo(func(index int) bool { return m.Cells[index] != Free })
	for y := range m.Height {
		for x := range m.Width {
			edge := float64(min(x+1, y+1, m.Width-x, m.Height-y)) - 0.5
			f.clearance[y*m.Width+x] = min(f.clearance[y*m.Width+x], float32(edge*m.Resolution))
		}
	}
	return f
}

// DistanceTo returns the field of distances to some cells, in which the map's edge is no obstacle.
// It is the exact distance transform of Felzenszwalb and Huttenlocher (2012).
func (l Lattice) DistanceTo(obstacle func(index int) bool) *Field {
	f := &Field{Lattice: l, clearance: make([]float32, l.Width*l.Height)}
	d, width := f.clearance, l.Width
	// First the distance along each column, in cells.
	for i := range d {
		switch {
		case obstacle(i):
		case i < width:
			d[i] = float32(l.Width + l.Height) // further than any cell
		default:
			d[i] = d[i-width] + 1
		}
	}
	for i := len(d) - width - 1; i >= 0; i-- {
		d[i] = min(d[i], d[i+width]+1)
	}
	// Then, along each row, the lower envelope of one parabola for each cell.
	squares, hull, starts := make([]float64, width), make([]int, 0, width), make([]float64, 0, width)
	for row := range slices.Chunk(d, width) {
		hull, starts = hull[:0], starts[:0]
		for x, cells := range row {
			squares[x] = float64(cells) * float64(cells)
			start := math.Inf(-1)
			for len(hull) > 0 {
				last := hull[len(hull)-1]
				start = (squares[x] - squares[last] + float64(x*x-last*last)) / float64(2*(x-last))
				if start > starts[len(hull)-1] {
					break
				}
				hull, starts = hull[:len(hull)-1], starts[:len(hull)-1]
			}
			hull, starts = append(hull, x), append(starts, start)
		}
		k := 0
		for x := range row {
			for k+1 < len(hull) && starts[k+1] < float64(x) {
				k++
			}
			cells := math.Sqrt(float64((x-hull[k])*(x-hull[k])) + squares[hull[k]])
			row[x] = float32((cells - 0.5) * l.Resolution) // to the other cell's side, not its centre
		}
	}
	return f
}

// Cell returns the clearance of a cell. It is negative in an obstacle.
func (f *Field) Cell(index int) float64 { return float64(f.clearance[index]) }

// At returns the clearance of a point, interpolated between cells. It is 0 off the map.
func (f *Field) At(p spatial.Vec2) float64 {
	c := f.coordinates(p).Sub(spatial.Vec2{X: 0.5, Y: 0.5})
	if !(c.X >= 0 && c.Y >= 0 && c.X < float64(f.Width-1) && c.Y < float64(f.Height-1)) {
		return 0
	}
	i, x, y := int(c.Y)*f.Width+int(c.X), c.X-math.Floor(c.X), c.Y-math.Floor(c.Y)
	return (1-y)*((1-x)*f.Cell(i)+x*f.Cell(i+1)) + y*((1-x)*f.Cell(i+f.Width)+x*f.Cell(i+f.Width+1))
}

// Along returns the least clearance on a straight line.
func (f *Field) Along(from, to spatial.Vec2) float64 {
	least, samples := f.At(to), math.Ceil(2*from.Distance(to)/f.Resolution)
	for i := 0.0; i < samples; i++ {
		least = min(least, f.At(from.Lerp(to, i/samples)))
	}
	return least
}

// With returns a copy that has more obstacles. Clearances above reach may stay too large.
func (f *Field) With(reach float64, obstacles ...spatial.Prism) *Field {
	if len(obstacles) == 0 {
		return f
	}
	out := &Field{Lattice: f.Lattice, clearance: slices.Clone(f.clearance)}
	for _, obstacle := range obstacles {
		for index, distance := range f.Near(obstacle, reach) {
			out.clearance[index] = min(out.clearance[index], float32(distance))
		}
	}
	return out
}

// LargestRegion returns the cells of the largest connected area in which a disc can move.
func (f *Field) LargestRegion(radius float64) []int {
	var largest []int
	seen := make([]bool, len(f.clearance))
	for first := range f.clearance {
		var region []int
		add := func(index int) {
			if !seen[index] && f.Cell(index) >= radius {
				seen[index], region = true, append(region, index)
			}
		}
		add(first)
		for i := 0; i < len(region); i++ {
			for neighbour := range f.neighbours(region[i]) {
				add(neighbour)
			}
		}
		if len(region) > len(largest) {
			largest = region
		}
	}
	return largest
}

// neighbours yields the cells that share a side with one.
func (l Lattice) neighbours(index int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		column, row := index%l.Width, index/l.Width
		_ = (column == 0 || yield(index-1)) && (column == l.Width-1 || yield(index+1)) &&
			(row == 0 || yield(index-l.Width)) && (row == l.Height-1 || yield(index+l.Width))
	}
}
