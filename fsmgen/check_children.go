package fsmgen

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

// checkChildren reports where a machine and the machines that it uses do not fit together.
func checkChildren(m *component, r *report) {
	s := m.spec
	for _, use := range s.Uses {
		if used := m.uses[use.Name.Text]; used != nil && used.spec != nil && contains(used, m, map[*component]bool{}) {
			r.errorf(use.Type.Place, "%s uses itself through %s, but a machine cannot contain itself; loop with a transition instead", s.typeName(), use.Name.Text)
		}
	}
	checkOutcomeNames(m, s.Transitions, r)
	for i := range s.States {
		checkOutcomeNames(m, s.States[i].Transitions, r)
	}
	passed := map[*State][]gocode.Ref{}
	for state, code := range s.code() {
		passed[state] = append(passed[state], s.componentRefs(state, code)...)
		checkEvents(m, state, code, r)
		checkComparisons(m, code, r)
	}
	for i := range s.States {
		state := &s.States[i]
		for _, name := range slices.Concat(state.Reads, state.Drives) {
			child := m.child(name.Text)
			if child == nil || state.damaged {
				continue
			}
			if missing := unhandled(s.edgesFrom(state), name.Text, child); len(missing) > 0 {
				r.errorf(name.Place, "state %s does not handle the outcome %s of %s; add a transition such as {outcome: %[3]s.%[4]s, to: ...}",
					state.Name.Text, strings.Join(missing, " or "), name.Text, missing[0])
			}
			starts := func(ref gocode.Ref) bool { // a helper or a hand-written method may do it
				return ref.Name == name.Text && (ref.Member == "Start" || !slices.Contains(methods, ref.Member) && !child.hasResult(ref.Member))
			}
			if len(child.Params) > 0 && has(state.Drives, name.Text) && !s.damaged && !slices.ContainsFunc(passed[state], starts) {
				r.warnf(name.Place, "state %s never starts %s, which has params; call %[2]s.Start(%[3]s) in its entry",
					state.Name.Text, name.Text, strings.Join(declNames(child.Params), ", "))
			}
		}
	}
}

func (s *Spec) hasResult(method string) bool {
	return slices.ContainsFunc(s.Results, func(result Result) bool { return result.Method.Text == method })
}

// contains reports whether a machine is another or uses it, however indirectly.
func contains(outer, inner *component, seen map[*component]bool) bool {
	if outer == inner || seen[outer] {
		return outer == inner
	}
	seen[outer] = true
	for _, used := range outer.uses {
		if contains(used, inner, seen) {
			return true
		}
	}
	return false
}

// checkEvents reports events that are sent to a child which has no transition for them.
func checkEvents(m *component, state *State, code *Code, r *report) {
	for _, ref := range m.spec.componentRefs(state, code) {
		child := m.child(ref.Name)
		event, err := strconv.Unquote(ref.Argument)
		if child == nil || ref.Member != "Send" || err != nil {
			continue
		}
		var known []string
		for _, edge := range child.Edges() {
			if edge.Event.Text != "" && !slices.Contains(known, edge.Event.Text) {
				known = append(known, edge.Event.Text)
			}
		}
		if !slices.Contains(known, event) {
			r.warnf(code.at(ref.Offset), "%s has no transition on the event %s; %s", ref.Name, event, userfile.Suggest(event, known))
		}
	}
}
