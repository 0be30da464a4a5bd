package convert

import (
	"bytes"
	"encoding/xml"
	"strings"
)

// An element is XML to be written. All text goes through its escaping.
type element struct {
	name     string
	attrs    []string // names and values in turn
	text     string
	children []*element
}

func newElement(name string, attrs ...string) *element { return (&element{name: name}).set(attrs...) }

// set adds attributes, given as names and values in turn, but not those that are empty.
func (e *element) set(attrs ...string) *element {
	for i := 0; i < len(attrs); i += 2 {
		if attrs[i+1] != "" {
			e.attrs = append(e.attrs, attrs[i], attrs[i+1])
		}
	}
	return e
}

func (e *element) add(children ...*element) *element {
	e.children = append(e.children, children...)
	return e
}

func (e *element) saying(text string) *element {
	e.text = text
	return e
}

func (e *element) document() []byte {
	out := bytes.NewBufferString(xml.Header)
	e.write(out, 0)
	return out.Bytes()
}

func (e *element) write(out *bytes.Buffer, depth int) {
	escape := func(text string) { _ = xml.EscapeText(out, []byte(text)) } // a Buffer takes all
	indent := strings.Repeat("  ", depth)
	out.WriteString(indent + "<" + e.name)
	for i := 0; i < len(e.attrs); i += 2 {
		out.WriteString(" " + e.attrs[i] + `="`)
		escape(e.attrs[i+1])
		out.WriteString(`"`)
	}
	if e.text == "" && len(e.children) == 0 {
		out.WriteString("/>\n")
		return
	}
	out.WriteString(">")
	if escape(e.text); len(e.children) > 0 {
		out.WriteString("\n")
		for _, child := range e.children {
			child.write(out, depth+1)
		}
		out.WriteString(indent)
	}
	out.WriteString("</" + e.name + ">\n")
}
