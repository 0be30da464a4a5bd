package fsmgen

import (
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gocode"
)

const (
	newestVersion = 1
	defaultRate   = 10 // Hz
	// The rates that the scheduler can keep, in Hz.
	minRate, maxRate = 1e-6, 1e6
)

var (
	specKeys = []string{"version", "name", "doc", "todo", "rate", "priority", "imports", "params", "vars", "results",
		"uses", "reads", "outcomes", "initial", "transitions", "states", "layout"}
	stateKeys      = []string{"doc", "todo", "vars", "reads", "drives", "entry", "step", "exit", "transitions"}
	triggerKeys    = []string{"after", "event", "outcome", "fault", "overruled"}
	transitionKeys = slices.Concat([]string{"to", "when", "do"}, triggerKeys, []string{"todo"})
)

// A parser turns a YAML tree into a Spec. It reads on past every mistake, taking a misspelt key for
// the one meant, so that one run finds all problems and none that merely follows from another.
type parser struct {
	report
	lines []string
}

// parse returns as much of a spec as can be read, which may be nothing.
func parse(file string, data []byte) (*Spec, userfile.Problems) {
	text, err := userfile.DecodeText(file, data)
	if err != nil {
		return nil, problemsOf(file, err)
	}
	doc, err := userfile.ParseYAML(file, text)
	if err != nil {
		return nil, problemsOf(file, err)
	}
	if !doc.CheckVersion(newestVersion) && (doc.Root.Get("version") != nil || doc.Root.Get("states") == nil) {
		return nil, doc.Problems
	}
	p := &parser{report: report{file, doc.Problems}, lines: strings.Split(string(text), "\n")}
	spec := p.spec(doc.Root)
	checkNames(spec, &p.report)
	setAsideUntyped(spec, &p.report)
	checkReferences(spec, &p.report)
	spec.damaged = p.problems.Err() != nil
	return spec, p.problems
}

func (p *parser) spec(root *userfile.Node) *Spec {
	keys, _ := p.keys(root, "the spec", specKeys)
	for _, key := range [...]string{"name", "initial", "states"} {
		if keys[key] == nil {
			p.errorf(placeOf(root), "the spec has no %s; add it", key)
		}
	}
	s := &Spec{
		File: p.file, Name: p.word(keys["name"], "name"), Doc: p.text(keys["doc"], "doc"),
		Imports: p.words(keys["imports"], "imports"), Params: p.decls(keys["params"], "params"),
		Vars: p.decls(keys["vars"], "vars"), Uses: p.decls(keys["uses"], "uses"),
		Reads: p.words(keys["reads"], "reads"), Outcomes: p.words(keys["outcomes"], "outcomes"),
		Initial: p.word(keys["initial"], "initial"),
	}
	p.todos(keys["todo"])
	p.numbers(s, keys)
	s.Transitions, _ = p.transitions(keys["transitions"])
	if n := keys["results"]; p.expect(n, userfile.Mapping, "results") {
		for i, key := range n.Keys {
			s.Results = append(s.Results, Result{p.key(key), p.word(n.Items[i], "result "+key.Text)})
		}
	}
	n := keys["states"]
	if p.expect(n, userfile.Mapping, "states") {
		for i, key := range n.Keys {
			s.States = append(s.States, p.state(key, n.Items[i]))
		}
	}
	if n != nil && n.Kind != userfile.Scalar && len(n.Items) == 0 {
		p.errorf(placeOf(n), "the machine has no states; add one")
	}
	if n := keys["layout"]; n != nil {
		known := slices.Concat(s.stateNames(), texts(s.Outcomes))
		for _, key := range n.Keys {
			if len(s.States) > 0 && !strings.HasPrefix(key.Text, "$") && !slices.Contains(known, canonical(key.Text)) {
				p.warnf(placeOf(key), "the layout places %s, which is no state or outcome; rename or remove it", key.Text)
			}
		}
	}
	return s
}

