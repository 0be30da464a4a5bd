package sample

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

func TestAChildStartsAfreshAndItsResultsReachDo(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "cup"
	r.errand.SetRoot(true)
	r.steps(10)
	expect(t, "states", []string{r.errand.Peek().State(), r.seek.Peek().State()}, []string{"Second", "Search"})
	r.eyes.Peek().Scene = "fork"
	r.steps(20)
	expect(t, "results", []any{r.errand.Peek().Outcome(), r.errand.Peek().Tries()}, []any{"done", 2})
}

// BehaviorTree.CPP 1031.
func TestAChildIsHaltedBeforeTheNextEntry(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "cup"
	r.errand.SetRoot(true)
	r.steps(2)
	r.log = nil
	r.errand.Peek().Send("home")
	r.steps(1)
	r.expectLog("exit Approach, legs idle, eyes idle, exit First, Errand>Home, enter Home")
	expect(t, "distance left", r.legs.Peek().Left(), 1)
}

// YASMIN 130; FlexBE engine 146; SMACC2 556.
func TestCancellingPreemptsEveryBranchInnermostFirst(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "cup"
	r.day.SetRoot(true)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := r.s.Run(ctx, func() bool {
		if r.seek.Peek().State() == "Approach" {
			r.log = nil
			cancel()
		}
		return false
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	r.expectLog("exit Tally, exit Approach, legs idle, eyes idle, exit First, exit Work")
}

func TestAChildWithoutParamsNeverShowsItsLastOutcome(t *testing.T) {
	r := newRig(t)
	var seen []string
	step := 0
	r.script(func(t *scheduler.Tick) {
		if step++; step != 4 {
			tally := r.tally.Drive(t)
			if seen = append(seen, tally.Outcome()); step == 1 {
				tally.Send("end")
			}
		}
	})
	r.steps(6)
	expect(t, "outcomes", seen, []string{"", "", "all done", "", ""})
	expect(t, "state", r.tally.Peek().State(), "état 1")
}

// FlexBE engine 36 and 87.
func TestASlowBranchIsNamedAndStarvesNoSibling(t *testing.T) {
	clock := new(scheduler.VirtualClock)
	var log strings.Builder
	s := scheduler.New(scheduler.Config{Clock: clock, Log: slog.New(slog.NewTextHandler(&log, nil)), OnEvent: func(e scheduler.Event) {
		if text, _ := e.Value.(string); strings.HasPrefix(text, "enter Search") {
			clock.Advance(3 * period)
		}
	}})
	r := wire(t, s, 10, 10)
	r.day.SetRoot(true)
	r.steps(50)
	expect(t, "steps of the sibling", r.tally.Status().Steps, r.seek.Status().Steps)
	if text := log.String(); !strings.Contains(text, "component=Seek") || !strings.Contains(text, "Tally") {
		t.Errorf("the log names neither offender nor victim:\n%s", text)
	}
}

func TestAnOverruledStateCanTell(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("cup")
	r.steps(2)
	r.patrol.SetRoot(true) // at a higher priority
	r.steps(1)
	expect(t, "state", seek.State(), "Search")
}

func TestAGoalLostInTheEntryStepCountsAsOverruled(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("cup")
	r.script(func(t *scheduler.Tick) {
		if t.Now() <= period {
			r.legs.Drive(t)
		}
	}, scheduler.Priority(9))
	r.steps(3)
	expect(t, "entries", r.enteredAt("Search"), []time.Duration{0, 2 * period})
	r.steps(10)
	expect(t, "outcome", seek.Outcome(), "found")
}

func TestAnOverruledDriverCannotTouchTheMachine(t *testing.T) {
	r := newRig(t)
	r.script(func(t *scheduler.Tick) {
		seek := r.seek.Drive(t)
		expect(r.t, "results", []string{seek.State(), seek.Outcome(), seek.Object()}, []string{"", "", ""})
		seek.Start("fork")
		seek.Send("quit")
	})
	r.script(func(t *scheduler.Tick) {
		if seek := r.seek.Drive(t); t.Now() == 0 {
			seek.Start("cup")
		}
	}, scheduler.Priority(1))
	r.steps(5)
	r.expectLog("Seek>Search, enter Search cup 0")
}

// Whatever happens, every entry gets one exit, and nothing runs on once its users are gone.
func TestEntriesAndExitsPairUp(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		r := newRigAt(t, []float64{0, 3, 10, 25}[random.IntN(4)], []float64{0, 3, 10, 25}[random.IntN(4)])
		pick := func(words ...string) string { return words[random.IntN(len(words))] }
		moves := []func(){
			func() { r.day.SetRoot(random.IntN(4) > 0) },
			func() { r.patrol.SetRoot(random.IntN(3) == 0) },
			func() { r.eyes.Peek().Scene = pick("cup", "fork", "cat", "") },
			func() { r.eyes.Peek().Fail = random.IntN(3) == 0 },
			func() { r.legs.Peek().Fail = random.IntN(3) == 0 },
			func() { r.seek.Peek().Send(pick("stop", "resume", "quit")) },
			func() { r.seek.Peek().Start("cup") },
			func() { r.errand.Peek().Send("home") },
			func() { r.tally.Peek().Send(pick("a", "end", "boom", "arm")) },
			func() { r.day.Peek().Send("again") },
			func() { r.day.Peek().Start() },
		}
		for range 80 {
			moves[random.IntN(len(moves))]()
			r.steps(random.IntN(4))
		}
		r.day.SetRoot(false)
		r.patrol.SetRoot(false)
		for entry, exit := range map[string]string{
			"Seek>Search": "exit Search", "Seek>Approach": "exit Approach", "Errand>First": "exit First",
			"Tally>état 1": "exit Tally", "Day>Work": "exit Work",
		} {
			if r.count(entry) != r.count(exit) {
				t.Fatalf("seed %d: %d times %s, but %d times %s", seed, r.count(entry), entry, r.count(exit), exit)
			}
		}
		for _, status := range r.s.Status() {
			if status.Active {
				t.Fatalf("seed %d: %s is still active", seed, status.Name)
			}
		}
	}
}
