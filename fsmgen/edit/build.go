package edit

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamledit"
)

// flowWidth is the most characters for which a new list or mapping is written in brackets.
const flowWidth = 100

// A builder makes the YAML tree of a wanted Document from as much of the original's as still holds.
type builder struct {
	stateOrigins      []int                  // for each wanted state, its index in the original or -1
	transitionOrigins map[*Transition]origin // by their places in the wanted Document
	problems          userfile.Problems
}

// An origin is a transition of the original.
type origin struct {
	entry yamledit.Entry
	had   Transition
}

func newBuilder(root *yamledit.Node, had, want Document) *builder {
	key := func(s State) named { return named{s.Name, s.Was} }
	b := &builder{stateOrigins: match(mapSlice(had.States, key), mapSlice(want.States, key))}
	b.transitionOrigins = matchTransitions(root, had, want, b.stateOrigins)
	return b
}

func (b *builder) failf(format string, args ...any) {
	b.problems = append(b.problems, userfile.Problem{File: fileName, Severity: userfile.Error, Message: fmt.Sprintf(format, args...)})
}

// mapping returns a mapping of the wanted fields. A new key goes behind the one that the format puts
// before it.
func (b *builder) mapping(old *yamledit.Node, had, want []field) *yamledit.Node {
	entries, next := slices.Clone(old.Of(userfile.Mapping)), 0
	for f, wanted := range want {
		i := slices.IndexFunc(entries, func(e yamledit.Entry) bool { return e.Key == wanted.key })
		if !reflect.DeepEqual(had[f].value, wanted.value) {
			switch value := b.value(old.Get(wanted.key), had[f].value, wanted.value); {
			case value == nil && i >= 0:
				entries, next, i = slices.Delete(entries, i, i+1), i, -1
			case value != nil && i >= 0:
				entries[i].Value = value
			case value != nil:
				entries, i = slices.Insert(entries, next, yamledit.Entry{Key: wanted.key, Value: value}), next
			}
		}
		if i >= 0 {
			next = i + 1
		}
	}
	if old != nil && old.Kind != userfile.Mapping && len(entries) == 0 {
		return old
	}
	return &yamledit.Node{Kind: userfile.Mapping, Entries: entries}
}

func scalar(text string) *yamledit.Node { return &yamledit.Node{Kind: userfile.Scalar, Text: text} }

func (b *builder) number(x float64, what string) *yamledit.Node {
	if !finite(x) {
		b.failf("%s is %v; give it a number", what, x)
	}
	return &yamledit.Node{Kind: userfile.Scalar, Text: strconv.FormatFloat(x, 'f', -1, 64), Bare: true}
}

// value returns the node of a field that has changed, or nil if it is to be left out.
func (b *builder) value(old yamledit.Entry, had, want any) *yamledit.Node {
	if v := reflect.ValueOf(want).Elem(); v.IsZero() || v.Kind() == reflect.Slice && v.Len() == 0 {
		if old.Key == "states" && old.Value != nil { // its comments stay for the next state
			return &yamledit.Node{}
		}
		return nil
	}
	switch p := want.(type) {
	case *string:
		return scalar(*p)
	case *name:
		return scalar(string(*p))
	case **string:
		return scalar(**p)
	case *guard:
		return scalar(**p)
	case *int:
		return b.number(float64(*p), old.Key)
	case **int:
		return b.number(float64(**p), old.Key)
	case **float64:
		return b.number(**p, old.Key)
	case *[]string:
		return compact(list(old.Value, *had.(*[]string), *p))
	case *notes:
		if len(*p) == 1 && old.Value.Of(userfile.List) == nil {
			return scalar((*p)[0])
		}
		return list(old.Value, *had.(*notes), *p)
	case *[]Decl:
		n := b.decls(old, *had.(*[]Decl), *p)
		if old.Key == "uses" {
			return n
		}
		return compact(n)
	case *[]Result:
		decl := func(r Result) Decl { return Decl{r.Name, r.Var, r.Was} }
		return compact(b.decls(old, mapSlice(*had.(*[]Result), decl), mapSlice(*p, decl)))
	case *[]Transition:
		return b.transitions(old.Value, *p)
	case *[]State:
		return b.states(old, *had.(*[]State), *p)
	}
	return b.layout(old, *want.(*[]Position))
}

// compact puts a new collection of scalars in brackets, unless it is long.
func compact(n *yamledit.Node) *yamledit.Node {
	width := 0
	for _, entry := range n.Entries {
		width += len(entry.Key) + len(entry.Value.Text) + len(": , ")
		if len(entry.Value.Entries) > 0 {
			return n
		}
	}
	n.Flow = n.Kind != userfile.Scalar && width <= flowWidth
	return n
}

