package fsmgen

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// checkReferences reports the names that refer to nothing. It replaces each with the one that was
// probably meant, or else empties it, so that later checks do not stumble over the same mistake.
func checkReferences(s *Spec, r *report) {
	states := s.stateNames()
	if len(states) > 0 {
		resolve(&s.Initial, states, "initial state", r)
	}
	s.Results = slices.DeleteFunc(s.Results, func(result Result) bool { return result.Var.Text == "" })
	for i := range s.Results {
		resolve(&s.Results[i].Var, declNames(s.fields()), "var or param", r)
	}
	s.Reads = resolveComponents(s, s.Reads, r)
	targets := slices.Concat(states, texts(s.Outcomes), []string{Previous})
	for i := range s.Transitions {
		resolveTransition(s, &s.Transitions[i], targets, r)
	}
	for i := range s.States {
		state := &s.States[i]
		state.Reads, state.Drives = resolveComponents(s, state.Reads, r), resolveComponents(s, state.Drives, r)
		for j := range state.Transitions {
			resolveTransition(s, &state.Transitions[j], targets, r)
		}
	}
}

func resolve(w *Word, known []string, what string, r *report) {
	if w.Text != "" && !slices.Contains(known, w.Text) {
		r.errorf(w.Place, "unknown %s %s; %s", what, w.Text, userfile.Suggest(w.Text, known))
		w.Text, _ = userfile.Nearest(w.Text, known)
	}
}

func resolveComponent(s *Spec, w *Word, r *report) {
	if has(s.untyped, w.Text) {
		r.errorf(w.Place, "the component %s has no type yet; put its Go type in place of %s under uses", w.Text, UnknownType)
		w.Text = ""
	}
	known := declNames(s.Uses)
	if _, near := userfile.Nearest(w.Text, known); near || w.Text == "" {
		resolve(w, known, "component", r)
		return
	}
	r.errorf(w.Place, "unknown component %s; declare it under uses", w.Text)
	w.Text = ""
}

func resolveComponents(s *Spec, list []Word, r *report) []Word {
	for i := range list {
		resolveComponent(s, &list[i], r)
	}
	return slices.DeleteFunc(list, func(w Word) bool { return w.Text == "" })
}

func resolveTransition(s *Spec, tr *Transition, targets []string, r *report) {
	resolve(&tr.To, targets, "state or outcome", r)
	triggerless := tr.triggerless()
	if tr.Fault.Text != anyComponent {
		resolveComponent(s, &tr.Fault, r)
	}
	resolveComponent(s, &tr.Overruled, r)
	if tr.Outcome.Text != "" {
		name, outcome := tr.childOutcome()
		child := Word{name, tr.Outcome.Place}
		if name == "" || outcome == "" {
			r.errorf(child.Place, "outcome is %s; name the child machine and its outcome, as in grab.done", tr.Outcome.Text)
			child.Text = ""
		}
		if resolveComponent(s, &child, r); child.Text == "" {
			tr.Outcome.Text = ""
		} else {
			tr.Outcome.Text = child.Text + "." + outcome
		}
	}
	tr.damaged = tr.damaged || tr.triggerless() != triggerless
}
