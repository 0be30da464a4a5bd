package scheduler

import (
	"container/heap"
	"fmt"
	"math"
	"math/bits"
	"time"
)

// The rates that a grid can keep, in Hz: once in twelve days, and once a microsecond.
const minRate, maxRate = 1e-6, 1e6

// A grid holds the due times of one rate, and the active components that have it. Period k starts
// k·span/steps after the scheduler's first tick. That is exact arithmetic, so nothing drifts.
type grid struct {
	span, steps uint64        // so many steps in so many nanoseconds
	length      time.Duration // of a period, rounded down
	period      uint64        // the current one
	due         time.Duration // when its members were last due
	skipped     uint64        // periods just before the current one
	next        time.Duration // when the next starts
	members     []*node
	index       int // in the scheduler's heap, while it has members
}

// gridFor returns the grid of a rate, or nil for rate 0.
func (s *Scheduler) gridFor(hz float64) (*grid, error) {
	if hz == 0 {
		return nil, nil
	}
	if !(hz >= minRate && hz <= maxRate) {
		return nil, fmt.Errorf("rate %v Hz is out of range; use 0, or %g to %g", hz, minRate, maxRate)
	}
	if s.grids[hz] == nil {
		steps, seconds := fraction(hz)
		span := seconds * uint64(time.Second)
		s.grids[hz] = &grid{span: span, steps: steps, length: time.Duration(span / steps)}
	}
	return s.grids[hz], nil
}

// fraction finds the ratio that x stands for, such as 1/3 for 0.333…, by continued fractions.
func fraction(x float64) (num, den uint64) {
	num, den = 1, 0
	prevNum, prevDen := uint64(0), uint64(1)
	for rest := x; ; rest = 1 / (rest - math.Floor(rest)) {
		whole := uint64(rest)
		if den > 0 && float64(whole)*float64(den) > 1e9 {
			return num, den
		}
		num, prevNum = whole*num+prevNum, num
		den, prevDen = whole*den+prevDen, den
		if math.Abs(float64(num)/float64(den)-x) <= 1e-13*x {
			return num, den
		}
	}
}

// moveTo makes current the period that holds now. Periods in between are skipped, not made up for.
func (g *grid) moveTo(now, origin time.Duration) {
	hi, lo := bits.Mul64(uint64(now-origin), g.steps)
	g.period, _ = bits.Div64(hi, lo, g.span)
	hi, lo = bits.Mul64(g.period+1, g.span)
	start, remainder := bits.Div64(hi, lo, g.steps)
	g.next = origin + time.Duration(start+min(remainder, 1))
}

func (s *Scheduler) join(n *node) {
	g := n.grid
	if len(g.members) == 0 {
		g.moveTo(s.tick.now, s.origin)
		g.skipped = 0
		heap.Push(&s.running, g)
	}
	n.slot = len(g.members)
	g.members = append(g.members, n)
}

func (s *Scheduler) leave(n *node) {
	g := n.grid
	last := g.members[len(g.members)-1]
	g.members[n.slot], last.slot = last, n.slot
	g.members = g.members[:len(g.members)-1]
	if len(g.members) == 0 {
		heap.Remove(&s.running, g.index)
	}
}

// startGrids lays the origin of all grids at the first tick.
func (s *Scheduler) startGrids(now time.Duration) {
	s.origin = now
	for _, g := range s.running {
		g.moveTo(now, now)
		for _, n := range g.members {
			n.activeSince = now
		}
	}
}

// advanceGrids queues the members of every grid whose next period has begun.
func (s *Scheduler) advanceGrids() {
	now := s.tick.now
	for len(s.running) > 0 && s.running[0].next <= now {
		g := s.running[0]
		s.noteLate(g, now-g.next)
		expected := g.period + 1
		g.due = g.next
		g.moveTo(now, s.origin)
		g.skipped = g.period - expected
		heap.Fix(&s.running, 0)
		for _, n := range g.members {
			s.enqueue(n)
		}
	}
}

// A gridHeap holds the grids that have members, the one that is due next on top.
type gridHeap []*grid

func (h gridHeap) Len() int           { return len(h) }
func (h gridHeap) Less(i, j int) bool { return h[i].next < h[j].next }

func (h gridHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *gridHeap) Push(x any) {
	g := x.(*grid)
	g.index = len(*h)
	*h = append(*h, g)
}

func (h *gridHeap) Pop() any {
	last := len(*h) - 1
	g := (*h)[last]
	*h = (*h)[:last]
	return g
}
