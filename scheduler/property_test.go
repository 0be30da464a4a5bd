package scheduler_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// A graph is a random set of components whose demand changes, with a model of its own of who uses
// whom. The components check the scheduler against that model as they run.
type graph struct {
	t       *testing.T
	seed    uint64
	nodes   []*vertex
	handles []scheduler.Handle[vertex]
	trace   []string
	// layered means that components were added after those they use, as constructors enforce.
	// Otherwise uses run in every direction, and cycles and ties are among the faults.
	layered bool
}

type edge struct {
	to     int
	drives bool
}

type vertex struct {
	graph     *graph
	id        int
	rate      float64
	root      bool
	possible  []edge
	wanted    []edge // changes now and then
	held      []edge // in the model
	faulty    bool
	lastStep  time.Duration
	lastStart time.Duration
	begun     bool
	stepping  bool
	job       scheduler.Job[uint64]
}

func newGraph(t *testing.T, seed uint64, layered bool) (*graph, *scheduler.Scheduler) {
	random := rand.New(rand.NewPCG(seed, 1))
	s := scheduler.New(scheduler.Config{Seed: seed, Log: quiet})
	g := &graph{t: t, seed: seed, layered: layered}
	size := 2 + random.IntN(14)
	for id := range size {
		v := &vertex{graph: g, id: id, lastStep: -1, lastStart: -1, faulty: random.IntN(8) == 0}
		v.rate = []float64{0, 2, 5, 10, 10, 30, 50}[random.IntN(7)]
		if v.root = id == size-1 || random.IntN(6) == 0; v.root && v.rate == 0 {
			v.rate = 10
		}
		for to := range size {
			if (to < id || !layered) && random.IntN(size) < 3 {
				v.possible = append(v.possible, edge{to, random.IntN(3) == 0})
			}
		}
		priority := id
		if !layered {
			priority = random.IntN(3)
		}
		h := scheduler.Add(s, fmt.Sprint(id), v, scheduler.Rate(v.rate), scheduler.Priority(priority))
		h.SetRoot(v.root)
		g.nodes, g.handles = append(g.nodes, v), append(g.handles, h)
	}
	return g, s
}

func (g *graph) require(ok bool, v *vertex, now time.Duration, what string) {
	if !ok && !g.t.Failed() {
		g.t.Errorf("seed %d, component %d at %v: %s", g.seed, v.id, now, what)
	}
}

// demanded is the model's answer to who may run.
func (g *graph) demanded() []bool {
	in := make([]bool, len(g.nodes))
	var visit func(*vertex)
	visit = func(v *vertex) {
		if !in[v.id] {
			in[v.id] = true
			for _, e := range v.held {
				visit(g.nodes[e.to])
			}
		}
	}
	for _, v := range g.nodes {
		if v.root || v.stepping {
			visit(v)
		}
	}
	return in
}

func (g *graph) driven(id int) bool {
	return slices.ContainsFunc(g.nodes, func(v *vertex) bool { return slices.Contains(v.held, edge{id, true}) })
}

func (v *vertex) period(at time.Duration) int64 { return int64(at) * int64(v.rate) / 1e9 }

func (v *vertex) Step(t tick) error {
	g, now := v.graph, t.Now()
	g.require(g.demanded()[v.id], v, now, "stepped without demand")
	g.require(v.lastStart != now, v, now, "stepped twice in a tick")
	g.require(v.rate == 0 || v.lastStart < 0 || v.period(now) > v.period(v.lastStart), v, now, "stepped twice in a period")
	v.lastStart, v.begun, v.stepping = now, true, true
	defer func() { v.stepping = false }()

	if v.wanted == nil || t.Rand().IntN(5) == 0 {
		v.wanted = slices.DeleteFunc(slices.Clone(v.possible), func(edge) bool { return t.Rand().IntN(3) == 0 })
	}
	for _, e := range v.wanted {
		v.use(t, e)
	}
	v.held, v.lastStep = slices.Clone(v.wanted), now

	result, _ := v.job.Take(t)
	if input := t.Rand().Uint64(); input%16 == 0 {
		v.job.Start(t, 70*ms, func(context.Context) uint64 { return input })
	}
	g.trace = append(g.trace, fmt.Sprint(now, v.id, v.wanted, result))
	if v.faulty && t.Rand().IntN(10) == 0 {
		return errors.New("a random fault")
	}
	return nil
}

func (v *vertex) use(t tick, e edge) {
	g, now := v.graph, t.Now()
	other, known := g.nodes[e.to], slices.Contains(v.held, e)
	if !known {
		v.held = append(v.held, e)
	}
	if e.drives {
		// A use that is new in this tick cannot be foreseen; every other must be ordered.
		g.require(!g.layered || !known || v.rate == 0 || other.lastStart != now, v, now, "stepped after what it drives")
		if g.handles[e.to].Drive(t) == other {
			other.begun = true
		}
		return
	}
	g.handles[e.to].Read(t)
	if g.layered && !g.driven(e.to) {
		current := other.lastStep == now || other.rate > 0 && other.lastStep >= 0 && other.period(other.lastStep) == other.period(now)
		g.require(current, v, now, "read a component that was due but had not stepped")
	}
}

func (v *vertex) Idle(t tick) {
	v.graph.require(v.begun, v, t.Now(), "a second idle hook in one activation")
	v.begun, v.held = false, nil
	v.graph.trace = append(v.graph.trace, fmt.Sprint(t.Now(), v.id, "idle"))
}

func runGraph(t *testing.T, seed uint64, layered bool) []string {
	g, s := newGraph(t, seed, layered)
	for range 30 {
		if err := s.RunFor(100 * ms); err != nil {
			t.Fatal(err)
		}
		for id, demanded := range g.demanded() {
			v := g.nodes[id]
			g.require(demanded || !v.begun, v, 0, "unused, but its idle hook has not run")
			g.require(demanded == g.handles[id].Status().Active, v, 0, "active without demand, or the reverse")
		}
	}
	s.Shutdown()
	for _, v := range g.nodes {
		g.require(!v.begun, v, 0, "no idle hook at shutdown")
	}
	return g.trace
}

func TestRandomGraphsKeepTheRules(t *testing.T) {
	events := 0
	for seed := range uint64(400) {
		events += len(runGraph(t, seed, true)) + len(runGraph(t, seed, false))
	}
	if events < 100_000 {
		t.Errorf("only %d events: the graphs hardly ran", events)
	}
}

func TestRule13EqualSeedsGiveEqualRuns(t *testing.T) {
	for seed := range uint64(40) {
		layered := seed%2 == 0
		first := runGraph(t, seed, layered)
		if !slices.Equal(first, runGraph(t, seed, layered)) {
			t.Errorf("seed %d gave two different runs", seed)
		}
	}
	draw := func(seed uint64) (value uint64) {
		r := newRig(t)
		r.Scheduler = scheduler.New(scheduler.Config{Seed: seed})
		r.root("root", 1, func(t tick) { value = t.Rand().Uint64() })
		r.run(ms)
		return value
	}
	if draw(1) == draw(2) {
		t.Error("the seed has no effect")
	}
}
