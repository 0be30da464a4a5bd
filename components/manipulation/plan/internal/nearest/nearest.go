// Package nearest finds the nearest of a set of points by scanning them, eight at a time where the
// processor has AVX2. In seven dimensions that beats a k-d tree for as many points as a plan needs.
// The answer is the same, bit for bit, without AVX2.
package nearest

import "math"

const width = 8

type lanes [width]float32

// A Set holds points of one dimension, numbered as they are added.
type Set struct {
	blocks      []lanes // for each eight points, a row for each coordinate; unused lanes are infinitely far
	dims, count int
}

// Reset empties the set, and keeps its memory.
func (s *Set) Reset(dims int) { s.blocks, s.dims, s.count = s.blocks[:0], dims, 0 }

// Add adds a point.
func (s *Set) Add(point []float32) {
	if s.count%width == 0 {
		far := float32(math.Inf(1))
		for range s.dims {
			s.blocks = append(s.blocks, lanes{far, far, far, far, far, far, far, far})
		}
	}
	block := s.blocks[len(s.blocks)-s.dims:]
	for i := range block {
		block[i][s.count%width] = point[i]
	}
	s.count++
}

// Nearest returns the number of the first point that is nearest. The set must not be empty.
func (s *Set) Nearest(point []float32) int {
	if hasAVX2 {
		return scanAVX2(s.blocks, point[:s.dims])
	}
	return scan(s.blocks, point[:s.dims])
}

func scan(blocks []lanes, point []float32) (best int) {
	least := float32(math.Inf(1))
	for first := 0; len(blocks) > 0; first, blocks = first+width, blocks[len(point):] {
		var sums lanes
		for i, x := range point {
			for lane, y := range &blocks[i] {
				sums[lane] += float32((x - y) * (x - y)) // the conversion forbids fusing
			}
		}
		for lane, sum := range &sums {
			if sum < least {
				best, least = first+lane, sum
			}
		}
	}
	return best
}
