package humanoid

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	tolerance     = 1e-6 // m and rad; the paper's
	legIterations = 20
	longestStep   = 0.4 // rad of any joint in one iteration
)

// A stance is what the legs control: twelve numbers for their twelve joints.
type stance struct {
	center spatial.Vec3 // of the whole body's mass
	hips   spatial.Rotation
	swing  spatial.Pose
}

// solveLegs moves the legs of q to a stance by Newton's method, with the upper body rigid as q has
// it (the paper's Algorithm 2). It leaves the legs placed, and ignores their limits. It iterates at
// least once, or the tolerance would make a motion's accelerations noisy.
func (s *skeleton) solveLegs(q []float64, goal stance) bool {
	var none spatial.Vec3
	upper := s.limbMoment(q, s.waist, s.limbMoment(q, s.arms[0].span, none).Add(s.limbMoment(q, s.arms[1].span, none)))
	upperMass := s.segments[s.waist.first].carried
	hipsGoal := goal.hips.Mul(s.hips.offset.Rotation.Inverse())
	for iteration := range legIterations {
		s.place(q, span{0, lowerBody})
		hips := &s.frames[pelvis]
		s.moments[pelvis] = s.moments[pelvis].Add(rotate(&hips.Rotation, upper)).Add(hips.Position.Scale(upperMass))
		swing := s.at(s.swing)
		errs := [4]spatial.Vec3{
			goal.swing.Position.Sub(swing.Position), turnTo(&swing.Rotation, &goal.swing.Rotation),
			goal.center.Sub(s.gather(lowerBody)), turnTo(&hips.Rotation, &hipsGoal),
		}
		if iteration > 0 && sumSquares(errs[:]) < tolerance*tolerance {
			return true
		}
		step, ok := s.legStep(swing.Position, &errs)
		if !ok {
			return false
		}
		largest := longestStep
		for _, x := range &step {
			if math.Abs(x) > largest {
				largest = math.Abs(x)
			}
		}
		for j, x := range &step {
			q[j] += x * (longestStep / largest)
		}
	}
	return false
}

// legStep solves J step = errs, with the Jacobian of the paper's equation 3. The swing leg cannot
// turn the hips, so eliminating it leaves six equations for the supporting leg.
func (s *skeleton) legStep(foot spatial.Vec3, errs *[4]spatial.Vec3) (step [lowerBody]float64, ok bool) {
	var swing, support lu6
	var carries [legJoints]spatial.Vec3
	for j := range legJoints {
		frame := &s.frames[legJoints+j]
		swing.setColumn(j, frame.Rotation.Z.Cross(foot.Sub(frame.Position)), frame.Rotation.Z)
		carries[j] = s.centerColumn(legJoints + j)
	}
	if !swing.factor() {
		return step, false
	}
	// shift is how the centre of mass moves when the swing leg moves its foot by a twist.
	shift := func(linear, angular spatial.Vec3) (rates [legJoints]float64, center spatial.Vec3) {
		rates = swing.solve(linear, angular)
		for j, x := range &rates {
			center = center.Add(carries[j].Scale(x))
		}
		return rates, center
	}
	var follows [legJoints][legJoints]float64
	for j := range legJoints {
		frame := &s.frames[j]
		var center spatial.Vec3
		follows[j], center = shift(frame.Rotation.Z.Cross(foot.Sub(frame.Position)), frame.Rotation.Z)
		support.setColumn(j, s.centerColumn(j).Sub(center), frame.Rotation.Z)
	}
	if !support.factor() {
		return step, false
	}
	swung, center := shift(errs[0], errs[1])
	for j, x := range support.solve(errs[2].Sub(center), errs[3]) {
		step[j] = x
		for k := range swung {
			swung[k] -= x * follows[j][k]
		}
	}
	copy(step[legJoints:], swung[:])
	return step, true
}

func sumSquares(vectors []spatial.Vec3) (sum float64) {
	for _, v := range vectors {
		sum += v.Dot(v)
	}
	return sum
}

// lu6 is a 6 × 6 matrix, and after factor its LU decomposition with the diagonal inverted.
type lu6 struct {
	rows  [6][6]float64
	order [6]int
}

func (m *lu6) setColumn(j int, top, bottom spatial.Vec3) {
	m.rows[0][j], m.rows[1][j], m.rows[2][j] = top.X, top.Y, top.Z
	m.rows[3][j], m.rows[4][j], m.rows[5][j] = bottom.X, bottom.Y, bottom.Z
}

// factor reports false for a singular matrix.
func (m *lu6) factor() bool {
	const singular = 1e-9
	m.order = [6]int{0, 1, 2, 3, 4, 5}
	for k := range 6 {
		best := k
		for i := k + 1; i < 6; i++ {
			if math.Abs(m.rows[i][k]) > math.Abs(m.rows[best][k]) {
				best = i
			}
		}
		if best != k {
			m.rows[k], m.rows[best], m.order[k], m.order[best] = m.rows[best], m.rows[k], m.order[best], m.order[k]
		}
		pivot := &m.rows[k]
		if !(math.Abs(pivot[k]) > singular) {
			return false
		}
		pivot[k] = 1 / pivot[k]
		for i := k + 1; i < 6; i++ {
			row := &m.rows[i]
			factor := row[k] * pivot[k]
			row[k] = factor
			for j := k + 1; j < 6; j++ {
				row[j] -= factor * pivot[j]
			}
		}
	}
	return true
}

func (m *lu6) solve(top, bottom spatial.Vec3) [6]float64 {
	b, r := [6]float64{top.X, top.Y, top.Z, bottom.X, bottom.Y, bottom.Z}, &m.rows
	x0 := b[m.order[0]]
	x1 := b[m.order[1]] - r[1][0]*x0
	x2 := b[m.order[2]] - r[2][0]*x0 - r[2][1]*x1
	x3 := b[m.order[3]] - r[3][0]*x0 - r[3][1]*x1 - r[3][2]*x2
	x4 := b[m.order[4]] - r[4][0]*x0 - r[4][1]*x1 - r[4][2]*x2 - r[4][3]*x3
	x5 := (b[m.order[5]] - r[5][0]*x0 - r[5][1]*x1 - r[5][2]*x2 - r[5][3]*x3 - r[5][4]*x4) * r[5][5]
	x4 = (x4 - r[4][5]*x5) * r[4][4]
	x3 = (x3 - r[3][5]*x5 - r[3][4]*x4) * r[3][3]
	x2 = (x2 - r[2][5]*x5 - r[2][4]*x4 - r[2][3]*x3) * r[2][2]
	x1 = (x1 - r[1][5]*x5 - r[1][4]*x4 - r[1][3]*x3 - r[1][2]*x2) * r[1][1]
	x0 = (x0 - r[0][5]*x5 - r[0][4]*x4 - r[0][3]*x3 - r[0][2]*x2 - r[0][1]*x1) * r[0][0]
	return [6]float64{x0, x1, x2, x3, x4, x5}
}
