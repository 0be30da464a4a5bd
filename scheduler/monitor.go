package scheduler

import "time"

// reportInterval is the least time between two log lines of one kind about one component.
const reportInterval = 5 * time.Second

// A reporter counts occurrences and limits the rate at which they are logged.
type reporter struct {
	count      uint64
	quietUntil time.Duration
}

func (r *reporter) admit(now time.Duration) bool {
	r.count++
	if now < r.quietUntil {
		return false
	}
	r.quietUntil = now + reportInterval
	return true
}

// Status describes one component.
type Status struct {
	Name      string
	Rate      float64       // wanted, in Hz
	Active    bool          // in demand
	ActiveFor time.Duration // in all
	Steps     uint64
	Busy      time.Duration // spent in its own steps, without those of what it reads
	Overruns  uint64        // steps that outlasted its period or made others late
	Faults    uint64
	Fault     error         // of its last step
	Stamp     time.Duration // of the oldest sample behind its results, or Never
}

func (n *node) status() Status {
	activeFor := n.activeFor
	if n.active {
		activeFor += n.scheduler.tick.now - n.activeSince
	}
	return Status{
		Name: n.name, Rate: n.rate, Active: n.active, ActiveFor: activeFor, Steps: n.steps, Busy: n.busy,
		Overruns: n.overruns.count, Faults: n.faults.count, Fault: n.fault, Stamp: n.stamp,
	}
}

// Status describes every component, in the order added.
func (s *Scheduler) Status() []Status {
	all := make([]Status, len(s.nodes))
	for i, n := range s.nodes {
		all[i] = n.status()
	}
	return all
}

// StatusOf describes the component that has a place in that order.
func (s *Scheduler) StatusOf(number int) Status { return s.nodes[number].status() }

// PeekAt is [Handle.Peek] for the component that has a place in that order. It is for debuggers.
func (s *Scheduler) PeekAt(number int) Component { return s.nodes[number].component }

// monitor accounts for one step, and remembers the tick's slowest.
func (s *Scheduler) monitor(n *node, took time.Duration) {
	n.steps++
	n.busy += took
	if took > s.slowestTook {
		s.slowest, s.slowestTook = n, took
	}
	if n.grid != nil && took > n.grid.length {
		s.reportOverrun(n, took, nil)
	}
}

// noteLate blames the previous tick's slowest step if a grid starts its period more than half a
// period late. Lateness that outweighs the whole previous tick is the operating system's doing.
func (s *Scheduler) noteLate(g *grid, late time.Duration) {
	offender := s.slowest
	if late <= g.length/2 || offender == nil || s.lapStart-s.tickStart < late {
		return
	}
	s.slowest = nil // one report for one step
	if offender.grid == nil || s.slowestTook <= offender.grid.length {
		s.reportOverrun(offender, s.slowestTook, g)
	}
}

// reportOverrun warns of a slow step, and names those that it delayed: the members of the late
// grid, or of every grid with a shorter period than the step took.
func (s *Scheduler) reportOverrun(offender *node, took time.Duration, late *grid) {
	if !offender.overruns.admit(s.tick.now) {
		return
	}
	const mostNamed = 8
	var victims []string
	for _, g := range s.running {
		for _, n := range g.members {
			if n != offender && (g == late || g.length < took) && len(victims) < mostNamed {
				victims = append(victims, n.name)
			}
		}
	}
	s.config.Log.Warn("slow step; shorten it or move the work into a job",
		"component", offender.name, "took", took, "delayed", victims, "count", offender.overruns.count)
}
