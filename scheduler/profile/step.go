package profile

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// StepCost compares one step with the cheapest hand-over between goroutines, from the same run.
type StepCost struct {
	NanosPerStep             float64 `json:"ns_per_step"`
	AllocsPerStep            float64 `json:"allocs_per_step"`
	NanosPerChannelRoundTrip float64 `json:"ns_per_channel_round_trip"`
}

// A load is a scheduler full of trivial components, for measuring the scheduler itself. It runs on
// the wall clock with overrun monitoring on, but skips the waits between ticks.
type load struct {
	scheduler *scheduler.Scheduler
	active    int
}

// loadPeriod is long enough that the largest load fits into a period.
const loadPeriod = 100 * time.Millisecond

// newLoad builds active components, in chains of ten in which each reads the one before it, and
// unused ones spread between them.
func newLoad(active, unused int) *load {
	s := scheduler.New(scheduler.Config{Clock: &impatientClock{WallClock: scheduler.NewWallClock()}})
	rate := scheduler.Rate(1 / loadPeriod.Seconds())
	const chainLength = 10
	var previous scheduler.Handle[counter]
	for i := range active {
		for range unused / active {
			scheduler.Add(s, "unused", &counter{}, rate)
		}
		previous = scheduler.Add(s, "active", &counter{source: previous}, rate)
		if (i+1)%chainLength == 0 || i == active-1 {
			previous.SetRoot(true)
			previous = scheduler.Handle[counter]{}
		}
	}
	return &load{scheduler: s, active: active}
}

// run makes about the given number of steps, in whole ticks.
func (l *load) run(steps int) error {
	return l.scheduler.RunFor(time.Duration(max(1, steps/l.active)) * loadPeriod)
}

// steps counts the steps made so far.
func (l *load) steps() (steps uint64) {
	for _, status := range l.scheduler.Status() {
		steps += status.Steps
	}
	return steps
}

type counter struct {
	source scheduler.Handle[counter]
	count  int
}

func (c *counter) Step(t *scheduler.Tick) error {
	c.count++
	if c.source.Valid() {
		c.count += c.source.Read(t).count
	}
	return nil
}

// An impatientClock is the wall clock, put forward instead of waited for.
type impatientClock struct {
	*scheduler.WallClock
	skipped time.Duration
}

func (c *impatientClock) Now() time.Duration { return c.WallClock.Now() + c.skipped }

func (c *impatientClock) WaitUntil(deadline time.Duration) time.Duration {
	now := c.Now()
	c.skipped += max(0, deadline-now)
	return max(now, deadline)
}

// MeasureStep times a load and a round trip over two unbuffered channels in alternating rounds,
// and returns the best round of each. It takes about half a second.
func MeasureStep(active, unused int) (StepCost, error) {
	if active < 1 || unused < 0 {
		return StepCost{}, fmt.Errorf("cannot measure %d active and %d unused components; at least one must be active", active, unused)
	}
	costs, err := measure(newLoad(active, unused))
	if err != nil {
		return StepCost{}, err
	}
	return costs[0], nil
}

// measure gives each load a turn in every round, so that the machine's noise falls on all alike.
func measure(loads ...*load) ([]StepCost, error) {
	const rounds, stepsPerRound, tripsPerRound = 21, 300_000, 30_000
	nanos, allocs := make([][]float64, len(loads)), make([][]float64, len(loads))
	var trips []float64
	for range rounds {
		for i, l := range loads {
			var before, after runtime.MemStats
			err := l.run(1) // in the first round this makes the uses, which allocates
			first := l.steps()
			runtime.GC() // so that no work is left for the timed part
			runtime.ReadMemStats(&before)
			start := time.Now()
			if err := errors.Join(err, l.run(stepsPerRound)); err != nil {
				return nil, err
			}
			elapsed := time.Since(start)
			runtime.ReadMemStats(&after)
			steps := float64(l.steps() - first)
			nanos[i], allocs[i] = append(nanos[i], float64(elapsed)/steps), append(allocs[i], float64(after.Mallocs-before.Mallocs)/steps)
		}
		trips = append(trips, float64(timeRoundTrips(tripsPerRound))/tripsPerRound)
	}
	costs := make([]StepCost, len(loads))
	for i := range costs {
		costs[i] = StepCost{slices.Min(nanos[i]), slices.Min(allocs[i]), slices.Min(trips)}
	}
	return costs, nil
}

func timeRoundTrips(count int) time.Duration {
	there, back := make(chan int), make(chan int)
	defer close(there)
	go func() {
		for value := range there {
			back <- value
		}
	}()
	start := time.Now()
	for i := range count {
		there <- i
		<-back
	}
	return time.Since(start)
}
