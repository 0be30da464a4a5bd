// Package parts holds the small components that the sample machines use.
package parts

import (
	"errors"

	"github.com/tactus-robotics/tactus/scheduler"
)

// Eyes see whatever Scene names, as of their last step.
type Eyes struct {
	Scene string
	Fail  bool // the next step faults
	seen  string
}

// Step looks.
func (e *Eyes) Step(*scheduler.Tick) error {
	if e.Fail {
		e.Fail = false
		return errors.New("blinded")
	}
	e.seen = e.Scene
	return nil
}

// Idle forgets what was seen.
func (e *Eyes) Idle(t *scheduler.Tick) {
	e.seen = ""
	t.Emit("eyes idle")
}

// Sees reports whether an object was in sight.
func (e *Eyes) Sees(object string) bool { return e.seen == object }

// Legs cover a distance, one unit a step.
type Legs struct {
	Fail    bool // the next step faults
	left    int
	arrived bool
}

// Walk sets the goal. It does not forget the results of the last, as a careless component may not.
func (l *Legs) Walk(distance int) { l.left = distance }

// Step walks.
func (l *Legs) Step(*scheduler.Tick) error {
	if l.Fail {
		l.Fail = false
		return errors.New("stumbled")
	}
	l.arrived, l.left = l.left == 1, max(l.left-1, 0)
	return nil
}

// Idle stops.
func (l *Legs) Idle(t *scheduler.Tick) {
	l.left, l.arrived = 0, false
	t.Emit("legs idle")
}

// Arrived reports whether the last step reached the goal.
func (l *Legs) Arrived() bool { return l.arrived }

// Left is the distance still to go.
func (l *Legs) Left() int { return l.left }
