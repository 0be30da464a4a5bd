package sample

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-robotics/tactus/fsmgen/internal/sample/parts"
	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
)

// period is that of every sample machine.
const period = 100 * time.Millisecond

// A rig holds the sample machines, wired to one pair of eyes and legs, and logs what they emit.
type rig struct {
	t       testing.TB
	s       *scheduler.Scheduler
	eyes    scheduler.Handle[parts.Eyes]
	legs    scheduler.Handle[parts.Legs]
	seek    scheduler.Handle[Seek]
	errand  scheduler.Handle[Errand]
	tally   scheduler.Handle[Tally]
	day     scheduler.Handle[Day]
	patrol  scheduler.Handle[Patrol]
	log     []string
	changes []scheduler.Event
}

func newRig(t testing.TB) *rig { return newRigAt(t, 10, 10) }

func newRigAt(t testing.TB, eyesRate, legsRate float64) *rig {
	var r *rig
	config := scheduler.Config{Log: slog.New(slog.DiscardHandler), OnEvent: func(e scheduler.Event) { r.note(e) }}
	r = wire(t, scheduler.New(config), eyesRate, legsRate)
	return r
}

func wire(t testing.TB, s *scheduler.Scheduler, eyesRate, legsRate float64) *rig {
	r := &rig{t: t, s: s}
	r.eyes = scheduler.Add(r.s, "eyes", &parts.Eyes{}, scheduler.Rate(eyesRate))
	r.legs = scheduler.Add(r.s, "legs", &parts.Legs{}, scheduler.Rate(legsRate))
	r.seek = AddSeek(r.s, SeekUses{Eyes: r.eyes, Legs: r.legs})
	r.errand = AddErrand(r.s, ErrandUses{Seek: r.seek, Legs: r.legs})
	r.tally = AddTally(r.s, TallyUses{})
	r.day = AddDay(r.s, DayUses{Errand: r.errand, Tally: r.tally})
	r.patrol = AddPatrol(r.s, PatrolUses{Eyes: r.eyes, Legs: r.legs})
	return r
}

func (r *rig) note(e scheduler.Event) {
	if change, ok := e.Value.(machine.Transition); ok {
		r.changes = append(r.changes, e)
		r.log = append(r.log, change.Machine+">"+change.To)
	} else {
		r.log = append(r.log, fmt.Sprint(e.Value))
	}
}

func (r *rig) steps(n int) {
	r.t.Helper()
	if err := r.s.RunFor(time.Duration(n) * period); err != nil {
		r.t.Fatal(err)
	}
}

// seeking makes Seek a root that looks for a cup in a scene.
func (r *rig) seeking(scene string) *Seek {
	r.eyes.Peek().Scene = scene
	r.seek.Peek().Start("cup")
	r.seek.SetRoot(true)
	return r.seek.Peek()
}

// expectLog compares the log with lines joined by commas, and empties it.
func (r *rig) expectLog(want string) {
	r.t.Helper()
	if diff := cmp.Diff(want, strings.Join(r.log, ", ")); diff != "" {
		r.t.Errorf("log (-want +got):\n%s", diff)
	}
	r.log = nil
}

func (r *rig) count(prefix string) int {
	return len(slices.DeleteFunc(slices.Clone(r.log), func(line string) bool { return !strings.HasPrefix(line, prefix) }))
}

// enteredAt returns the times at which a state or an outcome was entered.
func (r *rig) enteredAt(name string) []time.Duration {
	var times []time.Duration
	for _, e := range r.changes {
		if e.Value.(machine.Transition).To == name {
			times = append(times, e.At)
		}
	}
	return times
}

// A script is a component whose step is a function.
type script struct{ step func(*scheduler.Tick) }

func (s *script) Step(t *scheduler.Tick) error {
	s.step(t)
	return nil
}

func (r *rig) script(step func(*scheduler.Tick), options ...scheduler.Option) scheduler.Handle[script] {
	h := scheduler.Add(r.s, "script", &script{step}, append(options, scheduler.Rate(10))...)
	h.SetRoot(true)
	return h
}

func expect[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func expectFault(t testing.TB, status scheduler.Status, want string) {
	t.Helper()
	if status.Fault == nil || !strings.Contains(status.Fault.Error(), want) {
		t.Errorf("the fault of %s is %v; want one with %q", status.Name, status.Fault, want)
	}
}
