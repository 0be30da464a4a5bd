package timing

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	firstIntervals = 24 // over the whole path
	firstPerPiece  = 4
	wantedSlack    = 0.002 // the share of the duration that the grid may cost
	aim            = 0.9   // a little below that, so that one round is mostly enough
	mostParts      = 16    // into which one round divides an interval
	mostRounds     = 40
	mostIntervals  = 1 << 17
)

// A solver holds a grid. It is kept between calls for its memory.
type solver struct {
	stations
	intervals, spare []interval
	links            []link
	greatest         []float64 // ṡ² at each point from which the end can be reached
}

func (s *solver) solve(path Path, limits Limits) (*Trajectory, error) {
	s.reset(path, limits)
	s.links = s.links[:0]
	s.lay()
	for round := 0; s.err == nil; round++ {
		duration := s.sweep()
		if !(duration > 1e-30 && duration < 1e30) {
			return nil, errors.New("the limits give the motion no sensible duration; give finite, moderate limits for the joints that move")
		}
		// Slack that a finer grid does not cure is let stand; an excess never is.
		lenient := round >= mostRounds/4 || len(s.intervals) > mostIntervals/4
		if !s.refine(duration, lenient) {
			return s.trajectory(), nil
		}
		if round == mostRounds || len(s.intervals) > mostIntervals+8*len(path.Breaks()) {
			return nil, fmt.Errorf("no grid keeps the limits near s = %.4g; the path or a constraint jumps there, so add a break or smooth it", s.point.S)
		}
	}
	return nil, s.err
}

// lay makes the first grid, on which every break is a point.
func (s *solver) lay() {
	s.intervals = s.intervals[:0]
	breaks := s.path.Breaks()
	pieces := len(breaks) - 1
	arriving := make([]float64, len(s.point.DQ))
	for i := range pieces {
		v := interval{piece: i, begin: breaks[i], end: breaks[i+1]}
		v.first = s.add(i, v.begin)
		v.corner = i > 0 && isCorner(arriving, s.point.DQ)
		v.last = s.add(i, v.end)
		copy(arriving, s.point.DQ)
		s.divide(&v, max(firstPerPiece, firstIntervals/pieces))
	}
}

func isCorner(arriving, leaving []float64) bool {
	const rounding = 1e-7
	return distance(arriving, leaving) > rounding*(1e-3+max(slices.Max(arriving), -slices.Min(arriving)))
}

// divide appends the equal parts of an interval to the grid.
func (s *solver) divide(whole *interval, parts int) {
	begin, first := whole.begin, whole.first
	for i := 1; i <= parts; i++ {
		end, last := whole.end, whole.last
		if i < parts {
			end = whole.begin + (whole.end-whole.begin)*float64(i)/float64(parts)
			last = s.add(whole.piece, end)
		}
		mid := s.add(whole.piece, (begin+end)/2)
		if !(begin < end) && s.err == nil {
			s.err = fmt.Errorf("the path near s = %.4g is too short or abrupt to time; space its knots more evenly", begin)
		}
		if s.err != nil {
			return
		}
		v := &extend(&s.intervals, 1)[0]
		v.piece, v.begin, v.end, v.first, v.mid, v.last, v.x = whole.piece, begin, end, first, mid, last, -1
		v.corner = whole.corner && i == 1
		s.links, begin, first = v.tie(&s.stations, s.links), end, last
	}
}

// sweep finds the fastest motion on the grid, and returns its duration.
func (s *solver) sweep() (duration float64) {
	s.greatest = s.greatest[:0]
	greatest, y := extend(&s.greatest, len(s.intervals)), 0.0
	for i := len(s.intervals) - 1; i >= 0; i-- {
		v := &s.intervals[i]
		greatest[i] = min(y, v.mostY)
		y = greatestStart(s.links[v.from:v.to], v.mostX, greatest[i])
	}
	x := 0.0
	for i := range s.intervals {
		v := &s.intervals[i]
		if y = greatestEnd(s.links[v.from:v.to], x, greatest[i]); x != v.x || y != v.y {
			v.judge(&s.stations, x, y)
		}
		x, duration = y, duration+v.seconds
	}
	return duration
}

// refine divides the intervals that pass a limit or lose much time, and reports whether there were any.
func (s *solver) refine(duration float64, lenient bool) bool {
	lost, roots, worst := 0.0, 0.0, 0.0
	for i := range s.intervals {
		v := &s.intervals[i]
		lost, roots, worst = lost+v.slack*v.seconds, roots+math.Sqrt(v.slack*v.seconds), max(worst, v.excess)
	}
	// An interval in k parts loses a k-th of the time. The fewest parts in all that bring the loss down to a
	// target are in proportion to the root of each loss. An excess falls with the square of k.
	perRoot := roots / (aim * wantedSlack * duration)
	if lenient || lost <= wantedSlack*duration {
		if perRoot = 0; worst <= Excess {
			return false
		}
	}
	coarse := s.intervals
	s.intervals, s.spare = s.spare[:0], coarse
	for i := range coarse {
		v := &coarse[i]
		parts := perRoot*math.Sqrt(v.slack*v.seconds) + 0.5
		if v.excess > Excess {
			parts = max(parts, 1+math.Sqrt(2*v.excess/Excess))
		}
		if parts >= 2 {
			s.divide(v, int(min(parts, mostParts)))
		} else {
			s.intervals = append(s.intervals, *v)
		}
	}
	return true
}

func (s *solver) trajectory() *Trajectory {
	t := &Trajectory{path: s.path, point: s.point, marks: make([]mark, len(s.intervals)+1)}
	time := 0.0
	for i := range s.intervals {
		v := &s.intervals[i]
		t.marks[i] = mark{v.piece, time, v.begin, math.Sqrt(v.x), (v.y - v.x) / (2 * (v.end - v.begin))}
		time += v.seconds
	}
	last := &s.intervals[len(s.intervals)-1]
	t.marks[len(s.intervals)] = mark{piece: last.piece, time: time, s: last.end}
	return t
}
