package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/scheduler/profile"
)

// timeline draws the whole run: the machines' states and the speech, above when each component ran.
func (r *Run) timeline() *figure {
	c := newChart(r.Start, r.End)
	for _, instants := range []bool{false, true} {
		tops, shades := map[string]float64{}, map[string]int{}
		for _, span := range r.Spans {
			if span.Instant != instants {
				continue
			}
			if len(tops) == 0 {
				c.heading(map[bool]string{false: "States", true: "Speech"}[instants])
			}
			if tops[span.Lane] == 0 {
				tops[span.Lane] = c.lane(span.Lane)
			}
			if instants {
				c.bar("speech", tops[span.Lane], span.Start, span.End, clockText(span.Start)+" "+span.Name)
				continue
			}
			shades[span.Lane]++
			b := c.bar(fmt.Sprint("state", shades[span.Lane]%2), tops[span.Lane], span.Start, span.End,
				fmt.Sprintf("%s, from %s for %s (%s)", span.Name, clockText(span.Start), profile.Text(span.End-span.Start), span.Detail))
			c.label("inside", b.X+b.W/2, b.Y+12, fit(span.Name, b.W-2))
		}
	}
	c.heading("Components in use")
	for _, component := range slices.Backward(r.Components) {
		top := c.lane(component.Name)
		// Slots without a step are no rest, if they are shorter than the component's period.
		bridge := time.Duration(1.5 * float64(time.Second) / cmp.Or(component.WantedRate, component.AchievedRate, 1))
		var from, to time.Duration
		steps := 0
		flush := func() {
			if steps > 0 {
				c.bar(r.class(component), top, from, to, fmt.Sprintf("%s: %d steps from %s", component.Name, steps, clockText(from)))
			}
		}
		for slot, count := range component.Activity {
			if at := r.Start + time.Duration(slot)*r.Slot; count > 0 {
				if steps == 0 || at-to > bridge {
					flush()
					from, steps = at, 0
				}
				to, steps = at+r.Slot, steps+int(count)
			}
		}
		flush()
	}
	if r.End-r.Start < 2*time.Second {
		return c.finish(0, profile.Text)
	}
	return c.finish(0, func(at time.Duration) string { return strings.TrimSuffix(clockText(at), ".0") })
}

// class colours the components that have done harm.
func (r *Run) class(c *profile.Component) string {
	if c.Overruns > 0 || c.Faults > 0 {
		return "offender"
	}
	return "step"
}

// stepsAround draws each step near the slowest.
func (r *Run) stepsAround() *figure { return r.gantt(r.Around) }

// slowestTick draws the steps of the tick that held the slowest, in their order.
func (r *Run) slowestTick() *figure {
	return r.gantt(slices.DeleteFunc(slices.Clone(r.Around), func(s profile.StepRecord) bool { return s.Tick != r.Slowest.Tick }))
}

func (r *Run) gantt(steps []profile.StepRecord) *figure {
	if len(steps) == 0 {
		return nil
	}
	steps = slices.SortedStableFunc(slices.Values(steps), func(a, b profile.StepRecord) int { return cmp.Compare(a.Start, b.Start) })
	end := slices.MaxFunc(steps, func(a, b profile.StepRecord) int { return cmp.Compare(a.End, b.End) }).End
	c, tops := newChart(steps[0].Tick, end), map[int32]float64{}
	for _, step := range steps {
		name, class := r.All[step.Component].Name, "step"
		if tops[step.Component] == 0 {
			tops[step.Component] = c.lane(name)
		}
		if step == r.Slowest {
			class = "slowest " + r.class(r.All[step.Component])
		}
		c.bar(class, tops[step.Component], step.Start, step.End, name+": "+profile.Text(step.Took))
	}
	return c.finish(r.Slowest.Tick, func(at time.Duration) string {
		if at < 0 {
			return "−" + profile.Text(-at)
		}
		return profile.Text(at)
	})
}
