package edit

import (
	"reflect"
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamledit"
)

// named is a part's name, and the one that it claims to have had.
type named struct{ name, was string }

// match returns for each wanted part the index of its origin, or -1. Of several that claim one
// origin, as a copy does, the one that still has its name gets it, or else the first.
func match(had, want []named) []int {
	free := map[string]int{}
	for i, part := range slices.Backward(had) {
		free[part.name] = i
	}
	origins := slices.Repeat([]int{-1}, len(want))
	for _, claim := range []func(named) (string, bool){
		func(part named) (string, bool) { return part.name, part.was == part.name },
		func(part named) (string, bool) { return part.was, part.was != "" },
		func(part named) (string, bool) { return part.name, true },
	} {
		for i, part := range want {
			name, claims := claim(part)
			if from, ok := free[name]; ok && claims && origins[i] < 0 {
				origins[i] = from
				delete(free, name)
			}
		}
	}
	return origins
}

// matchInPlace is match for bare names. One that has taken another's place counts as renamed.
func matchInPlace(had, want []string) []int {
	bare := func(name string) named { return named{name: name} }
	origins := match(mapSlice(had, bare), mapSlice(want, bare))
	taken := make([]bool, len(had))
	for _, from := range origins {
		if from >= 0 {
			taken[from] = true
		}
	}
	next := 0
	for i, from := range origins {
		if from < 0 && next < len(had) && !taken[next] {
			origins[i], taken[next] = next, true
		}
		next = max(next, origins[i]+1)
	}
	return origins
}

// matchTransitions finds the origins of the wanted transitions. What a transition says counts for
// more than a Was that has gone stale, as one does that was read before the last save.
func matchTransitions(root *yamledit.Node, had, want Document, stateOrigins []int) map[*Transition]origin {
	m := transitionMatcher{free: map[string]origin{}, found: map[*Transition]origin{}}
	m.offer(root, had.Transitions)
	for i, entry := range root.Get("states").Value.Of(userfile.Mapping) {
		m.offer(entry.Value, had.States[i].Transitions)
	}
	type lists struct{ had, want []Transition }
	all := []lists{{had.Transitions, want.Transitions}}
	for i, from := range stateOrigins {
		if all = append(all, lists{want: want.States[i].Transitions}); from >= 0 {
			all[i+1].had = had.States[from].Transitions
		}
	}
	inList := func(list []Transition, was string) bool {
		return slices.ContainsFunc(list, func(t Transition) bool { return t.Was == was })
	}
	for _, pass := range []func(l lists, i int){
		func(l lists, i int) { // unchanged, and still in its state
			if t := &l.want[i]; inList(l.had, t.Was) && sameTransition(m.free[t.Was].had, *t) {
				m.take(t, t.Was)
			}
		},
		func(l lists, i int) { // unchanged, whatever it claims
			for _, old := range l.had {
				if t := &l.want[i]; sameTransition(old, *t) && !sameTransition(m.free[t.Was].had, *t) {
					m.take(t, old.Was)
				}
			}
		},
		func(l lists, i int) { // changed in its state
			if t := &l.want[i]; inList(l.had, t.Was) {
				m.take(t, t.Was)
			}
		},
		func(l lists, i int) { m.take(&l.want[i], l.want[i].Was) }, // moved
		func(l lists, i int) { // changed by an editor that keeps no origins
			if len(l.had) == len(l.want) && !slices.ContainsFunc(l.want, func(t Transition) bool { return t.Was != "" }) {
				m.take(&l.want[i], l.had[i].Was)
			}
		},
	} {
		for _, l := range all {
			for i := range l.want {
				if _, done := m.found[&l.want[i]]; !done {
					pass(l, i)
				}
			}
		}
	}
	return m.found
}

type transitionMatcher struct {
	free  map[string]origin // by Was
	found map[*Transition]origin
}

func (m transitionMatcher) offer(owner *yamledit.Node, had []Transition) {
	for i, entry := range owner.Get("transitions").Value.Of(userfile.List) {
		m.free[had[i].Was] = origin{entry, had[i]}
	}
}

func (m transitionMatcher) take(t *Transition, was string) {
	from, free := m.free[was]
	if _, done := m.found[t]; free && !done {
		m.found[t] = from
		delete(m.free, was)
	}
}

func sameTransition(a, b Transition) bool {
	a.Was, b.Was = "", ""
	return reflect.DeepEqual(a, b)
}
