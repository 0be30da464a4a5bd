package fsmgen

import (
	"fmt"
	"go/token"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// methods are those that every generated machine has.
var methods = []string{"Start", "Send", "State", "Outcome", "Step", "Idle", "Inspect"}

// checkNames reports the declared names that would break the generated Go or be ambiguous, and
// removes them from the spec.
func checkNames(s *Spec, r *report) {
	if name := s.Name.Text; name != "" && !exported(name) {
		r.errorf(s.Name.Place, "the name %q cannot be an exported Go type; use letters and digits, starting with a capital, as in GrabObject", name)
		s.Name.Text = ""
	}
	n := namespace{r, map[string]string{
		"t": "the tick", "m": "the machine",
		"fsm": "a generated field", "uses": "a generated field", "fsmTable": "a generated method",
		s.varsType(): "a generated type",
	}}
	for _, method := range methods {
		n.taken[method] = "a generated method"
	}
	s.Params, s.Vars, s.Uses = n.declare(s.Params, "param"), n.declare(s.Vars, "var"), n.declare(s.Uses, "component")
	checkUses(s, r)
	checkStateVars(s, n)
	s.Results = slices.DeleteFunc(s.Results, func(result Result) bool {
		if !exported(result.Method.Text) {
			r.errorf(result.Method.Place, "the result %q cannot be an exported Go method; start it with a capital, as in Tries", result.Method.Text)
			return true
		}
		return !n.claim(result.Method, "result")
	})
	checkImports(s, r)

	for _, outcome := range s.Outcomes {
		checkLabel(outcome, "outcome", r)
	}
	seen := map[string]bool{}
	for _, state := range s.States {
		checkLabel(state.Name, "state", r)
		if has(s.Outcomes, state.Name.Text) || seen[state.Name.Text] {
			r.errorf(state.Name.Place, "state %s has the name of an outcome or another state; rename one", state.Name.Text)
		}
		seen[state.Name.Text] = true
	}
}

// checkLabel checks the name of a state or an outcome. Go sees it only as a string.
func checkLabel(w Word, what string, r *report) {
	if w.Text == "" || strings.HasPrefix(w.Text, "$") || strings.ContainsFunc(w.Text, unicode.IsControl) {
		r.errorf(w.Place, "%q cannot name a %s; use text on one line that does not start with $", w.Text, what)
	}
}

// A namespace holds the names that guards and actions can use, each with what it stands for.
type namespace struct {
	*report
	taken map[string]string
}

// claim takes a name if it is free and fit for Go.
func (n namespace) claim(name Word, what string) bool {
	switch other := n.taken[name.Text]; {
	case token.IsKeyword(name.Text):
		n.errorf(name.Place, "%s is a keyword of Go and cannot name a %s; choose another name", name.Text, what)
	case !token.IsIdentifier(name.Text) || name.Text == "_":
		n.errorf(name.Place, "%q cannot name a %s in Go; use letters, digits and _, starting with a letter", name.Text, what)
	case other != "":
		n.errorf(name.Place, "the %s %s has the name of %s; choose another name", what, name.Text, other)
	default:
		n.taken[name.Text] = fmt.Sprintf("the %s on line %d", what, name.Line)
		return true
	}
	return false
}

func (n namespace) declare(decls []Decl, what string) []Decl {
	return slices.DeleteFunc(decls, func(d Decl) bool { return !n.claim(d.Name, what) })
}

func checkUses(s *Spec, r *report) {
	fields := map[string]string{}
	for i, use := range s.Uses {
		name, field := use.Name.Text, capitalized(use.Name.Text)
		switch {
		case name == anyComponent:
			r.errorf(use.Name.Place, "a component cannot be named any, since fault: any means every component; choose another name")
		case !exported(field):
			r.errorf(use.Name.Place, "the component %s cannot become an exported field; start its name with a letter that has a capital", name)
		case fields[field] != "":
			r.errorf(use.Name.Place, "the components %s and %s would both be the field %s; rename one", fields[field], name, field)
		}
		fields[field] = name
		if strings.HasPrefix(use.Type.Text, "*") {
			r.errorf(use.Type.Place, "the type of %s is a pointer; remove the *", name)
			s.Uses[i].Type.snippet = nil
		}
	}
}

// checkStateVars lets states share the name of a var if they agree on its type: it is one field.
func checkStateVars(s *Spec, n namespace) {
	first := map[string]Decl{}
	for i := range s.States {
		s.States[i].Vars = slices.DeleteFunc(s.States[i].Vars, func(d Decl) bool {
			other, shared := first[d.Name.Text]
			switch {
			case !shared && !n.claim(d.Name, "var"):
				return true
			case !shared:
				first[d.Name.Text] = d
			case other.Type.Text != d.Type.Text:
				n.errorf(d.Name.Place, "the var %s has the type %s on line %d; give both one type, or rename one",
					d.Name.Text, other.Type.Text, other.Name.Line)
			}
			return false
		})
	}
}

func exported(name string) bool { return token.IsIdentifier(name) && token.IsExported(name) }

func capitalized(name string) string { return mapFirst(name, unicode.ToUpper) }

func mapFirst(name string, change func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return ""
	}
	return string(change(first)) + name[size:]
}

// typeName is the name of the generated type. A spec without a usable name is still type-checked.
func (s *Spec) typeName() string {
	if s.Name.Text == "" {
		return "UnnamedMachine"
	}
	return s.Name.Text
}

// varsType is the name of the generated struct of params and vars.
func (s *Spec) varsType() string { return mapFirst(s.typeName(), unicode.ToLower) + "Vars" }

func (s *Spec) stateNames() []string {
	names := make([]string, len(s.States))
	for i, state := range s.States {
		names[i] = state.Name.Text
	}
	return names
}
