package apriltag

import "github.com/tactus-robotics/tactus/components/perception/apriltag/family"

const (
	cells = family.Cells
	// mostErrors is how many cells may be misread. A random pattern is that near to some code once
	// in 44,000 times, and a marker is taken for another only if nine of its cells are misread.
	mostErrors = 2
)

// sharpenings are tried in turn. Each undoes a share of a cell's blur into its four neighbours.
var sharpenings = [...]float64{0.25, 0, 0.7}

// A reading is the brightness of each cell of a marker and its margin, by row and column.
type reading [cells + 2][cells + 2]float64

func (r *raster) cell(m *homography, column, row int) float64 {
	return r.at(m.apply((float64(column)+0.5)/cells, (float64(row)+0.5)/cells))
}

// bordered is a quick test: all round the quad, it is brighter outside than inside.
func (r *raster) bordered(q *quad) bool {
	const mostWrong = 2 // of 16 places
	m, wrong := q.homography(), 0
	for _, i := range [...]int{1, 6, 3, 4} {
		for _, pair := range [...][4]int{{i, 0, i, -1}, {i, cells - 1, i, cells}, {0, i, -1, i}, {cells - 1, i, cells, i}} {
			if r.cell(&m, pair[0], pair[1]) >= r.cell(&m, pair[2], pair[3]) {
				if wrong++; wrong > mostWrong {
					return false
				}
			}
		}
	}
	return true
}

// decode reads the marker whose black square is a quad. The border and the margin say what black
// and white look like in each part of it.
func (r *raster) decode(q quad) (d Detection, ok bool) {
	var seen reading
	m := q.homography()
	for row := range seen {
		for column := range seen[row] {
			seen[row][column] = r.cell(&m, column-1, row-1)
		}
	}
	black, white := seen.ring(1), seen.ring(0)
	if white.mean <= black.mean {
		return d, false
	}
	for row := range seen {
		for column := range seen[row] {
			seen[row][column] -= (black.at(column, row) + white.at(column, row)) / 2
		}
	}
	d.Corrected = mostErrors + 1
	for _, sharpen := range sharpenings {
		if id, turns, errors := seen.code(sharpen).Nearest(); errors < d.Corrected {
			d = Detection{ID: id, Corrected: errors}
			for i := range d.Corners {
				d.Corners[i] = q[(7-i-turns)%4] // they run the other way round
			}
		}
		if d.Corrected == 0 {
			break
		}
	}
	return d, d.Corrected <= mostErrors
}

// code takes the cells above zero for white.
func (seen *reading) code(sharpen float64) (code family.Code) {
	for row := 2; row < cells; row++ {
		for column := 2; column < cells; column++ {
			around := seen[row-1][column] + seen[row+1][column] + seen[row][column-1] + seen[row][column+1]
			if value := seen[row][column]; value+sharpen*(4*value-around) > 0 {
				code |= family.Cell(column-1, row-1)
			}
		}
	}
	return code
}

// A shade is a brightness that changes evenly over a reading.
type shade struct{ mean, across, down float64 }

const middle = (cells + 1) / 2.0

func (s shade) at(column, row int) float64 {
	return s.mean + s.across*(float64(column)-middle) + s.down*(float64(row)-middle)
}

// ring fits a shade to the cells at a depth from the reading's outside, except their corners.
func (seen *reading) ring(depth int) (s shade) {
	var count, spread float64
	last := cells + 1 - depth
	for i := depth + 1; i < last; i++ {
		for _, cell := range [...][2]int{{i, depth}, {i, last}, {depth, i}, {last, i}} {
			x, y, value := float64(cell[0])-middle, float64(cell[1])-middle, seen[cell[1]][cell[0]]
			s, count, spread = shade{s.mean + value, s.across + x*value, s.down + y*value}, count+1, spread+x*x
		}
	}
	return shade{s.mean / count, s.across / spread, s.down / spread}
}
