package live_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/launch"
	"github.com/tactus-robotics/tactus/tools/studio/live"
)

type page struct {
	*live.View
	t *testing.T
}

func listen(t *testing.T, options live.Options) page {
	t.Helper()
	view, err := live.Listen(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = view.Close() })
	return page{view, t}
}

func (p page) post(name, body string) string {
	p.t.Helper()
	response, err := http.Post(p.URL()+"api/live/"+name, "application/json", strings.NewReader(body))
	if err != nil {
		p.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ := io.ReadAll(response.Body)
	return string(answer)
}

// do sends a command. One that a busy machine has not got to yet is carried out later.
func (p page) do(command string) {
	p.t.Helper()
	if answer := p.post("command", command); answer != "{}\n" && !strings.Contains(answer, "is waiting") {
		p.t.Fatal(command, answer)
	}
}

// await returns the time of the latest frame, once that says why the run stands.
func (p page) await(why string) (seconds float64) {
	p.t.Helper()
	var latest struct {
		Frame struct {
			Time float64
			Why  string
		}
	}
	for end := time.Now().Add(2 * time.Minute); latest.Frame.Why != why; time.Sleep(5 * time.Millisecond) {
		if err := json.Unmarshal([]byte(p.post("seek", `{"time": 1e9}`)), &latest); err != nil || time.Now().After(end) {
			p.t.Fatalf("waiting for %q: %+v, %v", why, latest, err)
		}
	}
	return latest.Frame.Time
}

type motor struct {
	turning atomic.Bool
	steps   atomic.Int64
}

func (m *motor) Step(*scheduler.Tick) error {
	m.turning.Store(true)
	m.steps.Add(1)
	return nil
}

// Report is a result that makes frames large.
func (m *motor) Report() string { return strings.Repeat("x", 200) }

// drive runs a program with a scheduler of its own, until a motor has taken so many steps.
func (p page) drive(clock scheduler.Clock, steps int64) (*motor, <-chan error) {
	s := scheduler.New(scheduler.Config{Clock: p.Clock(clock), OnEvent: p.OnEvent})
	m, done := new(motor), make(chan error, 1)
	scheduler.Add(s, "Motor", m, scheduler.Rate(50)).SetRoot(true)
	p.Attach(live.Target{Scheduler: s, Halt: func() { m.turning.Store(false) }})
	go func() {
		done <- s.Run(p.t.Context(), func() bool { return p.BetweenTicks(p.t.Context()) || m.steps.Load() >= steps })
	}()
	return m, done
}

func TestPausingStopsActuatorsAndTheClock(t *testing.T) {
	p := listen(t, live.Options{})
	m, done := p.drive(scheduler.NewWallClock(), 1e9)
	p.do(`{"do": "step"}`)
	paused, steps := p.await("after one step"), m.steps.Load()
	time.Sleep(100 * time.Millisecond)
	p.do(`{"do": "breakpoints"}`) // for a new frame
	if now := p.await("after one step"); m.turning.Load() || m.steps.Load() != steps || now != paused {
		t.Errorf("turning %v, %d steps after %d, at %v s after %v", m.turning.Load(), m.steps.Load(), steps, now, paused)
	}
	p.do(`{"do": "resume"}`)
	for m.steps.Load() == steps {
		time.Sleep(time.Millisecond)
	}
	p.do(`{"do": "stop"}`)
	if err := <-done; err != nil || m.turning.Load() {
		t.Errorf("after an emergency stop: %v, turning %v", err, m.turning.Load())
	}
}

// The pages ask for ever and read nothing, so a tick that waited for one would never end.
func TestAStalledBrowserDelaysNoTick(t *testing.T) {
	p := listen(t, live.Options{Paused: true})
	m, done := p.drive(new(scheduler.VirtualClock), 200_000)
	for _, asking := range []bool{true, false} {
		socket, _, err := websocket.Dial(t.Context(), p.URL()+"api/live/feed", nil)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = socket.CloseNow() }()
		go func() {
			for asking && socket.Write(t.Context(), websocket.MessageText, []byte("more")) == nil {
				time.Sleep(50 * time.Microsecond)
			}
		}()
	}
	p.do(`{"do": "speed", "speed": 0}`)
	p.do(`{"do": "resume"}`)
	if err := <-done; err != nil || m.steps.Load() != 200_000 {
		t.Error(err, m.steps.Load())
	}
}

func (p page) run(options launch.Options) <-chan launch.Result {
	behavior, _ := launch.Builtin("gotocup")
	results := make(chan launch.Result, 1)
	options.View = p.View
	go func() {
		result, err := launch.Run(p.t.Context(), behavior, options)
		if err != nil {
			p.t.Error(err)
		}
		results <- result
	}()
	return results
}

func TestAForcedTransitionReplays(t *testing.T) {
	p := listen(t, live.Options{Paused: true, Breakpoints: []live.Breakpoint{{Machine: "GoToCup", State: "Search"}}})
	var log bytes.Buffer
	results := p.run(launch.Options{Record: &log})
	p.await("before the first step")
	p.do(`{"do": "resume"}`)
	p.await("breakpoint at Search")
	for _, wrong := range []string{`"component": "Nobody"`, `"component": "GoToCup", "state": "Approach"`, `"component": "GoToCup", "state": "Search", "rule": 9`} {
		if answer := p.post("command", `{"do": "force", `+wrong+`}`); !strings.Contains(answer, "error") {
			t.Error(wrong, answer)
		}
	}
	p.do(`{"do": "force", "component": "GoToCup", "state": "Search", "rule": 1}`)
	if result := <-results; result.Outcome != "missing" || result.SimSeconds > 1 {
		t.Fatalf("%+v", result)
	}
	for _, view := range []*live.View{nil, listen(t, live.Options{}).View} {
		replayed, err := launch.Replay(t.Context(), bytes.NewReader(log.Bytes()), int64(log.Len()), launch.ReplayOptions{Verify: true, View: view})
		if err != nil || !replayed.Identical || replayed.Outcome != "missing" {
			t.Error(replayed, err)
		}
		if view != nil && !strings.Contains((page{view, t}).post("command", `{"do": "pause"}`), "cannot be steered") {
			t.Error("a recorded run took a command")
		}
	}
}

func TestAnEmergencyStopEndsTheRunAtRest(t *testing.T) {
	p := listen(t, live.Options{})
	var velocity atomic.Pointer[device.Velocity]
	results := p.run(launch.Options{Watch: func(truth *sim.Truth) { velocity.Store(new(truth.Velocity)) }})
	for v := velocity.Load(); v == nil || v.Turn == 0; v = velocity.Load() {
		time.Sleep(time.Millisecond)
	}
	p.do(`{"do": "stop"}`)
	if result := <-results; result.Success || result.Reason != "emergency stop" || *velocity.Load() != (device.Velocity{}) {
		t.Errorf("%+v at %+v", result, velocity.Load())
	}
	p.await("emergency stop")
}
