package record_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/scheduler/record"
	"github.com/tactus-robotics/tactus/scheduler/record/mcap"
)

var quiet = slog.New(slog.DiscardHandler)

// A controller takes every kind of input, none of which is the same in two runs.
type controller struct {
	gain, gainAfter float64 // the second from 2 s on
	sensor          *record.Input[record.Float]
	motor           func(record.Float)
	note            func(float64)
	setTarget       func(float64)
	plan, oracle    scheduler.Job[float64]
	target, bias    float64
	fetches         *atomic.Int32
}

func (c *controller) Step(t *scheduler.Tick) error {
	first, second := c.sensor.Pass(record.Float(rand.IntN(2))), c.sensor.Pass(record.Float(math.Inf(rand.IntN(2)-1)))
	for _, job := range []*scheduler.Job[float64]{&c.plan, &c.oracle} {
		if result, ok := job.Take(t); ok {
			c.bias = c.bias/2 + result
		}
	}
	if seconds := t.Now().Seconds(); !c.plan.Busy() {
		c.plan.Start(t, 120*time.Millisecond, func(context.Context) float64 { time.Sleep(rand.N(3 * time.Millisecond)); return seconds })
	}
	if !c.oracle.Busy() {
		c.oracle.Fetch(t, time.Second, func(context.Context) float64 { c.fetches.Add(1); return rand.Float64() })
	}
	if t.Now() >= 2*time.Second {
		c.gain = c.gainAfter
	}
	c.note(math.NaN()) // JSON cannot hold it, which must do no harm
	c.motor(record.Float(c.gain*(1+c.target+c.bias+float64(first)) + math.Atan(float64(second)) + t.Rand().Float64()))
	return nil
}

func (c *controller) Idle(*scheduler.Tick) { c.motor(0) }

func build(log *record.Log, clock scheduler.Clock, rate, gainAfter float64) (*scheduler.Scheduler, *controller) {
	s := scheduler.New(scheduler.Config{Clock: clock, Journal: log, Seed: 3, Log: quiet})
	log.Attach(s)
	c := &controller{
		gain: 1, gainAfter: gainAfter, fetches: new(atomic.Int32),
		sensor: record.NewInput(log, "/sensor", record.JSON[record.Float](), record.Equal),
		motor:  record.NewOutput[record.Float](log, "/motor"), note: record.NewNote(log, "/note", record.JSON[float64]()),
	}
	c.setTarget = record.NewCommand(log, s, "/target", func(target float64) { c.target = target })
	scheduler.Add(s, "controller", c, scheduler.Rate(rate)).SetRoot(true)
	return s, c
}

// recordRun records some ticks, and calls each after every one.
func recordRun(t testing.TB, out io.Writer, clock scheduler.Clock, rate float64, ticks int, options record.Options, each func(int, *scheduler.Scheduler)) ([]record.Gap, error) {
	options.Log = quiet
	log, err := record.Record(out, rate, options)
	if err != nil {
		t.Fatal(err)
	}
	s, c := build(log, clock, rate, 1)
	tick := 0
	if err := s.Run(t.Context(), func() bool {
		if tick++; tick%7 == 0 {
			c.setTarget(rand.Float64())
		}
		if each != nil {
			each(tick, s)
		}
		return tick == ticks
	}); err != nil {
		t.Fatal(err)
	}
	return log.Close()
}

func replay(t testing.TB, file []byte, gainAfter float64) (record.Comparison, error) {
	var rate float64
	log, err := record.Replay(bytes.NewReader(file), int64(len(file)), &rate)
	if err != nil {
		return record.Comparison{}, err
	}
	clock := new(scheduler.VirtualClock)
	_, c := build(log, clock, rate, gainAfter)
	result := log.Play(t.Context(), clock, true, func() { c.setTarget(99) }) // a live command must be ignored
	if c.fetches.Load() > 0 {
		t.Error("the replay ran outside work")
	}
	return result, nil
}

