package edit

import (
	"fmt"
	"go/token"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

// A Kind is a sort of thing that can be renamed.
type Kind string

// The kinds. A var is the machine's or a state's; states that share its name share the var.
const (
	KindState   Kind = "state"
	KindOutcome Kind = "outcome"
	KindUse     Kind = "use"
	KindParam   Kind = "param"
	KindVar     Kind = "var"
)

// Rename returns a copy of a Document in which something has another name, also wherever it is
// referred to, in guards and actions too. It refuses a name that is unfit or taken. Other specs and
// hand-written Go are the caller's concern.
func Rename(doc Document, kind Kind, from, to string) (Document, error) {
	d, from, to := doc.clean(true), cleanName(from), cleanName(to)
	if !slices.Contains(d.names(kind), from) {
		return doc, fmt.Errorf("there is no %s named %s", kind, from)
	}
	if from == to {
		return d, nil
	}
	isTarget := kind == KindState || kind == KindOutcome
	if err := d.checkNewName(kind, to, isTarget); err != nil {
		return doc, err
	}
	if isTarget {
		d.renameTarget(kind, from, to)
	} else {
		d.renameIdentifier(kind, from, to)
	}
	return d, nil
}

func (d *Document) names(kind Kind) []string {
	declName := func(decl Decl) string { return decl.Name }
	switch kind {
	case KindState:
		return mapSlice(d.States, func(s State) string { return s.Name })
	case KindOutcome:
		return d.Outcomes
	case KindUse:
		return mapSlice(d.Uses, declName)
	case KindParam:
		return mapSlice(d.Params, declName)
	case KindVar:
		names := mapSlice(d.Vars, declName)
		for _, state := range d.States {
			names = append(names, mapSlice(state.Vars, declName)...)
		}
		return names
	}
	return nil
}

func (d *Document) checkNewName(kind Kind, to string, isTarget bool) error {
	rivals := []Kind{KindUse, KindParam, KindVar}
	switch {
	case isTarget && (to == "" || to[0] == '$' || strings.ContainsFunc(to, unicode.IsControl)):
		return fmt.Errorf("%q cannot name a state or an outcome; use text on one line that does not start with $", to)
	case isTarget:
		rivals = []Kind{KindState, KindOutcome}
	case !token.IsIdentifier(to) || to == "_":
		return fmt.Errorf("%q cannot be a name in Go; use letters, digits and _, starting with a letter, and no keyword", to)
	case slices.Contains([]string{"t", "m", "fsm", "uses"}, to) || kind == KindUse && to == "any":
		return fmt.Errorf("%s has a meaning of its own in a spec; choose another name", to)
	}
	for _, rival := range rivals {
		if slices.Contains(d.names(rival), to) {
			return fmt.Errorf("the %s %s has that name; choose another", rival, to)
		}
	}
	for piece := range d.code() {
		if !isTarget && gocode.Mentions(*piece.text, to) {
			return fmt.Errorf("a guard or an action uses the name %s for something else; choose another", to)
		}
	}
	return nil
}

// A piece is a guard or an action, with its state or nil.
type piece struct {
	text  *string
	kind  gocode.Kind
	state *State
}

// transitions yields every transition, with its state or nil.
func (d *Document) transitions() iter.Seq2[*State, *Transition] {
	return func(yield func(*State, *Transition) bool) {
		for s := -1; s < len(d.States); s++ {
			state, list := (*State)(nil), d.Transitions
			if s >= 0 {
				state, list = &d.States[s], d.States[s].Transitions
			}
			for i := range list {
				if !yield(state, &list[i]) {
					return
				}
			}
		}
	}
}

func (d *Document) code() iter.Seq[piece] {
	var all []piece
	for i := range d.States {
		s := &d.States[i]
		all = append(all, piece{&s.Entry, gocode.Statements, s}, piece{&s.Step, gocode.Statements, s}, piece{&s.Exit, gocode.Statements, s})
	}
	for state, t := range d.transitions() {
		if all = append(all, piece{&t.Do, gocode.Statements, state}); t.When != nil {
			all = append(all, piece{t.When, gocode.Expression, state})
		}
	}
	return slices.Values(slices.DeleteFunc(all, func(p piece) bool { return *p.text == "" }))
}

// A renaming is an old name and a new one.
type renaming struct{ from, to string }

// word renames a reference, which may be nil.
func (r renaming) word(name *string) {
	if name != nil && *name == r.from {
		*name = r.to
	}
}

func (r renaming) words(names []string) {
	for i := range names {
		r.word(&names[i])
	}
}

// declaration renames a part that has an origin, and reports whether it is the one.
func (r renaming) declaration(name, was *string) bool {
	if *name != r.from {
		return false
	}
	if *name = r.to; *was == "" {
		*was = r.from
	}
	return true
}

func (r renaming) decls(decls []Decl) (found bool) {
	for i := range decls {
		found = r.declaration(&decls[i].Name, &decls[i].Was) || found
	}
	return found
}

func (d *Document) renameTarget(kind Kind, from, to string) {
	r, method := renaming{from, to}, "Outcome"
	if kind == KindState {
		method = "State"
		r.word(&d.Initial)
		for i := range d.States {
			r.declaration(&d.States[i].Name, &d.States[i].Was)
		}
	} else {
		r.words(d.Outcomes)
	}
	for _, t := range d.transitions() {
		r.word(&t.To)
	}
	d.Layout = slices.DeleteFunc(d.Layout, func(at Position) bool { return at.Name == to }) // left over from something else
	for i := range d.Layout {
		r.word(&d.Layout[i].Name)
	}
	for piece := range d.code() {
		*piece.text = gocode.RenameCompared(*piece.text, "m", method, from, to)
	}
}

func (d *Document) renameIdentifier(kind Kind, from, to string) {
	r, everywhere, inStates := renaming{from, to}, true, map[*State]bool{}
	switch kind {
	case KindUse:
		d.renameUse(r)
	case KindParam:
		r.decls(d.Params)
	default:
		everywhere = r.decls(d.Vars)
		for i := range d.States {
			inStates[&d.States[i]] = r.decls(d.States[i].Vars)
		}
	}
	for i := 0; i < len(d.Results) && kind != KindUse; i++ {
		r.word(&d.Results[i].Var)
	}
	for piece := range d.code() {
		if everywhere || inStates[piece.state] {
			*piece.text = gocode.Rename(*piece.text, piece.kind, from, to)
		}
		if kind == KindUse {
			*piece.text = gocode.RenameMember(*piece.text, "m.uses", capitalized(from), capitalized(to))
		} else {
			*piece.text = gocode.RenameMember(*piece.text, "m", from, to)
		}
	}
}

func (d *Document) renameUse(r renaming) {
	r.decls(d.Uses)
	r.words(d.Reads)
	for _, state := range d.States {
		r.words(state.Reads)
		r.words(state.Drives)
	}
	for _, t := range d.transitions() {
		r.word(t.Fault)
		r.word(t.Overruled)
		if t.Outcome != nil && strings.HasPrefix(*t.Outcome, r.from+".") {
			*t.Outcome = r.to + strings.TrimPrefix(*t.Outcome, r.from)
		}
	}
}

func capitalized(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}
