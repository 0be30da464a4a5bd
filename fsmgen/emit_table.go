package fsmgen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

// table writes the method that describes the machine to its runtime, and a method for each of the
// guards and actions that it refers to.
func (e *emitter) table() {
	e.printf("// fsmTable describes the machine to its runtime.\n")
	e.printf("func (m *%s) fsmTable() machine.Table {\nreturn machine.Table{\nName: %[1]q,\n", e.typeName())
	if len(e.Params) > 0 {
		e.printf("NeedsStart: true,\n")
	}
	e.printf("Initial: %q,\n", e.Initial.Text)
	if len(e.Uses) > 0 {
		e.printf("Uses: []*machine.Use{\n")
		for _, use := range e.Uses {
			e.printf("machine.Bind(%q, %q, m.uses.%[2]s),\n", use.Name.Text, capitalized(use.Name.Text))
		}
		e.printf("},\n")
	}
	e.list("Reads", e.Reads)
	e.rules(nil, e.Transitions)
	e.printf("States: []machine.State{\n")
	for i := range e.States {
		state := &e.States[i]
		e.comment(state.Doc)
		e.printf("{\nName: %q,\n", state.Name.Text)
		e.list("Reads", state.Reads)
		e.list("Drives", state.Drives)
		e.action(state, "Entry", &state.Entry, state.Vars)
		e.action(state, "Step", &state.Step, nil)
		e.action(state, "Exit", &state.Exit, nil)
		e.rules(state, state.Transitions)
		e.printf("},\n")
	}
	e.printf("},\n}\n}\n\n")
}

func (e *emitter) list(field string, words []Word) {
	if len(words) > 0 {
		e.printf("%s: %#v,\n", field, texts(words))
	}
}

func (e *emitter) action(state *State, field string, code *Code, fresh []Decl) {
	if code.snippet != nil || len(fresh) > 0 {
		e.printf("%s: %s,\n", field, e.method(state, field, code, fresh))
	}
}

func (e *emitter) rules(state *State, transitions []Transition) {
	if len(transitions) == 0 {
		return
	}
	e.printf("Rules: []machine.Rule{\n")
	for i := range transitions {
		tr, number := &transitions[i], strconv.Itoa(i+1)
		if tr.To.Text == Previous {
			e.printf("{To: machine.Previous")
		} else {
			e.printf("{To: %q", tr.To.Text)
		}
		if tr.After > 0 {
			e.timed = true
			e.printf(", After: %s", durationSource(tr.After))
		}
		child, outcome := tr.childOutcome()
		for _, field := range [...][2]string{
			{"Event", tr.Event.Text}, {"Child", child}, {"Outcome", outcome}, {"Fault", tr.Fault.Text}, {"Overruled", tr.Overruled.Text},
		} {
			if field[1] != "" {
				e.printf(", %s: %q", field[0], field[1])
			}
		}
		if tr.When.snippet != nil {
			e.printf(", When: %s", e.method(state, "When"+number, &tr.When, nil))
		}
		if needs := e.componentsIn(&tr.When); len(needs) > 0 {
			e.printf(", Needs: %#v", needs)
		}
		if tr.Do.snippet != nil {
			e.printf(", Do: %s", e.method(state, "Do"+number, &tr.Do, nil))
		}
		e.printf(", Why: %q},\n", tr.Why())
	}
	e.printf("},\n")
}

// durationSource writes a duration in the largest unit that divides it.
func durationSource(d time.Duration) string {
	for _, unit := range [...]struct {
		length time.Duration
		name   string
	}{{time.Hour, "Hour"}, {time.Minute, "Minute"}, {time.Second, "Second"}, {time.Millisecond, "Millisecond"}} {
		if d%unit.length == 0 {
			return fmt.Sprintf("%d * time.%s", int64(d/unit.length), unit.name)
		}
	}
	return fmt.Sprintf("%d * time.Nanosecond", int64(d))
}

// componentsIn returns the components that a piece of code mentions.
func (s *Spec) componentsIn(code *Code) []string {
	refs := code.refs()
	return slices.DeleteFunc(declNames(s.Uses), func(name string) bool {
		return !slices.ContainsFunc(refs, func(ref gocode.Ref) bool { return ref.Name == name })
	})
}

// method writes a guard or an action as a method, and returns its value. The method first gives the
// vars in fresh their zero values.
func (e *emitter) method(state *State, role string, code *Code, fresh []Decl) string {
	table := e.out
	e.out = &e.actions
	defer func() { e.out = table }()

	name := e.methodName(state, role)
	isGuard := code.snippet != nil && code.snippet.Kind == gocode.Expression
	e.printf("func (m *%s) %s(t *scheduler.Tick)", e.typeName(), name)
	if isGuard {
		e.printf(" bool")
	}
	e.printf(" {\n")
	for _, d := range fresh {
		e.printf("machine.Zero(&m.%s)\n", d.Name.Text)
	}
	components := e.componentsIn(code)
	if i := slices.Index(components, "machine"); i >= 0 { // it hides the package, so it comes last
		components = append(slices.Delete(components, i, i+1), "machine")
	}
	for _, component := range components {
		e.printf("%s := machine.Get(&m.fsm, m.uses.%s)\n", component, capitalized(component))
	}
	switch printer := e.printer(state, code); {
	case code.snippet == nil:
	case e.draft && isGuard:
		e.printf("return %s\n%s", printer.Exact(code.snippet), resume)
	case e.draft:
		e.printf("%s\n%s", printer.Exact(code.snippet), resume)
	default:
		body, err := printer.Body(code.snippet)
		if err != nil {
			e.err = fmt.Errorf("the Go on line %d cannot be formatted: %w", code.Line, err)
		}
		e.printf("%s%s", body, resume)
	}
	e.printf("}\n\n")
	return "m." + name
}

// methodName returns a new name such as onSearchEntry. A state's name may be any text.
func (e *emitter) methodName(state *State, role string) string {
	stem := "onAnyState"
	if state != nil {
		stem = "on"
		for word := range strings.FieldsFuncSeq(state.Name.Text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			stem += capitalized(word)
		}
	}
	name := stem + role
	for i := 2; e.names[name]; i++ {
		name = fmt.Sprintf("%s%s_%d", stem, role, i)
	}
	e.names[name] = true
	return name
}
