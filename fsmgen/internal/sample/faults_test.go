package sample

import (
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
)

func TestAHandledFaultTakesItsTransitionOnce(t *testing.T) {
	r := newRigAt(t, 1, 10) // the scheduler reports the fault until the eyes' next step
	r.eyes.Peek().Scene = "wall"
	r.patrol.SetRoot(true)
	r.steps(5)
	r.eyes.Peek().Fail = true
	r.steps(6)
	expect(t, "transition", r.changes[len(r.changes)-1].Value, any(machine.Transition{
		Machine: "Patrol", From: "Look", To: "Recover", Why: "fault any (eyes: blinded)",
	}))
	r.steps(30)
	expect(t, "faults of the machine", r.patrol.Status().Faults, 0)
	expect(t, "state", r.patrol.Peek().State(), "Look")
}

func TestAFaultInTheEntryStepIsNotMissed(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Fail = true
	r.seeking("cup")
	r.steps(2)
	expectFault(t, r.seek.Status(), "Seek: in state Search: eyes: blinded")
}

func TestAnUnhandledFaultStopsTheMachineUntilStart(t *testing.T) {
	r := newRig(t)
	seek := r.seeking("cup")
	r.steps(2)
	r.log, r.legs.Peek().Fail = nil, true
	r.steps(20)
	r.expectLog("legs idle, exit Approach, legs idle, eyes idle")
	expectFault(t, r.seek.Status(), "Seek: in state Approach: legs: stumbled")
	expect(t, "results", []string{seek.State(), seek.Outcome()}, []string{"", ""})
	seek.Start("cup")
	r.steps(10)
	expect(t, "outcome", seek.Outcome(), "found")
}

func TestAFailedMachineRestartsOnlyForANewUse(t *testing.T) {
	users := map[string]func(r *rig) (hold func(bool)){
		"root": func(r *rig) func(bool) { return r.tally.SetRoot },
		"reader": func(r *rig) func(bool) {
			return r.script(func(t *scheduler.Tick) { r.tally.Read(t) }).SetRoot
		},
		"driver": func(r *rig) func(bool) {
			return r.script(func(t *scheduler.Tick) { r.tally.Drive(t) }).SetRoot
		},
	}
	for name, user := range users {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			hold := user(r)
			hold(true)
			r.tally.Peek().Send("boom")
			r.steps(20)
			r.expectLog("Tally>état 1, exit Tally")
			expectFault(t, r.tally.Status(), "Tally: panic: in do")
			hold(false)
			hold(true)
			r.steps(2)
			r.expectLog("Tally>état 1")
		})
	}
}

func TestAPanicInExitRunsItOnce(t *testing.T) {
	r := newRig(t)
	r.tally.SetRoot(true)
	r.tally.Peek().Send("arm")
	r.steps(2)
	r.log = nil
	r.tally.Peek().Send("a")
	r.steps(5)
	r.s.Shutdown()
	r.expectLog("exit Tally")
}

func TestAParentCanRetryAFailedChild(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene, r.legs.Peek().Fail = "cup", true
	r.errand.SetRoot(true)
	r.steps(15)
	expect(t, "entries", r.enteredAt("First"), []time.Duration{0, 3 * period})
	expect(t, "state", r.errand.Peek().State(), "Second")
}

func TestAFaultClimbsToTheFirstMachineThatHandlesIt(t *testing.T) {
	r := newRig(t)
	r.eyes.Peek().Scene = "cup"
	r.day.SetRoot(true)
	r.steps(10)
	r.eyes.Peek().Fail = true
	r.steps(10)
	expectFault(t, r.day.Status(), "Day: in state Work: Errand: in state Second: Seek: in state Search: eyes: blinded")
	expect(t, "the sibling is active", r.tally.Status().Active, false)
}

func TestAnUnsetHandleIsAFaultThatNamesTheField(t *testing.T) {
	r := newRig(t)
	patrol := AddPatrol(r.s, PatrolUses{Eyes: r.eyes})
	patrol.SetRoot(true)
	r.steps(3)
	expectFault(t, patrol.Status(), "PatrolUses.Legs was never set")
	r.expectLog("")
}
