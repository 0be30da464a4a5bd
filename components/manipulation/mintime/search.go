package mintime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
)

// A search optimizes several guesses coarsely, and the best of them finely.
type search struct {
	*task
	ctx     context.Context
	planner *plan.Planner
	descent descent
	yield   func(*timing.Trajectory) bool
	best    *timing.Trajectory
	stopped bool  // by the caller
	failure error // why the last path could not be timed
}

func newSearch(ctx context.Context, t *task, planner *plan.Planner, yield func(*timing.Trajectory) bool) *search {
	return &search{task: t, ctx: ctx, planner: planner, descent: descent{transcriber: newTranscriber(t)}, yield: yield}
}

// A stage is one run of the descent.
type stage struct {
	intervals, steps int
	tolerance        float64 // a share of the duration
	buffer           float64 // a share of the distance at which gaps are seen
}

var (
	coarse = stage{intervals: 16, steps: 20, tolerance: 2e-3, buffer: 0.02}
	fine   = stage{intervals: 40, steps: 20, tolerance: 4e-4, buffer: 0.005}
)

func (s *search) going() bool { return !s.stopped && s.ctx.Err() == nil }

func (s *search) run() error {
	request := plan.Problem{Start: s.Start, Goals: [][]float64{s.Goal}, Seed: s.Seed}
	first, err := s.planner.Plan(s.ctx, request)
	if err != nil {
		return err
	}
	if distance(s.Start, s.Goal) < leastMove {
		s.yield(timing.Rest(s.Goal))
		return nil
	}
	if s.offer(s.round(first)); !s.going() {
		return s.outcome()
	}
	type rough struct {
		*spline
		cost float64
	}
	var roughs []rough
	for _, path := range s.guesses(request, first) {
		guess, err := s.time(s.round(path), true)
		if err != nil { // the descent may still find a way that gravity allows
			guess, err = s.time(s.round(path), false)
		}
		if err == nil && s.going() {
			s.descend(guess, coarse)
			roughs = append(roughs, rough{s.descent.current, s.descent.cost})
			if s.best == nil || s.descent.cost < worthTiming*s.best.Duration() {
				s.offer(s.descent.current.curve())
			}
		}
	}
	slices.SortStableFunc(roughs, func(a, b rough) int { return cmp.Compare(a.cost, b.cost) })
	for _, r := range roughs {
		if s.best == nil || r.cost*refinedShare < s.best.Duration() {
			s.refine(r.spline)
		}
	}
	return s.outcome()
}

const (
	// leastMove is the distance of a goal that counts as reached, in radians or metres.
	leastMove = 1e-9
	// worthTiming is the share of the best duration below which a coarse spline is offered.
	worthTiming = 0.97
	// refinedShare is about the least that refining leaves of a coarse spline's duration.
	refinedShare = 0.98
)

func (s *search) outcome() error {
	_, overloaded := errors.AsType[*timing.OverloadError](s.failure)
	switch {
	case s.best != nil:
		return nil
	case s.ctx.Err() != nil:
		return s.ctx.Err()
	case overloaded:
		return fmt.Errorf("%w for every path that was found: %w", ErrTooWeak, s.failure)
	}
	return s.failure
}

// refine optimizes a spline finely. If that cuts a corner between the places where gaps are measured,
// the next tries are finer and keep farther off.
func (s *search) refine(c *spline) {
	const tries = 3
	for stage, try := fine, 0; try < tries && s.going(); try++ {
		s.descend(c, stage)
		if c = s.descent.current; !s.going() || s.best != nil && s.descent.cost > s.best.Duration() || s.offer(c.curve()) {
			return
		}
		stage.intervals, stage.buffer = stage.intervals*3/2, stage.buffer*2
	}
}

func (s *search) descend(from motion, stage stage) {
	s.descent.buffer = min(stage.buffer*s.sight, s.endGap)
	s.descent.begin(fit(from, &s.Problem, stage.intervals))
	for range stage.steps {
		if !s.going() || !s.descent.step(stage.tolerance) {
			return
		}
	}
}

// offer yields the motion along a path if it is the fastest yet. It reports whether there is one.
func (s *search) offer(path timing.Path) bool {
	if _, reshaped := path.(*curve); reshaped && !s.isClear(path) {
		return false
	}
	motion, err := s.time(path, true)
	if err != nil {
		s.failure = err
		return false
	}
	if !s.stopped && (s.best == nil || motion.Duration() < s.best.Duration()) {
		s.best, s.stopped = motion, !s.yield(motion)
	}
	return true
}
