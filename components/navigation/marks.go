package navigation

import (
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// Unexplained is the clearance on the map, in metres, above which a scan point is something new.
	Unexplained = 0.08
	// markRadius widens what only the lidar has seen: a person is wider than their legs.
	markRadius   = 0.08
	markRange    = 3.0 // m within which new things are noted
	markLifetime = 5 * time.Minute
)

// marks are the obstacles that are not on the map. They outlast a trip, so that the way back does
// not lead into what blocked the way there.
type marks []mark

type mark struct {
	at   spatial.Vec2
	seen time.Duration
}

// updated returns the marks without those that are old or that a beam now passes through, and with
// the scan's unexplained points.
func (ms marks) updated(now time.Duration, scan *Scanner, field *grid.Field) marks {
	origin, points := scan.Origin(), scan.Points()
	ms = slices.DeleteFunc(ms, func(m mark) bool {
		sight := m.at.Sub(origin)
		direction, distance := sight.Unit(), sight.Norm()
		return now-m.seen > markLifetime || distance < markRange && slices.ContainsFunc(points, func(p spatial.Vec2) bool {
			beam := p.Sub(origin)
			along := direction.Dot(beam)
			return along > distance-markRadius && math.Abs(direction.Cross(beam)) < along*math.Abs(scan.AngleStep())
		})
	})
	// What is still there was deleted too, and is now marked afresh.
	earlier := len(ms)
	for _, p := range points {
		distinct := len(ms) == earlier || p.Distance(ms[len(ms)-1].at) > markRadius/3
		if distinct && p.Distance(origin) < markRange && field.At(p) > Unexplained {
			ms = append(ms, mark{p, now})
		}
	}
	return ms
}

// since returns the marks made at or after a time, as obstacles.
func (ms marks) since(oldest time.Duration) (obstacles []spatial.Prism) {
	for _, m := range ms {
		if m.seen >= oldest {
			obstacles = append(obstacles, spatial.Cylinder(m.at, markRadius, 0, 0))
		}
	}
	return obstacles
}
