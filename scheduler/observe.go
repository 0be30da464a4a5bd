package scheduler

import (
	"encoding/json"
	"time"
)

// A Step describes a step that has just returned, for Config.OnStep. Components are numbered as in
// [Scheduler.Status]. It is valid only during the call.
type Step struct {
	Component  int
	Tick       time.Duration // when the tick began
	Start, End time.Duration
	Took       time.Duration // End - Start, less the steps that ran inside it
	Late       time.Duration // from when it was due to Start
	Skipped    uint64        // periods since its last step
	Stamp      time.Duration // of the oldest sample that it used, if Sampled
	Sampled    bool
	Driver     int // the component in control of it, or -1
	Uses       []Use
}

// A Use is a component that a step read or drove.
type Use struct {
	Component int
	Drives    bool
	// Age is that of the results when they were read. It is negative if there were none yet.
	Age time.Duration
}

// observe reports n's step, which began at the stopwatch reading start.
func (s *Scheduler) observe(n *node, start, took time.Duration, wasDue bool) {
	onClock := s.tick.now - s.tickStart
	step := &s.observed
	*step = Step{
		Component: n.id, Tick: s.tick.now, Start: onClock + start, End: onClock + s.lapStart, Took: took,
		Stamp: s.tick.oldest, Sampled: s.tick.oldest != forever && s.tick.oldest != Never, Driver: -1, Uses: step.Uses[:0],
	}
	if wasDue {
		step.Late = max(0, step.Start-max(n.grid.due, n.activeSince))
		if n.activeSince <= n.grid.due {
			step.Skipped = n.grid.skipped
		}
	}
	if n.holder != nil {
		step.Driver = n.holder.user.id
	}
	for _, u := range n.uses {
		if u.tick != s.tickCount {
			continue
		}
		age := time.Duration(-1)
		if u.used.stamp != Never {
			age = max(0, max(step.Start, u.used.ended)-u.used.stamp) // it may have stepped inside this step
		}
		step.Uses = append(step.Uses, Use{Component: u.used.id, Drives: u.drives, Age: age})
	}
	n.ended = step.End
	s.config.OnStep(step)
	s.lap() // the observer's time is no component's
}

// A Journal records what enters the scheduler, or supplies it again from a recording. Package
// record has the implementation.
type Journal interface {
	// BeginTick and EndTick enclose each tick, and the idle hooks of the shutdown.
	BeginTick(now time.Duration, shutdown bool)
	// EndTick is told how many posted functions have run in the tick.
	EndTick(posted int)
	// Faulted is told of each step that fails.
	Faulted(component string)
	// JobArrived is told of each result, in the tick that receives it.
	JobArrived(JobRecord)
	// Replaying reports that the journal, not the clock, decides when results arrive.
	Replaying() bool
	// JobDue reports, in a replay, whether a job's result arrived in this tick, and how its work
	// panicked if it did. It decodes the result into result, unless that is nil.
	JobDue(job JobID, result any) (panicked string, due bool)
}

// A JobID names a job by its owner and by how many that owner had started before.
type JobID struct {
	Owner  string `json:"component"`
	Number int    `json:"number"`
}

// A JobRecord is how a job ended.
type JobRecord struct {
	JobID
	Result   json.RawMessage `json:"result"`
	Panicked string          `json:"panicked,omitempty"`
	// Lost says why a result that a replay needs does not survive being written as JSON.
	Lost error `json:"-"`
}

// Drivers names the driver in control of the current component, the one in control of that, and so on.
func (s *Scheduler) Drivers() (names []string) {
	for n := s.tick.node; n != nil && n.holder != nil; n = n.holder.user {
		names = append(names, n.holder.user.name)
	}
	return names
}

// Current names the component whose step or idle hook is running, or is "" between them.
func (s *Scheduler) Current() string {
	if s.tick.node == nil {
		return ""
	}
	return s.tick.node.name
}
