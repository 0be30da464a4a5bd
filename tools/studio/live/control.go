package live

import (
	"context"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/fsmgen/machine"
)

// A Breakpoint pauses a run after the tick in which a machine enters a state or takes a transition.
type Breakpoint struct {
	Machine string `json:"machine"` // its name in the spec
	// State is the state or outcome entered, or with Transition the state left. It is empty for a
	// machine-wide transition.
	State string `json:"state"`
	// Transition counts from 1 among the state's own, or among the machine-wide ones.
	Transition int `json:"transition,omitempty"`
}

type mode string

const (
	running  mode = ""
	paused   mode = "paused"
	stepping mode = "stepping" // until a machine has stepped
	skipping mode = "skipping" // until a machine has taken a transition
	ended    mode = "ended"
)

// control is how the user wants the run to go on.
type control struct {
	mode        mode
	why         string // it is paused, or how it has ended
	good        bool
	breakpoints []Breakpoint
	stepsSeen   uint64 // when stepping began

	speed float64 // of a virtual clock, over real time; 0 is as fast as it goes
	// The virtual clock is kept level with the real one from this pair of readings on.
	levelAt   time.Time
	levelWith time.Duration
}

func (c *control) pauseFor(why string) { c.mode, c.why = paused, why }

func (v *View) onTransition(change machine.Transition, rule int) {
	if v.target.Log.Replaying() {
		return
	}
	entered, taken := Breakpoint{Machine: change.Machine, State: change.To}, Breakpoint{change.Machine, "", rule + 1}
	if wide := v.wideRules(change.Machine); rule >= wide {
		taken.State, taken.Transition = change.From, rule-wide+1
	}
	for _, b := range v.breakpoints {
		switch {
		case b == entered:
			v.pauseFor(fmt.Sprintf("breakpoint at %s", change.To))
		case b == taken && rule >= 0:
			v.pauseFor(fmt.Sprintf("breakpoint from %s to %s", change.From, change.To))
		}
	}
	if v.mode == skipping {
		v.pauseFor(fmt.Sprintf("%s entered %s", change.Machine, change.To))
	}
}

func (v *View) wideRules(name string) int {
	for _, m := range v.machines {
		if table := m.Table(); table.Name == name {
			return len(table.Rules)
		}
	}
	return 0
}

// machineSteps counts the steps of all machines.
func (v *View) machineSteps() (steps uint64) {
	for _, m := range v.machines {
		steps += v.target.Scheduler.StatusOf(m.number).Steps
	}
	return steps
}

// govern carries out commands, and returns when the next tick may run.
func (v *View) govern(ctx context.Context) {
	if v.mode == stepping && (len(v.machines) == 0 || v.machineSteps() != v.stepsSeen) {
		v.pauseFor("after one step")
	}
	for len(v.orders) > 0 {
		(<-v.orders)()
	}
	if v.mode != paused {
		v.capture(false)
		v.pace(ctx)
	}
	if v.mode == paused || v.stopped.Load() {
		v.haltActuators()
	}
	if v.mode == paused {
		v.hold(ctx)
	}
}

func (v *View) haltActuators() {
	if halt := v.halt.Load(); halt != nil {
		(*halt)()
	}
}

// hold keeps the thread, and the clock, until the pause is over.
func (v *View) hold(ctx context.Context) {
	defer v.clock.stop()()
	for v.mode == paused && !v.stopped.Load() && ctx.Err() == nil {
		v.capture(true)
		select {
		case order := <-v.orders:
			order()
		case <-ctx.Done():
		}
	}
	v.levelAt, v.changed = time.Time{}, true
}

// pace waits until real time has caught up with a virtual clock.
func (v *View) pace(ctx context.Context) {
	// A machine that has fallen further behind than this does not race to catch up.
	const mostBehind = 200 * time.Millisecond
	for v.clock.Virtual() && v.speed > 0 && v.mode != paused && !v.stopped.Load() {
		now := v.clock.Now()
		ahead := time.Until(v.levelAt.Add(time.Duration(float64(now-v.levelWith) / v.speed)))
		if ahead < -mostBehind {
			v.levelAt, v.levelWith = time.Now(), now
		}
		if ahead <= 0 {
			return
		}
		select {
		case order := <-v.orders:
			order()
		case <-time.After(ahead):
		case <-ctx.Done():
			return
		}
	}
}

// A command is what the page asks for.
type command struct {
	Do          string       `json:"do"`
	Speed       float64      `json:"speed"`
	Breakpoints []Breakpoint `json:"breakpoints"`
	Text        string       `json:"text"`
	forcing
}

// A forcing names a rule of a machine's active state. It is recorded.
type forcing struct {
	Component string `json:"component"`
	State     string `json:"state"`
	Rule      int    `json:"rule"`
}

// obey carries out a command, on the scheduler's thread.
func (v *View) obey(c command) error {
	v.changed = true
	switch c.Do {
	case "pause":
		if v.mode != paused {
			v.pauseFor("by hand")
		}
	case "resume":
		v.mode = running
	case "step":
		v.mode, v.stepsSeen = stepping, v.machineSteps()
	case "next":
		v.mode = skipping
	case "speed":
		if c.Speed != 0 && (c.Speed < 0.01 || c.Speed > 1000) {
			return fmt.Errorf("speed %v is out of range; use 0.01 to 1000, or 0 for the fastest", c.Speed)
		}
		v.speed, v.levelAt = c.Speed, time.Time{}
	case "breakpoints":
		v.breakpoints = c.Breakpoints
	case "answer":
		return v.typeLine(c.Text)
	case "force":
		m := v.machines[c.Component]
		if m == nil {
			return fmt.Errorf("there is no machine %q", c.Component)
		}
		if err := m.CanForce(c.State, c.Rule); err != nil {
			return err
		}
		if v.force(c.forcing); v.mode == paused {
			v.mode = skipping
		}
	default:
		return fmt.Errorf("there is no command %q", c.Do)
	}
	return nil
}