func TestRunsReplayOnBothClocks(t *testing.T) {
	for rate, clock := range map[float64]scheduler.Clock{10: new(scheduler.VirtualClock), 1000: scheduler.NewWallClock()} {
		var file bytes.Buffer
		if gaps, err := recordRun(t, &file, clock, rate, 200, record.Options{}, nil); gaps != nil || err != nil {
			t.Fatal(gaps, err)
		}
		if got, err := replay(t, file.Bytes(), 1); err != nil || got != (record.Comparison{Ticks: 201, Identical: true, Complete: true}) {
			t.Errorf("%T: %+v %v, %v", clock, got, got.Difference, err)
		}
	}
}

func TestChangedGainIsFoundWhereItActs(t *testing.T) {
	var file bytes.Buffer
	ticksBefore := 0
	clock := new(scheduler.VirtualClock)
	_, _ = recordRun(t, &file, clock, 10, 60, record.Options{}, func(tick int, _ *scheduler.Scheduler) {
		if clock.Now() < 2*time.Second {
			ticksBefore = tick
		}
	})
	got, _ := replay(t, file.Bytes(), 1.000001)
	if d := got.Difference; got.Identical || d == nil || d.Tick != ticksBefore || d.Time != 2 || d.Component != "controller" || !strings.HasPrefix(d.Recorded, "/motor ") {
		t.Errorf("%+v, want a difference in tick %d", d, ticksBefore)
	}
}

func TestUnrecordedPostIsCounted(t *testing.T) {
	var file bytes.Buffer
	_, _ = recordRun(t, &file, new(scheduler.VirtualClock), 10, 20, record.Options{}, func(tick int, s *scheduler.Scheduler) {
		if tick == 3 {
			s.Post(func() {})
		}
	})
	if got, _ := replay(t, file.Bytes(), 1); got.Unrecorded != 1 {
		t.Errorf("%+v", got)
	}
}

// A disk lets a test decide the fate of each write, and can be cut back as a file can.
type disk struct {
	data   []byte
	writes atomic.Int32
	before func(write int32) error
}

func (d *disk) Write(data []byte) (int, error) {
	err := d.before(d.writes.Add(1))
	if err != nil {
		data = data[:len(data)/2]
	}
	d.data = append(d.data, data...)
	return len(data), err
}

func (d *disk) Truncate(size int64) error               { d.data = d.data[:size]; return nil }
func (d *disk) Seek(offset int64, _ int) (int64, error) { return offset, nil }

// await holds the run until the writer has begun a write.
func (d *disk) await(write int32) {
	for d.writes.Load() < write {
		time.Sleep(time.Millisecond)
	}
}

func TestFullDiskLeavesAGapAndAValidFile(t *testing.T) {
	// The writes are the set-up, and then ticks 0 to 9, 10 to 19, and the rest.
	for name, c := range map[string]struct {
		failing []int32
		ticks   int
		problem string
	}{
		"at the set-up": {[]int32{1}, 31, ""},
		"at the start":  {[]int32{1, 2}, 0, "ticks 0 to 9 are missing from the log: no space left"},
		"in the middle": {[]int32{3}, 10, "ticks 10 to 19 are missing from the log: no space left"},
		"at the end":    {[]int32{4}, 20, "the ticks from 20 on are missing from the log: no space left"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := &disk{before: func(write int32) error {
				return map[bool]error{true: errors.New("no space left")}[slices.Contains(c.failing, write)]
			}}
			gaps, err := recordRun(t, d, new(scheduler.VirtualClock), 10, 30, record.Options{}, func(tick int, _ *scheduler.Scheduler) {
				if tick == 10 || tick == 20 {
					d.await(int32(1 + tick/10))
				}
			})
			if got, _ := replay(t, d.data, 1); err != nil || (gaps == nil) != got.Identical || got.Ticks != c.ticks || got.Problem != c.problem {
				t.Errorf("%+v, with gaps %v, %v", got, gaps, err)
			}
		})
	}
}

