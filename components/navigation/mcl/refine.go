package mcl

import (
	"math"

	"github.com/tactus-robotics/tactus/components/navigation/internal/leastsquares"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// climb moves a pose to the nearest peak of the likelihood, by steps that halve from the given one.
func (m *Model) climb(pose spatial.Pose2, points []spatial.Vec2, step float64) (spatial.Pose2, float64) {
	const (
		lever     = 3.0  // m: a typical range, at which a step in yaw moves a point as far as one in x
		leastStep = 0.02 // m
		mostMoves = 16
	)
	best := m.score(pose, points)
	for moves := 0; step > leastStep && moves < mostMoves; moves++ {
		from := pose
		for _, d := range [...]spatial.Pose2{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Yaw: 1 / lever}, {Yaw: -1 / lever}} {
			next := spatial.Pose2{X: pose.X + step*d.X, Y: pose.Y + step*d.Y, Yaw: pose.Yaw + step*d.Yaw}
			if score := m.score(next, points); score > best {
				pose, best = next, score
			}
		}
		if pose == from {
			step /= 2
		}
	}
	return pose, best
}

const (
	refineScale  = 0.06 // m: the distance from a wall at which a return's weight has fallen to a quarter
	refineRounds = 3
	standBack    = 0.1  // m before a return, where the wall's distance and normal are taken on the lidar's side of it
	insetInertia = 20.0 // returns that the inset so far counts for
	returnSpread = 0.02 // m: a return's standard deviation about the map's wall
)

// An estimate is a pose, and how far behind the faces of the map's cells the real walls lie. That is
// up to a cell, by how the map was made, and would otherwise pull the pose toward the nearer wall.
type estimate struct {
	pose  spatial.Pose2
	inset float64
}

// refine fits an estimate to a scan, to a fraction of a cell. The spread is how far off it may be,
// in metres, so that a small one smooths over many scans.
func (m *Model) refine(prior estimate, scan Scan, spread float64) estimate {
	const lever = 2.0 // m, which turns the spread into an angle
	e, resolution := prior, m.lattice.Resolution
	stiffness := returnSpread * returnSpread / (spread * spread)
	for range refineRounds {
		var system leastsquares.System
		system.Add(leastsquares.Vector{1}, e.pose.X-prior.pose.X, stiffness)
		system.Add(leastsquares.Vector{1: 1}, e.pose.Y-prior.pose.Y, stiffness)
		system.Add(leastsquares.Vector{2: 1}, e.pose.Yaw-prior.pose.Yaw, stiffness*lever*lever)
		system.Add(leastsquares.Vector{3: 1}, e.inset-prior.inset, insetInertia)
		at := m.place(e.pose)
		origin, base := at.apply(scan.Origin), at.apply(spatial.Vec2{})
		for _, p := range scan.Points {
			end := at.apply(p)
			beam := end.Sub(origin)
			back := beam.Scale(standBack / resolution / beam.Norm())
			distance, normal, ok := m.wall(end.Sub(back))
			if approach := normal.Dot(back) * resolution; ok && approach < 0 {
				residual, arm := distance+approach+e.inset, end.Sub(base).Scale(resolution)
				system.Add(leastsquares.Vector{normal.X, normal.Y, arm.Cross(normal), 1}, residual, leastsquares.Weight(residual/refineScale))
			}
		}
		step := system.Solve(4)
		e = estimate{spatial.Pose2{X: e.pose.X + step[0], Y: e.pose.Y + step[1], Yaw: e.pose.Yaw + step[2]}, max(0, min(e.inset+step[3], resolution))}
	}
	e.pose.Yaw = spatial.Wrap(e.pose.Yaw)
	return e
}

// wall returns the distance to the nearest wall and its normal, at a free point given in cells.
func (m *Model) wall(c spatial.Vec2) (distance float64, normal spatial.Vec2, ok bool) {
	c = c.Sub(spatial.Vec2{X: 0.5, Y: 0.5})
	i, inside := m.index(c)
	width := m.lattice.Width
	if !inside || i+width+1 >= len(m.ground) ||
		m.ground[i] != free && m.ground[i+1] != free && m.ground[i+width] != free && m.ground[i+width+1] != free {
		return 0, normal, false
	}
	x, y, f := c.X-math.Floor(c.X), c.Y-math.Floor(c.Y), m.clearance
	low, high := f.Cell(i+1)-f.Cell(i), f.Cell(i+width+1)-f.Cell(i+width)
	below, above := f.Cell(i)+x*low, f.Cell(i+width)+x*high
	slope := spatial.Vec2{X: low + y*(high-low), Y: above - below}
	steepness := slope.Norm()
	// Midway between two walls the field is level, and names neither.
	return below + y*(above-below), slope.Scale(1 / steepness), steepness > m.lattice.Resolution/2
}
