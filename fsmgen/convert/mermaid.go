package convert

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

var (
	// mermaidKeyword matches a name that Mermaid would take for one of its own.
	mermaidKeyword = regexp.MustCompile(`(?i)^(state|note|end|class|classDef|style|scale|default|as|hide|click|href|accTitle|accDescr|stateDiagram|root\w*)$|direction$`)
	// mermaidMark matches what Mermaid would take for syntax, Markdown or HTML, if only by its last character.
	mermaidMark = regexp.MustCompile(`(?i)direction |^\d+[.)]|^[-+]|\b_|_\b|[^\pL\pN _.,()/+=!?'-]|--`)
)

// mermaidText puts entity codes in place of all that has a meaning.
func mermaidText(text string) string {
	return mermaidMark.ReplaceAllStringFunc(text, func(mark string) string {
		letters := []rune(mark)
		return fmt.Sprintf("%s#%d;", string(letters[:len(letters)-1]), letters[len(letters)-1])
	})
}

func writeMermaid(doc edit.Document) []byte {
	d := newDiagram(doc)
	ids := d.ids(nameSet{}, func(name string) string {
		id := identifier(name, "")
		if mermaidKeyword.MatchString(id) {
			return "s_" + id + "_"
		}
		return id
	})
	out := []byte("stateDiagram-v2\n")
	for i, n := range d.nodes {
		out = fmt.Appendf(out, "  state \"%s\" as %s\n", mermaidText(cmp.Or(n.title, ids[i])), ids[i])
		for _, line := range n.usage() {
			out = fmt.Appendf(out, "  %s : %s\n", ids[i], mermaidText(line))
		}
		if n.initial {
			out = fmt.Appendf(out, "  [*] --> %s\n", ids[i])
		}
	}
	for _, a := range d.arrows {
		line := fmt.Sprintf("  %s --> %s : %s", ids[a.from], ids[a.to], mermaidText(a.label))
		out = append(out, strings.TrimSuffix(line, " : ")+"\n"...)
	}
	for i, n := range d.nodes {
		if n.kind == outcomeNode {
			out = fmt.Appendf(out, "  %s --> [*]\n", ids[i])
		}
	}
	return out
}
