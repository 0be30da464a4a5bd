// Package fsmgen turns the specs of state machines (*.fsm.yaml) into Go components.
//
// [Read] and [Parse] give a [Spec], [Check] finds its problems, [Generate] writes its component and
// [Format] tidies its text. docs/state-machines.md describes the format.
package fsmgen

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

// Previous is the target that stands for the state that was left for the current one.
const Previous = "$previous"

// anyComponent, as a transition's fault, is every component that the state uses.
const anyComponent = "any"

// A Spec describes one state machine. Its lists are in the order written.
type Spec struct {
	File        string
	Name        Word
	Doc         string
	Rate        float64 // in Hz
	Priority    *int    // nil: that of its driver
	Imports     []Word  // each a path, or a name and a path
	Params      []Decl
	Vars        []Decl
	Results     []Result
	Uses        []Decl
	Reads       []Word // in every state
	Outcomes    []Word
	Initial     Word
	Transitions []Transition // machine-wide
	States      []State
	Layout      map[string][2]float64 // of states and outcomes
	damaged     bool                  // parsing found an error
	untyped     []Word                // the components of UnknownType, which are not in Uses
}

// A Place is a line and a column of a spec, from 1.
type Place struct{ Line, Column int }

// A Word is a name in a spec. Its text is empty if it was left out.
type Word struct {
	Text string
	Place
}

// Code is a piece of Go in a spec. Its text is empty if it was left out.
type Code struct {
	Text string
	Place
	snippet *gocode.Snippet // nil if it is missing or unusable
	places  []Place         // of each byte
}

// A Decl declares a param, a var or a component.
type Decl struct {
	Name Word
	Type Code
}

// A Result is a results method that returns a var or a param.
type Result struct{ Method, Var Word }

// A State is one state of a machine.
type State struct {
	Name              Word
	Doc               string
	Vars              []Decl
	Reads, Drives     []Word
	Entry, Step, Exit Code
	Transitions       []Transition
	damaged           bool // some of it could not be read, so its transitions may be incomplete
	unfinished        bool // it has a to-do, which may be the transitions to it or from it
}

// A Transition leads to a state, an outcome or [Previous]. It has at most one trigger beside When.
type Transition struct {
	Place
	To         Word
	When, Do   Code
	After      time.Duration
	Event      Word
	Outcome    Word // child.outcome
	Fault      Word
	Overruled  Word
	damaged    bool // some of it could not be read, so nothing is known of when it holds
	unfinished bool // it has a to-do, so its guard may be a stand-in
}

// Why is the transition's condition as a short text, such as "after 30s".
func (tr Transition) Why() string {
	var parts []string
	if tr.After > 0 {
		parts = append(parts, "after "+shortDuration(tr.After))
	}
	for _, part := range [...][2]string{
		{"event", tr.Event.Text}, {"outcome", tr.Outcome.Text}, {"fault", tr.Fault.Text},
		{"overruled", tr.Overruled.Text}, {"when", tr.guard()},
	} {
		if part[1] != "" {
			parts = append(parts, part[0]+" "+part[1])
		}
	}
	if len(parts) == 0 {
		return "always"
	}
	return strings.Join(parts, " ")
}

