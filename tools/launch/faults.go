package launch

import (
	"math/rand/v2"
	"time"

	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/scheduler"
)

// victims are the components that may be made to panic, each with a time for which the waiter is
// sure to keep it running.
var victims = []struct {
	name string
	runs time.Duration
}{
	{"WheelOdometry", 60 * time.Second}, {"LaserOdometry", 60 * time.Second},
	{"Localizer", 60 * time.Second}, {"Scanner", 40 * time.Second}, {"Camera", 15 * time.Second},
	{"DepthScanner", 30 * time.Second}, {"Obstacles", 30 * time.Second}, {"Wheels", 30 * time.Second},
	{"LocalNavigator", 30 * time.Second}, {"GlobalNavigator", 25 * time.Second}, {"PersonTracker", 40 * time.Second},
	{"ObjectDetector", 8 * time.Second}, {"Manipulator", 15 * time.Second}, {"WholeBody", 15 * time.Second}, {"Interactor", 12 * time.Second},
}

// injectPanic makes one component panic once. The seed alone picks it and the step, so a replay
// does the same without the simulator.
func injectPanic(s *scheduler.Scheduler, seed uint64) {
	const nominalRate = 10 // Hz, for a component that steps only when it is read
	random := rand.New(rand.NewPCG(seed, 0x70616e6963))
	victim, rate := victims[random.IntN(len(victims))], float64(nominalRate)
	for _, status := range s.Status() {
		if status.Name == victim.name && status.Rate > 0 {
			rate = status.Rate
		}
	}
	steps := 2 + int(random.Float64()*victim.runs.Seconds()*rate)
	s.Intercept(victim.name, func(t *scheduler.Tick) {
		if steps--; steps == 0 {
			t.Emit(sim.Fault{Time: t.Now(), Kind: sim.Panic, Text: victim.name + " panics"})
			panic("injected fault")
		}
	})
}

// A FaultReport is the beginning or the end of an injected fault.
type FaultReport struct {
	Seconds float64       `json:"t"`
	Kind    sim.FaultKind `json:"kind"`
	Text    string        `json:"text"`
}

// reportFaults returns options that also put each fault into the result, and the simulator's into the timeline.
func (r *Result) reportFaults(o Options) Options {
	add := func(fault sim.Fault) {
		r.Faults = append(r.Faults, FaultReport{fault.Time.Seconds(), fault.Kind, fault.Text})
	}
	o.OnEvent = both(func(event scheduler.Event) {
		if fault, ok := event.Value.(sim.Fault); ok {
			add(fault)
		}
	}, o.OnEvent)
	seen, out := 0, o.Timeline
	o.Watch = both(func(truth *sim.Truth) {
		for ; seen < len(truth.Faults); seen++ {
			fault := truth.Faults[seen]
			if add(fault); out != nil {
				(&timeline{out: out}).write(scheduler.Event{At: fault.Time, Value: fault})
			}
		}
	}, o.Watch)
	return o
}
