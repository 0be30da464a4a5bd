package userfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
)

// An Element is an XML element with its line. Names are without their namespaces, and of two
// attributes that then have one name, the one that had none counts.
type Element struct {
	Name     string
	Space    string // its namespace
	Text     []byte // all that stands directly in it
	Line     int
	Attrs    map[string]string
	Children []*Element
}

// Child returns the first child of a name, or nil. It is safe on nil.
func (e *Element) Child(name string) *Element {
	if all := e.All(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// All returns the children of a name. It is safe on nil.
func (e *Element) All(name string) (children []*Element) {
	if e != nil {
		for _, child := range e.Children {
			if child.Name == name {
				children = append(children, child)
			}
		}
	}
	return children
}

// Attr returns an attribute, or "". It is safe on nil.
func (e *Element) Attr(name string) string {
	if e == nil {
		return ""
	}
	return e.Attrs[name]
}

// ParseXML parses a file's bytes and returns its root element.
func ParseXML(name string, data []byte) (*Element, error) {
	text, err := DecodeText(name, data)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*Element{{}}
	for {
		line, _ := decoder.InputPos()
		item, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, Errorf(name, syntax.Line, "invalid XML: %s; check the tags and quotes", syntax.Msg)
		} else if errors.Is(err, io.EOF) && len(open[0].Children) > 0 {
			return open[0].Children[0], nil
		} else if err != nil {
			return nil, Errorf(name, line, "no XML document was found (%v); is it the right file?", err)
		}
		switch item := item.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				return nil, Errorf(name, line, "elements are nested more than %d deep; check the closing tags", maxDepth)
			}
			element := &Element{Name: item.Name.Local, Space: item.Name.Space, Line: line, Attrs: map[string]string{}}
			for _, attr := range item.Attr {
				if _, taken := element.Attrs[attr.Name.Local]; !taken || attr.Name.Space == "" {
					element.Attrs[attr.Name.Local] = attr.Value
				}
			}
			parent := open[len(open)-1]
			parent.Children, open = append(parent.Children, element), append(open, element)
		case xml.CharData:
			open[len(open)-1].Text = append(open[len(open)-1].Text, item...)
		case xml.EndElement:
			open = open[:len(open)-1]
		}
	}
}
