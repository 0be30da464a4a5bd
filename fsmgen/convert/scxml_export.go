package convert

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// A chartWriter writes a Document as SCXML.
type chartWriter struct {
	doc     edit.Document
	taken   nameSet           // the file's ids and events
	ids     map[string]string // by the names of states and outcomes, and fsmgen.Previous
	events  map[string]string // by their names in the spec
	timers  map[*edit.Transition]string
	guarded bool
}

// derived marks what only repeats something, in a form that other tools can run.
var derived = []string{"tactus:derived", "true"}

func writeSCXML(doc edit.Document) []byte {
	w := &chartWriter{doc: doc, taken: nameSet{}, timers: map[*edit.Transition]string{}}
	w.ids = identifiers(targetNames(doc), w.taken, func(name string) string { return identifier(name, ".-") })
	w.nameEvents()
	states := w.states()
	if timers := w.timing(doc.Transitions); len(timers) > 0 { // they run for as long as a state around all others
		states = []*element{newElement("state", "id", w.taken.claim("machine")).add(timers...).add(states...)}
	}
	root := newElement("scxml", "xmlns", scxmlSpace, "xmlns:tactus", tactusSpace, "version", "1.0", "name", doc.Name, "initial", w.ids[doc.Initial])
	root.add(w.header()).add(states...)
	for _, outcome := range doc.Outcomes {
		root.add(w.named("final", outcome))
	}
	if w.guarded {
		return root.set("datamodel", "tactus-go").document()
	}
	return root.document()
}

