package convert

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// An action is SCXML's executable content as Go, with to-dos for what is not.
type action struct{ code, todos []string }

func (a *action) add(other action) {
	a.code, a.todos = append(a.code, other.code...), append(a.todos, other.todos...)
}

func (a action) text() string { return strings.TrimSpace(strings.Join(a.code, "\n")) }

func send(event string) string { return "m.Send(" + strconv.Quote(event) + ")" }

// selfSent returns the event that an element sends to its own machine, if it does nothing else.
func selfSent(e *userfile.Element) (event string, delay time.Duration, ok bool) {
	event = strings.TrimSpace(e.Attr("event"))
	if e.Name != "raise" && e.Name != "send" || event == "" || len(e.Children) > 0 {
		return "", 0, false
	}
	for key, value := range e.Attrs {
		if key != "event" && key != "id" && key != "delay" && (key != "target" || value != "#_internal") {
			return "", 0, false
		}
	}
	delay, err := time.ParseDuration(cmp.Or(strings.TrimSpace(e.Attr("delay")), "0"))
	return event, delay, err == nil && delay >= 0
}

// actions translates what some elements hold, apart from what has been dealt with.
func (r *chartReader) actions(holders []*userfile.Element, dealtWith ...*userfile.Element) (a action) {
	for _, holder := range holders {
		for _, e := range holder.Children {
			switch event, delay, ok := selfSent(e); {
			case slices.Contains(dealtWith, e):
			case ok && delay == 0:
				a.code = append(a.code, send(event))
			default:
				a.todos = append(a.todos, r.notImported(e))
			}
		}
	}
	return a
}

// A timer is a delayed event that a state sends itself on entry, and takes a transition on.
type timer struct {
	delay        time.Duration
	send, cancel *userfile.Element // the latter may be nil
}

// timers returns a state's timers by their events.
func (r *chartReader) timers(s *chartState) map[string]timer {
	timers := map[string]timer{}
	for _, entry := range s.All("onentry") {
		for _, e := range entry.Children {
			event, delay, ok := selfSent(e)
			if _, taken := timers[event]; taken || !ok || delay == 0 || r.raised[event] || !s.awaits(event) {
				continue
			}
			t := timer{delay: delay, send: e}
			for _, exit := range s.All("onexit") {
				for _, cancel := range exit.All("cancel") {
					if e.Attr("id") != "" && cancel.Attr("sendid") == e.Attr("id") {
						t.cancel = cancel
					}
				}
			}
			timers[event] = t
		}
	}
	return timers
}

// awaits reports whether a state, or one around it, has a transition on an event.
func (s *chartState) awaits(event string) bool {
	return s != nil && (slices.ContainsFunc(s.All("transition"), func(t *userfile.Element) bool { return matches(t, event) }) || s.parent.awaits(event))
}

// leftOver returns the to-dos for what a state holds beside states, transitions and actions.
func (r *chartReader) leftOver(s *chartState) (todos []string) {
	for _, e := range s.Children {
		switch {
		case slices.Contains([]string{"state", "final", "initial", "transition", "onentry", "onexit"}, e.Name):
		case r.native && e.Space == tactusSpace:
		case e.Name == "datamodel":
			for _, data := range e.Children {
				todos = append(todos, r.todo(data, "declare this part of the data model under vars: %s", excerpt(data)))
			}
		default:
			todos = append(todos, r.notImported(e))
		}
	}
	return todos
}