// A function is a component.
type function struct{ step func(*scheduler.Tick) }

func (f *function) Step(t *scheduler.Tick) error { f.step(t); return nil }

// twice records a second of a component, and replays it.
func twice(t *testing.T, component func(log *record.Log) func(*scheduler.Tick)) ([]record.Gap, record.Comparison) {
	start := func(log *record.Log, err error) (*record.Log, *scheduler.Scheduler, *scheduler.VirtualClock) {
		if err != nil {
			t.Fatal(err)
		}
		clock := new(scheduler.VirtualClock)
		s := scheduler.New(scheduler.Config{Clock: clock, Journal: log, Log: quiet})
		log.Attach(s)
		scheduler.Add(s, "function", &function{component(log)}, scheduler.Rate(10)).SetRoot(true)
		return log, s, clock
	}
	var file bytes.Buffer
	log, s, _ := start(record.Record(&file, 0, record.Options{Log: quiet}))
	if err := s.RunFor(time.Second); err != nil {
		t.Fatal(err)
	}
	gaps, _ := log.Close() // without a shutdown, as when a step is stuck
	log, _, clock := start(record.Replay(bytes.NewReader(file.Bytes()), int64(file.Len()), new(int)))
	return gaps, log.Play(t.Context(), clock, true, nil)
}

func fetching[R any](work func() R) func(*record.Log) func(*scheduler.Tick) {
	return func(log *record.Log) func(*scheduler.Tick) {
		var job scheduler.Job[R]
		out := record.NewOutput[string](log, "/out")
		return func(t *scheduler.Tick) {
			out(fmt.Sprint(job.Take(t)))
			job.Fetch(t, 0, func(context.Context) R { return work() })
		}
	}
}

func TestFailedFetchReplaysOrIsAGap(t *testing.T) {
	if gaps, got := twice(t, fetching(func() int { panic("no server") })); gaps != nil || !got.Identical {
		t.Errorf("a panic: %v, %+v", gaps, got)
	}
	for name, component := range map[string]func(*record.Log) func(*scheduler.Tick){
		"infinity": fetching(func() float64 { return math.Inf(1) }),
		"an error": fetching(func() struct{ Err error } { return struct{ Err error }{io.EOF} }),
	} {
		if gaps, got := twice(t, component); gaps == nil || got.Identical || !strings.Contains(got.Problem, "does not survive as JSON") {
			t.Errorf("%s: %v, %+v", name, gaps, got)
		}
	}
}

func TestNewFaultIsADifference(t *testing.T) {
	_, got := twice(t, func(log *record.Log) func(*scheduler.Tick) {
		return func(t *scheduler.Tick) {
			if log.Replaying() && t.Now() > 0 {
				panic("a new bug")
			}
		}
	})
	if d := got.Difference; d == nil || d.Tick != 1 || d.Component != "function" {
		t.Errorf("%+v", got)
	}
}

func TestInboxReplays(t *testing.T) {
	_, got := twice(t, func(log *record.Log) func(*scheduler.Tick) {
		box, out := record.NewInbox(log, "/box", record.JSON[string]()), record.NewOutput[string](log, "/out")
		return func(t *scheduler.Tick) {
			if text, ok := box.Get(t); ok {
				out(text)
			}
			if rand.IntN(2) == 0 || t.Now() == 0 {
				box.Put(fmt.Sprint("caf\xe9", rand.Int())) // not UTF-8
			}
		}
	})
	if !got.Identical || got.Ticks != 10 {
		t.Errorf("%+v %v", got, got.Difference)
	}
}

func TestTopicDeclaredTwice(t *testing.T) {
	log, _ := record.Record(io.Discard, nil, record.Options{})
	record.NewOutput[int](log, "/a")
	record.NewOutput[int](log, "/a")
	if _, err := log.Close(); err != nil || log.Err() == nil {
		t.Error(err, log.Err())
	}
}

