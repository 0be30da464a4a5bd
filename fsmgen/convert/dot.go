package convert

import (
	"fmt"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// Graphviz expands backslash codes and HTML entities in a label.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)

func dotString(text string) string {
	const mostLetters = 1000 // Graphviz refuses a string of 16 kB
	return `"` + dotEscapes.Replace(shorten(text, mostLetters)) + `"`
}

func writeDOT(doc edit.Document) []byte {
	d := newDiagram(doc)
	ids := d.ids(nameSet{}, func(name string) string { return identifier(name, "") })
	out := fmt.Appendf(nil, "digraph %s {\n", dotString(identifier(doc.Name, "")))
	out = append(out, "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=12];\n  edge [fontname=Helvetica, fontsize=10];\n"...)
	for i, n := range d.nodes {
		style := [...]string{outcomeNode: ", peripheries=2", pseudoNode: `, style="rounded,dashed"`}[n.kind]
		out = fmt.Appendf(out, "  %q [label=%s%s];\n", ids[i], dotString(strings.Join(append([]string{n.title}, n.usage()...), "\n")), style)
		if n.initial {
			out = fmt.Appendf(out, "  \"$start\" [shape=point, width=0.15];\n  \"$start\" -> %q;\n", ids[i])
		}
	}
	for _, a := range d.arrows {
		style := ""
		if a.wide {
			style = ", style=dashed"
		}
		out = fmt.Appendf(out, "  %q -> %q [label=%s%s];\n", ids[a.from], ids[a.to], dotString(a.label), style)
	}
	return append(out, "}\n"...)
}
