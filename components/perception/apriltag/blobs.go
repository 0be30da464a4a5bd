package apriltag

import (
	"iter"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A run is the dark pixels of a row from left up to, but without, right.
type run struct {
	left, right, y int32
	parent         int32 // an earlier run of the same blob, or itself if it is the first
	next           int32 // the blob's next run, or 0 after its last
}

// A segmenter finds blobs: dark pixels that are joined by their sides. It keeps its memory from
// one use to the next.
type segmenter struct {
	runs        []run
	thresholds  []packed
	left, right []spatial.Vec2
}

// hulls yields the convex hull of each blob that is large enough for a marker, clockwise in the
// image. A hull is not changed by white cells that bleed through a marker's black border. It is
// valid until the next one.
func (s *segmenter) hulls(t tiles, c cut) iter.Seq[[]spatial.Vec2] {
	return func(yield func([]spatial.Vec2) bool) {
		s.label(t, c)
		for i := range s.runs {
			if r := &s.runs[i]; r.parent == int32(i) && r.next != 0 && s.large(r) && !yield(s.hull(r)) {
				return
			}
		}
	}
}

// label finds the runs, and chains those of each blob from top to bottom.
func (s *segmenter) label(t tiles, c cut) {
	runs := s.runs[:0]
	above := 0 // the first run of the row above that may still touch one of this row
	for y := range t.image.height {
		if y%tileSide == 0 {
			s.thresholds = t.thresholds(y/tileSide, c, s.thresholds)
		}
		first := len(runs)
		runs = darkRuns(runs, y, t.image.row(y), s.thresholds)
		for i := first; i < len(runs); i++ {
			r, blob := &runs[i], int32(i)
			for above < first && runs[above].right <= r.left {
				above++
			}
			r.parent = blob
			for j := above; j < first && runs[j].left < r.right; j++ {
				other := root(runs, int32(j))
				runs[max(blob, other)].parent, blob = min(blob, other), min(blob, other)
			}
		}
		above = first
	}
	for i := range runs {
		runs[i].parent = runs[runs[i].parent].parent // which is already the root
	}
	for i, r := range slices.Backward(runs) {
		if r.parent != int32(i) {
			runs[i].next, runs[r.parent].next = runs[r.parent].next, int32(i)
		}
	}
	s.runs = runs
}

func root(runs []run, i int32) int32 {
	for runs[i].parent != i {
		runs[i].parent = runs[runs[i].parent].parent
		i = runs[i].parent
	}
	return i
}

// large reports whether the blob that starts with a run could be a marker's border.
func (s *segmenter) large(first *run) bool {
	left, right, pixels := first.left, first.right, int32(0)
	for r := first; ; r = &s.runs[r.next] {
		left, right, pixels = min(left, r.left), max(right, r.right), pixels+r.right-r.left
		if pixels >= leastArea/2 && min(right-left, r.y+1-first.y) >= shortestSide {
			return true
		} else if r.next == 0 {
			return false
		}
	}
}

func (s *segmenter) hull(first *run) []spatial.Vec2 {
	s.left, s.right = s.left[:0], s.right[:0]
	left := first.left
	for r := first; ; r = &s.runs[r.next] {
		next := &s.runs[r.next]
		if r.next != 0 && next.y == r.y {
			continue
		}
		y := float64(r.y) + 0.5
		s.left = extend(s.left, spatial.Vec2{X: float64(left) + 0.5, Y: y}, -1)
		s.right = extend(s.right, spatial.Vec2{X: float64(r.right) - 0.5, Y: y}, 1)
		if left = next.left; r.next == 0 {
			break
		}
	}
	slices.Reverse(s.left)
	s.right = append(s.right, s.left...)
	return s.right
}

// extend adds a point to a chain that bends only clockwise (sense 1) or counter-clockwise (-1).
func extend(chain []spatial.Vec2, p spatial.Vec2, sense float64) []spatial.Vec2 {
	n := len(chain)
	for n >= 2 && sense*chain[n-1].Sub(chain[n-2]).Cross(p.Sub(chain[n-1])) <= 0 {
		n--
	}
	return append(chain[:n], p)
}
