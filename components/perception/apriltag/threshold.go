package apriltag

import (
	"encoding/binary"
	"math/bits"
)

// tileSide is the number of pixels, across and down, that share a threshold. Two tiles fill a word.
const tileSide = 4

// tiles holds, for each tile of an image, the darkest and the brightest of it and its eight neighbours.
type tiles struct {
	image     *raster
	low, high *raster
}

func newTiles(r *raster) tiles {
	columns, rows := 2*((r.width+7)/8), (r.height+tileSide-1)/tileSide
	t := tiles{r, blankRaster(columns, rows), blankRaster(columns, rows)}
	for row := range rows {
		top := min(row*tileSide, r.height-tileSide) // the last tiles overlap those above them
		a, b, c, d := r.row(top), r.row(top+1), r.row(top+2), r.row(top+3)
		lows, highs := t.low.row(row), t.high.row(row)
		for x := 0; x < r.width; x += 8 {
			lowAbove, highAbove := order(pack(a, x), pack(b, x))
			lowBelow, highBelow := order(pack(c, x), pack(d, x))
			low, high := darker(lowAbove, lowBelow), brighter(highAbove, highBelow)
			low, high = darker(low, low>>16), brighter(high, high>>16)
			low, high = darker(low, low>>8), brighter(high, high>>8)
			lows[x/tileSide], lows[x/tileSide+1] = uint8(low), uint8(low>>32)
			highs[x/tileSide], highs[x/tileSide+1] = uint8(high), uint8(high>>32)
		}
	}
	return tiles{r, t.low.spread(darker), t.high.spread(brighter)}
}

// spread returns, for each pixel, the pick of it and its eight neighbours.
func (r *raster) spread(pick func(p, q packed) packed) *raster {
	out, tall := blankRaster(r.width, r.height), make([]uint8, r.width+2*8)
	for y := range r.height {
		above, row, below := r.row(max(y-1, 0)), r.row(y), r.row(min(y+1, r.height-1))
		for x := 0; x < r.width; x += 8 {
			binary.LittleEndian.PutUint64(tall[1+x:], uint64(pick(pack(row, x), pick(pack(above, x), pack(below, x)))))
		}
		tall[0], tall[1+r.width] = tall[1], tall[r.width]
		for x := 0; x < r.width; x += 8 {
			binary.LittleEndian.PutUint64(out.pixels[y*out.stride+x:], uint64(pick(pack(tall, x), pick(pack(tall, x+1), pack(tall, x+2)))))
		}
	}
	return out
}

// A cut says which pixels are dark.
type cut struct {
	level    int // where the threshold lies between a tile's darkest and brightest, in sixteenths
	contrast int // grey levels; a tile that spans fewer has no dark pixels
}

// thresholds returns, for the pixels in a row of tiles, the brightness below which each is dark.
func (t tiles) thresholds(row int, c cut, reuse []packed) []packed {
	lows, highs, words := t.low.row(row), t.high.row(row), reuse[:0]
	threshold := func(column int) packed {
		contrast := int(highs[column] - lows[column])
		if contrast < c.contrast {
			return 0
		}
		return packed(int(lows[column])+contrast*c.level/16+1) * (lowBits >> 32)
	}
	for column := 0; column < len(lows); column += 2 {
		words = append(words, threshold(column)|threshold(column+1)<<32)
	}
	return words
}

// darkRuns appends the runs of dark pixels in one row of the image.
func darkRuns(runs []run, y int, pixels []uint8, thresholds []packed) []run {
	const word = 64
	var before uint64 // 1 if the pixel before the word is dark
	start := int32(-1)
	for left := 0; left <= len(pixels); left += word {
		dark := darkBits(pixels[left:min(left+word, len(pixels))], thresholds[left/8:])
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
func darkBits(pixels []uint8, thresholds []packed) (dark uint64) {
	for i, threshold := range thresholds[:(len(pixels)+7)/8] {
		if threshold != 0 {
			dark |= pack(pixels, 8*i).below(threshold).bits() << (8 * i & 63)
		}
	}
	return dark & (1<<len(pixels) - 1)
}
