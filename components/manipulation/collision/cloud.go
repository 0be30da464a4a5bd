package collision

import (
	"github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// mostPoints is the size of a cloud's pieces. It weighs scanning their bounds against testing points.
const mostPoints = 48

// addCloud adds points as solids like the given one, each the bound of a few that lie together.
func (c *Checker) addCloud(like batch.Solid, points []spatial.Vec3) {
	m := c.machine
	first := len(m.Points)
	for _, p := range points {
		if p.Dot(p) <= 3*batch.Range*batch.Range { // and so not NaN
			m.Points = append(m.Points, narrow(p))
		}
	}
	if len(m.Points) > first {
		c.addPieces(&like, first, len(m.Points))
	}
}

// addPieces cuts a run of the machine's points across the middle of their bound until few are left.
func (c *Checker) addPieces(solid *batch.Solid, first, end int) {
	points := c.machine.Points[first:end]
	low, high := points[0], points[0]
	for i := range points {
		for axis, x := range &points[i] {
			if x < low[axis] {
				low[axis] = x
			} else if x > high[axis] {
				high[axis] = x
			}
		}
	}
	longest := 0
	for axis := range 3 {
		solid.Center[axis], solid.Half[axis] = (low[axis]+high[axis])/2, (high[axis]-low[axis])/2+batch.Slack
		if solid.Half[axis] > solid.Half[longest] {
			longest = axis
		}
	}
	if low == high { // a camera may give one point many times
		points = points[:1]
	}
	if len(points) <= mostPoints {
		for i, p := range points {
			points[i] = [3]float32{p[0] - solid.Center[0], p[1] - solid.Center[1], p[2] - solid.Center[2]}
		}
		solid.First, solid.Count = int32(first), int32(len(points))
		c.addSolid(solid)
		return
	}
	cut := 0
	for i := range points {
		if points[i][longest] < solid.Center[longest] {
			points[i], points[cut] = points[cut], points[i]
			cut++
		}
	}
	if cut == 0 || cut == len(points) {
		cut = len(points) / 2
	}
	c.addPieces(solid, first, first+cut)
	c.addPieces(solid, first+cut, end)
}
