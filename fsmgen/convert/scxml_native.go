package convert

import (
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// What SCXML has no word for is exported in a namespace of Tactus's own. This file reads it back.
const (
	scxmlSpace  = "http://www.w3.org/2005/07/scxml"
	tactusSpace = "https://github.com/tactus-robotics/tactus"
	// nativeVersion is the value of tactus:format.
	nativeVersion = "1"
)

// A trigger is a key of a transition, beside when, that says when it is taken.
type trigger struct {
	key   string
	value **string
}

func triggers(t *edit.Transition) []trigger {
	return []trigger{{"after", &t.After}, {"event", &t.Event}, {"outcome", &t.Outcome}, {"fault", &t.Fault}, {"overruled", &t.Overruled}}
}

// values returns the values of the elements of Tactus's namespace that have a name.
func values(parent *userfile.Element, name string) (list []string) {
	for _, e := range parent.All(name) {
		list = append(list, e.Attr("value"))
	}
	return list
}

func decls(parent *userfile.Element, name string) (list []edit.Decl) {
	for _, e := range parent.All(name) {
		list = append(list, edit.Decl{Name: e.Attr("name"), Type: e.Attr("value")})
	}
	return list
}

// readHeader finds whether Tactus wrote the file, and then reads the machine's declarations.
func (r *chartReader) readHeader(root *userfile.Element) {
	spec, d := root.Child("spec"), &r.doc
	if r.native = spec != nil && spec.Space == tactusSpace; !r.native {
		return
	}
	if spec.Attr("version") != nativeVersion {
		r.failf(root, "this Tactus reads version %s of <tactus:spec>, not %q; export the file again, or upgrade Tactus", nativeVersion, spec.Attr("version"))
	}
	if text := spec.Attr("rate"); text != "" {
		rate, err := strconv.ParseFloat(text, 64)
		if d.Rate = &rate; err != nil {
			r.failf(spec, "rate is %q; give it a number", text)
		}
	}
	if text := spec.Attr("priority"); text != "" {
		priority, err := strconv.Atoi(text)
		if d.Priority = &priority; err != nil {
			r.failf(spec, "priority is %q; give it a whole number", text)
		}
	}
	d.Doc, d.Todo, d.Imports, d.Reads = spec.Attr("doc"), values(spec, "todo"), values(spec, "import"), strings.Fields(spec.Attr("reads"))
	d.Params, d.Vars, d.Uses = decls(spec, "param"), decls(spec, "var"), decls(spec, "use")
	for _, result := range decls(spec, "result") {
		d.Results = append(d.Results, edit.Result{Name: result.Name, Var: result.Type})
	}
	if at, ok := position(spec, edit.AnyState); ok {
		d.Layout = append(d.Layout, at)
	}
}

func (r *chartReader) readState(e *userfile.Element, s *edit.State) {
	s.Doc, s.Reads, s.Drives = e.Attr("doc"), strings.Fields(e.Attr("reads")), strings.Fields(e.Attr("drives"))
	s.Vars, s.Todo = decls(e, "var"), append(values(e, "todo"), s.Todo...)
	s.Entry, s.Step = action{code: []string{e.Attr("entry"), s.Entry}}.text(), e.Attr("step")
	s.Exit = action{code: []string{e.Attr("exit"), s.Exit}}.text()
}

// returns reports whether a transition leads to the state that was left.
func (r *chartReader) returns(t *userfile.Element) bool { return r.native && t.Attr("previous") != "" }

// readTransition completes a transition that has its target. It has a copy for each event, of which
// another editor may have added some.
func (r *chartReader) readTransition(e *userfile.Element, t edit.Transition) []edit.Transition {
	t.Do = action{code: []string{e.Attr("do"), t.Do}}.text()
	t.Todo = append(strings.FieldsFunc(e.Attr("todo"), func(r rune) bool { return r == '\n' }), t.Todo...)
	if cond, guarded := e.Attrs["cond"]; guarded {
		t.When = &cond
	}
	if r.returns(e) {
		t.To = fsmgen.Previous
	}
	for _, trigger := range triggers(&t) {
		if e.Attr("trigger") == trigger.key {
			*trigger.value = new(e.Attr("value"))
			return []edit.Transition{t}
		}
	}
	var copies []edit.Transition
	for _, event := range strings.Fields(e.Attr("event")) {
		t.Event = &event
		copies = append(copies, t)
	}
	if len(copies) == 0 {
		return []edit.Transition{t}
	}
	return copies
}

func (r *chartReader) readMachineWide() {
	if !r.native {
		return
	}
	for _, e := range r.root.Child("spec").All("transition") {
		var t edit.Transition
		if target := r.byID[e.Attr("target")]; target != nil {
			leaf, _ := r.enter(r.root, target)
			t.To = leaf.name
		} else if !r.returns(e) {
			r.failf(e, "this machine-wide transition leads to the unknown state %q; correct its target", e.Attr("target"))
		}
		r.doc.Transitions = append(r.doc.Transitions, r.readTransition(e, t)...)
	}
}
