// Package family says what the markers of the AprilTag family 36h11 look like.
//
// A marker is a black square of 8 × 8 cells in a white margin one cell wide. The square's inner
// 6 × 6 cells hold the code. Any two codes differ in at least 11 cells, however they are turned.
package family

import (
	"image"
	"math/bits"
)

const (
	// Count is the number of markers. Their ids start at 0.
	Count = 587
	// Cells is the number of cells along a side of the black square.
	Cells = 8

	inner = Cells - 2
)

// A Code is the inner cells, row by row from bit 35 down. A set bit is a white cell.
type Code uint64

// Of returns the code of an id from 0 to Count-1.
func Of(id int) Code { return codes[id] }

// Cell returns the code in which only one of the inner cells is white. The black square's top left
// cell is column 0, row 0, so both run from 1 to 6.
func Cell(column, row int) Code { return 1 << (inner*(inner-row) + inner - column) }

// White reports the colour of any cell. All beyond the black square are white.
func (c Code) White(column, row int) bool {
	if low, high := min(column, row), max(column, row); low < 1 || high > inner {
		return low < 0 || high >= Cells
	}
	return c&Cell(column, row) != 0
}

// Turned returns the code after a quarter turn clockwise.
func (c Code) Turned() (turned Code) {
	for row := 1; row <= inner; row++ {
		for column := 1; column <= inner; column++ {
			if c&Cell(column, row) != 0 {
				turned |= Cell(Cells-1-row, column)
			}
		}
	}
	return turned
}

// Nearest returns the marker that a code is most like, how many quarter turns clockwise set the
// code upright, and in how many cells they then differ.
func (c Code) Nearest() (id, turns, errors int) {
	errors = inner*inner + 1
	for turn := range 4 {
		for i, code := range &codes {
			if differ := bits.OnesCount64(uint64(code ^ c)); differ < errors {
				id, turns, errors = i, turn, differ
			}
		}
		c = c.Turned()
	}
	return id, turns, errors
}

// Draw returns the marker with its margin, at a number of pixels to a cell.
func (c Code) Draw(scale int) *image.Gray {
	side := (Cells + 2) * scale
	picture := image.NewGray(image.Rect(0, 0, side, side))
	for i := range picture.Pix {
		if c.White(i%side/scale-1, i/side/scale-1) {
			picture.Pix[i] = 255
		}
	}
	return picture
}
