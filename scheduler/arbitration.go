package scheduler

import (
	"fmt"
	"slices"
)

// A TieError is the fault of a component whose two highest drivers have equal priority. It does
// not step, and so stays stopped, while the tie lasts.
type TieError struct {
	Drivers  [2]string
	Priority int
}

func (e *TieError) Error() string {
	return fmt.Sprintf("%s and %s both drive it at priority %d; give one of them a higher priority",
		e.Drivers[0], e.Drivers[1], e.Priority)
}

// drivingPriority is n's own priority, or else that of its driver.
func (n *node) drivingPriority() int {
	if !n.hasPriority && n.holder != nil {
		return n.holder.priority
	}
	return n.priority
}

// contend gives control to a driver that does not have it, unless another outranks it.
//
// An equal takes over, because the holder may be a predecessor that is let go later in this tick.
// If both remain, tie finds them before the component steps.
func (s *Scheduler) contend(u *use) bool {
	n := u.used
	for _, rival := range n.drivers {
		if rival.priority > u.priority {
			return false
		}
	}
	if slices.ContainsFunc(n.claims, func(c claim) bool { return c.priority > u.priority && c.by != u.user }) {
		return false
	}
	if loser := n.holder; loser != nil {
		loser.overruled, loser.user.notified = true, true
		n.holder = nil
		s.end(n)
	}
	n.holder = u
	return true
}

// tie returns an error if n's two highest drivers are equals.
func (n *node) tie() error {
	var first, second *use
	for _, u := range n.drivers {
		switch {
		case first == nil || u.priority > first.priority:
			first, second = u, nil
		case u.priority == first.priority:
			second = u
		}
	}
	if second == nil {
		return nil
	}
	return &TieError{Drivers: [2]string{first.user.name, second.user.name}, Priority: first.priority}
}

// A claim keeps lower priorities away from what a faulted component drove, directly or through
// others. Without it, a broken emergency stop would hand the motors to the driver that it had
// overruled. It creates no demand, and lasts until the component steps cleanly or is let go.
type claim struct {
	by       *node
	priority int
}

// claimFor makes claims on all that n controls.
func (n *node) claimFor(by *node) {
	for _, u := range n.uses {
		if u.used.holder == u {
			if !slices.Contains(by.claimed, u.used) {
				u.used.claims, by.claimed = append(u.used.claims, claim{by, u.priority}), append(by.claimed, u.used)
			}
			u.used.claimFor(by)
		}
	}
}

// clearFault forgets n's fault and withdraws its claims.
func (n *node) clearFault() {
	for _, used := range n.claimed {
		used.claims = slices.DeleteFunc(used.claims, func(c claim) bool { return c.by == n })
	}
	n.fault, n.claimed = nil, nil
}