func (w *chartWriter) header() *element {
	d := w.doc
	spec := newElement("tactus:spec", "version", nativeVersion, "doc", d.Doc, "reads", strings.Join(d.Reads, " "))
	if d.Rate != nil {
		spec.set("rate", decimal(*d.Rate))
	}
	if d.Priority != nil {
		spec.set("priority", strconv.Itoa(*d.Priority))
	}
	w.place(spec, edit.AnyState, "")
	spec.add(valueElements("todo", d.Todo)...).add(valueElements("import", d.Imports)...)
	spec.add(declElements("param", d.Params)...).add(declElements("var", d.Vars)...).add(declElements("use", d.Uses)...)
	for _, result := range d.Results {
		spec.add(newElement("tactus:result", "name", result.Name, "value", result.Var))
	}
	for i := range d.Transitions {
		spec.add(w.transition("tactus:transition", &d.Transitions[i], true))
	}
	return spec
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func valueElements(kind string, values []string) (list []*element) {
	for _, value := range values {
		list = append(list, newElement("tactus:"+kind, "value", value))
	}
	return list
}

func declElements(kind string, decls []edit.Decl) (list []*element) {
	for _, decl := range decls {
		list = append(list, newElement("tactus:"+kind, "name", decl.Name, "value", decl.Type))
	}
	return list
}

func (w *chartWriter) place(e *element, name, prefix string) {
	if i := slices.IndexFunc(w.doc.Layout, func(at edit.Position) bool { return at.Name == name }); i >= 0 {
		e.set(prefix+"x", decimal(w.doc.Layout[i].X), prefix+"y", decimal(w.doc.Layout[i].Y))
	}
}

func (w *chartWriter) named(kind, name string) *element {
	e := newElement(kind, "id", w.ids[name])
	if w.ids[name] != name {
		e.set("tactus:name", name)
	}
	w.place(e, name, "tactus:")
	return e
}

// states returns the states. If some return to the previous one, the others share a history.
func (w *chartWriter) states() []*element {
	returns := func(s edit.State) bool {
		return slices.ContainsFunc(s.Transitions, func(t edit.Transition) bool { return t.To == fsmgen.Previous })
	}
	var list []*element
	var group *element
	if first := slices.IndexFunc(w.doc.States, func(s edit.State) bool { return !returns(s) }); first >= 0 && slices.ContainsFunc(w.doc.States, returns) {
		w.ids[fsmgen.Previous] = w.taken.claim("previous")
		history := newElement("history", "id", w.ids[fsmgen.Previous]).set(derived...)
		group = newElement("state", "id", w.taken.claim("resumable")).add(history.add(newElement("transition", "target", w.ids[w.doc.States[first].Name])))
		list = append(list, group)
	}
	for _, state := range w.doc.States {
		if e := w.state(state); group != nil && !returns(state) {
			group.add(e)
		} else {
			list = append(list, e)
		}
	}
	return list
}

func (w *chartWriter) state(s edit.State) *element {
	e := w.named("state", s.Name).set("tactus:doc", s.Doc, "tactus:reads", strings.Join(s.Reads, " "), "tactus:drives", strings.Join(s.Drives, " "),
		"tactus:entry", s.Entry, "tactus:step", s.Step, "tactus:exit", s.Exit)
	e.add(valueElements("todo", s.Todo)...).add(declElements("var", s.Vars)...).add(w.timing(s.Transitions)...)
	for _, action := range [][2]string{{"onentry", s.Entry}, {"onexit", s.Exit}} {
		if raises := w.raises(action[1]); raises != nil {
			e.add(newElement(action[0]).add(raises...))
		}
	}
	var tried []*edit.Transition
	for i, t := range w.doc.Transitions { // on a state around this one they would be tried last, not first
		if t.To != s.Name {
			tried = append(tried, &w.doc.Transitions[i])
		}
	}
	wide := len(tried)
	for i := range s.Transitions {
		tried = append(tried, &s.Transitions[i])
	}
	e.add(w.longerEventsFirst(tried)...)
	for i, t := range tried {
		e.add(w.transition("transition", t, i >= wide))
	}
	return e
}

// timer returns the name of the delayed event that stands for a transition's after.
func (w *chartWriter) timer(t *edit.Transition) string {
	if w.timers[t] == "" {
		w.timers[t] = w.taken.claim(fmt.Sprint("after.t", len(w.timers)+1))
	}
	return w.timers[t]
}

// timing returns the actions that start and stop the timers of some transitions.
func (w *chartWriter) timing(transitions []edit.Transition) []*element {
	entry, exit := newElement("onentry"), newElement("onexit")
	for i, t := range transitions {
		if t.After == nil {
			continue
		}
		if delay, err := time.ParseDuration(strings.ReplaceAll(*t.After, " ", "")); err == nil {
			id := w.timer(&transitions[i])
			entry.add(newElement("send", "id", id, "event", id, "delay", decimal(float64(delay)/float64(time.Millisecond))+"ms").set(derived...))
			exit.add(newElement("cancel", "sendid", id).set(derived...))
		}
	}
	if len(entry.children) == 0 {
		return nil
	}
	return []*element{entry, exit}
}

// transition returns a transition's element, with all that importing it needs if whole, or else as derived.
func (w *chartWriter) transition(kind string, t *edit.Transition, whole bool) *element {
	var event string
	var own []string
	for _, trigger := range triggers(t) {
		if *trigger.value == nil {
			continue
		}
		value := **trigger.value
		switch own = []string{"tactus:trigger", trigger.key, "tactus:value", value}; {
		case trigger.key == "after":
			event = w.timer(t)
		case trigger.key == "fault" && value == "any":
			event = "fault"
		case trigger.key != "event":
			event = trigger.key + "." + identifier(value, ".-")
		default:
			if event = w.events[value]; event == value {
				own = nil
			}
		}
	}
	e := newElement(kind, "event", event)
	if t.When != nil {
		e.attrs, w.guarded = append(e.attrs, "cond", *t.When), true
	}
	if e.set("target", w.ids[t.To]).add(w.raises(t.Do)...); !whole {
		return e.set(derived...)
	}
	if t.To == fsmgen.Previous {
		e.set("tactus:previous", "true")
	}
	return e.set(own...).set("tactus:do", t.Do, "tactus:todo", strings.Join(t.Todo, "\n"))
}
