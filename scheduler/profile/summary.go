package profile

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// A Summary is a finished run's measurements.
type Summary struct {
	Components []*Component `json:"components"` // those that were used, in the order added
	Findings   []string     `json:"findings"`   // the offenders, in plain words

	All        []*Component  `json:"-"` // by number; nil if never used
	Start, End time.Duration `json:"-"`
	Slot       time.Duration `json:"-"` // the length of a slot of Component.Activity
	Slowest    StepRecord    `json:"-"`
	Around     []StepRecord  `json:"-"` // the steps near the slowest
	Steps      []StepRecord  `json:"-"` // the latest
	Spans      []Span        `json:"-"` // the latest
	// Trimmed says that the run was too long for Steps or Spans to reach back to its start.
	Trimmed bool `json:"-"`
}

// Summary sums up the run. Call it when the scheduler has stopped.
func (p *Profile) Summary() *Summary {
	if p.pending >= 0 {
		p.keepWindow()
	}
	s := &Summary{
		Components: []*Component{}, All: p.components, Start: max(0, p.start), End: p.end, Slot: p.slot, Slowest: p.slowest, Around: p.around,
		Steps: p.steps.all(), Spans: p.spans.all(), Trimmed: p.steps.total > keptSteps || p.spans.total > keptSpans,
	}
	length := max(s.End-s.Start, 1).Seconds()
	for number, c := range p.components {
		if c == nil {
			continue
		}
		status := p.scheduler.StatusOf(number)
		c.Steps, c.Overruns, c.Faults = status.Steps, status.Overruns, status.Faults
		c.IdleShare, c.BusyShare = max(0, 1-status.ActiveFor.Seconds()/length), status.Busy.Seconds()/length
		if status.ActiveFor > 0 {
			c.AchievedRate = float64(status.Steps) / status.ActiveFor.Seconds()
		}
		if c.commandAge.Count() > 0 && p.isActuator(c) {
			c.CommandAge = &c.commandAge
		}
		s.Components = append(s.Components, c)
	}
	s.Findings = s.find()
	return s
}

// isActuator judges a driven component by the graph. An actuator drives nothing itself. If it both
// reads and is read, by one that does not drive it, it is rather a sensor that takes modulations.
func (p *Profile) isActuator(c *Component) bool {
	uses := func(user *Component, drives bool) bool {
		return user != nil && slices.ContainsFunc(user.Edges, func(e *Edge) bool { return e.Name == c.Name && e.Drives == drives })
	}
	read := slices.ContainsFunc(p.components, func(user *Component) bool { return uses(user, false) && !uses(user, true) })
	return !slices.ContainsFunc(c.Edges, func(e *Edge) bool { return e.Drives || read })
}

// Thresholds for what is worth a finding.
const (
	skippedShare = 0.02 // of a component's periods
	// stalePeriods is how many of its producer's periods data may be old: one in the sensor, one
	// in a job and one in waiting for the reader are normal.
	stalePeriods = 3
)

// find names the offenders: first those that did harm, then those that suffered it.
func (s *Summary) find() []string {
	findings := []string{}
	add := func(format string, args ...any) { findings = append(findings, fmt.Sprintf(format, args...)) }
	slowestFirst := slices.SortedStableFunc(slices.Values(s.Components), func(a, b *Component) int { return cmp.Compare(b.StepTime.Max(), a.StepTime.Max()) })
	for _, c := range slowestFirst {
		if c.Faults > 0 {
			add("%s failed %s.", c.Name, times(c.Faults))
		}
		if c.Overruns > 0 {
			add("%s held up the thread %s: its steps took up to %s, and usually %s. Shorten them, or move the work into a job.",
				c.Name, times(c.Overruns), Text(c.StepTime.Max()), Text(c.StepTime.Quantile(0.5)))
		}
	}
	for _, c := range s.Components {
		if float64(c.Skipped) > skippedShare*float64(c.Steps) {
			add("%s reached only %.3g of its %g Hz: it started up to %s late, and skipped %d periods.",
				c.Name, c.AchievedRate, c.WantedRate, Text(c.Lateness.Max()), c.Skipped)
		}
		for _, edge := range c.Edges {
			rate := cmp.Or(s.All[edge.number].WantedRate, c.WantedRate)
			if !edge.Drives && rate > 0 && edge.Age.Max().Seconds()*rate > stalePeriods {
				add("%s read stale data from %s: up to %s old, and usually %s.", c.Name, edge.Name, Text(edge.Age.Max()), Text(edge.Age.Quantile(0.5)))
			}
		}
	}
	return findings
}

func times(count uint64) string {
	if count == 1 {
		return "once"
	}
	return fmt.Sprint(count, " times")
}

// Text gives a duration to about three digits, for a person.
func Text(d time.Duration) string {
	switch {
	case d == 0:
		return "0"
	case d < 999500:
		return fmt.Sprintf("%.3g µs", float64(d.Round(100))/1e3)
	case d < 999500*time.Microsecond:
		return fmt.Sprintf("%.3g ms", d.Seconds()*1e3)
	case d < 999*time.Second:
		return fmt.Sprintf("%.3g s", d.Seconds())
	}
	return d.Round(time.Second).String()
}

// String lays the summary out as tables.
func (s *Summary) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	spread := func(h *Histogram) string {
		return Text(h.Quantile(0.5)) + "\t" + Text(h.Quantile(0.99)) + "\t" + Text(h.Max())
	}
	fmt.Fprintln(table, "Component\twanted Hz\tachieved\tidle\tstep p50\tp99\tmax\tlate p50\tp99\tmax\toverruns")
	for _, c := range s.Components {
		fmt.Fprintf(table, "%s\t%g\t%.1f\t%.0f%%\t%s\t%s\t%d\n", c.Name, c.WantedRate, c.AchievedRate, 100*c.IdleShare, spread(&c.StepTime), spread(&c.Lateness), c.Overruns)
	}
	fmt.Fprintln(table, "\nAge of data\tp50\tp99\tmax")
	for name, age := range s.Ages() {
		fmt.Fprintf(table, "%s\t%s\n", name, spread(age))
	}
	_ = table.Flush() // into memory
	if len(s.Findings) == 0 {
		return text.String() + "\nNo component was slow, late, stale or faulty."
	}
	return text.String() + "\n" + strings.Join(s.Findings, "\n")
}

// Ages yields every distribution of ages with a label: the actuators' first, then the edges'.
func (s *Summary) Ages() iter.Seq2[string, *Histogram] {
	return func(yield func(string, *Histogram) bool) {
		for _, c := range s.Components {
			if c.CommandAge != nil && !yield("behind the commands of "+c.Name, c.CommandAge) {
				return
			}
		}
		for _, c := range s.Components {
			for _, edge := range c.Edges {
				if !edge.Drives && edge.Age.Count() > 0 && !yield(edge.Name+" → "+c.Name, edge.Age) {
					return
				}
			}
		}
	}
}
