package freshness

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// A component is a part under the scheduler.
type component struct {
	part   *part
	inputs []scheduler.Handle[component]
	in     []output
	out    output
}

func (c *component) Step(t *scheduler.Tick) error {
	c.in = c.in[:0]
	for _, input := range c.inputs {
		c.in = append(c.in, input.Read(t).out)
	}
	c.out = c.part.step(c.in)
	return nil
}

func runScheduler(ctx context.Context, g *graph) error {
	s := scheduler.New(scheduler.Config{Clock: scheduler.NewWallClock(), Log: slog.New(slog.DiscardHandler)})
	var handles []scheduler.Handle[component]
	for i, phase := range g.Phases() {
		c := &component{part: &g.parts[i]}
		for _, from := range inputs[i] {
			c.inputs = append(c.inputs, handles[from])
		}
		handle := scheduler.Add(s, string(rune('A'+i)), c, scheduler.Rate(g.Rates[i]))
		handles = append(handles, handle)
		time.AfterFunc(phase, func() { s.Post(func() { handle.SetRoot(true) }) })
	}
	if err := s.Run(ctx, nil); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

// A mailbox holds a goroutine's latest inputs, as a topic with a queue of one does.
type mailbox struct {
	sync.Mutex
	latest []output
	unread []bool
	ready  chan struct{} // all inputs are new
}

func (m *mailbox) put(input int, value output) {
	m.Lock()
	defer m.Unlock()
	m.latest[input], m.unread[input] = value, true
	if !slices.Contains(m.unread, false) {
		select {
		case m.ready <- struct{}{}:
		default:
		}
	}
}

func (m *mailbox) take(into []output) []output {
	m.Lock()
	defer m.Unlock()
	clear(m.unread)
	return append(into[:0], m.latest...)
}

func runTimers(ctx context.Context, g *graph) error { return runGoroutines(ctx, g, false) }

func runCallbacks(ctx context.Context, g *graph) error { return runGoroutines(ctx, g, true) }

// runGoroutines gives each part a goroutine. With callbacks, one that has inputs steps as soon as
// each of them is new, whatever its own rate.
func runGoroutines(ctx context.Context, g *graph, callbacks bool) error {
	var boxes [6]mailbox
	for i := range boxes {
		boxes[i].latest, boxes[i].unread, boxes[i].ready = make([]output, len(inputs[i])), make([]bool, len(inputs[i])), make(chan struct{}, 1)
	}
	var group sync.WaitGroup
	for i, phase := range g.Phases() {
		group.Go(func() {
			var timer <-chan time.Time
			var woken <-chan struct{} = boxes[i].ready
			if !callbacks || len(inputs[i]) == 0 {
				sleep(ctx, phase)
				timer, woken = time.Tick(period(g.Rates[i])), nil
			}
			var in []output
			for {
				select {
				case <-timer:
				case <-woken:
				case <-ctx.Done():
					return
				}
				in = boxes[i].take(in)
				out := g.parts[i].step(in)
				for reader := range boxes {
					if input := slices.Index(inputs[reader], i); input >= 0 {
						boxes[reader].put(input, out)
					}
				}
			}
		})
	}
	group.Wait()
	return nil
}
