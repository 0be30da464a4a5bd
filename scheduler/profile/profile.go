// Package profile measures a run: how long and how late steps are, and how old data is when it is
// used. Its memory is fixed when a component or an edge is first seen, so a day's run costs no more
// than a minute's. It also measures the scheduler's own cost.
package profile

import (
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	keptSteps = 1 << 17 // for the trace: about 20 minutes of the waiter
	keptSpans = 1 << 12
	// ActivitySlots is the number of slots into which a run's time is divided.
	ActivitySlots = 512
	// window is the time that is kept on each side of the slowest step.
	window      = 250 * time.Millisecond
	windowSteps = 2000
)

// A Profile gathers the measurements of one scheduler. Set Config.OnStep to its OnStep, and then
// call Attach. It belongs to the scheduler's thread until the run is over.
type Profile struct {
	scheduler  *scheduler.Scheduler
	components []*Component // by number; nil until the first step
	start, end time.Duration
	slot       time.Duration // the length of one of the activity's slots

	steps   ring[StepRecord]
	spans   ring[Span]
	states  map[string]int // the number of each machine's latest span
	slowest StepRecord
	pending int // the slowest step's number, until the window around it has been kept
	around  []StepRecord
}

// A Component holds the measurements of one component.
type Component struct {
	Name         string    `json:"name"`
	WantedRate   float64   `json:"wanted_rate"`
	AchievedRate float64   `json:"achieved_rate"` // while it was in demand
	IdleShare    float64   `json:"idle_share"`    // of the run, in which nobody used it
	BusyShare    float64   `json:"busy_share"`    // of the run, in which it was stepping
	Steps        uint64    `json:"steps"`
	Overruns     uint64    `json:"overruns"`
	Skipped      uint64    `json:"skipped_periods"`
	Faults       uint64    `json:"faults"`
	StepTime     Histogram `json:"step_time"`
	Lateness     Histogram `json:"lateness"`
	// CommandAge is, for an actuator, the age of the oldest sample that it or a driver above it
	// had used, at the end of each of its steps. It is nil for any other component.
	CommandAge *Histogram `json:"command_age,omitempty"`
	Edges      []*Edge    `json:"uses"`

	// Activity counts the steps in each slot of the run.
	Activity [ActivitySlots]uint32 `json:"-"`

	commandAge Histogram
	behind     time.Duration // the oldest sample behind its last step
	sampled    bool
}

// An Edge is one component's use of another.
type Edge struct {
	Name   string `json:"component"`
	Drives bool   `json:"drives"`
	// Age is that of the data when it was read. It is nil for a drive.
	Age *Histogram `json:"age,omitempty"`

	number int
}

// A StepRecord is one step. Component indexes Summary.All.
type StepRecord struct {
	Component        int32
	Tick, Start, End time.Duration
	Took             time.Duration
}

// A Span is a named stretch of time on a lane, such as a machine's state. An instant has End = Start.
type Span struct {
	Lane, Name, Detail string
	Start, End         time.Duration
	Instant            bool
}

// New returns an empty profile.
func New() *Profile {
	return &Profile{
		start: -1, slot: time.Millisecond, pending: -1, states: map[string]int{},
		steps: newRing[StepRecord](keptSteps), spans: newRing[Span](keptSpans), around: make([]StepRecord, 0, windowSteps),
	}
}

// Attach tells the profile its scheduler.
func (p *Profile) Attach(s *scheduler.Scheduler) { p.scheduler = s }

func (p *Profile) component(number int) *Component {
	if number >= len(p.components) {
		p.components = append(p.components, make([]*Component, number+1-len(p.components))...)
	}
	if p.components[number] == nil {
		status := p.scheduler.StatusOf(number)
		p.components[number] = &Component{Name: status.Name, WantedRate: status.Rate, Edges: []*Edge{}}
	}
	return p.components[number]
}

// OnStep takes in one step.
func (p *Profile) OnStep(step *scheduler.Step) {
	c := p.component(step.Component)
	c.StepTime.Add(step.Took)
	if c.WantedRate > 0 {
		c.Lateness.Add(step.Late)
		c.Skipped += step.Skipped
	}
	for _, use := range step.Uses {
		if edge := p.edge(c, use); !use.Drives && use.Age >= 0 {
			edge.Age.Add(use.Age)
		}
	}
	c.behind, c.sampled = step.Stamp, step.Sampled
	if step.Driver >= 0 {
		if driver := p.component(step.Driver); driver.sampled && (!c.sampled || driver.behind < c.behind) {
			c.behind, c.sampled = driver.behind, true
		}
		if c.sampled {
			c.commandAge.Add(step.End - c.behind)
		}
	}
	if number, ok := p.states[c.Name]; ok && p.spans.at(number) != nil {
		p.spans.at(number).End = step.Tick
	}
	p.keep(c, StepRecord{int32(step.Component), step.Tick, step.Start, step.End, step.Took})
}

func (p *Profile) edge(c *Component, use scheduler.Use) *Edge {
	for _, edge := range c.Edges {
		if edge.number == use.Component && edge.Drives == use.Drives {
			return edge
		}
	}
	edge := &Edge{Name: p.component(use.Component).Name, Drives: use.Drives, number: use.Component}
	if !use.Drives {
		edge.Age = new(Histogram)
	}
	c.Edges = append(c.Edges, edge)
	return edge
}

// keep puts a step into the activity, the latest steps, and the window around the slowest.
func (p *Profile) keep(c *Component, step StepRecord) {
	if p.start < 0 {
		p.start = step.Tick
	}
	p.end = max(p.end, step.End)
	for (step.Tick-p.start)/p.slot >= ActivitySlots {
		p.halveActivity()
	}
	c.Activity[(step.Tick-p.start)/p.slot]++

	if p.pending >= 0 && (step.Tick > p.slowest.End+window || p.steps.total-p.pending > windowSteps/2) {
		p.keepWindow()
	}
	if step.Took > p.slowest.Took || p.steps.total == 0 {
		p.slowest, p.pending = step, p.steps.total
	}
	p.steps.add(step)
}

func (p *Profile) halveActivity() {
	p.slot *= 2
	for _, c := range p.components {
		if c != nil {
			for i := range ActivitySlots / 2 {
				c.Activity[i] = c.Activity[2*i] + c.Activity[2*i+1]
			}
			clear(c.Activity[ActivitySlots/2:])
		}
	}
}

func (p *Profile) keepWindow() {
	p.around = p.around[:0]
	for number := p.steps.total - 1; len(p.around) < windowSteps; number-- {
		step := p.steps.at(number)
		if step == nil || step.Tick < p.slowest.Tick-window {
			break
		}
		p.around = append(p.around, *step)
	}
	slices.Reverse(p.around)
	p.pending = -1
}

// Enter notes that a component, such as a machine, has entered a state, or has none if state is "".
// The state lasts for as long as the component keeps stepping. If it follows on from the one
// before, that lasted until now.
func (p *Profile) Enter(component, state, why string, at time.Duration, followsOn bool) {
	if number, ok := p.states[component]; ok && followsOn && p.spans.at(number) != nil {
		p.spans.at(number).End = at
	}
	if delete(p.states, component); state != "" {
		p.states[component] = p.spans.total
		p.spans.add(Span{Lane: component, Name: state, Detail: why, Start: at, End: at})
	}
}

// Mark notes an instant, such as a sentence.
func (p *Profile) Mark(lane, name string, at time.Duration) {
	p.spans.add(Span{Lane: lane, Name: name, Start: at, End: at, Instant: true})
}
