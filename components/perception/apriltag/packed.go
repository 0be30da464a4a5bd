package apriltag

import "encoding/binary"

// packed is eight pixels in one word, the first one lowest. Working on all of them at once makes
// the passes over a whole image several times faster.
type packed uint64

const (
	lowBits  packed = 0x0101010101010101
	topBits         = lowBits << 7
	evenOnes packed = 0x00FF00FF00FF00FF
)

// pack returns the eight pixels from x on. If the row ends sooner, its last pixel goes on.
func pack(row []uint8, x int) packed {
	if x+8 <= len(row) {
		return packed(binary.LittleEndian.Uint64(row[x:]))
	}
	return packEnd(row, x)
}

func packEnd(row []uint8, x int) (p packed) {
	for i := range 8 {
		p |= packed(row[min(x+i, len(row)-1)]) << (8 * i)
	}
	return p
}

// below has the top bit set in each pixel that is darker than q's.
func (p packed) below(q packed) packed {
	restNotBelow := (p | topBits) - (q &^ topBits) // no pixel borrows from the next
	return (^p&q | ^(p^q)&^restNotBelow) & topBits
}

// bits gathers the pixels' top bits into one byte.
func (p packed) bits() uint64 { return uint64(p) * 0x0002040810204081 >> 56 }

// order returns the darker and the brighter of each pair of pixels.
func order(p, q packed) (low, high packed) {
	swap := (p ^ q) & (q.below(p) >> 7 * 0xFF)
	return p ^ swap, q ^ swap
}

func darker(p, q packed) packed {
	low, _ := order(p, q)
	return low
}

func brighter(p, q packed) packed {
	_, high := order(p, q)
	return high
}

// means returns the four means of the blocks of 2 × 2 pixels in two rows.
func means(above, below packed) uint32 {
	sums := above&evenOnes + above>>8&evenOnes + below&evenOnes + below>>8&evenOnes
	spread := (sums + 2*(lowBits&evenOnes)) >> 2 & evenOnes
	pairs := spread | spread>>8
	return uint32(pairs&0xFFFF | pairs>>16&0xFFFF0000)
}
