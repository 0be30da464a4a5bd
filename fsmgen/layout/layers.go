package layout

import (
	"cmp"
	"math"
	"slices"
)

// sweeps is how often each layer is sorted by where its neighbours are (Sugiyama et al., 1981).
const sweeps = 4

// layers puts each node one layer behind the last that leads to it, leaving out edges that close a cycle.
func (g *graph) layers() [][]int {
	var order []int // each node after all that it leads to
	seen := make([]bool, len(g.names))
	var visit func(node int)
	visit = func(node int) {
		if !seen[node] {
			seen[node] = true
			for _, next := range g.next[node] {
				visit(next)
			}
			order = append(order, node)
		}
	}
	for node := range g.names {
		visit(node)
	}
	rank, done := make([]int, len(g.names)), make([]bool, len(g.names))
	entered := make([]bool, len(g.names))
	for _, node := range slices.Backward(order) {
		done[node] = true
		for _, next := range g.next[node] {
			if !done[next] && next != 0 {
				rank[next], entered[next] = max(rank[next], rank[node]+1), true
			}
		}
	}
	layers := make([][]int, slices.Max(rank)+1)
	for node := range g.names {
		if node != 0 && !entered[node] && len(g.next[node]) > 0 { // it goes just before its first target
			first := slices.MinFunc(g.next[node], func(a, b int) int { return rank[a] - rank[b] })
			rank[node] = max(rank[first]-1, 0)
		}
		layers[rank[node]] = append(layers[rank[node]], node)
	}
	g.sortLayers(layers, rank)
	return layers
}

func (g *graph) sortLayers(layers [][]int, rank []int) {
	row := make([]float64, len(g.names)) // from the middle of the layer
	number := func(layer []int) {
		for i, node := range layer {
			row[node] = float64(i) - float64(len(layer)-1)/2
		}
	}
	for _, layer := range layers {
		number(layer)
	}
	for sweep := range 2*sweeps + 1 {
		forward, each := sweep%2 == 0, slices.Backward(layers)
		if forward {
			each = slices.All(layers)
		}
		for _, layer := range each {
			for _, node := range layer {
				sum, count := 0.0, 0.0
				for _, other := range g.near[node] {
					if rank[other] < rank[node] == forward {
						sum, count = sum+row[other], count+1
					}
				}
				if count > 0 {
					row[node] = sum / count
				}
			}
			slices.SortStableFunc(layer, func(a, b int) int { return cmp.Compare(row[a], row[b]) })
			number(layer)
		}
	}
}

// fold lays columns in bands that run to the right and to the left in turn. It returns each node's cell.
func (g *graph) fold(layers [][]int) []cell {
	const leastTall = 5 // nodes of a column, before it is split in two
	tall := max(leastTall, int(math.Ceil(math.Sqrt(float64(len(g.names))*g.pitch[0]/g.pitch[1]/screenShape))))
	var columns [][]int
	for _, layer := range layers {
		columns = slices.AppendSeq(columns, slices.Chunk(layer, tall))
	}
	height := func(band [][]int) int {
		return len(slices.MaxFunc(band, func(a, b []int) int { return len(a) - len(b) }))
	}
	const leastWide = 4 // columns, which any screen holds
	wide, best := 0, math.Inf(1)
	for width := min(leastWide, len(columns)); width <= len(columns) && float64(width)*g.pitch[0] < best; width++ {
		rows := 0
		for band := range slices.Chunk(columns, width) {
			rows += height(band)
		}
		if size := max(float64(width)*g.pitch[0], float64(rows)*g.pitch[1]*screenShape); size < best {
			wide, best = width, size
		}
	}
	cells, top, leftwards := make([]cell, len(g.names)), 0, false
	for band := range slices.Chunk(columns, wide) {
		rows := height(band)
		for x, column := range band {
			if leftwards {
				x = wide - 1 - x
			}
			for y, node := range column {
				cells[node] = cell{x, top + (rows-len(column))/2 + y}
			}
		}
		top, leftwards = top+rows, !leftwards
	}
	return cells
}
