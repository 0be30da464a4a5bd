package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/scheduler/profile"
)

// A flow is an arrow along which data goes: from what is read to its reader, or from a driver to
// what it drives.
type flow struct {
	from, to *vertex
	drives   bool
	title    string
	via      []*vertex // one for each column that it passes through
}

// A vertex is a component, or a place that a flow keeps free in a column.
type vertex struct {
	component *profile.Component
	column    int
	y         float64
	linked    []*vertex
}

// graph draws the components in columns, so that data flows from left to right (Sugiyama's method).
func (r *Run) graph() *figure {
	if len(r.Components) == 0 {
		return nil
	}
	vertices, flows := r.flows()
	columns := arrange(vertices, flows)
	const nodeHeight = 28.0
	pitch := pageWidth / float64(max(len(columns), 4))
	width := min(pitch-26, 150)
	x := func(v *vertex) float64 { return (float64(v.column) + 0.5) * pitch }

	f := &figure{Width: pageWidth}
	for _, v := range slices.Concat(columns...) {
		f.Height = max(f.Height, v.y+nodeHeight)
		if c := v.component; c != nil {
			f.Boxes = append(f.Boxes, box{"node " + r.class(c), x(v) - width/2, v.y - nodeHeight/2, width, nodeHeight, fmt.Sprintf("%s, %g Hz", c.Name, c.WantedRate)})
			f.label("inside", x(v), v.y+4, fit(c.Name, width+letter))
		}
	}
	for _, fl := range flows {
		side := 1.0
		if fl.to.column <= fl.from.column {
			side = -1
		}
		px, py := x(fl.from)+side*width/2, fl.from.y
		d := fmt.Sprintf("M%.1f %.1f", px, py)
		for _, v := range append(fl.via, fl.to) {
			nx := x(v) - side*width/2
			d += fmt.Sprintf("C%.1f %.1f %.1f %.1f %.1f %.1f", (px+nx)/2, py, (px+nx)/2, v.y, nx, v.y)
			if px, py = nx+width, v.y; v != fl.to {
				d += fmt.Sprintf("H%.1f", px)
			}
		}
		f.Paths = append(f.Paths, path{map[bool]string{false: "reads", true: "drives"}[fl.drives], d + fmt.Sprintf("m%g -3l%g 3l%[1]g 3", -6*side, 6*side), fl.title})
	}
	return f
}

func (r *Run) flows() (vertices []*vertex, flows []*flow) {
	named := map[string]*vertex{}
	for _, c := range r.Components {
		named[c.Name] = &vertex{component: c}
		vertices = append(vertices, named[c.Name])
	}
	for _, c := range r.Components {
		for _, edge := range c.Edges {
			alsoDriven := slices.ContainsFunc(c.Edges, func(e *profile.Edge) bool { return e.Name == edge.Name && e.Drives })
			if edge.Drives {
				flows = append(flows, &flow{from: named[c.Name], to: named[edge.Name], drives: true, title: c.Name + " drives " + edge.Name})
			} else if !alsoDriven {
				flows = append(flows, &flow{from: named[edge.Name], to: named[c.Name], title: c.Name + " reads " + edge.Name})
			}
		}
	}
	return vertices, flows
}

// arrange gives each vertex a column and a height, and returns the columns.
func arrange(vertices []*vertex, flows []*flow) (columns [][]*vertex) {
	// Each goes right of all that flows into it. A flow that would close a loop runs backward.
	var forward []*flow
	var reaches func(from, to *vertex, seen map[*vertex]bool) bool
	reaches = func(from, to *vertex, seen map[*vertex]bool) bool {
		seen[from] = true
		return from == to || slices.ContainsFunc(forward, func(f *flow) bool { return f.from == from && !seen[f.to] && reaches(f.to, to, seen) })
	}
	toSensor := func(f *flow) int { // such a modulation is the best one to turn round
		return map[bool]int{true: 1}[f.drives && slices.ContainsFunc(flows, func(g *flow) bool { return !g.drives && g.from == f.to })]
	}
	for _, f := range slices.SortedStableFunc(slices.Values(flows), func(a, b *flow) int { return toSensor(a) - toSensor(b) }) {
		if !reaches(f.to, f.from, map[*vertex]bool{}) {
			forward = append(forward, f)
		}
	}
	for moved := true; moved; {
		moved = false
		for _, f := range forward {
			if f.to.column <= f.from.column {
				f.to.column, moved = f.from.column+1, true
			}
		}
	}

	link := func(a, b *vertex) { a.linked, b.linked = append(a.linked, b), append(b.linked, a) }
	passing := map[*vertex][]*vertex{} // flows from one component share their way
	for _, f := range forward {
		previous := f.from
		for i := range f.to.column - f.from.column - 1 {
			if i == len(passing[f.from]) {
				v := &vertex{column: f.from.column + 1 + i}
				passing[f.from], vertices = append(passing[f.from], v), append(vertices, v)
				link(previous, v)
			}
			previous = passing[f.from][i]
			f.via = append(f.via, previous)
		}
		link(previous, f.to)
	}
	for _, v := range vertices {
		for len(columns) <= v.column {
			columns = append(columns, nil)
		}
		columns[v.column] = append(columns[v.column], v)
	}
	for range 24 {
		for _, column := range columns {
			settle(column)
		}
	}
	top := slices.MinFunc(vertices, func(a, b *vertex) int { return cmp.Compare(a.y, b.y) }).y
	for _, v := range vertices {
		v.y += 20 - top
	}
	return columns
}

// settle moves each vertex of a column toward the mean height of its neighbours, and keeps them apart.
func settle(column []*vertex) {
	wanted, drift := map[*vertex]float64{}, 0.0
	for _, v := range column {
		for _, other := range v.linked {
			wanted[v] += other.y / float64(len(v.linked))
		}
	}
	slices.SortStableFunc(column, func(a, b *vertex) int { return cmp.Compare(wanted[a], wanted[b]) })
	room := func(v *vertex) float64 { return map[bool]float64{true: 24, false: 8}[v.component != nil] }
	for i, v := range column {
		if v.y = wanted[v]; i > 0 {
			v.y = max(v.y, column[i-1].y+room(column[i-1])+room(v))
		}
		drift += (v.y - wanted[v]) / float64(len(column))
	}
	for _, v := range column {
		v.y -= drift
	}
}
