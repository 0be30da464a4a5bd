// Package scheduler steps small components on one thread, only while something needs them and in
// the order that their data flows. It knows nothing of robots.
//
// A [Component] has modulation methods (what to do next), Step (one short iteration) and results
// methods (what the last iteration produced). It reaches another component only through a
// [Handle], which also records the demand:
//
//	func (g *GoToCup) Step(t *scheduler.Tick) error {
//		cup, seen := g.eyes.Read(t).Cup() // the detector has stepped first, if it was due
//		if seen {
//			g.wheels.Drive(t).Toward(cup) // the wheels step after this step, in the same tick
//		}
//		return nil
//	}
//
// Times are durations since the zero of the scheduler's [Clock]. Everything here belongs to the
// scheduler's thread, except [Scheduler.Post], [Inbox.Put] and a clock's Now.
//
// To read the source, go from component.go and handle.go (the API) to step.go (one tick) and
// demand.go (who runs, and who controls whom). docs/scheduler.md states the rules.
package scheduler
