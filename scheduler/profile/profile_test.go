package profile

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

const ms = time.Millisecond

func TestQuantilesAgreeWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var h Histogram
	var all []time.Duration
	for range 10_000 {
		all = append(all, time.Duration(math.Exp(30*random.Float64())))
		h.Add(all[len(all)-1])
	}
	slices.Sort(all)
	for _, share := range []float64{0.01, 0.1, 0.5, 0.99, 1} {
		if got, want := h.Quantile(share), all[int(math.Ceil(share*10_000))-1]; math.Abs(float64(got-want)) > float64(want)/32 {
			t.Errorf("at %v: %v, want %v", share, got, want)
		}
	}
	if h.Add(math.MaxInt64); h.Max() != longest || h.Count() != 10_001 {
		t.Error(h.Max(), h.Count())
	}
}

type part struct{ step func(*scheduler.Tick) }

func (p *part) Step(t *scheduler.Tick) error { p.step(t); return nil }

// plant is a sensor whose samples are 30 ms old, a controller of 2 ms a step, and wheels, under a
// behavior that uses them in the first half of every 10 s. A hog takes 250 ms when told to.
func plant(hogs func(time.Duration) bool) (*scheduler.Scheduler, *Profile) {
	p, clock := New(), new(scheduler.VirtualClock)
	s := scheduler.New(scheduler.Config{Clock: clock, OnStep: p.OnStep, Log: slog.New(slog.DiscardHandler)})
	p.Attach(s)
	add := func(name string, rate float64, step func(*scheduler.Tick)) scheduler.Handle[part] {
		return scheduler.Add(s, name, &part{step}, scheduler.Rate(rate))
	}
	add("unused", 10, nil)
	add("hog", 1, func(t *scheduler.Tick) {
		if hogs(t.Now()) {
			clock.Advance(250 * ms)
		}
	}).SetRoot(true)
	wheels := add("wheels", 20, func(*scheduler.Tick) {})
	sensor := add("sensor", 10, func(t *scheduler.Tick) { t.Stamp(t.Now() - 30*ms) })
	controller := add("controller", 20, func(t *scheduler.Tick) { sensor.Read(t); clock.Advance(2 * ms); wheels.Drive(t) })
	add("behavior", 10, func(t *scheduler.Tick) {
		if phase := t.Now() % (10 * time.Second); phase < 5*time.Second {
			if controller.Drive(t); phase == 0 {
				p.Enter("behavior", "Drive", "", t.Now(), false)
			}
		} else if phase == 5*time.Second {
			p.Enter("behavior", "", "", t.Now(), true)
		}
	}).SetRoot(true)
	return s, p
}

func TestKnownPlant(t *testing.T) {
	s, p := plant(func(time.Duration) bool { return false })
	if err := s.RunFor(100 * time.Second); err != nil {
		t.Fatal(err)
	}
	summary := p.Summary()
	wheels, controller := summary.All[2], summary.All[4]
	for name, c := range map[string][2]float64{
		"components":  {float64(len(summary.Components)), 5},
		"rate":        {controller.AchievedRate, 20},
		"idle":        {controller.IdleShare, 0.5},
		"busy":        {controller.BusyShare, 0.02},
		"step time":   {controller.StepTime.Mean().Seconds(), 0.002},
		"lateness":    {wheels.Lateness.Mean().Seconds(), 0.002},
		"mean age":    {controller.Edges[0].Age.Mean().Seconds(), 0.055}, // 30 and 80 ms in turn
		"command age": {wheels.CommandAge.Max().Seconds(), 0.082},
		"state":       {(summary.Spans[3].End - summary.Spans[3].Start).Seconds(), 5},
	} {
		if math.Abs(c[0]/c[1]-1) > 0.005 {
			t.Errorf("%s is %v, want %v", name, c[0], c[1])
		}
	}
	if len(summary.Findings) > 0 || controller.CommandAge != nil {
		t.Errorf("%v", summary)
	}
}

func TestFindingsNameTheOffenderFirst(t *testing.T) {
	s, p := plant(func(now time.Duration) bool { return now >= 2*time.Second && now < 4*time.Second })
	if err := s.RunFor(5 * time.Second); err != nil {
		t.Fatal(err)
	}
	summary := p.Summary()
	if text := strings.Join(summary.Findings, "\n"); !strings.HasPrefix(text, "hog held up the thread 2 times: its steps took up to 250 ms") ||
		summary.All[4].Skipped != 8 || strings.Count(text, "held up") != 1 {
		t.Error(text)
	}
	if first, last := summary.Around[0], summary.Around[len(summary.Around)-1]; summary.Slowest.Tick != 2*time.Second || first.Tick != 1750*ms || last.Tick != 2500*ms {
		t.Errorf("the window around %v runs from %v to %v", summary.Slowest, first, last)
	}

	var out bytes.Buffer
	var trace struct{ TraceEvents []traceEvent }
	if err := summary.WriteTrace(&out); err != nil || json.Unmarshal(out.Bytes(), &trace) != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(trace.TraceEvents, func(e traceEvent) bool {
		return e.Name == "hog" && e.Phase == "X" && e.Time == 2_002_000 && e.Duration == 250_000
	}) {
		t.Error("the slow step is not in the trace")
	}
}

func TestADayTakesNoMoreMemoryThanAMinute(t *testing.T) {
	if testing.Short() {
		t.Skip("makes three million steps")
	}
	s, p := plant(func(time.Duration) bool { return false })
	heapAfter := func(d time.Duration) int64 {
		if err := s.RunFor(d); err != nil {
			t.Fatal(err)
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return int64(memory.HeapAlloc)
	}
	if minute, day := heapAfter(time.Minute), heapAfter(24*time.Hour); day-minute > 20_000 {
		t.Errorf("%d bytes after a minute, %d after a day", minute, day)
	}
	if summary := p.Summary(); !summary.Trimmed || summary.Slot*ActivitySlots < 24*time.Hour {
		t.Errorf("slots of %v", summary.Slot)
	}
}
