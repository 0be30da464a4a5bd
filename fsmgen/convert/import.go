// Package convert imports state machines from other tools' files, and exports specs as pictures and
// as SCXML. docs/import-export.md says what carries over.
package convert

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/fsmgen/layout"
)

// ImportOptions change what [Import] does. The zero value will do.
type ImportOptions struct {
	// DefaultName is for a machine that its file does not name. If empty, the file's name is taken.
	DefaultName string
	// Components, if not nil, is asked for the components to which those of a BICA file are matched.
	Components func() []fsmgen.Component
}

// Import reads a file of the BICA editor or an SCXML file, which it tells apart by their content.
// What cannot carry over becomes a to-do in the Document. An error is a [userfile.Problems].
func Import(file string, data []byte, options ImportOptions) (edit.Document, error) {
	root, err := userfile.ParseXML(file, data)
	if err != nil {
		return edit.Document{}, err
	}
	in := &importer{file: file, doc: edit.Document{Version: 1}}
	switch root.Name {
	case "component":
		in.bica(root, options.Components)
	case "scxml":
		in.scxml(root)
	default:
		in.failf(root, "the file holds <%s>, not <scxml> or the <component> of a BICA file; is it the right file?", root.Name)
	}
	if err := in.problems.Err(); err != nil {
		return edit.Document{}, err
	}
	in.doc.Name = typeName(cmp.Or(strings.TrimSpace(in.doc.Name), options.DefaultName, stem(file)))
	return in.doc, nil
}

func stem(path string) string {
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return name
}

// An importer builds a Document.
type importer struct {
	file     string
	doc      edit.Document
	problems userfile.Problems
}

func (in *importer) failf(at *userfile.Element, format string, args ...any) {
	in.problems = append(in.problems, userfile.Problem{File: in.file, Line: at.Line, Severity: userfile.Error, Message: fmt.Sprintf(format, args...)})
}

// todo returns the text of a to-do about an element, with its place in the source.
func (in *importer) todo(at *userfile.Element, format string, args ...any) string {
	return fmt.Sprintf("%s (%s line %d)", oneLine(fmt.Sprintf(format, args...)), oneLine(filepath.Base(in.file)), at.Line)
}

// markLooseEnds gives a to-do to the states that the checker would refuse: those that nothing leads
// to, and those that lead to no outcome. Other formats allow both.
func (in *importer) markLooseEnds() {
	next, before := map[string][]string{}, map[string][]string{}
	for _, state := range in.doc.States {
		for _, t := range state.Transitions {
			next[state.Name], before[t.To] = append(next[state.Name], t.To), append(before[t.To], state.Name)
		}
	}
	mark := func(edges map[string][]string, from []string, states iter.Seq2[int, edit.State], todo string) {
		reached := map[string]bool{}
		spread := func(queue ...string) {
			for ; len(queue) > 0; queue = queue[1:] {
				if !reached[queue[0]] {
					reached[queue[0]], queue = true, append(queue, edges[queue[0]]...)
				}
			}
		}
		spread(slices.Clone(from)...)
		for i, state := range states {
			if !reached[state.Name] {
				in.doc.States[i].Todo = append(in.doc.States[i].Todo, fmt.Sprintf(todo, state.Name))
				spread(state.Name)
			}
		}
	}
	mark(next, []string{in.doc.Initial}, slices.All(in.doc.States), "state %s is never reached; add a transition to it, or remove it")
	if len(in.doc.Outcomes) > 0 {
		mark(before, in.doc.Outcomes, slices.Backward(in.doc.States), "no outcome can be reached from state %s; add a transition that leads to one")
	}
}

// arrange gives a position to all that has none.
func (in *importer) arrange() {
	if len(in.problems) > 0 {
		return
	}
	centres := layout.Arrange(in.doc)
	in.doc.Layout = nil
	for _, name := range append(targetNames(in.doc), edit.AnyState) {
		if at, ok := centres[name]; ok {
			in.doc.Layout = append(in.doc.Layout, edit.Position{Name: name, X: at[0], Y: at[1]})
		}
	}
}

func targetNames(doc edit.Document) []string {
	var names []string
	for _, state := range doc.States {
		names = append(names, state.Name)
	}
	return append(names, doc.Outcomes...)
}

// position reads the attributes x and y.
func position(e *userfile.Element, name string) (at edit.Position, ok bool) {
	const farthest = 1e9 // px; this also leaves out what is not a number
	x, xErr := strconv.ParseFloat(strings.TrimSpace(e.Attr("x")), 64)
	y, yErr := strconv.ParseFloat(strings.TrimSpace(e.Attr("y")), 64)
	return edit.Position{Name: name, X: x, Y: y}, xErr == nil && yErr == nil && math.Abs(x) < farthest && math.Abs(y) < farthest
}

// notImported returns the to-do for an element that has no counterpart.
func (in *importer) notImported(e *userfile.Element) string {
	return in.todo(e, "not imported: %s", excerpt(e))
}

func excerpt(e *userfile.Element) string {
	const mostLetters = 300
	return shorten(oneLine(outline(e)), mostLetters)
}

// outline returns an element much as it was written.
func outline(e *userfile.Element) string {
	var out strings.Builder
	out.WriteString("<" + e.Name)
	for _, key := range slices.Sorted(maps.Keys(e.Attrs)) {
		fmt.Fprintf(&out, ` %s="%s"`, key, e.Attrs[key])
	}
	text := bytes.TrimSpace(e.Text)
	if len(text)+len(e.Children) == 0 {
		return out.String() + "/>"
	}
	out.WriteString(">" + string(text))
	for _, child := range e.Children {
		out.WriteString(outline(child))
	}
	return out.String() + "</" + e.Name + ">"
}

func shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}
