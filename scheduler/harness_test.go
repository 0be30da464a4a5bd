package scheduler_test

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

const ms = time.Millisecond

var quiet = slog.New(slog.DiscardHandler)

type (
	tick   = *scheduler.Tick
	handle = scheduler.Handle[probe]
)

// A rig is a scheduler on a virtual clock that writes down every step and idle hook.
type rig struct {
	*scheduler.Scheduler
	t      *testing.T
	clock  *scheduler.VirtualClock
	log    bytes.Buffer
	events []string
}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, clock: new(scheduler.VirtualClock)}
	r.Scheduler = scheduler.New(scheduler.Config{Clock: r.clock, Log: slog.New(slog.NewTextHandler(&r.log, nil))})
	return r
}

// A probe is a component with one modulation, goal, that its idle hook forgets.
type probe struct {
	rig    *rig
	name   string
	body   func(tick)
	onIdle func(tick)
	err    error
	goal   string
	served []string // the goal at each step
	times  []time.Duration
	idles  int
}

func (p *probe) Step(t tick) error {
	p.times, p.served = append(p.times, t.Now()), append(p.served, p.goal)
	if p.body != nil {
		p.body(t)
	}
	p.rig.events = append(p.rig.events, p.name)
	return p.err
}

func (p *probe) Idle(t tick) {
	p.goal = ""
	p.idles++
	if p.onIdle != nil {
		p.onIdle(t)
	}
	p.rig.events = append(p.rig.events, "~"+p.name)
}

func (r *rig) add(name string, hz float64, body func(tick), opts ...scheduler.Option) handle {
	return scheduler.Add(r.Scheduler, name, &probe{rig: r, name: name, body: body}, append(opts, scheduler.Rate(hz))...)
}

func (r *rig) root(name string, hz float64, body func(tick), opts ...scheduler.Option) handle {
	h := r.add(name, hz, body, opts...)
	h.SetRoot(true)
	return h
}

// run returns what happened in the next d: names for finished steps, ~names for idle hooks.
func (r *rig) run(d time.Duration) string {
	r.t.Helper()
	r.events = nil
	if err := r.RunFor(d); err != nil {
		r.t.Fatal(err)
	}
	return strings.Join(r.events, " ")
}

func (r *rig) expect(d time.Duration, want string) {
	r.t.Helper()
	if got := r.run(d); got != want {
		r.t.Errorf("until %v:\n got %s\nwant %s", r.clock.Now(), got, want)
	}
}

func steps(h handle) int { return len(h.Peek().times) }
