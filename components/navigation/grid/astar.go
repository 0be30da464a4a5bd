package grid

import (
	"context"
	"math"
	"slices"
)

// moves are the steps to a cell's eight neighbours.
var moves = [8]struct {
	x, y   int
	length float64
}{
	{1, 0, 1}, {-1, 0, 1}, {0, 1, 1}, {0, -1, 1},
	{1, 1, math.Sqrt2}, {-1, 1, math.Sqrt2}, {1, -1, math.Sqrt2}, {-1, -1, math.Sqrt2},
}

// ShortestPath finds the cheapest 8-connected path between two cells by A*, and its cost in cells.
// A step costs its length times the weight of the cell that it enters, which is at least 1, or
// +Inf for an obstacle. A diagonal step needs both cells beside it passable. The path is nil if
// there is none, or if ctx is cancelled.
func (l Lattice) ShortestPath(ctx context.Context, start, goal int, weight func(index int) float64) (path []int, cost float64) {
	const closed = 0x80 // in a cell's arrival, whose low bits are one more than the move that led there
	costs, arrivals := make([]float64, l.Width*l.Height), make([]uint8, l.Width*l.Height)
	goalX, goalY := goal%l.Width, goal/l.Width
	open := frontier{{index: start}}
	for expanded := 0; len(open) > 0 && (expanded%4096 != 0 || ctx.Err() == nil); expanded++ {
		index := open.pop()
		if index == goal {
			for path = []int{goal}; index != start; path = append(path, index) {
				move := moves[arrivals[index]&^closed-1]
				index -= move.y*l.Width + move.x
			}
			slices.Reverse(path)
			return path, costs[goal]
		}
		if arrivals[index]&closed != 0 {
			continue
		}
		arrivals[index] |= closed
		column, row, here := index%l.Width, index/l.Width, costs[index]
		for i := range moves {
			move := &moves[i]
			x, y := column+move.x, row+move.y
			next := y*l.Width + x
			if x < 0 || y < 0 || x >= l.Width || y >= l.Height || arrivals[next]&closed != 0 ||
				arrivals[next] != 0 && here+move.length >= costs[next] { // even at the least weight
				continue
			}
			total := here + move.length*weight(next)
			if math.IsInf(total, 1) || arrivals[next] != 0 && total >= costs[next] ||
				move.length > 1 && math.IsInf(weight(index+move.x)+weight(next-move.x), 1) {
				continue
			}
			costs[next], arrivals[next] = total, uint8(i+1)
			dx, dy := math.Abs(float64(x-goalX)), math.Abs(float64(y-goalY))
			open.push(entry{total + dx + dy + (math.Sqrt2-2)*min(dx, dy), next})
		}
	}
	return nil, math.Inf(1)
}

type entry struct {
	estimate float64
	index    int
}

// A frontier is a binary heap. It is written out because container/heap allocates for each entry.
type frontier []entry

func (f *frontier) push(e entry) {
	h := append(*f, e) //nolint:gocritic // assigned back below
	for i := len(h) - 1; i > 0 && h[i].estimate < h[(i-1)/2].estimate; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*f = h
}

func (f *frontier) pop() int {
	h := *f
	top := h[0].index
	h[0], h = h[len(h)-1], h[:len(h)-1]
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].estimate < h[child].estimate {
			child++
		}
		if h[i].estimate <= h[child].estimate {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*f = h
	return top
}
