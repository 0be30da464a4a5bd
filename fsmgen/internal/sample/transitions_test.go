package sample

import (
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
)

func TestARunAnnouncesOneTransitionAStep(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("cup")
	r.steps(20)
	at := func(step int, change machine.Transition) scheduler.Event {
		change.Machine = "Seek"
		return scheduler.Event{At: time.Duration(step) * period, Component: "Seek", Value: change}
	}
	expect(t, "transitions", r.changes, []scheduler.Event{
		at(0, machine.Transition{To: "Search", Why: "start"}),
		at(1, machine.Transition{From: "Search", To: "Approach", Why: "when eyes.Sees(object)"}),
		at(4, machine.Transition{From: "Approach", To: "found", Why: "when legs.Arrived()", Final: true}),
	})
	r.expectLog("Seek>Search, enter Search cup 0, exit Search cup 0, Seek>Approach, enter Approach, " +
		"exit Approach, legs idle, eyes idle, Seek>found")
	expect(t, "results", []any{seek.State(), seek.Outcome(), seek.Tries(), seek.Object()}, []any{"", "found", 1, "cup"})
	r.s.Shutdown()
	r.expectLog("")
	expect(t, "outcome after shutdown", seek.Outcome(), "found")
}

func TestOnlyTheStatesComponentsRun(t *testing.T) {
	r := newRig(t)
	r.seeking("")
	r.steps(5)
	expect(t, "steps of eyes and legs", []uint64{r.eyes.Status().Steps, r.legs.Status().Steps}, []uint64{5, 0})
}

func TestAMachineWithParamsWaitsForStart(t *testing.T) {
	r := newRig(t)
	r.seek.SetRoot(true)
	r.steps(5)
	r.expectLog("")
}

func TestASelfTransitionExitsAndEntersWithFreshVars(t *testing.T) {
	r := newRig(t)
	r.seeking("")
	r.steps(11)
	r.expectLog("Seek>Search, enter Search cup 0, exit Search cup 9, Seek>Search, enter Search cup 0")
}

// BehaviorTree.CPP 781.
func TestTimeoutsFollowTheSchedulersClock(t *testing.T) {
	r := newRig(t)
	r.steps(7)
	r.seeking("")
	r.steps(700)
	expect(t, "time of the machine-wide timeout", r.enteredAt("missing"), []time.Duration{time.Minute + 7*period})
}

func TestAMachineWideTimerFiresOncePerStart(t *testing.T) {
	r := newRig(t)
	r.tally.SetRoot(true)
	r.steps(300)
	r.tally.Peek().Start()
	r.steps(300)
	expect(t, "times", r.enteredAt("état-1"), []time.Duration{10 * time.Second, 40 * time.Second})
}

func TestStartForgetsResultsAtOnceButExitsWithTheOldVars(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("")
	r.steps(3)
	r.log = nil
	seek.Start("plate")
	seek.Start("fork")
	expect(t, "results", []string{seek.State(), seek.Object()}, []string{"", "fork"})
	r.steps(1)
	r.expectLog("exit Search cup 2, eyes idle, Seek>Search, enter Search fork 0")

	r.eyes.Peek().Scene = "fork"
	r.steps(10)
	expect(t, "outcome", seek.Outcome(), "found")
	seek.Start("cup")
	expect(t, "results", []any{seek.Outcome(), seek.Tries()}, []any{"", 0})
}

func TestPauseAndReturn(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("cup")
	r.steps(2)
	r.log = nil
	for range 3 { // in its own target a machine-wide transition does not fire
		seek.Send("stop")
		r.steps(1)
	}
	r.expectLog("exit Approach, legs idle, eyes idle, Seek>Paused")
	seek.Send("resume")
	r.steps(1)
	r.expectLog("Seek>Approach, enter Approach")
}

func TestEventsAreTakenInOrderAndUnhandledOnesDropped(t *testing.T) {
	r := newRig(t)
	tally := r.tally.Peek()
	for _, event := range []string{"b", "nonsense", "", "a", "a", "b"} {
		tally.Send(event)
	}
	r.tally.SetRoot(true)
	r.steps(5)
	expect(t, "events seen", tally.Seen(), "baab")

	seek := r.seeking("")
	seek.Send("resume")
	r.steps(2)
	seek.Send("stop")
	r.steps(5)
	expect(t, "state", seek.State(), "Paused")
}

func TestAFloodOfEventsIsAFault(t *testing.T) {
	r := newRig(t)
	r.tally.SetRoot(true)
	for range 10_000 {
		r.tally.Peek().Send("a")
	}
	r.steps(3)
	expectFault(t, r.tally.Status(), "events are waiting")
}

// YASMIN 62 and 102; FlexBE engine 162.
func TestACancelIsNotLostAtStartUpOrOnTheSecondRun(t *testing.T) {
	r := newRig(t)
	seek := r.seek.Peek()
	for run, sendFirst := range []bool{true, false, true, false} {
		if sendFirst {
			seek.Send("quit")
		}
		r.seeking("")
		if !sendFirst {
			seek.Send("quit")
		}
		r.steps(2)
		expect(t, "outcome", seek.Outcome(), "preempted")
		r.seek.SetRoot(run != 1)
	}
}

func TestAGuardWaitsForASlowComponentToStep(t *testing.T) {
	r := newRigAt(t, 10, 1)
	r.eyes.Peek().Scene = "wall"
	r.patrol.SetRoot(true)
	r.steps(50)
	// The legs still say "arrived" when Back is entered, and need three steps for its goal.
	expect(t, "entries", [][]time.Duration{r.enteredAt("Back"), r.enteredAt("Look")},
		[][]time.Duration{{period}, {3*time.Second + period}})
}

func TestLaterGuardsDoNotOvertakeOneThatWaitsForASensor(t *testing.T) {
	r := newRigAt(t, 0.5, 10)
	r.seeking("cat").Send("quit") // the eyes go idle, and know nothing until their next period
	r.steps(3)
	r.log = nil
	r.patrol.SetRoot(true)
	r.steps(40)
	r.expectLog("Patrol>Out, legs idle, eyes idle, Patrol>halted")
	expect(t, "time", r.enteredAt("halted"), []time.Duration{2 * time.Second})
}

func TestAComponentRunsOnUntilItIsNoLongerDriven(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "wall"
	r.patrol.SetRoot(true)
	r.steps(10)
	r.expectLog("Patrol>Out, Patrol>Back, legs idle, Patrol>Look")
	r.eyes.Peek().Scene = "cat"
	r.steps(1)
	r.expectLog("legs idle, eyes idle, Patrol>halted")
}

func TestAStepWithoutATransitionDoesNotAllocate(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "cup"
	r.day.SetRoot(true)
	r.steps(2)
	r.legs.Peek().Walk(1000)
	r.log = nil
	allocations := testing.AllocsPerRun(20, func() {
		r.tally.Peek().Send("nonsense")
		_ = r.s.RunFor(period)
	})
	expect(t, "allocations", allocations, 0)
	expect(t, "state", r.seek.Peek().State(), "Approach")
	r.expectLog("")
}
