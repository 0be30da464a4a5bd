package convert

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// mostTransitions bounds the spec of a chart whose states inherit very many transitions.
const mostTransitions = 100_000

// flatten makes a state of each of the chart's innermost states. The actions of the states around
// them move into the transitions that cross their borders.
func (r *chartReader) flatten() {
	r.doc.Todo = append(r.doc.Todo, r.leftOver(r.root)...)
	first, entering := r.enter(r.root, r.root)
	if r.doc.Initial = first.name; first.isOutcome() || entering.text() != "" {
		r.doc.Initial = r.names.claim("Start")
		r.doc.States = append(r.doc.States, edit.State{Name: r.doc.Initial, Transitions: []edit.Transition{{To: first.name, Do: entering.text()}}})
	}
	taken := map[*userfile.Element]bool{}
	for _, s := range r.states {
		if len(s.children) > 0 || s.isOutcome() {
			held := r.actions(slices.Concat(s.All("onentry"), s.All("onexit"), s.Child("initial").All("transition")))
			for _, todo := range append(held.todos, r.leftOver(s)...) {
				r.doc.Todo = append(r.doc.Todo, "in state "+s.name+", "+todo)
			}
		}
		switch {
		case s.isOutcome():
			r.doc.Outcomes = append(r.doc.Outcomes, s.name)
		case len(s.children) == 0:
			r.doc.States = append(r.doc.States, r.leaf(s, taken))
		}
		if at, ok := position(s.Element, s.name); ok && r.native {
			r.doc.Layout = append(r.doc.Layout, at)
		}
		if r.made > mostTransitions {
			r.failf(s.Element, "flattening gives more than %d transitions; split the chart into several machines", mostTransitions)
			return
		}
	}
	for _, s := range r.states {
		for _, t := range s.All("transition") {
			if !taken[t] {
				r.doc.Todo = append(r.doc.Todo, r.todo(t, "a transition of state %s can never be taken, and was left out: %s", s.name, excerpt(t)))
			}
		}
	}
	r.readMachineWide()
}

// enter returns the innermost state in which a transition to a target ends, and the actions of the
// states that it enters on the way from a domain.
func (r *chartReader) enter(domain, target *chartState) (leaf *chartState, a action) {
	for s := target; s != domain; s = s.parent {
		if len(s.children) > 0 || s.isOutcome() {
			a.code = append(r.actions(s.All("onentry")).code, a.code...)
		}
	}
	if len(target.children) == 0 {
		return target, a
	}
	a.code = append(a.code, r.actions(target.Child("initial").All("transition")).code...)
	e, attribute := target.initial()
	first := r.byID[strings.TrimSpace(e.Attr(attribute))]
	if first == nil {
		first = target.children[0]
	}
	leaf, below := r.enter(target, first)
	a.add(below)
	return leaf, a
}

// leaf returns the state of an innermost state, and notes which of the chart's transitions it has.
func (r *chartReader) leaf(s *chartState, taken map[*userfile.Element]bool) edit.State {
	timers := r.timers(s)
	var timing []*userfile.Element
	for _, t := range timers {
		timing = append(timing, t.send, t.cancel)
	}
	entry, exit := r.actions(s.All("onentry"), timing...), r.actions(s.All("onexit"), timing...)
	if event := s.doneEvent(); event != "" {
		entry.code = append(entry.code, send(event))
	}
	state := edit.State{Name: s.name, Entry: entry.text(), Exit: exit.text(), Todo: slices.Concat(entry.todos, exit.todos, r.leftOver(s))}
	if r.native {
		r.readState(s.Element, &state)
	}
	f := leafFlattener{chartReader: r, leaf: s, state: &state, timers: timers, taken: taken, closed: map[string]bool{}}
	f.inherit()
	for _, event := range slices.Sorted(maps.Keys(timers)) {
		if timers[event].cancel == nil && len(state.Transitions) > 1 {
			state.Todo = append(state.Todo, r.todo(timers[event].send, "the delayed event %s has become an after, which ends with its state; see that no other state needs it", event))
		}
	}
	if f.closed[""] && len(r.raised) > 0 {
		state.Todo = append(state.Todo, r.todo(s.Element, "an event that waits while state %s passes is dropped, whereas SCXML keeps it; see that none is sent before", s.name))
	}
	r.made += len(state.Transitions)
	return state
}

