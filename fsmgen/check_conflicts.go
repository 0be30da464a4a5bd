package fsmgen

import (
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
)

// A claim says that a component may be driven while a state is active. The wiring is not known, so
// components of one type are taken to be the same one.
type claim struct {
	actuator *component
	driver   *component
	priority int
	path     []string // from the state's own list to the driver; empty if the state drives it
}

// checkConflicts reports the states in which two drivers of one actuator would tie.
func checkConflicts(m *component, r *report) {
	s := m.spec
	for _, state := range s.States {
		var names []Word
		var claims [][]claim
		for _, name := range slices.Concat(state.Drives, state.Reads, s.Reads) {
			if used := m.uses[name.Text]; used != nil && !has(names, name.Text) {
				names = append(names, name)
				claims = append(claims, claimsOf(m, name.Text, has(state.Drives, name.Text)))
			}
		}
		for j := range names {
			for i := range j {
				a, b := m.uses[names[i].Text], m.uses[names[j].Text]
				if a == b && a.spec == nil {
					continue // two of a kind, such as two arms, each with its own hardware
				}
				if first, second, found := firstTie(claims[i], claims[j]); found {
					reportTie(m, state, names[j].Place, first, second, r)
				}
			}
		}
	}
}

// claimsOf lists all that is driven when a machine uses one of its components, nearest first.
func claimsOf(m *component, name string, driven bool) []claim {
	type visit struct {
		c        *component
		priority int // at which it drives
		path     []string
	}
	var claims []claim
	var queue []visit
	follow := func(from visit, l link, label string) {
		next := visit{l.to, 0, append(slices.Clone(from.path), label)}
		if l.drives {
			claims, next.priority = append(claims, claim{l.to, from.c, from.priority, from.path}), from.priority
		}
		if l.to.priority != nil {
			next.priority = *l.to.priority
		}
		if !slices.ContainsFunc(queue, func(v visit) bool { return v.c == next.c && v.priority == next.priority }) {
			queue = append(queue, next)
		}
	}
	top := visit{c: m}
	if m.priority != nil {
		top.priority = *m.priority
	}
	follow(top, link{m.uses[name], driven}, name)
	for i := 0; i < len(queue); i++ {
		for _, l := range queue[i].c.links {
			follow(queue[i], l, l.to.name())
		}
	}
	return claims
}

// firstTie finds two claims of different drivers to one actuator at one priority. Drivers of one
// type are the same driver, unless the state lists them under two names.
func firstTie(as, bs []claim) (first, second claim, found bool) {
	for _, a := range as {
		for _, b := range bs {
			distinct := a.driver != b.driver || len(a.path) == 1 && len(b.path) == 1
			if a.actuator == b.actuator && a.priority == b.priority && distinct {
				return a, b, true
			}
		}
	}
	return claim{}, claim{}, false
}

// reportTie only warns if the machine shows that there are several actuators of the type.
func reportTie(m *component, state State, at Place, a, b claim, r *report) {
	who := func(c claim) string {
		switch len(c.path) {
		case 0:
			return "the state itself"
		case 1:
			return c.path[0]
		}
		return c.path[0] + " (through " + strings.Join(c.path[1:], ", ") + ")"
	}
	severity, count := userfile.Error, 0
	for _, used := range m.uses {
		if used == a.actuator {
			count++
		}
	}
	if count > 1 {
		severity = userfile.Warning
	}
	r.add(severity, at, "in state %s, %s and %s both drive %s at priority %d; give a child's spec another priority, or use them in different states",
		state.Name.Text, who(a), who(b), a.actuator.name(), a.priority)
}
