package mcl

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	searchCell   = 0.1  // m: the side of the coarse field's cells. Every second one is tried.
	searchSpread = 0.2  // m: the coarse field's blur, which covers the steps between the poses tried
	searchYaws   = 128  // directions tried
	searchRange  = 15.0 // m, beyond which a return moves too far from one direction to the next
	yawGroup     = 16   // directions of which only the best is kept
	mostRough    = 2000 // poses kept from the coarse field
	mostClimbed  = 150  // of them that are distinct, and taken to their peaks
	mostFound    = 30
)

// A Search looks for the places on a whole map that a scan fits. It holds a copy of the scan.
type Search struct {
	model    *Model
	scan     Scan
	odometry spatial.Pose2
	jolts    int
}

// Found is the result of a search, for [Localizer.Consider].
type Found struct {
	places   []particle // best first; the weights are logarithms
	odometry spatial.Pose2
	jolts    int
}

// Run searches, on any goroutine. Its time is in proportion to the free area. It finds nothing if
// ctx is cancelled.
func (s Search) Run(ctx context.Context) Found {
	m, found := s.model, Found{odometry: s.odometry, jolts: s.jolts}
	for _, rough := range distinct(s.sweep(ctx), 3*searchCell, mostClimbed) {
		pose, _ := m.climb(rough.pose, s.scan.Points, searchCell)
		found.places = append(found.places, particle{pose, m.evidence(pose, s.scan)})
	}
	found.places = distinct(found.places, modeReach, mostFound)
	return found
}

// evidence is the logarithm of a scan's likelihood, with the beams through walls that the likelihood
// field overlooks, and without credit for returns from where the map knows nothing.
func (m *Model) evidence(pose spatial.Pose2, scan Scan) float64 {
	t := m.judge(pose, scan)
	return independent * (m.score(pose, scan.Points) + math.Log(strayFree)*t.through + math.Log(strayFree/strayUnknown)*t.unknown)
}

func heaviestFirst(a, b particle) int { return cmp.Compare(b.weight, a.weight) }

// distinct returns the best poses that are not within reach of a better one.
func distinct(poses []particle, reach float64, most int) (kept []particle) {
	slices.SortStableFunc(poses, heaviestFirst)
	for _, p := range poses {
		if len(kept) < most && !slices.ContainsFunc(kept, func(q particle) bool { return near(p.pose, q.pose, reach, reach) }) {
			kept = append(kept, p)
		}
	}
	return kept
}

// sweep tries the scan in every direction at every free spot of a coarse field, and returns the best.
func (s Search) sweep(ctx context.Context) (best []particle) {
	m, l := s.model, s.model.lattice
	const pad = int(searchRange/searchCell) + 1
	columns, rows := int(float64(l.Width)*l.Resolution/searchCell), int(float64(l.Height)*l.Resolution/searchCell)
	width := columns + 2*pad
	center := func(column, row int) spatial.Vec2 {
		return spatial.Vec2{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(searchCell)
	}
	field := make([]uint8, width*(rows+2*pad))
	var spots []int
	for row := range rows {
		for column := range columns {
			index, _ := m.index(center(column, row).Scale(1 / l.Resolution))
			coarse := (row+pad)*width + column + pad
			if d := m.surface.Cell(index) / searchSpread; d < 4 {
				field[coarse] = uint8(255 * math.Exp(-d*d/2))
			}
			if row%2 == 0 && column%2 == 0 && m.ground[index] == free {
				spots = append(spots, coarse)
			}
		}
	}

	var offsets [searchYaws][]int
	yawOf := func(direction int) float64 { return spatial.Wrap(2 * math.Pi * float64(direction) / searchYaws) }
	for direction := range offsets {
		for _, p := range s.scan.Points {
			if p.Norm() < searchRange {
				c := spatial.Pose2{Yaw: yawOf(direction)}.Apply(p).Scale(1 / searchCell)
				offsets[direction] = append(offsets[direction], int(math.Round(c.Y))*width+int(math.Round(c.X)))
			}
		}
	}
	least := 0
	for _, spot := range spots {
		if ctx.Err() != nil {
			return nil
		}
		for first := 0; first < searchYaws; first += yawGroup {
			top, topDirection := 0, 0
			for direction := first; direction < first+yawGroup; direction++ {
				sum := 0
				for _, offset := range offsets[direction] {
					sum += int(field[spot+offset])
				}
				if sum > top {
					top, topDirection = sum, direction
				}
			}
			if top > least {
				best = append(best, particle{center(spot%width-pad, spot/width-pad).Facing(yawOf(topDirection)), float64(top)})
			}
		}
		if len(best) > 2*mostRough {
			slices.SortStableFunc(best, heaviestFirst)
			best, least = best[:mostRough], int(best[mostRough].weight)
		}
	}
	return best
}