// A leafFlattener gives one innermost state its own transitions and those of the states around it.
type leafFlattener struct {
	*chartReader
	leaf    *chartState
	state   *edit.State
	timers  map[string]timer
	taken   map[*userfile.Element]bool
	closed  map[string]bool // the events for which a transition always holds; "" is the lack of one
	soonest time.Duration   // of the timers that always lead out, or 0
}

// inherit adds transitions in SCXML's order: those without an event first, and inner before outer.
func (f *leafFlattener) inherit() {
	for _, eventless := range []bool{true, false} {
		for source := f.leaf; source != nil; source = source.parent {
			for _, t := range source.All("transition") {
				switch {
				case f.native && eventless:
					f.state.Transitions, f.taken[t] = append(f.state.Transitions, f.readTransition(t, f.route(source, t))...), true
				case f.native || eventless != (len(descriptors(t)) == 0):
				case eventless:
					f.add(source, t, []string{""})
				default:
					f.add(source, t, f.eventsOf(t))
				}
			}
		}
	}
}

// anyEvent is the name given to * in a chart that names no event.
const anyEvent = "any"

func (f *leafFlattener) add(source *chartState, t *userfile.Element, events []string) {
	holds, known := f.evaluate(t.Attr("cond"))
	if known && !holds || f.closed[""] {
		return
	}
	base := f.route(source, t)
	if !known {
		base.When, base.Todo = new("false"), append(base.Todo, f.todo(t, "write this condition in Go, in place of false: %s", t.Attr("cond")))
	}
	if strings.Contains(t.Attr("event"), "*") {
		base.Todo = append(base.Todo, f.todo(t, "the events %s are now only those that the file names; add a transition for any other", t.Attr("event")))
	}
	if len(events) == 0 {
		events = []string{anyEvent}
	}
	for i, event := range events {
		if f.closed[event] || slices.Contains(events[:i], event) {
			continue
		}
		timer, timed := f.timers[event]
		if timed && f.soonest > 0 && f.soonest <= timer.delay {
			continue
		}
		f.closed[event], f.taken[t] = known, true
		if t.Attr("target") == "" && known && len(t.Children) == 0 { // it only keeps outer transitions from being taken
			continue
		}
		made := base
		if timed {
			if made.After = new(timer.delay.String()); known {
				f.soonest = timer.delay
			}
		} else if event != "" {
			made.Event = &event
		}
		f.state.Transitions = append(f.state.Transitions, made)
	}
}

// route returns a transition with its target and its actions, but nothing of when it is taken.
func (f *leafFlattener) route(source *chartState, t *userfile.Element) edit.Transition {
	own, target := f.actions([]*userfile.Element{t}), f.byID[strings.TrimSpace(t.Attr("target"))]
	if target == nil {
		if !f.returns(t) && (f.state.Entry+f.state.Exit != "" || len(f.timers) > 0) {
			own.todos = append(own.todos, f.todo(t, "this transition had no target, and now leaves and enters state %s anew; see that this does no harm", f.leaf.name))
		}
		return edit.Transition{To: f.leaf.name, Do: own.text(), Todo: own.todos}
	}
	domain := source // the innermost state that is not left
	if source.parent != nil && (t.Attr("type") != "internal" || !target.inside(source)) {
		for domain = source.parent; !target.inside(domain); {
			domain = domain.parent
		}
	}
	var all action
	for s := f.leaf.parent; s != domain; s = s.parent {
		all.code = append(all.code, f.actions(s.All("onexit")).code...)
	}
	leaf, entering := f.enter(domain, target)
	all.add(own)
	all.add(entering)
	return edit.Transition{To: leaf.name, Do: all.text(), Todo: all.todos}
}

var inState = regexp.MustCompile(`^(!?)\s*In\(\s*['"]([^'"]+)['"]\s*\)$`)

// evaluate returns the value of a condition that depends on nothing but the state.
func (f *leafFlattener) evaluate(cond string) (holds, known bool) {
	cond = strings.TrimSpace(cond)
	if parts := inState.FindStringSubmatch(cond); parts != nil && f.byID[parts[2]] != nil {
		other := f.byID[parts[2]]
		return (f.leaf == other || f.leaf.inside(other)) == (parts[1] == ""), true
	}
	return cond != "false", cond == "" || cond == "true" || cond == "false"
}
