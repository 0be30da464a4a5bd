// Package machine is the runtime of generated state machines.
//
// Generated code describes its machine in a [Table] and hands its methods to a [Runner]. Other code
// needs only [Transition], which announces each change of state. docs/state-machines.md states the
// rules.
package machine

import (
	"fmt"
	"slices"
	"time"

	"github.com/looplab/fsm"

	"github.com/tactus-robotics/tactus/scheduler"
)

// A Transition is what a machine emits, with [scheduler.Tick.Emit], when its state changes.
type Transition struct {
	Machine string `json:"machine"`
	From    string `json:"from"` // empty for the initial state
	To      string `json:"to"`
	Why     string `json:"why"`   // such as "after 30s"
	Final   bool   `json:"final"` // To is an outcome
}

// Previous is the target that stands for the state that was left for the current one.
const Previous = "$previous"

// Any is the Fault that stands for every component that the state uses.
const Any = "any"

// A Table describes a machine. Components are referred to by their names in Uses.
type Table struct {
	Name       string
	NeedsStart bool // it has parameters, so it does not start by itself
	Uses       []*Use
	Reads      []string // in every state
	Initial    string
	Rules      []Rule // tried in every state, before its own
	States     []State
}

// A State is one state of a [Table]. Any action may be nil.
type State struct {
	Name              string
	Reads, Drives     []string
	Entry, Step, Exit func(*scheduler.Tick)
	Rules             []Rule
}

// A Rule is a transition that may be taken. It has at most one trigger, and may have a guard.
type Rule struct {
	To  string // a state, Previous, or else an outcome
	Why string

	After          time.Duration
	Event          string
	Child, Outcome string
	Fault          string
	Overruled      string

	When  func(*scheduler.Tick) bool
	Needs []string // the components whose results When reads
	Do    func(*scheduler.Tick)
}

// A graph is a Table with its names resolved. A Runner changes it only in Step and Idle.
type graph struct {
	Table
	fsm    *fsm.FSM // holds the edges and the current state; an event is named after its target
	states map[string]*state
	wide   []*rule
	fired  []*rule // the machine-wide timers that are spent in this run
	status func() scheduler.Status
	err    error // why the machine cannot run
}

type state struct {
	*State
	drives, reads []*Use  // no component is in both
	listed        []*Use  // those that it names itself
	rules         []*rule // the machine-wide ones, then its own
}

type rule struct {
	*Rule
	wide    bool
	subject *Use // of Child, Fault or Overruled
	needs   []*Use
}

func compile(table Table) *graph {
	g := &graph{Table: table, states: map[string]*state{}}
	for _, u := range g.Uses {
		if !u.handle.Valid() {
			g.failf("%sUses.%s was never set; give it a handle from scheduler.Add", g.Name, u.field)
		}
	}
	g.wide = g.rules(g.Rules, true)
	var edges fsm.Events
	for i := range g.States {
		s := &state{State: &g.States[i]}
		s.drives, s.listed = g.find(s.Drives), g.find(slices.Concat(s.Drives, s.Reads))
		s.reads = slices.DeleteFunc(g.find(slices.Concat(g.Reads, s.Reads)), s.isDriving)
		s.rules = slices.Concat(g.wide, g.rules(s.Rules, false))
		for _, r := range s.rules {
			if r.To != Previous {
				edges = append(edges, fsm.EventDesc{Name: r.To, Src: []string{s.Name}, Dst: r.To})
			}
		}
		g.states[s.Name] = s
	}
	if g.states[g.Initial] == nil {
		g.failf("its initial state %s does not exist; generate it again", g.Initial)
	}
	g.fsm = fsm.NewFSM(g.Initial, edges, nil)
	return g
}

func (g *graph) rules(list []Rule, wide bool) []*rule {
	rules := make([]*rule, len(list))
	for i := range list {
		r := &rule{Rule: &list[i], wide: wide, needs: g.find(list[i].Needs)}
		if name := r.Child + r.Fault + r.Overruled; name != "" && r.Fault != Any {
			for _, u := range g.find([]string{name}) {
				r.subject = u
			}
		}
		rules[i] = r
	}
	return rules
}

// find returns the components of the given names, each once.
func (g *graph) find(names []string) []*Use {
	var found []*Use
	for _, name := range names {
		i := slices.IndexFunc(g.Uses, func(u *Use) bool { return u.name == name })
		if i < 0 {
			g.failf("it does not use a component %s; generate it again", name)
		} else if !slices.Contains(found, g.Uses[i]) {
			found = append(found, g.Uses[i])
		}
	}
	return found
}

func (g *graph) failf(format string, args ...any) {
	if g.err == nil {
		g.err = fmt.Errorf(format, args...)
	}
}

func (s *state) isDriving(u *Use) bool { return slices.Contains(s.drives, u) }

// keeps reports whether a component that is held now can run on in s, which is nil for an outcome.
func (s *state) keeps(u *Use) bool {
	return s != nil && (s.isDriving(u) || !u.driven && slices.Contains(s.reads, u))
}