// numbers reads the keys that hold numbers.
func (p *parser) numbers(s *Spec, keys map[string]*userfile.Node) {
	values := struct {
		Rate     float64               `yaml:"rate" check:"nonnegative"`
		Priority *int                  `yaml:"priority"`
		Layout   map[string][2]float64 `yaml:"layout"`
	}{Rate: defaultRate}
	part := userfile.Document{File: p.file, Root: &userfile.Node{Kind: userfile.Mapping}}
	for _, key := range [...]string{"rate", "priority", "layout"} {
		if keys[key] != nil {
			part.Root.Keys = append(part.Root.Keys, &userfile.Node{Text: key})
			part.Root.Items = append(part.Root.Items, keys[key])
		}
	}
	part.Decode(&values)
	p.problems = append(p.problems, part.Problems...)
	s.Rate, s.Priority, s.Layout = values.Rate, values.Priority, map[string][2]float64{}
	for name, position := range values.Layout {
		s.Layout[canonical(name)] = position
	}
	if s.Rate != 0 && (s.Rate < minRate || s.Rate > maxRate) {
		p.errorf(placeOf(keys["rate"]), "rate is %v Hz; use 0, or %g to %g", s.Rate, minRate, maxRate)
	}
}

func (p *parser) state(name, n *userfile.Node) State {
	keys, whole := p.keys(n, "state "+name.Text, stateKeys)
	transitions, listed := p.transitions(keys["transitions"])
	return State{
		Name: p.key(name), Doc: p.text(keys["doc"], "doc"), Vars: p.decls(keys["vars"], "vars"),
		Reads: p.words(keys["reads"], "reads"), Drives: p.words(keys["drives"], "drives"),
		Entry:       p.code(keys["entry"], "entry", gocode.Statements),
		Step:        p.code(keys["step"], "step", gocode.Statements),
		Exit:        p.code(keys["exit"], "exit", gocode.Statements),
		Transitions: transitions, damaged: !listed || !whole && len(transitions) == 0, unfinished: p.todos(keys["todo"]),
	}
}

func (p *parser) transitions(n *userfile.Node) (list []Transition, ok bool) {
	if !p.expect(n, userfile.List, "transitions") {
		return nil, n == nil || n.Kind == userfile.Null
	}
	for _, item := range n.Items {
		list = append(list, p.transition(item))
	}
	return list, true
}

func (p *parser) transition(n *userfile.Node) Transition {
	keys, whole := p.keys(n, "a transition", transitionKeys)
	if keys["to"] == nil && whole {
		p.errorf(placeOf(n), "this transition has no target; add to: with a state or an outcome")
	}
	tr := Transition{Place: placeOf(n), To: p.word(keys["to"], "to")}
	unfinished := p.todos(keys["todo"])
	before := len(p.problems)
	tr.Event, tr.Outcome = p.word(keys["event"], "event"), p.word(keys["outcome"], "outcome")
	tr.Fault, tr.Overruled = p.word(keys["fault"], "fault"), p.word(keys["overruled"], "overruled")
	if after := p.word(keys["after"], "after"); after.Text != "" {
		var err error
		if tr.After, err = time.ParseDuration(strings.ReplaceAll(after.Text, " ", "")); err != nil || tr.After <= 0 {
			p.errorf(after.Place, "after is %q; use a time above 0 with its unit, such as 500ms, 2.5s or 15m", after.Text)
			tr.After = 0
		}
	}
	if when := keys["when"]; when != nil && len(when.Items) == 0 && strings.TrimSpace(when.Text) == "" {
		p.errorf(placeOf(when), "when is empty; give it a Go condition, or remove it")
	}
	given := slices.DeleteFunc(slices.Clone(triggerKeys), func(key string) bool { return keys[key] == nil })
	if len(given) > 1 {
		p.errorf(tr.Place, "this transition has the triggers %s; keep one, or make a transition for each", strings.Join(given, " and "))
		tr = Transition{Place: tr.Place, To: tr.To}
	}
	tr.When = p.code(keys["when"], "when", gocode.Expression)
	tr.damaged = !whole || len(p.problems) > before
	tr.unfinished = unfinished
	tr.Do = p.code(keys["do"], "do", gocode.Statements)
	return tr
}

// keys returns a mapping's values by key, and whether all of it was understood.
func (p *parser) keys(n *userfile.Node, what string, known []string) (values map[string]*userfile.Node, whole bool) {
	if !p.expect(n, userfile.Mapping, what) {
		return nil, n.Kind == userfile.Null
	}
	values, whole = map[string]*userfile.Node{}, true
	last := ""
	for i, key := range n.Keys {
		meant, near := userfile.Nearest(key.Text, known)
		switch {
		case slices.Contains(known, key.Text):
			values[key.Text], last = n.Items[i], key.Text
		case !near && i > 0 && n.Items[i].Kind == userfile.Null && key.Line == n.Items[i-1].Line:
			if values[last] != nil {
				p.errorf(placeOf(values[last]), "inside { } a comma ends the value of %s; put the whole value in quotes", last)
			}
			delete(values, last)
			whole = false
		default:
			p.errorf(placeOf(key), "unknown key %s in %s; %s", key.Text, what, userfile.Suggest(key.Text, known))
			if near && n.Get(meant) == nil {
				values[meant], last = n.Items[i], meant
			} else {
				whole = false
			}
		}
	}
	return values, whole
}

