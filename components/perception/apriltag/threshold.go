package apriltag

import "math/bits"

// tileSide is the number of pixels, across and down, that share a threshold.
const tileSide = 4

// A span is the darkest and the brightest of some pixels.
type span struct{ low, high uint8 }

func (s span) join(a, b span) span {
	return span{uint8(min(int(s.low), int(a.low), int(b.low))), uint8(max(int(s.high), int(a.high), int(b.high)))}
}

// tiles holds, for each tile of an image, the span of it and its eight neighbours.
type tiles struct {
	image   *raster
	columns int
	spans   []span
}

func newTiles(r *raster) tiles {
	columns, rows := (r.width+tileSide-1)/tileSide, (r.height+tileSide-1)/tileSide
	own, wide := make([]span, columns), make([]span, columns*rows)
	for row := range rows {
		top := min(row*tileSide, r.height-tileSide) // the last tiles overlap those before them
		a, b, c, d := r.row(top), r.row(top+1), r.row(top+2), r.row(top+3)
		for column := range own {
			left, low, high := min(column*tileSide, r.width-tileSide), 255, 0
			for _, four := range [...]*[tileSide]uint8{(*[4]uint8)(a[left:]), (*[4]uint8)(b[left:]), (*[4]uint8)(c[left:]), (*[4]uint8)(d[left:])} {
				p, q, r, s := int(four[0]), int(four[1]), int(four[2]), int(four[3])
				low, high = min(low, min(p, q), min(r, s)), max(high, max(p, q), max(r, s))
			}
			own[column] = span{uint8(low), uint8(high)}
		}
		for column, s := range own {
			wide[row*columns+column] = s.join(own[max(column-1, 0)], own[min(column+1, columns-1)])
		}
	}
	t := tiles{r, columns, make([]span, len(wide))}
	for row := range rows {
		above, below := wide[max(row-1, 0)*columns:], wide[min(row+1, rows-1)*columns:]
		for column, s := range wide[row*columns:][:columns] {
			t.spans[row*columns+column] = s.join(above[column], below[column])
		}
	}
	return t
}

// A cut says which pixels are dark.
type cut struct {
	level    int // where the threshold lies between a tile's darkest and brightest, in sixteenths
	contrast int // grey levels; a tile that spans fewer has no dark pixels
}

// thresholds sets, for a row of tiles, the brightness below which a pixel is dark.
func (t tiles) thresholds(row int, c cut, out []uint8) {
	for column, s := range t.spans[row*t.columns:][:t.columns] {
		contrast, threshold := int(s.high-s.low), 0
		if contrast >= c.contrast {
			threshold = int(s.low) + contrast*c.level/16 + 1
		}
		out[column] = uint8(threshold)
	}
}

// darkRuns appends the runs of dark pixels in one row of the image.
func darkRuns(runs []run, y int, pixels, thresholds []uint8) []run {
	const word = 64
	var before uint64 // 1 if the pixel before the word is dark
	start := int32(-1)
	for left := 0; left <= len(pixels); left += word {
		dark := darkBits(pixels[left:min(left+word, len(pixels))], thresholds[left/tileSide:])
		for changes := dark ^ (dark<<1 | before); changes != 0; changes &= changes - 1 {
			if x := int32(left + bits.TrailingZeros64(changes)); start < 0 {
				start = x
			} else {
				runs, start = append(runs, run{left: start, right: x, y: int32(y)}), -1
			}
		}
		before = dark >> (word - 1)
	}
	return runs
}

// darkBits returns a bit for each of up to 64 pixels, the first one lowest.
func darkBits(pixels, thresholds []uint8) (dark uint64) {
	x := 0
	for ; x+tileSide <= len(pixels); x += tileSide {
		if threshold := uint64(thresholds[x/tileSide]); threshold > 0 {
			four := pixels[x : x+tileSide]
			// A subtraction that goes below zero sets the top bit.
			dark |= ((uint64(four[0])-threshold)>>63 | (uint64(four[1])-threshold)>>63<<1 |
				(uint64(four[2])-threshold)>>63<<2 | (uint64(four[3])-threshold)>>63<<3) << (x & 63)
		}
	}
	for ; x < len(pixels); x++ {
		if pixels[x] < thresholds[x/tileSide] {
			dark |= 1 << x
		}
	}
	return dark
}
