// Package layout finds positions for the parts of a state machine's drawing.
//
// States are put in layers from the initial one, and the layers are folded into rows that suit a
// screen. A search on the same grid then removes crossings and arrows that run through states. The
// result depends on nothing but the machine.
package layout

import (
	"math"
	"unicode/utf8"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// What is known of the drawing, in pixels.
const (
	boxWidth, boxHeight = 150, 84 // of a state with a short name and a row of components
	widestBox           = 280
	nameLetter          = 9   // the width of a letter of a state's name
	namePadding         = 32  // beside the name
	labelLetter         = 6.6 // the width of a letter of a label
	shortLabel          = 10  // the fewest letters, and
	longLabel           = 28  // the most, for which there is room between two columns
	labelPadding        = 30
	rowPitch            = 180
	screenShape         = 1.7 // width by height
)

type point = [2]float64

// topLeft is the first position of a drawing that has none.
var topLeft = point{140, 100}

// Arrange returns the centres of all states and outcomes, in pixels, and that of [edit.AnyState] if
// there are machine-wide transitions. Those in the Document's layout stay where they are.
func Arrange(doc edit.Document) map[string][2]float64 {
	g := newGraph(doc)
	given := map[int]point{}
	for _, at := range doc.Layout {
		if node, ok := g.index[at.Name]; ok {
			given[node] = point{at.X, at.Y}
		}
	}
	b := newBoard(g, given)
	if len(given) > 1 {
		b.placeNearNeighbours()
	} else if len(g.names) > 0 {
		b.placeInLayers()
	}
	b.untangle()
	centres := map[string][2]float64{}
	for node, name := range g.names {
		centres[name] = b.at[node]
	}
	return centres
}

// A graph is a machine without its meaning. Node 0 is the initial state, if there is one.
type graph struct {
	names      []string
	index      map[string]int
	next, near [][]int  // the targets of each node, and all of its neighbours
	edges      [][2]int // one for each pair of neighbours
	box, pitch point    // the size of the largest box, and the distances of columns and rows
}

func newGraph(doc edit.Document) *graph {
	g := &graph{index: map[string]int{}, box: point{boxWidth, boxHeight}}
	for _, state := range doc.States {
		if state.Name == doc.Initial {
			g.add(state.Name)
		}
	}
	for _, state := range doc.States {
		g.add(state.Name)
	}
	for _, outcome := range doc.Outcomes {
		g.add(outcome)
	}
	if len(doc.Transitions) > 0 {
		g.add(edit.AnyState)
	}
	letters, joined := shortLabel, map[[2]int]bool{}
	connect := func(name string, transitions []edit.Transition) {
		for _, t := range transitions {
			from := g.index[name]
			to, known := g.index[t.To]
			if !known || to == from {
				continue
			}
			g.next[from], letters = append(g.next[from], to), max(letters, utf8.RuneCountInString(t.Label()))
			if pair := [2]int{min(from, to), max(from, to)}; !joined[pair] {
				joined[pair], g.edges = true, append(g.edges, pair)
				g.near[from], g.near[to] = append(g.near[from], to), append(g.near[to], from)
			}
		}
	}
	for _, state := range doc.States {
		connect(state.Name, state.Transitions)
	}
	connect(edit.AnyState, doc.Transitions)
	width := g.box[0] + float64(min(letters, longLabel))*labelLetter + labelPadding
	g.pitch = point{math.Ceil(width/20) * 20, rowPitch}
	return g
}

func (g *graph) add(name string) {
	if _, known := g.index[name]; !known {
		g.index[name] = len(g.names)
		g.names, g.next, g.near = append(g.names, name), append(g.next, nil), append(g.near, nil)
		g.box[0] = max(g.box[0], min(float64(utf8.RuneCountInString(name)*nameLetter+namePadding), widestBox))
	}
}