// expect reports whether a value is of a kind. One that is absent or empty is not, but is no mistake.
func (p *parser) expect(n *userfile.Node, kind userfile.Kind, what string) bool {
	if n == nil || n.Kind == userfile.Null {
		return false
	}
	if n.Kind != kind {
		remedy := map[userfile.Kind]string{
			userfile.Scalar:  "a single value; put text that holds ': ' or starts with [ or { in quotes",
			userfile.List:    "a list; write it in [brackets], or start each item with a dash",
			userfile.Mapping: "keys with values; write each as key: value",
		}
		p.errorf(placeOf(n), "%s takes %s", what, remedy[kind])
	}
	return n.Kind == kind
}

func (p *parser) text(n *userfile.Node, what string) string {
	if !p.expect(n, userfile.Scalar, what) {
		return ""
	}
	return strings.TrimSpace(n.Text)
}

// word reads a name, which may be left out but not left empty.
func (p *parser) word(n *userfile.Node, what string) Word {
	if n == nil {
		return Word{}
	}
	w := Word{canonical(p.text(n, what)), placeOf(n)}
	if w.Text == "" && (n.Kind == userfile.Null || n.Kind == userfile.Scalar) {
		p.errorf(w.Place, "%s is empty; give it a value", what)
	}
	return w
}

func (p *parser) key(n *userfile.Node) Word { return Word{canonical(n.Text), placeOf(n)} }

// canonical makes names that look the same equal, however their accents were typed.
func canonical(name string) string { return norm.NFC.String(strings.TrimSpace(name)) }

// words reads a list of names. A single name needs no brackets.
func (p *parser) words(n *userfile.Node, what string) []Word {
	items := []*userfile.Node{n}
	if n == nil || n.Kind != userfile.Scalar {
		if !p.expect(n, userfile.List, what) {
			return nil
		}
		items = n.Items
	}
	var list []Word
	for _, item := range items {
		switch w := p.word(item, "an item of "+what); {
		case has(list, w.Text):
			p.errorf(w.Place, "%s lists %s twice; remove one", what, w.Text)
		case w.Text != "":
			list = append(list, w)
		}
	}
	return list
}

func (p *parser) decls(n *userfile.Node, what string) []Decl {
	if !p.expect(n, userfile.Mapping, what) {
		return nil
	}
	var list []Decl
	for i, key := range n.Keys {
		value := n.Items[i]
		if len(value.Items) == 0 && strings.TrimSpace(value.Text) == "" && value.Kind != userfile.List {
			p.errorf(placeOf(key), "%s has no type; write %[1]s: and then a Go type", key.Text)
		}
		list = append(list, Decl{p.key(key), p.code(value, "the type of "+key.Text, gocode.Type)})
	}
	return list
}

// code reads a piece of Go.
func (p *parser) code(n *userfile.Node, what string, kind gocode.Kind) Code {
	if n == nil {
		return Code{}
	}
	c := Code{Text: p.text(n, what), Place: placeOf(n)}
	if c.Text == "" {
		return c
	}
	c.places = locate(p.lines, n, c.Text)
	c.Place = c.at(0)
	var mistake *gocode.SyntaxError
	switch c.snippet, mistake = gocode.Parse(c.Text, kind); {
	case mistake != nil:
		remedy := "correct it"
		if end := c.at(len(c.Text) - 1); !n.Block && end.Line <= len(p.lines) && strings.Contains(p.lines[end.Line-1], " #") {
			remedy += ", and put it in quotes if it holds a #"
		}
		p.errorf(c.at(mistake.Offset), "%s is not valid Go: %s; %s", what, mistake.Message, remedy)
	case kind == gocode.Type && strings.ContainsAny(c.Text, "\n/"):
		p.errorf(c.Place, "%s must be a Go type on one line, such as spatial.Vec2; put a package's path under imports", what)
		c.snippet = nil
	}
	return c
}

func placeOf(n *userfile.Node) Place { return Place{n.Line, n.Column} }
