package koboker

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/spatial"
)

var errGrazes = errors.New("the arm would graze something")

// Line returns the path on which the tool goes straight from where a posture has it to a point, while the
// slide moves evenly to a position, and the posture at its end. The path's s is the greater of the two
// distances, and it is nil if neither moves. A checker, if there is one, proves it clear.
func (m *Mounted) Line(from []float64, to spatial.Vec3, slide float64, checker *collision.Checker) (path timing.Path, end []float64, err error) {
	const (
		spacing  = 0.01 // m between solved postures; the spline through them strays by micrometres
		shortest = 1e-4 // m
		longest  = 10   // m, far beyond any reach
		jump     = 0.2  // rad from one posture to the next, which only a change of branch needs
	)
	start := m.chain.Pose(from).Position
	length := max(start.Distance(to), math.Abs(slide-from[0]))
	if length < shortest {
		return nil, from, nil
	}
	steps := math.Ceil(min(length, longest) / spacing)
	knots, postures := []float64{0}, [][]float64{from}
	for i := 1.0; len(postures) == 1 || i <= steps; i++ {
		last, point := postures[len(postures)-1], start.Lerp(to, i/steps)
		q := m.Posture(point, m.chain.Joints[0].Limit(from[0]+(slide-from[0])*i/steps), last)
		if q == nil || m.Angles(q).squaredDistance(m.Angles(last)) > jump*jump {
			return nil, nil, fmt.Errorf("the hand cannot point down at %.2f from the base", point)
		}
		if checker != nil && !checker.ClearMotion(last, q) {
			return nil, nil, fmt.Errorf("the way is blocked at %.2f from the base: %w", point, cmp.Or(checker.Explain("the arm", q), errGrazes))
		}
		knots, postures = append(knots, length*i/steps), append(postures, q)
	}
	path, err = timing.Spline(knots, postures)
	return path, slices.Clone(postures[len(postures)-1]), err
}

// Strokes returns the corners of a zigzag that covers a rectangle centred on a pose, edge to edge, in
// lanes along its x that lie at most a given distance apart.
func Strokes(center spatial.Pose2, size spatial.Vec2, apart float64) (corners []spatial.Vec2) {
	gaps, end := max(1, math.Ceil(size.Y/apart)), size.X/2
	for lane := 0.0; lane <= gaps; lane++ {
		y := size.Y * (lane/gaps - 0.5)
		corners, end = append(corners, center.Apply(spatial.Vec2{X: -end, Y: y}), center.Apply(spatial.Vec2{X: end, Y: y})), -end
	}
	return corners
}