func list(old *yamledit.Node, had, want []string) *yamledit.Node {
	if old != nil && old.Kind == userfile.Scalar && len(want) == 1 && want[0] != "" {
		return scalar(want[0])
	}
	n, items := &yamledit.Node{Kind: userfile.List}, old.Of(userfile.List)
	for i, from := range matchInPlace(had[:len(items)], want) {
		var entry yamledit.Entry
		if from >= 0 {
			entry = items[from]
		}
		if from < 0 || had[from] != want[i] {
			entry.Value = scalar(want[i])
		}
		n.Entries = append(n.Entries, entry)
	}
	return n
}

// keyed returns the entries for some names, given the index of each one's origin or -1.
func (b *builder) keyed(key string, old []yamledit.Entry, names []string, origins []int) *yamledit.Node {
	n, seen := &yamledit.Node{Kind: userfile.Mapping}, map[string]bool{}
	for i, name := range names {
		if seen[name] {
			b.failf("%s has two entries named %q; rename one", key, name)
		}
		seen[name] = true
		var entry yamledit.Entry
		if origins[i] >= 0 {
			entry = old[origins[i]]
		}
		if cleanName(entry.Key) != name {
			entry.Key = name
		}
		n.Entries = append(n.Entries, entry)
	}
	return n
}

func (b *builder) decls(old yamledit.Entry, had, want []Decl) *yamledit.Node {
	key := func(d Decl) named { return named{d.Name, d.Was} }
	origins := match(mapSlice(had, key), mapSlice(want, key))
	n := b.keyed(old.Key, old.Value.Of(userfile.Mapping), mapSlice(want, func(d Decl) string { return d.Name }), origins)
	for i, from := range origins {
		if from < 0 || had[from].Type != want[i].Type {
			n.Entries[i].Value = scalar(want[i].Type)
		}
	}
	return n
}

func (b *builder) states(old yamledit.Entry, had, want []State) *yamledit.Node {
	n := b.keyed(old.Key, old.Value.Of(userfile.Mapping), mapSlice(want, func(s State) string { return s.Name }), b.stateOrigins)
	for i, from := range b.stateOrigins {
		var before State
		if from >= 0 {
			before = had[from]
		}
		was := n.Entries[i].Value
		if n.Entries[i].Value = b.mapping(was, before.fields(), want[i].fields()); len(n.Entries[i].Value.Entries) > 0 {
			continue
		}
		if was == nil || was.Kind == userfile.Mapping && !was.InBrackets() {
			n.Entries[i].Value = &yamledit.Node{}
		}
	}
	return n
}

// transitions writes a new transition in brackets, unless it is long or its neighbours have none.
func (b *builder) transitions(old *yamledit.Node, want []Transition) *yamledit.Node {
	n := &yamledit.Node{Kind: userfile.List}
	items := old.Of(userfile.List)
	bracketed := len(items) == 0 || slices.ContainsFunc(items, func(e yamledit.Entry) bool { return e.Value.InBrackets() })
	for i := range want {
		from, known := b.transitionOrigins[&want[i]]
		entry := from.entry
		if entry.Value = b.mapping(entry.Value, from.had.fields(), want[i].fields()); !known && bracketed {
			compact(entry.Value)
		} else if known && entry.Value != from.entry.Value {
			entry.Value.Flow = from.entry.Value.InBrackets()
		}
		n.Entries = append(n.Entries, entry)
	}
	return n
}

// layout leaves the entries that could not be read where they are, unless they are given a position.
func (b *builder) layout(old yamledit.Entry, want []Position) *yamledit.Node {
	names := mapSlice(want, func(at Position) string { return at.Name })
	var entries []yamledit.Entry
	unread := map[int]yamledit.Entry{}
	for i, entry := range old.Value.Of(userfile.Mapping) {
		if _, ok := position(entry); ok || slices.Contains(names, cleanName(entry.Key)) {
			entries = append(entries, entry)
		} else {
			unread[i] = entry
		}
	}
	n := b.keyed(old.Key, entries, names, matchInPlace(mapSlice(entries, func(e yamledit.Entry) string { return cleanName(e.Key) }), names))
	for i, at := range want {
		xy := make([]yamledit.Entry, 2)
		copy(xy, n.Entries[i].Value.Of(userfile.List))
		for axis, wanted := range [...]float64{at.X, at.Y} {
			if x, ok := number(xy[axis].Value); !ok || x != wanted {
				xy[axis].Value = b.number(wanted, "the position of "+at.Name)
			}
		}
		n.Entries[i].Value = &yamledit.Node{Kind: userfile.List, Entries: xy, Flow: true}
	}
	for i := range old.Value.Of(userfile.Mapping) {
		if entry, ok := unread[i]; ok {
			n.Entries = slices.Insert(n.Entries, min(i, len(n.Entries)), entry)
		}
	}
	return n
}
