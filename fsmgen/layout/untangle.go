package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The costs of a drawing. An edge costs its length in cells.
const (
	crossingCost = 2.5
	throughCost  = 5   // of an edge that runs through a box
	slantCost    = 0.3 // of an edge that is neither level nor upright
)

// The effort of the search.
const (
	movesPerNode = 2500
	mostTests    = 12e6 // of an edge against another or against a box, which take about 0.1 s together
	hottest      = 2.5  // the rise in cost that is often accepted at first
)

// untangle moves and swaps nodes by simulated annealing, and keeps the best drawing that it meets. A
// large machine gets few moves a node, and so only those that lower the cost.
func (b *board) untangle() {
	if len(b.movable) == 0 || len(b.edges) == 0 {
		return
	}
	wanted := float64(movesPerNode * len(b.movable))
	testsPerMove := 8 * float64(len(b.edges)) / float64(len(b.names)) * float64(len(b.edges)+2*len(b.names))
	moves := min(wanted, mostTests/testsPerMove)
	if moves < float64(len(b.movable)) { // too few to make a difference
		return
	}
	heat := hottest * min(1, 5*moves/wanted)
	low, high := b.bounds()
	random := rand.New(rand.NewPCG(1, 1))
	best, excess := slices.Clone(b.at), 0.0 // of the cost over that of the best
	for move, tests := 0.0, 0; move < moves && tests < 2*mostTests; move++ {
		node := b.movable[random.IntN(len(b.movable))]
		from, to := b.cells[node], b.cells[node]
		if near := b.near[node]; len(near) > 0 && random.IntN(2) == 0 {
			to = b.nearest(b.at[near[random.IntN(len(near))]])
		}
		to = cell{to[0] + random.IntN(3) - 1, to[1] + random.IntN(3) - 1}
		other, taken := b.occupant[to]
		if to == from || taken && other == blocked || to[0] < low[0] || to[1] < low[1] || to[0] > high[0] || to[1] > high[1] {
			continue
		}
		moved := []int{node}
		if taken {
			moved = append(moved, other)
		}
		before := b.cost(moved, &tests)
		b.swap(from, to)
		if rise := b.cost(moved, &tests) - before; rise > heat*(1-move/moves)*random.ExpFloat64() {
			b.swap(from, to)
		} else if excess += rise; excess < -1e-9 {
			copy(best, b.at)
			excess = 0
		}
	}
	b.at = best
}

// bounds returns the corners of the cells that may be used: those of the drawing so far, with a row
// to spare, and beside a drawing that was given, a column too.
func (b *board) bounds() (low, high cell) {
	low, high = b.nearest(b.at[0]), b.nearest(b.at[0])
	for _, p := range b.at {
		c := b.nearest(p)
		low, high = cell{min(low[0], c[0]), min(low[1], c[1])}, cell{max(high[0], c[0]), max(high[1], c[1])}
	}
	if len(b.given) > 1 {
		return cell{low[0] - 1, low[1] - 1}, cell{high[0] + 1, high[1] + 1}
	}
	return low, cell{high[0], high[1] + 1}
}

// swap exchanges the occupants of two cells, of which one may be empty.
func (b *board) swap(one, other cell) {
	first, hasFirst := b.occupant[one]
	second, hasSecond := b.occupant[other]
	delete(b.occupant, one)
	delete(b.occupant, other)
	if hasFirst {
		b.put(first, other)
	}
	if hasSecond {
		b.put(second, one)
	}
}

// cost returns the part of the drawing's cost in which some nodes have a share, and counts its tests.
func (b *board) cost(nodes []int, tests *int) (sum float64) {
	among := func(node int) bool { return node == nodes[0] || node == nodes[len(nodes)-1] }
	for i, edge := range b.edges {
		p, q := b.at[edge[0]], b.at[edge[1]]
		if !among(edge[0]) && !among(edge[1]) {
			for _, node := range nodes {
				if b.runsThrough(p, q, b.at[node]) {
					sum += throughCost
				}
			}
			continue
		}
		*tests += len(b.edges) + len(b.at)
		dx, dy := (q[0]-p[0])/b.pitch[0], (q[1]-p[1])/b.pitch[1]
		if sum += math.Sqrt(dx*dx + dy*dy); dx != 0 && dy != 0 {
			sum += slantCost
		}
		for node, centre := range b.at {
			if node != edge[0] && node != edge[1] && b.runsThrough(p, q, centre) {
				sum += throughCost
			}
		}
		for j, other := range b.edges {
			if counted := j <= i && (among(other[0]) || among(other[1])); !counted && cross(p, q, b.at[other[0]], b.at[other[1]]) {
				sum += crossingCost
			}
		}
	}
	return sum
}

// side is positive if r lies on one side of the line from p to q, and negative if on the other.
func side(p, q, r point) float64 { return (q[0]-p[0])*(r[1]-p[1]) - (q[1]-p[1])*(r[0]-p[0]) }

// cross reports whether two segments cross, other than at an end.
func cross(p, q, r, s point) bool {
	return side(p, q, r)*side(p, q, s) < 0 && side(r, s, p)*side(r, s, q) < 0
}

// runsThrough reports whether a segment meets the box around a centre.
func (g *graph) runsThrough(p, q, centre point) bool {
	dx, dy := math.Abs(q[0]-p[0]), math.Abs(q[1]-p[1])
	return math.Abs(p[0]+q[0]-2*centre[0]) < dx+g.box[0] && math.Abs(p[1]+q[1]-2*centre[1]) < dy+g.box[1] &&
		2*math.Abs(side(p, q, centre)) < dy*g.box[0]+dx*g.box[1]
}
