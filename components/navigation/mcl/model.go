package mcl

import (
	"math"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	finest    = 0.05 // m: a finer map is merged to about this resolution
	border    = 0.5  // m added around the map, since its outer walls have a likelihood on both sides
	hitSpread = 0.07 // m: the standard deviation of a return about the wall that caused it
	// The likelihoods, beside 1 on a wall, of a return where the map is free and where it is unknown.
	strayFree     = 0.1
	strayUnknown  = 0.4
	onWall        = 0.13 // m within which a return counts as a hit
	shortWeight   = 0.3  // of a return from free space, against a pose: people and furniture explain those too
	unknownWeight = 0.5  // of a return from where the map knows nothing, for a pose
)

// A Model is a map made ready for comparing scans with it. It does not change once made, so
// goroutines may share it.
type Model struct {
	lattice    grid.Lattice
	ground     []ground
	clearance  *grid.Field // to occupied cells
	surface    *grid.Field // to those of them that border on free ones
	likelihood []float32   // the logarithm, of a return from each cell
	offMap     float32
}

// A ground is what a cell does to a beam.
type ground uint8

const (
	unknown ground = iota
	free
	solid
	hollow // furniture, which a beam may pass under
)

// NewModel computes the likelihood field of a map (Thrun, Burgard and Fox 2005, section 6.4). The
// furniture is that which the map shows as solid, although a lidar may see only its legs.
func NewModel(m *grid.Map, furniture []spatial.Prism) *Model {
	if m.Resolution < finest/1.5 {
		m = m.Resampled(finest)
	}
	pad := int(math.Ceil(border / m.Resolution))
	l := grid.Lattice{
		Width: m.Width + 2*pad, Height: m.Height + 2*pad, Resolution: m.Resolution,
		Origin: m.Origin.Mul(spatial.Pose2{X: -float64(pad) * m.Resolution, Y: -float64(pad) * m.Resolution}),
	}
	g := make([]ground, l.Width*l.Height)
	for i, cell := range m.Cells {
		switch index := (i/m.Width+pad)*l.Width + i%m.Width + pad; cell {
		case grid.Free:
			g[index] = free
		case grid.Occupied:
			g[index] = solid
		}
	}
	model := &Model{lattice: l, ground: g, likelihood: make([]float32, len(g)), offMap: float32(math.Log(strayUnknown))}
	model.clearance = l.DistanceTo(func(i int) bool { return g[i] == solid })
	model.surface = l.DistanceTo(func(i int) bool {
		return g[i] == solid && (g[i-1] == free || g[i+1] == free || g[i-l.Width] == free || g[i+l.Width] == free)
	})
	for _, piece := range furniture {
		for index := range l.Near(piece, l.Resolution/2) {
			if g[index] == solid {
				g[index] = hollow
			}
		}
	}
	spread, farFree := max(hitSpread, l.Resolution), float32(math.Log(strayFree))
	for i := range g {
		stray, far := strayFree, farFree
		if g[i] == unknown || g[i] == hollow {
			stray, far = strayUnknown, model.offMap
		}
		model.likelihood[i] = far
		if d := (model.surface.Cell(i) + l.Resolution/2) / spread; d < 4 {
			model.likelihood[i] = float32(math.Log(stray + (1-stray)*math.Exp(-d*d/2)))
		}
	}
	return model
}

// A placement takes points from the base's frame to the lattice's, in cells.
type placement struct{ x, y, cos, sin float64 }

// place takes a pose in the lattice's frame, which is the frame of all poses inside this package.
func (m *Model) place(pose spatial.Pose2) placement {
	sin, cos := math.Sincos(pose.Yaw)
	k := 1 / m.lattice.Resolution
	return placement{k * pose.X, k * pose.Y, k * cos, k * sin}
}

func (p placement) apply(v spatial.Vec2) spatial.Vec2 {
	return spatial.Vec2{X: p.x + p.cos*v.X - p.sin*v.Y, Y: p.y + p.sin*v.X + p.cos*v.Y}
}

// index returns the cell at coordinates in cells.
func (m *Model) index(c spatial.Vec2) (index int, inside bool) {
	l := &m.lattice
	return int(c.Y)*l.Width + int(c.X), c.X >= 0 && c.Y >= 0 && c.X < float64(l.Width) && c.Y < float64(l.Height)
}

// score is the mean logarithm of the returns' likelihoods.
func (m *Model) score(pose spatial.Pose2, points []spatial.Vec2) float64 {
	at, sum := m.place(pose), float32(0)
	for _, p := range points {
		if index, inside := m.index(at.apply(p)); inside {
			sum += m.likelihood[index]
		} else {
			sum += m.offMap
		}
	}
	return float64(sum) / float64(len(points))
}

// A tally counts a scan's beams by what the map says of them. They are shares of the scan.
type tally struct {
	hits, short, through, unknown float64
	beyond                        float64 // those of through that end on another wall
}

// withDoorsOpen takes it that a beam which ends on a wall beyond another has passed an open door.
func (t tally) withDoorsOpen() tally {
	return tally{hits: t.hits + t.beyond, short: t.short, through: t.through - t.beyond, unknown: t.unknown}
}

// fit is from 0, for a scan that contradicts the map, to 1 for one that does not. A beam through a
// wall counts in full, since only a wrong pose or a changed home explains it.
func (t tally) fit() float64 {
	agreeing := t.hits + unknownWeight*t.unknown
	return agreeing / (agreeing + t.through + shortWeight*t.short)
}

// judge follows each beam of a scan that is not empty.
func (m *Model) judge(pose spatial.Pose2, scan Scan) (t tally) {
	at, share := m.place(pose), 1/float64(len(scan.Points))
	origin := at.apply(scan.Origin)
	for _, p := range scan.Points {
		end := at.apply(p)
		index, inside := m.index(end)
		hit := inside && m.surface.Cell(index) < onWall-m.lattice.Resolution/2
		switch entered, left := m.trace(origin, end); {
		case left, entered && !hit:
			if t.through += share; hit {
				t.beyond += share
			}
		case hit:
			t.hits += share
		case inside && m.ground[index] == free:
			t.short += share
		default:
			t.unknown += share
		}
	}
	return t
}

// trace reports whether a beam enters a solid cell, and whether it then gets clear again, which one
// that only grazes the wall that it ends on does not. The points are in cells.
func (m *Model) trace(from, to spatial.Vec2) (entered, left bool) {
	const leastStep = 0.7 // cells, so that a thin diagonal wall is seldom missed
	length, k := from.Distance(to), 1/m.lattice.Resolution
	direction := to.Sub(from).Scale(1 / length)
	for along := 0.0; along < length; {
		index, inside := m.index(from.Add(direction.Scale(along)))
		if !inside {
			return entered, entered
		}
		clearance := m.clearance.Cell(index)
		if entered && clearance > onWall {
			return true, true
		}
		entered = entered || m.ground[index] == solid
		along += max(leastStep, clearance*k-1)
	}
	return entered, false
}
