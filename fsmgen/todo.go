package fsmgen

import (
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// UnknownType stands under uses for the type of a component that has yet to be found or written.
// The machine is checked and generated without that component.
const UnknownType = "TODO"

// todoMark starts the warning of a to-do.
const todoMark = "TODO: "

// todos warns of each to-do under a todo key, and reports whether there is any.
func (p *parser) todos(n *userfile.Node) (found bool) {
	items := []*userfile.Node{n}
	if n != nil && n.Kind == userfile.List {
		items = n.Items
	}
	for _, item := range items {
		if text := p.text(item, "todo"); text != "" {
			p.warnf(placeOf(item), todoMark+"%s", oneLine(text))
			found = true
		}
	}
	return found
}

// setAsideUntyped warns of the components of [UnknownType], and removes them from the spec.
func setAsideUntyped(s *Spec, r *report) {
	var untyped []Word
	s.Uses = slices.DeleteFunc(s.Uses, func(use Decl) bool {
		if use.Type.Text == UnknownType {
			r.warnf(use.Type.Place, todoMark+"the component %s has no type, so it does not run; put its Go type in place of %s", use.Name.Text, UnknownType)
			untyped = append(untyped, use.Name)
		}
		return use.Type.Text == UnknownType
	})
	listed := func(w Word) bool { return has(untyped, w.Text) }
	s.Reads = slices.DeleteFunc(s.Reads, listed)
	for i := range s.States {
		state := &s.States[i]
		state.Reads, state.Drives = slices.DeleteFunc(state.Reads, listed), slices.DeleteFunc(state.Drives, listed)
	}
	s.untyped = untyped
}

func (s *Spec) unfinishedStates() []string {
	var names []string
	for _, state := range s.States {
		if state.unfinished {
			names = append(names, state.Name.Text)
		}
	}
	return names
}

// Todos returns the to-dos of a spec's text, as the warnings that [Check] gives of them.
func Todos(file string, data []byte) userfile.Problems {
	_, problems := parse(file, data)
	return append(userfile.Problems{}, slices.DeleteFunc(problems.Sorted(), func(p userfile.Problem) bool { return !strings.HasPrefix(p.Message, todoMark) })...)
}
