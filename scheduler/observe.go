package scheduler

import "time"

// A Step describes a step that has just returned, for Config.OnStep. Components are numbered as in
// [Scheduler.Status]. It is valid only during the call.
type Step struct {
	Component  int
	Tick       time.Duration // when the tick began
	Start, End time.Duration
	Took       time.Duration // End - Start, less the steps that ran inside it
	Late       time.Duration // from when it was due to Start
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
	// JobArrived is told of each result, as JSON, in the tick that receives it.
	JobArrived(job JobID, result []byte)
	// Replaying reports that the journal, not the clock, decides when results arrive.
	Replaying() bool
	// JobDue reports, in a replay, whether a job's result arrived in this tick, and what it was.
	JobDue(job JobID) (result []byte, due bool)
}

// A JobID names a job by its owner and by how many that owner had started before.
type JobID struct {
	Owner  string `json:"component"`
	Number int    `json:"number"`
}

// Current names the component whose step or idle hook is running, or is "" between them.
func (s *Scheduler) Current() string {
	if s.tick.node == nil {
		return ""
	}
	return s.tick.node.name
}
