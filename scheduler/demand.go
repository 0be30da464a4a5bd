package scheduler

import (
	"slices"
)

// findUse returns the use of one component by another, or nil.
func findUse(user, used *node, drives bool) *use {
	if used == nil {
		return nil
	}
	list := user.uses
	if len(used.users) < len(list) {
		list = used.users
	}
	for _, u := range list {
		if u.user == user && u.used == used && u.drives == drives {
			return u
		}
	}
	return nil
}

// renew records that the stepping component uses n in this step.
func (s *Scheduler) renew(n *node, drives bool) *use {
	u := findUse(s.tick.node, n, drives)
	if u == nil {
		u = s.link(s.tick.node, n, drives)
	}
	if u.tick != s.tickCount {
		u.tick = s.tickCount
		s.tick.renewed++
	}
	return u
}

// link creates a use. One that would close a cycle aborts the user's step.
func (s *Scheduler) link(user, used *node, drives bool) *use {
	s.searches++
	if path := s.path(used, user, drives); path != nil {
		path = append(path, user.name)
		slices.Reverse(path)
		panic(abort{&CycleError{Drives: drives, Path: path}})
	}
	u := &use{user: user, used: used, drives: drives}
	user.uses = append(user.uses, u)
	used.users = append(used.users, u)
	if drives {
		used.drivers = append(used.drivers, u)
	}
	s.activate(used)
	return u
}

// path returns the names, last first, on a path of reads or of drives between two components.
func (s *Scheduler) path(from, to *node, drives bool) []string {
	if from == to {
		return []string{to.name}
	}
	for _, u := range from.uses {
		if u.drives == drives && s.visit(u.used) {
			if rest := s.path(u.used, to, drives); rest != nil {
				return append(rest, from.name)
			}
		}
	}
	return nil
}

// visit reports whether the current graph search sees n for the first time.
func (s *Scheduler) visit(n *node) bool {
	first := n.mark != s.searches
	n.mark = s.searches
	return first
}

// demanded reports whether a chain of uses leads from a root to n. Counting users would not do: a
// component may drive its own reader, and the two would keep each other alive.
func (s *Scheduler) demanded(n *node) bool {
	s.searches++
	return s.reachesRoot(n)
}

func (s *Scheduler) reachesRoot(n *node) bool {
	if n.root {
		return true
	}
	if n.phase == stepping { // a step is never cut short, so what it uses stays until it returns
		n.recheck = true
		return true
	}
	for _, u := range n.users {
		if u.user.active && s.visit(u.user) && s.reachesRoot(u.user) {
			return true
		}
	}
	return false
}

func (s *Scheduler) setRoot(n *node, root bool) {
	if n.root = root; root {
		s.activate(n)
	} else if n.active && !s.demanded(n) {
		s.end(n)
	}
}

// activate puts n on its grid. It steps at once, unless it has already stepped in this period.
func (s *Scheduler) activate(n *node) {
	if n.active {
		return
	}
	n.active, n.activeSince = true, s.tick.now
	if n.grid != nil {
		s.join(n)
		if n.tick == 0 || n.period != n.grid.period {
			s.enqueue(n)
		}
	}
}

// dropUnrenewed ends the uses that n did not repeat in the step that it has just made.
func (s *Scheduler) dropUnrenewed(n *node) {
	for _, u := range slices.Clone(n.uses) {
		if u.tick != n.tick {
			s.drop(u)
		}
	}
}

// drop ends a use, and with it the used component's activation if it controlled or sustained that.
func (s *Scheduler) drop(u *use) {
	i := slices.Index(u.user.uses, u)
	if i < 0 {
		return // an idle hook was quicker
	}
	u.user.uses = slices.Delete(u.user.uses, i, i+1)
	if t := &s.tick; u.user == t.node && u.tick == s.tickCount {
		t.renewed--
	}
	n := u.used
	same := func(other *use) bool { return other == u }
	n.users = slices.DeleteFunc(n.users, same)
	n.drivers = slices.DeleteFunc(n.drivers, same)
	wasHolder := n.holder == u
	if wasHolder {
		n.holder = nil
	}
	if n.active && (wasHolder || !s.demanded(n)) {
		s.end(n)
	}
}

// end finishes n's activation: its idle hook runs, its jobs are cancelled, and what it used is let
// go in turn, so an actuator's own hook has the last word. If n is still in demand it starts anew.
func (s *Scheduler) end(n *node) {
	if n.phase == stepping {
		n.interrupt = true
		return
	}
	n.active, n.interrupt, n.jobPanic = false, false, nil
	n.activeFor += s.tick.now - n.activeSince
	if n.grid != nil {
		s.leave(n)
	}
	if n.phase == due {
		n.phase = resting
	}
	if n.begun {
		n.begun = false
		s.idle(n)
	}
	s.cancelJobs(n)
	for len(n.uses) > 0 {
		s.drop(n.uses[len(n.uses)-1])
	}
	if s.demanded(n) {
		s.activate(n)
	} else {
		n.clearFault()
	}
}

// idle runs n's idle hook, if it has one.
func (s *Scheduler) idle(n *node) {
	if n.idler == nil {
		return
	}
	t := &s.tick
	outer := t.frame
	t.frame = frame{node: n, idling: true}
	defer func() {
		t.frame = outer
		if p := recover(); p != nil {
			s.logFault(n, "idle hook failed", recovered(p))
		}
	}()
	n.idler.Idle(t)
}
