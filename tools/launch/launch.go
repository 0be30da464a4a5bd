// Package launch wires a robot file into a running system, and runs behaviors on it. The tactus
// command is a thin layer over it, and a user's own main calls it in the same way.
package launch

import (
	"cmp"
	"io"
	"log/slog"
	"slices"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/device/logged"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/interaction"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/scheduler/record"
	"github.com/tactus-robotics/tactus/tools/studio/live"
)

// Default names the built-in robot and world that are used unless others are given.
const Default = "rockin"

// Options set up a system. The zero value is the default robot in the default world, on the
// virtual clock, in silence.
type Options struct {
	Robot    *robotfile.Robot
	World    *world.World
	Seed     uint64
	Realtime bool
	// Faults are made to happen, at moments that follow from the seed.
	Faults []sim.FaultKind
	// Answers, if set, are the guest's replies in turn, in place of the simulated ones.
	Answers <-chan string
	// Timeline gets a line for each change of state and each sentence, and Log gets faults and
	// slow steps. Truth gets the base's true pose as JSON lines, 20 a second.
	Timeline io.Writer
	Log      *slog.Logger
	Truth    io.Writer
	// Record gets the run as an MCAP log, for [Replay]. Profile fills in Result.Report.
	Record  io.Writer
	Profile bool
	// View shows the run in a browser, from where it can be paused, steered and stopped.
	View *live.View
	// OnEvent gets what components emit, and Watch the true state at each step of the physics.
	OnEvent func(scheduler.Event)
	Watch   func(*sim.Truth)
}

// withDefaults loads the robot and the world that are not given.
func (o Options) withDefaults(behavior Behavior) (_ Options, err error) {
	if o.Robot == nil {
		o.Robot, err = robotfile.Load(cmp.Or(behavior.Robot, Default))
	}
	if o.World == nil && err == nil {
		o.World, err = world.Load(cmp.Or(behavior.World, Default))
	}
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	return o, err
}

// A System is a scheduler with the standard components, on a robot's devices. Nothing runs until a
// component is made a root. [Run] does all that for a behavior; tests can step a System themselves.
type System struct {
	*components.Robot
	Clock     scheduler.Clock
	Simulator *sim.Simulator // nil in a replay
	truth     *truthWriter
	profiler  *profiler
}

// New builds a system. It leaves Options.Record and Options.View to Run.
func New(options Options) (*System, error) {
	o, err := options.withDefaults(Behavior{})
	if err != nil {
		return nil, err
	}
	o.View = nil
	system, err := newSimulated(o)
	if err == nil {
		system.assemble(o, o.World.Home(), system.Simulator.Devices(), nil)
	}
	return system, err
}

// newSimulated returns a system that has a clock and a simulator, but no components yet.
func newSimulated(o Options) (_ *System, err error) {
	system := &System{Clock: new(scheduler.VirtualClock), truth: &truthWriter{out: o.Truth}}
	if o.Realtime {
		system.Clock = scheduler.NewWallClock()
	}
	system.Clock = o.View.Clock(system.Clock)
	config := sim.Config{World: o.World, Robot: o.Robot, Seed: o.Seed, Faults: o.Faults, Now: system.Clock.Now, Watch: both(system.truth.write, o.Watch)}
	if o.Answers != nil {
		drinks := interaction.Options(o.World.Catalog, world.Drink)
		config.Typist = &sim.Typist{Lines: o.Answers, Meaning: func(line string) (string, bool) { return interaction.Understand(line, drinks) }}
	}
	if system.Simulator, err = sim.New(config); err != nil {
		return nil, err
	}
	return system, nil
}

// assemble adds the scheduler and the components, with whatever is to watch them. The log may be nil.
func (system *System) assemble(o Options, known *home.Home, devices device.Set, log *record.Log) {
	config := scheduler.Config{Clock: system.Clock, Seed: o.Seed, Log: o.Log, OnEvent: o.OnEvent}
	if system.Simulator != nil {
		config.Halt, devices = devices.Halt, o.View.Devices(devices)
	}
	if o.View != nil {
		config.OnEvent = both(o.View.OnEvent, config.OnEvent)
	}
	if o.Timeline != nil {
		config.OnEvent = both((&timeline{out: o.Timeline}).write, config.OnEvent)
	}
	if log != nil {
		config.Journal, config.OnEvent = log, both(logEvents(log), config.OnEvent)
	}
	if o.Profile {
		system.profiler = newProfiler(known)
		config.OnStep, config.OnEvent = system.profiler.OnStep, both(system.profiler.onEvent, config.OnEvent)
		config.Clock = withRealStopwatch(system.Clock, system.Simulator)
	}
	s := scheduler.New(config)
	if log != nil {
		log.Attach(s)
	}
	if o.Profile {
		system.profiler.Attach(s)
	}
	system.Robot = components.Add(s, o.Robot, logged.Devices(log, devices, o.Robot, known.Start), known)
	system.Log = log
	if slices.Contains(o.Faults, sim.Panic) {
		injectPanic(s, o.Seed)
	}
}

// attach lets the view watch a system that has its behavior. Even without a view, a replay needs
// this to repeat the transitions that were forced.
func (system *System) attach(o Options, title string, known *home.Home) {
	target := live.Target{Title: title, Scheduler: system.Scheduler, Log: system.Log, Components: system.Robot, Robot: o.Robot, Home: known}
	if system.Simulator != nil {
		target.Halt, target.Answer = system.Simulator.Devices().Halt, system.Simulator.Answer
	}
	o.View.Attach(target)
}

// both returns a function that calls first, and then second if there is one.
func both[T any](first, second func(T)) func(T) {
	if second == nil {
		return first
	}
	return func(value T) {
		first(value)
		second(value)
	}
}
