package layout

import (
	"maps"
	"math"
	"slices"
)

// A cell is a column and a row.
type cell [2]int

// blocked is the occupant of a cell that is too near a node whose position was given.
const blocked = -1

// A board is a grid on which nodes are placed, among those that have a position of their own.
type board struct {
	*graph
	given    map[int]point
	origin   point   // the centre of cell 0, 0
	at       []point // of each node
	cells    []cell  // of each node that is not given
	occupant map[cell]int
	movable  []int
}

func newBoard(g *graph, given map[int]point) *board {
	b := &board{
		graph: g, given: given, origin: topLeft,
		at: make([]point, len(g.names)), cells: make([]cell, len(g.names)), occupant: map[cell]int{},
	}
	for node, at := range given {
		b.at[node] = at
	}
	if len(given) > 0 {
		b.origin = given[slices.Min(slices.Collect(maps.Keys(given)))]
	}
	return b
}

func (b *board) centre(c cell) point {
	return point{b.origin[0] + float64(c[0])*b.pitch[0], b.origin[1] + float64(c[1])*b.pitch[1]}
}

func (b *board) nearest(p point) cell {
	const farthest = 1 << 30 // cells, so that the sum of two is still an int
	along := func(axis int) int {
		return int(max(-farthest, min(math.Round((p[axis]-b.origin[axis])/b.pitch[axis]), farthest)))
	}
	return cell{along(0), along(1)}
}

func (b *board) put(node int, c cell) {
	b.cells[node], b.at[node], b.occupant[c] = c, b.centre(c), node
}

// placeInLayers places all nodes afresh, around the one that may have been given.
func (b *board) placeInLayers() {
	cells := b.fold(b.layers())
	for node := range b.given {
		b.origin = point{b.origin[0] - float64(cells[node][0])*b.pitch[0], b.origin[1] - float64(cells[node][1])*b.pitch[1]}
	}
	for node, c := range cells {
		if _, given := b.given[node]; given || node == 0 { // the eye should find the initial state first
			b.occupant[c] = blocked
			if !given {
				b.at[node] = b.centre(c)
			}
			continue
		}
		b.put(node, c)
		b.movable = append(b.movable, node)
	}
}

// placeNearNeighbours puts each node in the free cell nearest to its neighbours, spreading out from
// those that were given.
func (b *board) placeNearNeighbours() {
	const clearance = 40 // px between boxes
	queue := slices.Sorted(maps.Keys(b.given))
	placed, queued := make([]bool, len(b.names)), make([]bool, len(b.names))
	for _, node := range queue {
		placed[node], queued[node] = true, true
		for c := range square(b.nearest(b.at[node]), 1, false) {
			if p := b.centre(c); math.Abs(p[0]-b.at[node][0]) < b.box[0]+clearance && math.Abs(p[1]-b.at[node][1]) < b.box[1]+clearance {
				b.occupant[c] = blocked
			}
		}
	}
	searched := map[cell]int{} // up to which distance all around a cell is taken
	for loose := 0; ; queue = queue[1:] {
		for ; len(queue) == 0 && loose < len(b.names); loose++ {
			if !queued[loose] {
				queue, queued[loose] = append(queue, loose), true
			}
		}
		if len(queue) == 0 {
			return
		}
		node, sum, count := queue[0], point{}, 0.0
		for _, other := range b.near[node] {
			if placed[other] {
				sum, count = point{sum[0] + b.at[other][0], sum[1] + b.at[other][1]}, count+1
			} else if !queued[other] {
				queue, queued[other] = append(queue, other), true
			}
		}
		if placed[node] {
			continue
		}
		wanted := b.origin
		if count > 0 {
			wanted = point{sum[0] / count, sum[1] / count}
		}
		b.put(node, b.freeCell(b.nearest(wanted), searched))
		placed[node], b.movable = true, append(b.movable, node)
	}
}

func (b *board) freeCell(around cell, searched map[cell]int) cell {
	for ; ; searched[around]++ {
		best, least := cell{}, math.Inf(1)
		for c := range square(around, searched[around], true) {
			if _, taken := b.occupant[c]; !taken {
				if distance := math.Hypot(float64(c[0]-around[0]), float64(c[1]-around[1])); distance < least {
					best, least = c, distance
				}
			}
		}
		if !math.IsInf(least, 1) {
			return best
		}
	}
}

// square yields the cells up to a distance from one, or only those at that distance, from the bottom right.
func square(around cell, distance int, hollow bool) func(yield func(cell) bool) {
	return func(yield func(cell) bool) {
		for x := distance; x >= -distance; x-- {
			step := 1
			if hollow && x != distance && x != -distance {
				step = 2 * distance
			}
			for y := distance; y >= -distance; y -= step {
				if !yield(cell{around[0] + x, around[1] + y}) {
					return
				}
			}
		}
	}
}
