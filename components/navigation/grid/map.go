// Package grid holds occupancy grids: reading ROS maps, distances to obstacles, and shortest paths.
package grid

import (
	"iter"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Cell is the state of one square of a map. The values are those of ROS.
type Cell int8

// The states of a cell.
const (
	Unknown  Cell = -1
	Free     Cell = 0
	Occupied Cell = 100
)

// A Lattice lays cells on the floor. Cell (column, row) has index row·Width + column.
type Lattice struct {
	Width, Height int
	Resolution    float64       // a cell's side
	Origin        spatial.Pose2 // the outer corner of cell (0, 0)
}

// Center returns the middle of a cell.
func (l Lattice) Center(index int) spatial.Vec2 {
	return l.Origin.Apply(spatial.Vec2{X: float64(index%l.Width) + 0.5, Y: float64(index/l.Width) + 0.5}.Scale(l.Resolution))
}

// coordinates returns a point in cells from the origin.
func (l Lattice) coordinates(p spatial.Vec2) spatial.Vec2 {
	return l.Origin.Local(p).Scale(1 / l.Resolution)
}

// Index returns the cell that holds a point, if one does.
func (l Lattice) Index(p spatial.Vec2) (index int, inside bool) {
	c := l.coordinates(p)
	if !(c.X >= 0 && c.Y >= 0 && c.X < float64(l.Width) && c.Y < float64(l.Height)) {
		return 0, false
	}
	return int(c.Y)*l.Width + int(c.X), true
}

// Near yields each cell whose centre lies within margin of a footprint, with that distance.
func (l Lattice) Near(shape spatial.Prism, margin float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		shape.Center = l.Origin.Local(shape.Center)
		shape.Axis = spatial.Pose2{Yaw: l.Origin.Yaw}.Local(shape.Axis)
		span := func(center, extent float64, size int) (first, end int) {
			clip := func(x float64) int { return int(max(0, min(x/l.Resolution, float64(size)))) }
			return clip(center - extent - margin), clip(center + extent + margin + l.Resolution)
		}
		left, right := span(shape.Center.X, shape.Extent(spatial.Vec2{X: 1}), l.Width)
		bottom, top := span(shape.Center.Y, shape.Extent(spatial.Vec2{Y: 1}), l.Height)
		for row := bottom; row < top; row++ {
			for column := left; column < right; column++ {
				center := spatial.Vec2{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(l.Resolution)
				if d := shape.FloorDistance(center); d <= margin && !yield(row*l.Width+column, d) {
					return
				}
			}
		}
	}
}

// A Map is an occupancy grid. Row 0 is the bottom row of its image.
type Map struct {
	Lattice
	Cells []Cell
}

// New returns a map whose cells are all free.
func New(lattice Lattice) *Map {
	return &Map{Lattice: lattice, Cells: make([]Cell, lattice.Width*lattice.Height)}
}

// Clone returns a copy.
func (m *Map) Clone() *Map { return &Map{Lattice: m.Lattice, Cells: slices.Clone(m.Cells)} }

// Occupy marks the cells that a footprint reaches into.
func (m *Map) Occupy(shape spatial.Prism) {
	for index := range m.Near(shape, 0.499*m.Resolution) {
		m.Cells[index] = Occupied
	}
}

// Resampled returns the known part of the map, at the whole multiple or fraction of its resolution
// that is nearest to the one given. A merged cell is free only if all its parts are.
func (m *Map) Resampled(resolution float64) *Map {
	left, bottom, right, top := m.Width, m.Height, 0, 0
	for index, cell := range m.Cells {
		if column, row := index%m.Width, index/m.Width; cell != Unknown {
			left, bottom, right, top = min(left, column), min(bottom, row), max(right, column+1), max(top, row+1)
		}
	}
	if right == 0 {
		return m.Clone()
	}
	const mostSplit = 4 // a coarser map gains nothing from more cells
	merge := max(1, int(math.Round(resolution/m.Resolution)))
	split := max(1, min(mostSplit, int(math.Round(m.Resolution/resolution))))
	out := New(Lattice{
		Width: ((right-left)*split + merge - 1) / merge, Height: ((top-bottom)*split + merge - 1) / merge,
		Resolution: m.Resolution * float64(merge) / float64(split),
		Origin:     m.Origin.Mul(spatial.Pose2{X: float64(left) * m.Resolution, Y: float64(bottom) * m.Resolution}),
	})
	for row := range (top - bottom) * split {
		for column := range (right - left) * split {
			part, merged := m.Cells[(bottom+row/split)*m.Width+left+column/split], &out.Cells[row/merge*out.Width+column/merge]
			if part == Occupied || *merged == Free {
				*merged = part
			}
		}
	}
	return out
}

// FillSpecks frees the unknown cells that are not part of a 3 × 3 block without free cells. Mapping
// leaves such specks and streaks between its beams, and each would block a disc as wide as a robot.
func (m *Map) FillSpecks() {
	block := func(center int) (cells [9]int) {
		for i := range cells {
			column, row := center%m.Width+i%3-1, center/m.Width+i/3-1
			cells[i] = max(0, min(row, m.Height-1))*m.Width + max(0, min(column, m.Width-1))
		}
		return cells
	}
	solid := make([]bool, len(m.Cells))
	for center, cell := range m.Cells {
		if cell == Free {
			continue
		}
		if cells := block(center); !slices.ContainsFunc(cells[:], func(i int) bool { return m.Cells[i] == Free }) {
			for _, i := range cells {
				solid[i] = true
			}
		}
	}
	for i, cell := range m.Cells {
		if cell == Unknown && !solid[i] {
			m.Cells[i] = Free
		}
	}
}

// Boxes returns the occupied cells as boxes of a height, merged into rectangles.
func (m *Map) Boxes(height float64) []spatial.Prism {
	var boxes []spatial.Prism
	left := slices.Clone(m.Cells)
	full := func(from, count int) bool {
		return !slices.ContainsFunc(left[from:from+count], func(c Cell) bool { return c != Occupied })
	}
	for index := range left {
		if left[index] != Occupied {
			continue
		}
		columns, rows := 1, 0
		for index%m.Width+columns < m.Width && left[index+columns] == Occupied {
			columns++
		}
		for from := index; from < len(left) && full(from, columns); from += m.Width {
			clear(left[from : from+columns])
			rows++
		}
		middle := m.Center(index).Lerp(m.Center(index+(rows-1)*m.Width+columns-1), 0.5)
		size := spatial.Vec2{X: float64(columns), Y: float64(rows)}.Scale(m.Resolution)
		boxes = append(boxes, spatial.Box(middle.Facing(m.Origin.Yaw), size, 0, height))
	}
	return boxes
}
