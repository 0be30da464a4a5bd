// Package marks remembers obstacles from scans and depth images, until they are seen to be gone.
package marks

import (
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/depth"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Lengths are in metres.
const (
	markRange = 3.0 // within which things are noted
	// lifetime is how long a mark lasts out of sight, so that the way back does not lead into what
	// blocked the way there. One within keepRange lasts for as long as it is that near.
	lifetime  = 5 * time.Minute
	keepRange = 1.0
	lately    = time.Second // longer than a surface fails to return by chance
	cellSize  = 0.05        // of the floor, which holds at most one mark from depth
	// What depth shows within twinRange of a lidar's mark is the same thing, seen less precisely.
	twinRange = 0.06
	// A cell's mark is its point nearest to plainHeight, which a camera has in view from near and far.
	plainHeight = 0.85
	// footRange is how far a body may stick out over what it stands on.
	footRange = 0.3
)

// A Mark is a point of an obstacle.
type Mark struct {
	At    spatial.Vec2
	Seen  time.Duration
	Known bool // it is part of what the map shows, or of a person, and only remembered nearby

	height float64 // of a mark from depth
	footed bool    // it stood on something new that the lidar saw, and goes when that goes
}

// Explainer says whether a point that was seen from a distance is part of what is known otherwise.
type Explainer func(point spatial.Vec2, distance float64) bool

// A Memory holds the marks, all in one frame. The zero value is empty.
type Memory struct {
	Lidar []Mark
	Depth []Mark // only what neither the lidar nor the map shows

	returns []spatial.Vec2
	cells   map[[2]int]int
}

// Clear forgets everything.
func (m *Memory) Clear() { m.Lidar, m.Depth = m.Lidar[:0], m.Depth[:0] }

// AddScan replaces the lidar's marks that the beams reach, or pass through, by the scan's own.
func (m *Memory) AddScan(scan device.Scan, lidar spatial.Pose, explained Explainer) {
	origin, frameInLidar := lidar.Position.XY(), lidar.Inverse()
	m.Lidar = slices.DeleteFunc(m.Lidar, func(mark Mark) bool {
		far, age := mark.At.Distance(origin) > keepRange, scan.Stamp-mark.Seen
		return far && (mark.Known || age > lifetime) || clears(scan, frameInLidar.Apply(mark.At.At(lidar.Position.Z)).XY(), age < lately)
	})
	m.returns = scanmatch.Returns(m.returns[:0], scan, lidar)
	for point := range denoised(m.returns) {
		if distance := point.Distance(origin); distance < markRange {
			m.Lidar = append(m.Lidar, Mark{At: point, Seen: scan.Stamp, Known: explained(point, distance)})
		}
	}
	m.Depth = slices.DeleteFunc(m.Depth, func(mark Mark) bool {
		foot := m.nearest(mark.At, false)
		return foot < twinRange || mark.footed && foot > footRange ||
			scan.Stamp-mark.Seen > lifetime && mark.At.Distance(origin) > keepRange
	})
}

// nearest returns the distance to the nearest of the lidar's marks.
func (m *Memory) nearest(point spatial.Vec2, evenKnown bool) float64 {
	least := math.Inf(1)
	for _, mark := range m.Lidar {
		if d := mark.At.Sub(point); (evenKnown || !mark.Known) && d.Dot(d) < least {
			least = d.Dot(d)
		}
	}
	return math.Sqrt(least)
}

// AddDepth clears the marks that an image sees through, and marks what it shows below a height. The
// base was at a pose when the image was taken.
func (m *Memory) AddDepth(scan *depth.Scan, base spatial.Pose2, height float64, explained Explainer) {
	baseInFrame, frameInBase := base.At(0), base.Inverse().At(0)
	m.Depth = slices.DeleteFunc(m.Depth, func(mark Mark) bool { return scan.SeesThrough(frameInBase.Apply(mark.At.At(mark.height))) })
	if clear(m.cells); m.cells == nil {
		m.cells = map[[2]int]int{}
	}
	for i, mark := range m.Depth {
		m.cells[cellOf(mark.At)] = i
	}
	const twin = -1 // a cell that the lidar sees to
	for _, local := range scan.Points {
		point := baseInFrame.Apply(local).XY()
		if local.Z > height || explained(point, local.XY().Norm()) {
			continue
		}
		cell := cellOf(point)
		switch i, known := m.cells[cell]; {
		case known && i != twin:
			mark := &m.Depth[i]
			if mark.Seen = scan.Stamp; math.Abs(local.Z-plainHeight) < math.Abs(mark.height-plainHeight) {
				mark.At, mark.height = point, local.Z
			}
		case known || m.nearest(point, true) < twinRange:
			m.cells[cell] = twin
		default:
			m.cells[cell] = len(m.Depth)
			m.Depth = append(m.Depth, Mark{At: point, Seen: scan.Stamp, height: local.Z, footed: m.nearest(point, false) < footRange-cellSize})
		}
	}
}

func cellOf(p spatial.Vec2) [2]int {
	return [2]int{int(math.Floor(p.X / cellSize)), int(math.Floor(p.Y / cellSize))}
}
