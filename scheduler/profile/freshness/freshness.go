// Package freshness repeats the experiment of Martín et al., figures 8 and 9: how old data is when
// it is used, in a graph of six components, under three ways of running them.
//
// C reads A and B, E reads D, and F reads C and E. Each step is a millisecond of busy work. An
// edge's age runs from the producer's finish to the consumer's start. End to end is the age of the
// oldest source result behind F when F starts. One thread cannot get that below 4 ms, since four
// steps lie between.
package freshness

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/stat"
)

// Work is how long each step keeps its core busy.
const Work = time.Millisecond

// inputs lists, for each of the components A to F, those that it reads.
var inputs = [6][]int{2: {0, 1}, 4: {3}, 5: {2, 4}}

// Edges are the names of the graph's edges.
var Edges = []string{"A>C", "B>C", "D>E", "C>F", "E>F"}

// Options set up the experiment.
type Options struct {
	Rates    [6]float64    // of A to F, in Hz
	Duration time.Duration // of the measurement, for each way
	Seed     uint64        // fixes the phases
	// Aligned starts all components together instead of at random phases.
	Aligned bool
}

// A Summary describes a set of ages or delays.
type Summary struct {
	Mean float64 `json:"mean"`
	P50  float64 `json:"p50"`
	P99  float64 `json:"p99"`
}

// Summarize returns the summary of some samples, which it sorts. It is zero if there are none.
func Summarize(samples []float64) Summary {
	if len(samples) == 0 {
		return Summary{}
	}
	slices.Sort(samples)
	return Summary{stat.Mean(samples, nil), stat.Quantile(0.5, stat.Empirical, samples, nil), stat.Quantile(0.99, stat.Empirical, samples, nil)}
}

// A Result is the measurement of one way of running the components. Ages are in milliseconds.
type Result struct {
	EndToEnd Summary            `json:"end_to_end_ms"`
	Edges    map[string]Summary `json:"edges_ms"`
	// Overhead is the whole process's processor time beyond the work, for each step.
	Overhead float64 `json:"overhead_us_per_step"`
	Steps    int     `json:"steps"`
}

// A Way runs the components until ctx ends.
type Way struct {
	Name string
	run  func(ctx context.Context, g *graph) error
}

// The three ways.
var (
	Scheduler = Way{"scheduler", runScheduler} // Tactus's, with the components activated at random moments
	Timers    = Way{"timers", runTimers}       // a goroutine and a timer each
	Callbacks = Way{"callbacks", runCallbacks} // sources on timers, the others woken by their inputs
)

// Ways lists them.
var Ways = []Way{Scheduler, Timers, Callbacks}

// Check reports options that cannot give a measurement.
func (o Options) Check() error {
	load := 0.0
	for i, rate := range o.Rates {
		if load += rate * Work.Seconds(); !(rate >= 0.5) {
			return fmt.Errorf("the rate of %c is %v Hz; use at least 0.5", 'A'+i, rate)
		}
	}
	if load > 0.9 {
		return fmt.Errorf("at these rates the work alone takes %.0f%% of a core; keep their sum under 900 Hz", 100*load)
	}
	if least := 2 * o.longestPeriod(); o.Duration < least {
		return fmt.Errorf("%v is too short to measure at these rates; use at least %v", o.Duration, least)
	}
	return nil
}

func (o Options) longestPeriod() time.Duration { return period(slices.Min(o.Rates[:])) }

func period(rate float64) time.Duration { return time.Duration(float64(time.Second) / rate) }

// Phases returns when each component starts, within its first period.
func (o Options) Phases() (phases [6]time.Duration) {
	random := rand.New(rand.NewPCG(o.Seed, 6))
	for i, rate := range o.Rates {
		if !o.Aligned {
			phases[i] = time.Duration(random.Float64() * float64(period(rate)))
		}
	}
	return phases
}

// WarmUp is the time before the measurement, in which data first reaches F.
func (o Options) WarmUp() time.Duration { return 7 * o.longestPeriod() / 2 }

// Measure runs the components one way.
func (w Way) Measure(ctx context.Context, o Options) (Result, error) {
	if err := o.Check(); err != nil {
		return Result{}, err
	}
	runtime.GC() // so that no way pays for another's garbage
	g := &graph{Options: o, zero: time.Now()}
	for i := range g.parts {
		g.parts[i] = part{graph: g, ages: make([][]float64, len(inputs[i]))}
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	finished := make(chan error, 1)
	go func() { finished <- w.run(running, g) }()

	sleep(ctx, o.WarmUp())
	before := processTime()
	g.measuring.Store(true)
	sleep(ctx, o.Duration)
	g.measuring.Store(false)
	used := processTime() - before
	stop()
	if err := <-finished; ctx.Err() != nil || err != nil {
		return Result{}, cmp.Or(ctx.Err(), err)
	}

	result := Result{EndToEnd: Summarize(g.parts[5].endToEnd), Edges: map[string]Summary{}}
	for i := range g.parts {
		p := &g.parts[i]
		result.Steps, used = result.Steps+p.steps, used-p.worked
		for j, from := range inputs[i] {
			result.Edges[fmt.Sprintf("%c>%c", 'A'+from, 'A'+i)] = Summarize(p.ages[j])
		}
	}
	result.Overhead = max(0, used.Seconds()) * 1e6 / float64(max(1, result.Steps))
	return result, nil
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}

type graph struct {
	Options
	zero      time.Time
	measuring atomic.Bool
	parts     [6]part
}

// An output is what a step produces. The zero value means none yet.
type output struct {
	finished time.Duration
	source   time.Duration // when the oldest source step behind it finished
}

// A part is one component's work and its measurements, the same in all three ways.
type part struct {
	graph    *graph
	steps    int
	worked   time.Duration // of processor time
	ages     [][]float64   // by input
	endToEnd []float64
}

func (p *part) step(in []output) output {
	now := func() time.Duration { return time.Since(p.graph.zero) }
	start, measuring := now(), p.graph.measuring.Load()
	worked := busy(func() {
		for now()-start < Work { //nolint:revive // this is the work
		}
	})
	out := output{finished: now()}
	out.source = out.finished
	for _, input := range in {
		out.source = min(out.source, input.source)
	}
	if !measuring {
		return out
	}
	p.steps, p.worked = p.steps+1, p.worked+worked
	if len(in) > 0 && out.source > 0 {
		p.endToEnd = append(p.endToEnd, (start-out.source).Seconds()*1e3)
		for i, input := range in {
			p.ages[i] = append(p.ages[i], (start-input.finished).Seconds()*1e3)
		}
	}
	return out
}
