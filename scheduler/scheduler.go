package scheduler

import (
	"context"
	"fmt"
	"log/slog"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"
)

// Config sets up a scheduler. The zero value gives a virtual clock and seed 0.
type Config struct {
	Clock Clock
	Seed  uint64
	// Log gets faults and slow steps, at a limited rate. The default is slog's.
	Log *slog.Logger
	// OnEvent gets what components emit, on the scheduler's thread.
	OnEvent func(Event)
	// OnStep gets every step, for profiling. Journal is for recording and replay.
	OnStep  func(*Step)
	Journal Journal
	// Halt stops the motors from another goroutine. Run calls it if it is cancelled and a step or
	// idle hook does not return within Grace, which is 500 ms by default.
	Halt  func()
	Grace time.Duration
}

// firstTick is the number of the first tick. Zero stands for "never".
const firstTick = 1

// A Scheduler steps components. Make one with [New], [Add] components, make one a root, and Run.
type Scheduler struct {
	tick        Tick
	tickCount   uint64 // the current tick's number; between ticks, the next one's
	tickStart   time.Duration
	lapStart    time.Duration
	slowest     *node
	slowestTook time.Duration

	config    Config
	nodes     []*node
	queue     queue
	running   gridHeap
	origin    time.Duration
	searches  uint64 // numbers the graph searches, for node.mark
	jobs      []*task
	grids     map[float64]*grid
	names     map[string]int
	setupErr  error
	cancelled <-chan struct{} // Run's context
	observed  Step

	posted atomic.Pointer[command]
}

// New returns a scheduler without components.
func New(config Config) *Scheduler {
	if config.Clock == nil {
		config.Clock = new(VirtualClock)
	}
	if config.Log == nil {
		config.Log = slog.Default()
	}
	if config.Grace <= 0 {
		config.Grace = 500 * time.Millisecond
	}
	s := &Scheduler{
		config: config, tickCount: firstTick,
		grids: map[float64]*grid{}, names: map[string]int{},
	}
	s.tick.scheduler = s
	return s
}

// Run ticks until done, which is asked after every tick and may be nil, or until ctx is cancelled.
// Then it shuts down. It returns nil if done, and otherwise the context's error. If a step keeps it
// from shutting down it calls Config.Halt and says where the step is stuck; the scheduler must
// then not be touched again.
func (s *Scheduler) Run(ctx context.Context, done func() bool) error {
	if s.setupErr != nil {
		return s.setupErr
	}
	s.cancelled = ctx.Done()
	result := make(chan error, 1)
	go func() { result <- s.loop(ctx, done) }()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
	}
	s.config.Clock.Wake()
	select {
	case err := <-result:
		return err
	case <-time.After(s.config.Grace):
	}
	if s.config.Halt != nil {
		s.config.Halt()
	}
	return fmt.Errorf("%w, and %s did not return within %v", ctx.Err(), stuckCall(), s.config.Grace)
}

func (s *Scheduler) loop(ctx context.Context, done func() bool) error {
	defer s.Shutdown()
	for ctx.Err() == nil {
		now := s.config.Clock.WaitUntil(s.nextTick())
		if ctx.Err() != nil {
			break
		}
		s.tickAt(now)
		if done != nil && done() {
			return nil
		}
	}
	return ctx.Err()
}

// RunFor runs the ticks of the next d on the calling goroutine, and leaves the components active.
// It is for tests. A tick that falls exactly at the end belongs to the next call.
func (s *Scheduler) RunFor(d time.Duration) error {
	if s.setupErr != nil {
		return s.setupErr
	}
	clock := s.config.Clock
	for end := clock.Now() + d; ; {
		now := clock.WaitUntil(min(s.nextTick(), end))
		if now >= end {
			return nil
		}
		s.tickAt(now)
	}
}

// nextTick is the time at which there is next something to do.
func (s *Scheduler) nextTick() time.Duration {
	switch {
	case !s.queue.empty() || s.posted.Load() != nil:
		return 0
	case len(s.running) > 0:
		return s.running[0].next
	}
	return forever
}

// Shutdown ends every activation, so that all idle hooks run and all jobs are cancelled.
func (s *Scheduler) Shutdown() {
	s.tick.now = s.config.Clock.Now()
	if journal := s.config.Journal; journal != nil {
		journal.BeginTick(s.tick.now, true)
		defer journal.EndTick(0)
	}
	for _, n := range slices.Backward(s.nodes) {
		if n.root {
			s.setRoot(n, false)
		}
	}
}

// stuckCall names the Step or Idle method that is running. It reads the goroutines' stacks, since
// publishing the current component to other threads would slow down every step.
func stuckCall() string {
	stacks := make([]byte, 1<<20)
	lines := strings.Split(string(stacks[:runtime.Stack(stacks, true)]), "\n")
	for i, line := range lines {
		if i >= 2 && (strings.Contains(line, "(*Scheduler).step(") || strings.Contains(line, "(*Scheduler).idle(")) {
			call := lines[i-2] // each frame is a call and a position
			return call[strings.LastIndex(call, "/")+1 : strings.LastIndex(call, "(")]
		}
	}
	return "the scheduler's thread"
}