// shortDuration writes 15m for 15m0s.
func shortDuration(d time.Duration) string {
	text := d.String()
	if d%time.Minute == 0 {
		text = strings.TrimSuffix(text, "0s")
	}
	if d%time.Hour == 0 {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}

// guard is When on one line.
func (tr Transition) guard() string { return strings.Join(strings.Fields(tr.When.Text), " ") }

// guarded reports whether anything beside the trigger has to hold.
func (tr Transition) guarded() bool { return tr.When.Text != "" && tr.When.Text != "true" }

// triggerless reports whether nothing but the guard has to hold.
func (tr Transition) triggerless() bool {
	return !tr.damaged && tr.After == 0 && tr.Event.Text+tr.Outcome.Text+tr.Fault.Text+tr.Overruled.Text == ""
}

// onTrouble reports whether the trigger is a fault or a loss of control.
func (tr Transition) onTrouble() bool { return tr.Fault.Text+tr.Overruled.Text != "" }

// childOutcome splits Outcome.
func (tr Transition) childOutcome() (child, outcome string) {
	child, outcome, _ = strings.Cut(tr.Outcome.Text, ".")
	return child, outcome
}

// subject is the component that the trigger speaks of, or "".
func (tr Transition) subject() string {
	if child, _ := tr.childOutcome(); tr.Fault.Text != anyComponent {
		return child + tr.Fault.Text + tr.Overruled.Text
	}
	return ""
}

// An Edge is a transition together with a state that it can be taken from.
type Edge struct {
	From        string
	MachineWide bool
	Transition
}

// Edges lists the transitions of each state in the order tried. A machine-wide one appears under
// every state in which it applies.
func (s *Spec) Edges() []Edge {
	var edges []Edge
	for i := range s.States {
		edges = append(edges, s.edgesFrom(&s.States[i])...)
	}
	return edges
}

func (s *Spec) edgesFrom(state *State) []Edge {
	var edges []Edge
	for _, tr := range s.Transitions {
		if s.hasSubject(state, tr) && tr.To.Text != state.Name.Text {
			edges = append(edges, Edge{state.Name.Text, true, tr})
		}
	}
	for _, tr := range state.Transitions {
		edges = append(edges, Edge{state.Name.Text, false, tr})
	}
	return edges
}

// hasSubject reports whether a state uses the component that a trigger speaks of, if there is one.
// Only a driver can be overruled.
func (s *Spec) hasSubject(state *State, tr Transition) bool {
	subject := tr.subject()
	return subject == "" || has(state.Drives, subject) || tr.Overruled.Text == "" && s.lists(state, subject)
}

// lists reports whether a component runs in a state, or in every state if that is nil.
func (s *Spec) lists(state *State, component string) bool {
	return has(s.Reads, component) || state != nil && (has(state.Reads, component) || has(state.Drives, component))
}

// variable reports whether a name is a param or a var in a state, or in every state if that is nil.
func (s *Spec) variable(state *State, name string) bool {
	return find(s.Params, name) != nil || find(s.Vars, name) != nil || state != nil && find(state.Vars, name) != nil
}

// fields returns the params and the vars of the machine and of its states, each name once.
func (s *Spec) fields() []Decl {
	fields := slices.Concat(s.Params, s.Vars)
	for _, state := range s.States {
		for _, decl := range state.Vars {
			if find(fields, decl.Name.Text) == nil {
				fields = append(fields, decl)
			}
		}
	}
	return fields
}

// code yields every guard and action that parses, with its state, or nil if it is machine-wide.
func (s *Spec) code() iter.Seq2[*State, *Code] {
	return func(yield func(*State, *Code) bool) {
		each := func(state *State, transitions []Transition, actions ...*Code) bool {
			for i := range transitions {
				actions = append(actions, &transitions[i].When, &transitions[i].Do)
			}
			return !slices.ContainsFunc(actions, func(code *Code) bool { return code.snippet != nil && !yield(state, code) })
		}
		more := each(nil, s.Transitions)
		for i := 0; more && i < len(s.States); i++ {
			state := &s.States[i]
			more = each(state, state.Transitions, &state.Entry, &state.Step, &state.Exit)
		}
	}
}

// refs returns the names that the code uses and does not declare itself.
func (c *Code) refs() []gocode.Ref {
	if c.snippet == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.snippet.Refs), func(ref gocode.Ref) bool { return c.snippet.Declares(ref.Name) })
}

// at returns the place of an offset in the text.
func (c *Code) at(offset int) Place {
	if offset < 0 || offset >= len(c.places) {
		return c.Place
	}
	return c.places[offset]
}

func has(words []Word, text string) bool {
	return slices.ContainsFunc(words, func(w Word) bool { return w.Text == text })
}

func texts(words []Word) []string {
	list := make([]string, len(words))
	for i, w := range words {
		list[i] = w.Text
	}
	return list
}

func find(decls []Decl, name string) *Decl {
	for i := range decls {
		if decls[i].Name.Text == name {
			return &decls[i]
		}
	}
	return nil
}

func declNames(decls []Decl) []string {
	list := make([]string, len(decls))
	for i, d := range decls {
		list[i] = d.Name.Text
	}
	return list
}

// Read reads a spec from a file, as [Parse] does.
func Read(path string) (*Spec, error) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse reads a spec and checks what needs no other file and no view of the whole graph: its keys,
// its names, and the syntax of its Go. An error is a [userfile.Problems] that lists all it found.
func Parse(file string, data []byte) (*Spec, error) {
	spec, problems := parse(file, data)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return spec, nil
}
