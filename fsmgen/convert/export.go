package convert

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

var writers = map[string]func(edit.Document) []byte{"svg": writeSVG, "dot": writeDOT, "mermaid": writeMermaid, "scxml": writeSCXML}

// Export writes a machine in a format: svg, dot, mermaid or scxml. It need not be complete: the
// pictures leave out a transition that leads nowhere.
func Export(doc edit.Document, format string) ([]byte, error) {
	write := writers[format]
	if write == nil {
		return nil, fmt.Errorf("unknown format %q; %s", format, userfile.Suggest(format, slices.Sorted(maps.Keys(writers))))
	}
	return write(doc), nil
}

// ExportFile is [Export] for the spec in a file, which must parse.
func ExportFile(path, format string) ([]byte, error) {
	text, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return nil, err
	}
	if _, err := fsmgen.Parse(path, text); err != nil {
		return nil, err
	}
	doc, _ := edit.Read(text) // which finds less fault than Parse
	return Export(doc, format)
}

// A diagram is what the pictures of a machine show.
type diagram struct {
	nodes  []node
	arrows []arrow
}

type nodeKind int

const (
	stateNode nodeKind = iota
	outcomeNode
	pseudoNode // any state, or the previous one
)

type node struct {
	name, title   string
	kind          nodeKind
	initial       bool
	reads, drives []string
}

// An arrow joins two nodes, by their indexes.
type arrow struct {
	from, to int
	label    string
	wide     bool
}

func newDiagram(doc edit.Document) diagram {
	var d diagram
	index := map[string]int{}
	add := func(n node) int {
		if _, known := index[n.name]; !known {
			n.title = oneLine(n.title)
			index[n.name], d.nodes = len(d.nodes), append(d.nodes, n)
		}
		return index[n.name]
	}
	for _, s := range doc.States {
		add(node{name: s.Name, title: s.Name, initial: s.Name == doc.Initial, reads: s.Reads, drives: s.Drives})
	}
	for _, outcome := range doc.Outcomes {
		add(node{name: outcome, title: outcome, kind: outcomeNode})
	}
	connect := func(from int, transitions []edit.Transition, wide bool) {
		for _, t := range transitions {
			if t.To == fsmgen.Previous {
				add(node{name: t.To, title: "previous state", kind: pseudoNode})
			}
			if to, known := index[t.To]; known {
				d.arrows = append(d.arrows, arrow{from, to, oneLine(t.Label()), wide})
			}
		}
	}
	for _, s := range doc.States {
		connect(index[s.Name], s.Transitions, false)
	}
	if len(doc.Transitions) > 0 {
		connect(add(node{name: edit.AnyState, title: "any state", kind: pseudoNode, reads: doc.Reads}), doc.Transitions, true)
	}
	return d
}

// ids returns an identifier for each node, made by fit from its name.
func (d diagram) ids(taken nameSet, fit func(string) string) []string {
	ids := make([]string, len(d.nodes))
	for i, n := range d.nodes {
		ids[i] = n.name
	}
	byName := identifiers(ids, taken, fit)
	for i, name := range ids {
		ids[i] = byName[name]
	}
	return ids
}

// usage returns a line for the components that a node drives, and one for those that it reads.
func (n node) usage() (lines []string) {
	if len(n.drives) > 0 {
		lines = append(lines, oneLine("drives "+strings.Join(n.drives, ", ")))
	}
	if len(n.reads) > 0 {
		lines = append(lines, oneLine("reads "+strings.Join(n.reads, ", ")))
	}
	return lines
}
