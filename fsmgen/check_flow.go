package fsmgen

import "slices"

// checkFlow reports transitions that can never be taken, and states that cannot be reached or from
// which no outcome can. A target that could not be read may lead anywhere out.
func checkFlow(s *Spec, r *report) {
	checkShadows(s, r)
	next, before := map[string][]string{}, map[string][]string{}
	edges := s.Edges()
	connect := func(from, to string) {
		next[from], before[to] = append(next[from], to), append(before[to], from)
	}
	for _, edge := range edges {
		if edge.To.Text != Previous {
			connect(edge.From, edge.To.Text)
		}
	}
	for _, edge := range edges {
		if edge.To.Text != Previous {
			continue
		}
		origins := slices.DeleteFunc(slices.Clone(before[edge.From]), func(name string) bool { return name == edge.From })
		if len(origins) == 0 && edge.From == s.Initial.Text && !edge.MachineWide {
			r.errorf(edge.To.Place, "no other state leads to %s, so it has no previous state; name the target", edge.From)
			connect(edge.From, "")
		}
		for _, origin := range origins {
			connect(edge.From, origin)
		}
	}
	exits, damaged := append(texts(s.Outcomes), ""), false
	for _, state := range s.States {
		if state.damaged {
			exits, damaged = append(exits, state.Name.Text), true
		}
	}

	unfinished := s.unfinishedStates()
	reached, ending := reach(next, append(unfinished, s.Initial.Text)...), reach(before, append(exits, unfinished...)...)
	judged := s.Initial.Text != "" && !damaged
	for _, state := range s.States {
		switch name := state.Name.Text; {
		case judged && !reached[name]:
			r.errorf(state.Name.Place, "state %s is unreachable from the initial state %s; add a transition to it, or remove it", name, s.Initial.Text)
		case len(s.Outcomes) > 0 && !ending[name]:
			r.errorf(state.Name.Place, "no outcome can be reached from state %s; add a transition that leads to one", name)
		}
	}
	for _, outcome := range s.Outcomes {
		if judged && !s.damaged && len(before[outcome.Text]) == 0 {
			r.warnf(outcome.Place, "no transition leads to the outcome %s; add one, or remove the outcome", outcome.Text)
		}
	}
}

// reach returns the names to which edges lead from some names, and those names themselves.
func reach(edges map[string][]string, from ...string) map[string]bool {
	reached := map[string]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !reached[name] {
			reached[name] = true
			queue = append(queue, edges[name]...)
		}
	}
	return reached
}

// checkShadows reports each transition for which an earlier one holds whenever it does.
func checkShadows(s *Spec, r *report) {
	complain := func(later, earlier Transition) {
		r.errorf(later.Place, "the transition to %s (%s) is never taken: it is shadowed by the one on line %d (%s); put it first, or remove it",
			later.To.Text, later.Why(), earlier.Line, earlier.Why())
	}
	for i, later := range s.Transitions {
		for _, earlier := range s.Transitions[:i] {
			// In its own target the earlier one does not apply, and a timer fires only once.
			final := has(s.Outcomes, earlier.To.Text)
			if (final || earlier.To.Text == later.To.Text && earlier.After == 0) && s.covers(earlier, later) {
				complain(later, earlier)
				break
			}
		}
	}
	for _, state := range s.States {
		edges := s.edgesFrom(&state)
		for i, later := range edges {
			for _, earlier := range edges[:i] {
				// The initial state has no previous one at first.
				mayNotApply := earlier.MachineWide && earlier.After > 0 || earlier.To.Text == Previous && state.Name.Text == s.Initial.Text
				if !later.MachineWide && !mayNotApply && s.covers(earlier.Transition, later.Transition) {
					complain(later.Transition, earlier.Transition)
					break
				}
			}
		}
	}
}

// covers reports whether a holds whenever b does.
func (s *Spec) covers(a, b Transition) bool {
	unread := func(tr Transition) bool {
		return tr.damaged || tr.guarded() && (tr.When.snippet == nil || tr.unfinished)
	}
	switch {
	case unread(a) || unread(b) || !b.When.snippet.Implies(a.When.snippet):
		return false
	case a.triggerless():
		// While a guard waits for its components, a transition with a trigger can overtake it. One on
		// trouble never waits, and another only for the components of its own guard.
		needs := s.componentsIn(&b.When)
		waitsLonger := slices.ContainsFunc(s.componentsIn(&a.When), func(name string) bool { return !slices.Contains(needs, name) })
		return !a.guarded() || b.triggerless() || !b.onTrouble() && !waitsLonger
	case a.After > 0:
		return a.After <= b.After
	case a.Fault.Text == anyComponent:
		return b.Fault.Text != ""
	}
	return a.Event.Text == b.Event.Text && a.Outcome.Text == b.Outcome.Text &&
		a.Fault.Text == b.Fault.Text && a.Overruled.Text == b.Overruled.Text
}

// checkWaits warns of the states that can wait for ever.
func checkWaits(m *component, r *report) {
	for _, state := range (waits{}).endless(m) {
		r.warnf(state.Name.Place, "state %s can wait for ever; add a transition with after:, here or machine-wide", state.Name.Text)
	}
}

// waits remembers which machines can wait for ever.
type waits map[*component]bool

// endless returns the states of a machine that nothing is bound to end.
func (w waits) endless(m *component) []State {
	s := m.spec
	w[m] = true // if it is its own descendant
	own := map[string][]string{}
	for _, state := range s.States {
		for _, tr := range state.Transitions {
			own[state.Name.Text] = append(own[state.Name.Text], tr.To.Text)
		}
	}
	spentIn := map[Place]map[string]bool{} // a machine-wide timer does nothing for the states after it
	for _, tr := range s.Transitions {
		spentIn[tr.Place] = reach(own, tr.To.Text)
	}
	states := slices.DeleteFunc(slices.Clone(s.States), func(state State) bool {
		edges := s.edgesFrom(&state)
		return state.damaged || slices.ContainsFunc(edges, func(e Edge) bool {
			timed := e.After > 0 && !spentIn[e.Place][state.Name.Text]
			child, _ := e.childOutcome()
			return e.damaged || !e.guarded() && (timed || e.triggerless()) || child != "" && w.awaits(m, edges, child)
		})
	})
	w[m] = len(states) > 0
	return states
}

// awaits reports whether a child is bound to finish, with no guard in the way of its outcomes. One
// that is not known gets the benefit of the doubt.
func (w waits) awaits(m *component, edges []Edge, name string) bool {
	child := m.uses[name]
	if child == nil || child.spec == nil {
		return child == nil || child.unloaded()
	}
	if _, known := w[child]; !known {
		w.endless(child)
	}
	return !w[child] && !slices.ContainsFunc(child.spec.Outcomes, func(outcome Word) bool {
		handlers := slices.DeleteFunc(slices.Clone(edges), func(e Edge) bool { return e.Outcome.Text != name+"."+outcome.Text })
		return len(handlers) > 0 && !slices.ContainsFunc(handlers, func(e Edge) bool { return !e.guarded() })
	})
}
