package fsmgen

import (
	"go/types"
	"slices"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

// checkScopes reports code that declares a name of the spec anew, and triggers that speak of a
// component that is not running.
func checkScopes(s *Spec, r *report) {
	for state, code := range s.code() {
		for _, ref := range code.snippet.Declared {
			hidden := ""
			switch {
			case ref.Name == "m":
				hidden = "the machine; use another name"
			case s.variable(state, ref.Name):
				hidden = "the machine's variable; assign to it with =, or use another name"
			case find(s.Uses, ref.Name) != nil:
				hidden = "the component; use another name"
			default:
				continue
			}
			r.errorf(code.at(ref.Offset), "%s declares a new %s, which hides %s", describe(state), ref.Name, hidden)
			code.snippet = nil // the type checker would only repeat this
		}
	}
	for _, tr := range s.Transitions {
		applies := func(state State) bool { return s.hasSubject(&state, tr) }
		if tr.subject() != "" && !slices.ContainsFunc(s.States, applies) {
			r.errorf(tr.Place, "the machine-wide transition on %s applies in no state; add %s to a state's drives, or remove it", tr.Why(), tr.subject())
		}
	}
	for _, state := range s.States {
		for _, tr := range state.Transitions {
			switch name := tr.subject(); {
			case s.hasSubject(&state, tr):
			case tr.Fault.Text == "":
				r.errorf(tr.Place, "state %s waits for %s but does not drive %s; add %[3]s to its drives", state.Name.Text, tr.Why(), name)
			default:
				r.errorf(tr.Place, "state %s waits for %s but does not use %s; add %[3]s to its reads or drives", state.Name.Text, tr.Why(), name)
			}
		}
	}
}

// checkCalls reports code that uses a component in a way that its state does not list.
func checkCalls(m *component, r *report) {
	s := m.spec
	for state, code := range s.code() {
		reported := map[string]bool{}
		for _, ref := range s.componentRefs(state, code) {
			if reported[ref.Name+"."+ref.Member] {
				continue
			}
			who, what, at := describe(state), "uses "+ref.Name, code.at(ref.Offset)
			if ref.Assigned {
				what = "assigns to " + ref.Name + "." + ref.Member
			} else if ref.Member != "" {
				what = "calls " + ref.Name + "." + ref.Member
			}
			modulates := modulates(m.uses[ref.Name], ref)
			switch {
			case ref.Member == "Step" || ref.Member == "Idle":
				r.errorf(at, "%s %s, which only the scheduler may do; remove the call", who, what)
			case state == nil && modulates:
				r.errorf(at, "%s %s but cannot drive %s; move the call to the entry of its target", who, what, ref.Name)
			case modulates && !has(state.Drives, ref.Name):
				r.errorf(at, "%s %s but does not drive %s; add %[3]s to its drives", who, what, ref.Name)
			case s.lists(state, ref.Name):
				continue
			case state == nil:
				r.errorf(at, "%s %s but the machine does not read %s; add %[3]s to the reads at the top of the spec", who, what, ref.Name)
			default:
				r.errorf(at, "%s %s but does not list %s; add %[3]s to its reads or drives", who, what, ref.Name)
			}
			reported[ref.Name+"."+ref.Member] = true
		}
	}
}

// componentRefs returns a piece of code's uses of components, including those through a local alias
// or through a var in which any code of the spec stores a component.
func (s *Spec) componentRefs(state *State, code *Code) []gocode.Ref {
	var refs []gocode.Ref
	indirect := code.snippet.Indirect()
	for _, ref := range slices.Concat(code.refs(), indirect) {
		isComponent := func(other gocode.Ref) bool { return other.Offset == ref.Offset && find(s.Uses, other.Name) != nil }
		if ref.Member != "" && s.variable(state, ref.Name) && !slices.ContainsFunc(indirect, isComponent) {
			ref.Name = s.storedIn(state, ref.Name)
		}
		if find(s.Uses, ref.Name) != nil {
			refs = append(refs, ref)
		}
	}
	return refs
}

// storedIn returns the component that a var holds in a state, or "". Of several that it may hold,
// that is the one with which the state may do most.
func (s *Spec) storedIn(state *State, name string) string {
	rights := func(component string) int {
		switch {
		case find(s.Uses, component) == nil:
			return 0
		case !s.lists(state, component):
			return 1
		case state == nil || !has(state.Drives, component):
			return 2
		}
		return 3
	}
	best := ""
	for _, code := range s.code() {
		for _, stored := range code.snippet.Stores(name) {
			if rights(stored) > rights(best) {
				best = stored
			}
		}
	}
	return best
}

// modulates reports whether code changes a component: by a method that returns nothing, or takes
// arguments and returns only an error. If the method is unknown, a call for no result tells.
func modulates(c *component, ref gocode.Ref) bool {
	if c == nil || ref.Assigned {
		return ref.Discarded || ref.Assigned
	}
	method := c.method(ref.Member)
	if method == nil {
		return ref.Discarded
	}
	return isModulation(method)
}

func isModulation(method *types.Func) bool {
	params, results := method.Signature().Params(), method.Signature().Results()
	return results.Len() == 0 ||
		results.Len() == 1 && params.Len() > 0 && types.Identical(results.At(0).Type(), types.Universe.Lookup("error").Type())
}
