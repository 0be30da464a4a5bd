// Package edit changes specs as an editor does, leaving the rest of their text as it is.
//
// [Read] turns a spec's text into a [Document], which is plain data. [Apply] writes a changed
// Document back into that text. [Rename] changes a name and all that refers to it, and [Locate]
// tells which part of a Document a problem is about.
package edit

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Document is all that a spec says, in the order written. It need not be a valid machine.
//
// What is empty or nil is left out of the text. The fields named Was tell [Apply] where in the
// original a part comes from, so that its comments follow it. [Read] sets them, a new part has
// none, and one that is wrong can only misplace comments and unknown keys.
type Document struct {
	Version     int          `json:"version"`
	Name        string       `json:"name"`
	Doc         string       `json:"doc"`
	Todo        []string     `json:"todo"`
	Rate        *float64     `json:"rate"`
	Priority    *int         `json:"priority"`
	Imports     []string     `json:"imports"`
	Params      []Decl       `json:"params"`
	Vars        []Decl       `json:"vars"`
	Results     []Result     `json:"results"`
	Uses        []Decl       `json:"uses"`
	Reads       []string     `json:"reads"`
	Outcomes    []string     `json:"outcomes"`
	Initial     string       `json:"initial"`
	Transitions []Transition `json:"transitions"` // machine-wide
	States      []State      `json:"states"`
	Layout      []Position   `json:"layout"`
}

// A Decl declares a param, a var or a component.
type Decl struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Was  string `json:"was,omitempty"` // its name in the original
}

// A Result is a results method that returns a var or a param.
type Result struct {
	Name string `json:"name"`
	Var  string `json:"var"`
	Was  string `json:"was,omitempty"` // its name in the original
}

// A State is one state of a machine.
type State struct {
	Name        string       `json:"name"`
	Doc         string       `json:"doc"`
	Todo        []string     `json:"todo"`
	Vars        []Decl       `json:"vars"`
	Reads       []string     `json:"reads"`
	Drives      []string     `json:"drives"`
	Entry       string       `json:"entry"`
	Step        string       `json:"step"`
	Exit        string       `json:"exit"`
	Transitions []Transition `json:"transitions"`
	Was         string       `json:"was,omitempty"` // its name in the original
}

// A Transition leads to a state, an outcome or $previous. A trigger or a guard that is empty but
// not nil is written so: that is an error to the checker, whereas none at all always holds.
type Transition struct {
	After     *string  `json:"after,omitempty"`
	Event     *string  `json:"event,omitempty"`
	Outcome   *string  `json:"outcome,omitempty"`
	Fault     *string  `json:"fault,omitempty"`
	Overruled *string  `json:"overruled,omitempty"`
	When      *string  `json:"when,omitempty"`
	To        string   `json:"to"`
	Do        string   `json:"do,omitempty"`
	Todo      []string `json:"todo,omitempty"`
	// Was is its state's name and its index in the original, as in Search/0. That of a
	// machine-wide transition has no name before the slash.
	Was string `json:"was,omitempty"`
}

// A Position is the centre of a state, an outcome or [AnyState] in a drawing, in pixels.
type Position struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

// AnyState is the name in a layout of the point from which machine-wide transitions are drawn.
const AnyState = "$any"

// Label is the transition's condition on one line, such as "after 3s [voice.Done()]". It is empty
// for one that always holds.
func (t Transition) Label() string {
	var parts []string
	for _, part := range []struct {
		before string
		text   *string
		after  string
	}{{"after ", t.After, ""}, {"event ", t.Event, ""}, {"", t.Outcome, ""}, {"fault ", t.Fault, ""}, {"overruled ", t.Overruled, ""}, {"[", t.When, "]"}} {
		if part.text != nil {
			parts = append(parts, part.before+strings.Join(strings.Fields(*part.text), " ")+part.after)
		}
	}
	return strings.Join(parts, " ")
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// cleanText returns code or prose as a Document holds it.
func cleanText(text string) string {
	return strings.TrimSpace(lineEnds.Replace(strings.ToValidUTF8(text, "\uFFFD")))
}

// cleanName also makes names that look the same equal, however their accents were typed.
func cleanName(name string) string { return norm.NFC.String(cleanText(name)) }
