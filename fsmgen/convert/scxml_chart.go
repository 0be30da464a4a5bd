package convert

import (
	"maps"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A chartState is a <state> or a <final> of a statechart, or the <scxml> around them.
type chartState struct {
	*userfile.Element
	name     string // in the spec
	parent   *chartState
	children []*chartState
}

func (s *chartState) isOutcome() bool { return s.Name == "final" && s.parent.parent == nil }

// inside reports whether a state lies below another.
func (s *chartState) inside(other *chartState) bool {
	return s.parent != nil && (s.parent == other || s.parent.inside(other))
}

// A chartReader reads an SCXML file.
type chartReader struct {
	*importer
	root   *chartState
	states []*chartState // in the order written, without the root
	byID   map[string]*chartState
	names  nameSet
	native bool // Tactus wrote the file
	events []string
	raised map[string]bool // the events that the machine sends itself at once
	made   int             // transitions
}

func (in *importer) scxml(root *userfile.Element) {
	r := &chartReader{importer: in, root: &chartState{Element: root}, byID: map[string]*chartState{}, names: nameSet{}, raised: map[string]bool{}}
	in.doc.Name = root.Attr("name")
	r.readHeader(root)
	r.prune(root)
	r.collect(r.root)
	if len(r.states) == 0 && len(in.problems) == 0 {
		in.failf(root, "the machine has no <state>; add one")
	}
	if len(in.problems) > 0 {
		return
	}
	for _, s := range append(r.states, r.root) {
		r.checkTargets(s)
	}
	if len(in.problems) > 0 {
		return
	}
	r.listEvents(root)
	r.flatten()
	if !r.native {
		in.markLooseEnds()
	}
	in.arrange()
}

// prune removes the elements that say nothing: editors' notes about states, which are in other
// namespaces, and what Tactus has derived for the sake of other tools.
func (r *chartReader) prune(e *userfile.Element) {
	holdsActions := e.Name == "onentry" || e.Name == "onexit"
	e.Children = slices.DeleteFunc(e.Children, func(child *userfile.Element) bool {
		foreign := child.Space != r.root.Space && child.Space != tactusSpace && child.Space != scxmlSpace && child.Space != ""
		return r.native && child.Attr("derived") != "" || foreign && !holdsActions && (e.Name != "transition" || child.Name == "editorinfo")
	})
	for _, child := range e.Children {
		r.prune(child)
	}
}

// collect finds the states below one, and refuses those that cannot be flattened.
func (r *chartReader) collect(parent *chartState) {
	for _, e := range parent.Children {
		id := strings.TrimSpace(e.Attr("id"))
		switch e.Name {
		case "parallel":
			r.failf(e, "the parallel state %q cannot be imported; make each of its regions a machine, and drive them all from one state", id)
			r.collect(&chartState{Element: e, parent: parent})
		case "history":
			r.failf(e, "the history state %q cannot be imported; remove it, and return with to: $previous in the spec", id)
		case "state", "final":
			s := &chartState{Element: e, parent: parent}
			if other := r.byID[id]; other != nil {
				r.failf(e, "the id %q is also that of the state on line %d; rename one", id, other.Line)
			} else if id != "" {
				r.byID[id] = s
			}
			if s.name = stateName(id); r.native && e.Attr("name") != "" {
				s.name = strings.TrimLeft(e.Attr("name"), "$")
			}
			s.name = r.names.claim(s.name)
			parent.children, r.states = append(parent.children, s), append(r.states, s)
			if r.collect(s); e.Name == "final" && (len(s.children) > 0 || e.Child("transition") != nil) {
				r.failf(e, "the final state %q holds states or transitions; make it a <state>", id)
			}
		}
	}
}

// initial returns the element that names the first of a state's descendants, with the attribute.
func (s *chartState) initial() (e *userfile.Element, attribute string) {
	if t := s.Child("initial").Child("transition"); t != nil {
		return t, "target"
	}
	return s.Element, "initial"
}

func (r *chartReader) checkTargets(s *chartState) {
	check := func(e *userfile.Element, attribute string) *chartState {
		target := strings.TrimSpace(e.Attr(attribute))
		switch {
		case target == "" || r.byID[target] != nil || r.returns(e):
		case len(strings.Fields(target)) > 1:
			r.failf(e, "%s names several states, %q, which only parallel states allow; keep one", attribute, target)
		default:
			r.failf(e, "%s is the unknown state %q; %s", attribute, target, userfile.Suggest(target, slices.Sorted(maps.Keys(r.byID))))
		}
		return r.byID[target]
	}
	for _, t := range s.All("transition") {
		check(t, "target")
	}
	e, attribute := s.initial()
	if first := check(e, attribute); first != nil && !first.inside(s) {
		r.failf(e, "the initial state %s is not inside %s; name one that is", first.name, s.name)
	}
}

// descriptors returns the names or prefixes of the events on which a transition is taken. An empty
// one stands for all.
func descriptors(t *userfile.Element) []string {
	list := strings.Fields(t.Attr("event"))
	for i, descriptor := range list {
		list[i] = strings.TrimSuffix(strings.TrimSuffix(descriptor, "*"), ".")
	}
	return list
}

func matches(t *userfile.Element, event string) bool {
	return slices.ContainsFunc(descriptors(t), func(d string) bool { return d == "" || d == event || strings.HasPrefix(event, d+".") })
}

// doneEvent returns the event that entering a state raises, or "".
func (s *chartState) doneEvent() string {
	if s.Name != "final" || s.isOutcome() {
		return ""
	}
	return "done.state." + strings.TrimSpace(s.parent.Attr("id"))
}

// listEvents notes every event that the file names. SCXML matches events by prefix, and a spec by
// their whole names, so a transition is repeated for each of these that it matches.
func (r *chartReader) listEvents(root *userfile.Element) {
	all := map[string]bool{}
	var visit func(e *userfile.Element)
	visit = func(e *userfile.Element) {
		for _, event := range descriptors(e) {
			all[event] = true
		}
		if event, delay, ok := selfSent(e); ok && delay == 0 {
			r.raised[event] = true
		}
		for _, child := range e.Children {
			visit(child)
		}
	}
	visit(root)
	for _, s := range r.states {
		all[s.doneEvent()] = true
	}
	delete(all, "")
	r.events = slices.Sorted(maps.Keys(all))
}

// eventsOf returns the known events that a transition matches, in the order of its descriptors.
func (r *chartReader) eventsOf(t *userfile.Element) []string {
	var events []string
	for _, descriptor := range descriptors(t) {
		first, _ := slices.BinarySearch(r.events, descriptor)
		for _, event := range r.events[first:] {
			if !strings.HasPrefix(event, descriptor) {
				break
			}
			if descriptor == "" || event == descriptor || event[len(descriptor)] == '.' {
				events = append(events, event)
			}
		}
	}
	return events
}
