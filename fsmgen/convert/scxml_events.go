package convert

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// nameEvents gives each event a name that SCXML takes, and that no other trigger is exported as.
func (w *chartWriter) nameEvents() {
	var events []string
	for _, state := range append([]edit.State{{Transitions: w.doc.Transitions}}, w.doc.States...) {
		for _, t := range state.Transitions {
			if t.Event != nil {
				events = append(events, *t.Event)
			}
		}
	}
	reserved := nameSet{"after": 1, "outcome": 1, "fault": 1, "overruled": 1}
	w.events = identifiers(events, maps.Clone(reserved), func(event string) string {
		if first, _, _ := strings.Cut(event, "."); reserved[first] > 0 || strings.HasSuffix(event, ".") {
			return identifier(event, "-")
		}
		return identifier(event, ".-")
	})
}

// longerEventsFirst returns what keeps a state's transition on an event, such as task, from also
// being taken on task.done, as it would in SCXML: the state's transitions on the longer event, and
// then one that swallows it.
func (w *chartWriter) longerEventsFirst(tried []*edit.Transition) (list []*element) {
	for _, longer := range slices.Backward(slices.Sorted(maps.Values(w.events))) {
		if !slices.ContainsFunc(tried, func(t *edit.Transition) bool {
			return t.Event != nil && strings.HasPrefix(longer, w.events[*t.Event]+".")
		}) {
			continue
		}
		for _, t := range tried {
			if t.Event != nil && w.events[*t.Event] == longer {
				list = append(list, w.transition("transition", t, false))
			}
		}
		list = append(list, newElement("transition", "event", longer).set(derived...))
	}
	return list
}

var sendLine = regexp.MustCompile(`^\s*m\.Send\("([^"\\]+)"\)\s*$`)

// raises translates an action that does nothing but send events to its own machine.
func (w *chartWriter) raises(code string) (list []*element) {
	for line := range strings.Lines(code) {
		parts := sendLine.FindStringSubmatch(line)
		if parts == nil {
			return nil
		}
		if event, awaited := w.events[parts[1]]; awaited {
			list = append(list, newElement("raise", "event", event).set(derived...))
		}
	}
	return list
}
