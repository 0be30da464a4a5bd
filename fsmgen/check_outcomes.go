package fsmgen

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// checkOutcomeNames reports triggers on outcomes that do not exist, and repairs them for what follows.
func checkOutcomeNames(m *component, transitions []Transition, r *report) {
	for i := range transitions {
		tr := &transitions[i]
		name, outcome := tr.childOutcome()
		switch used := m.uses[name]; {
		case used == nil || used.unloaded():
		case used.spec != nil:
			w := Word{outcome, tr.Outcome.Place}
			if resolve(&w, texts(used.spec.Outcomes), name+" outcome", r); w.Text != "" {
				tr.Outcome.Text = name + "." + w.Text
			}
		case used.method("Outcome") == nil || used.method("State") == nil:
			r.errorf(tr.Outcome.Place, "%s is not a machine, so it has no outcome; test its results with when:", name)
		}
	}
}

// checkComparisons reports code that compares a child's outcome or state with one that it lacks.
func checkComparisons(m *component, code *Code, r *report) {
	for _, c := range code.snippet.Comparisons() {
		w := Word{c.Literal, code.at(c.Offset)}
		switch child := m.child(c.Name); {
		case child == nil:
		case c.Method == "Outcome":
			resolve(&w, texts(child.Outcomes), c.Name+" outcome", r)
		case c.Method == "State":
			resolve(&w, child.stateNames(), c.Name+" state", r)
		}
	}
}

// unhandled returns the outcomes of a child on which a state would not react. A state that is left
// at once need not.
func unhandled(edges []Edge, name string, child *Spec) []string {
	outcomes := texts(child.Outcomes)
	return slices.DeleteFunc(slices.Clone(outcomes), func(outcome string) bool {
		meant := func(literal string) bool { // a misspelling has its own error
			if literal != "" && !slices.Contains(outcomes, literal) {
				literal, _ = userfile.Nearest(literal, outcomes)
			}
			return literal == outcome
		}
		return slices.ContainsFunc(edges, func(edge Edge) bool {
			can, because := edge.When.snippet.Given(name, "Outcome", meant)
			switch subject, awaited := edge.childOutcome(); {
			case edge.damaged || edge.triggerless() && !edge.guarded():
				return true
			case subject == name:
				return awaited == outcome && can
			}
			return because && !edge.onTrouble()
		})
	})
}