func TestStalledDiskDoesNotHoldUpTheRun(t *testing.T) {
	t.Parallel()
	release := make(chan struct{})
	d := &disk{before: func(int32) error { <-release; return nil }}
	gaps, err := recordRun(t, d, new(scheduler.VirtualClock), 10, 100, record.Options{Backlog: 10_000}, func(tick int, _ *scheduler.Scheduler) {
		switch tick {
		case 1:
			d.await(1)
		case 100: // reached although no write has returned
			close(release)
		}
	})
	if err != nil || len(gaps) != 1 || gaps[0].LastTick != 99 {
		t.Fatal(gaps, err)
	}
	if got, _ := replay(t, d.data, 1); got.Identical || got.Ticks != gaps[0].FirstTick || !strings.Contains(got.Problem, "too slow") {
		t.Errorf("%+v", got)
	}
}

func TestValueThatCannotBeWrittenIsAGap(t *testing.T) {
	log, _ := record.Record(io.Discard, nil, record.Options{Log: quiet})
	s := scheduler.New(scheduler.Config{Journal: log})
	record.NewInput(log, "/raw", record.JSON[float64](), nil).Pass(math.NaN())
	s.Tick()
	if gaps, _ := log.Close(); len(gaps) != 1 || !strings.Contains(gaps[0].String(), "/raw cannot be written") {
		t.Error(gaps)
	}
}

// rewrite returns a file with right checksums, whose messages have been changed.
func rewrite(file []byte, change func(i int, m *mcap.Message) (keep bool)) []byte {
	var out bytes.Buffer
	r, _ := mcap.NewReader(bytes.NewReader(file), int64(len(file)))
	w := mcap.NewWriter(&out)
	for i := 0; ; i++ {
		m, err := r.Next()
		if err != nil {
			_ = w.Close()
			return out.Bytes()
		} else if change(i, &m) {
			_ = w.Add(m)
		}
	}
}

func TestLogsThatAreNotOurs(t *testing.T) {
	var file bytes.Buffer
	_, _ = recordRun(t, &file, new(scheduler.VirtualClock), 10, 5, record.Options{}, nil)
	for want, data := range map[string][]byte{
		"not an MCAP file":       []byte("version: 1"),
		"before its first tick":  file.Bytes()[:40],
		"does not start as":      rewrite(file.Bytes(), func(i int, _ *mcap.Message) bool { return i > 0 }),
		"up to version 1, not 2": rewrite(file.Bytes(), func(_ int, m *mcap.Message) bool { m.Data = []byte(`{"version":2}`); return true }),
	} {
		if _, err := replay(t, data, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzReplay(f *testing.F) {
	var file bytes.Buffer
	_, _ = recordRun(f, &file, new(scheduler.VirtualClock), 10, 15, record.Options{}, nil)
	f.Add(uint8(4), []byte(`{"tick":0,"shutdown":true}`), int64(0))
	f.Fuzz(func(t *testing.T, which uint8, data []byte, at int64) {
		output := false
		changed := rewrite(file.Bytes(), func(i int, m *mcap.Message) bool {
			if i == int(which) && i > 0 {
				output = m.Channel.Topic == "/motor" && !bytes.Equal(m.Data, data)
				m.Data, m.Time = data, m.Time+time.Duration(at)
			}
			return true
		})
		if got, _ := replay(t, changed, 1); output && got.Identical {
			t.Error("a changed command passed")
		}
	})
}

// With a nil log the same component runs unrecorded.
func ExampleNewInput() {
	var log *record.Log // components.Robot.Log
	battery := record.NewInput(log, "/battery", record.JSON[float64](), record.Equal)
	fmt.Println(battery.Pass(24.1))
	// Output: 24.1
}
