package humanoid

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// The blocks of three rows that a task can have: 24 rows in all, as the paper's conventional method.
const (
	leftPosition = iota
	leftRotation
	rightPosition
	rightRotation
	swingPosition
	swingRotation
	hipsRotation
	centerPosition
	blockCount

	handPositions = 1<<leftPosition | 1<<rightPosition
	handPoses     = handPositions | 1<<leftRotation | 1<<rightRotation
	balanced      = 1<<swingPosition | 1<<swingRotation | 1<<centerPosition
)

const (
	leverage     = 0.3   // m that an error of a radian counts for
	leastDamping = 1e-10 // m²
	patience     = 6     // iterations in which the squared error must fall to progress
	progress     = 0.8
	limitRounds  = 4 // times that a step is solved again as joints reach their limits
)

// A task is a problem for the whole body.
type task struct {
	blocks uint
	hands  [2]spatial.Pose
	stance
	anyHeight bool         // of the centre of mass
	slack     spatial.Vec2 // by which that may miss its place on the floor

	limits     limits
	mobility   []float64 // how readily each joint moves; 0 locks it
	damping    float64   // the paper's ω
	iterations int
}

// wholeBody is the Levenberg-Marquardt method with Sugihara's damping, half the squared error, and
// with joint limits. It solves (J W Jᵀ + λ I) y = e by Cholesky, skips the Jacobian's empty blocks,
// and does not allocate.
type wholeBody struct {
	*skeleton
	errs     [blockCount]spatial.Vec3 // of the task's blocks, packed
	rows     int
	columns  []column
	mobility []float64
	step     []float64
	matrix   [3 * blockCount][3 * blockCount]float64
}

// A column is the blocks of the Jacobian that a joint affects.
type column struct {
	count  int
	places [blockCount]int
	values [blockCount]spatial.Vec3
}

func (c *column) add(place int, value spatial.Vec3) {
	c.places[c.count], c.values[c.count] = place, value
	c.count++
}

func (b *Body) newWholeBody() *wholeBody {
	n := len(b.Joints)
	return &wholeBody{skeleton: b.newSkeleton(), columns: make([]column, n), mobility: make([]float64, n), step: make([]float64, n)}
}

// solve moves q until it does the task, and reports whether it does. Like solveLegs it iterates at
// least once. Once the centre of mass has used up its slack, it is held at that edge.
func (w *wholeBody) solve(q []float64, t *task) bool {
	center, slack, checkpoint := t.center, t.slack, math.Inf(1)
	for iteration := 0; ; iteration++ {
		w.place(q, span{0, len(q)})
		now := w.centerOfMass()
		held := spatial.Vec3{X: hold(now.X, &center.X, &slack.X), Y: hold(now.Y, &center.Y, &slack.Y), Z: 1}
		if t.anyHeight {
			held.Z = 0
		}
		tips := w.measure(t, masked(center.Sub(now), held))
		squared := sumSquares(w.errs[:w.rows])
		if iteration > 0 && squared < tolerance*tolerance*leverage*leverage {
			return true
		}
		if iteration%patience == 0 {
			if !(squared < progress*checkpoint) {
				return false
			}
			checkpoint = squared
		}
		if iteration == t.iterations {
			return false
		}
		w.differentiate(t, &tips, held)
		w.advance(q, t, squared/2+t.damping+leastDamping)
	}
}

// hold returns 0 while x is within the slack of its goal. Then it makes that edge the goal, and
// returns 1.
func hold(x float64, goal, slack *float64) float64 {
	if math.Abs(x-*goal) < *slack {
		return 0
	}
	*goal, *slack = *goal+math.Copysign(*slack, x-*goal), 0
	return 1
}

func masked(v, mask spatial.Vec3) spatial.Vec3 {
	return spatial.Vec3{X: v.X * mask.X, Y: v.Y * mask.Y, Z: v.Z * mask.Z}
}

// measure packs the errors, and returns the positions of the hands and the swing foot.
func (w *wholeBody) measure(t *task, center spatial.Vec3) (tips [3]spatial.Vec3) {
	w.rows = 0
	add := func(block int, err spatial.Vec3) {
		if t.blocks&(1<<block) != 0 {
			w.errs[w.rows] = err
			w.rows++
		}
	}
	goals := [...]*spatial.Pose{&t.hands[0], &t.hands[1], &t.swing}
	for i, tip := range [...]*anchor{&w.hands[0], &w.hands[1], &w.swing} {
		pose := w.at(*tip)
		tips[i] = pose.Position
		add(2*i, goals[i].Position.Sub(pose.Position))
		if t.blocks&(1<<(2*i+1)) != 0 {
			add(2*i+1, turnTo(&pose.Rotation, &goals[i].Rotation).Scale(leverage))
		}
	}
	if t.blocks&(1<<hipsRotation) != 0 {
		hips := w.frames[pelvis].Rotation.Mul(w.hips.offset.Rotation)
		add(hipsRotation, turnTo(&hips, &t.hips).Scale(leverage))
	}
	add(centerPosition, center)
	return tips
}

func (w *wholeBody) differentiate(t *task, tips *[3]spatial.Vec3, held spatial.Vec3) {
	for j := range w.columns {
		c, frame := &w.columns[j], &w.frames[j]
		if c.count = 0; t.mobility[j] == 0 {
			continue
		}
		supports := j < legJoints
		trunk := supports || w.waist.holds(j)
		moves := [...]bool{trunk || w.arms[0].holds(j), trunk || w.arms[1].holds(j), j < lowerBody, supports}
		place := 0
		for block := range blockCount {
			switch {
			case t.blocks&(1<<block) == 0:
				continue
			case block == centerPosition:
				c.add(place, masked(w.centerColumn(j), held))
			case !moves[block/2]:
			case block == hipsRotation || block%2 == 1:
				c.add(place, frame.Rotation.Z.Scale(leverage))
			default:
				c.add(place, frame.Rotation.Z.Cross(tips[block/2].Sub(frame.Position)))
			}
			place++
		}
	}
}

// advance takes one step. A joint that would pass its limit stops there, and the others make up for it.
func (w *wholeBody) advance(q []float64, t *task, damping float64) {
	copy(w.mobility, t.mobility)
	for range limitRounds {
		w.leastStep(damping)
		stopped := false
		for j, step := range w.step {
			if next := q[j] + step; w.mobility[j] > 0 && (next < t.limits.lower[j] || next > t.limits.upper[j]) {
				next = max(t.limits.lower[j], min(t.limits.upper[j], next))
				c := &w.columns[j]
				for k, place := range c.places[:c.count] {
					w.errs[place] = w.errs[place].Sub(c.values[k].Scale(next - q[j]))
				}
				q[j], w.step[j], w.mobility[j], stopped = next, 0, 0, true
			}
		}
		if !stopped {
			break
		}
	}
	for j, step := range w.step {
		q[j] += step
	}
}

// leastStep sets step to W Jᵀ (J W Jᵀ + λ I)⁻¹ e.
func (w *wholeBody) leastStep(damping float64) {
	size := 3 * w.rows
	var y [3 * blockCount]float64
	for i, err := range w.errs[:w.rows] {
		y[3*i], y[3*i+1], y[3*i+2] = err.X, err.Y, err.Z
	}
	for i := range size {
		clear(w.matrix[i][:size])
		w.matrix[i][i] = damping
	}
	for j := range w.columns {
		if w.mobility[j] > 0 {
			w.accumulate(&w.columns[j], w.mobility[j])
		}
	}
	w.cholesky(y[:size])
	for j := range w.columns {
		c, sum := &w.columns[j], 0.0
		for k, place := range c.places[:c.count] {
			v := (*[3]float64)(y[3*place:])
			sum += c.values[k].X*v[0] + c.values[k].Y*v[1] + c.values[k].Z*v[2]
		}
		w.step[j] = w.mobility[j] * sum
	}
}

// accumulate adds a column's outer product to the lower half of the matrix.
func (w *wholeBody) accumulate(c *column, weight float64) {
	for k, place := range c.places[:c.count] {
		u, rows := c.values[k].Scale(weight), (*[3][3 * blockCount]float64)(w.matrix[3*place:])
		for l, other := range c.places[:k+1] {
			v := c.values[l]
			x, y, z := (*[3]float64)(rows[0][3*other:]), (*[3]float64)(rows[1][3*other:]), (*[3]float64)(rows[2][3*other:])
			x[0], x[1], x[2] = x[0]+u.X*v.X, x[1]+u.X*v.Y, x[2]+u.X*v.Z
			y[0], y[1], y[2] = y[0]+u.Y*v.X, y[1]+u.Y*v.Y, y[2]+u.Y*v.Z
			z[0], z[1], z[2] = z[0]+u.Z*v.X, z[1]+u.Z*v.Y, z[2]+u.Z*v.Z
		}
	}
}

// cholesky solves the matrix for y in place. It factors three rows at a time, which share their loads.
func (w *wholeBody) cholesky(y []float64) {
	m := &w.matrix // its diagonal ends up inverted
	for i := 0; i < len(y); i += 3 {
		a, b, c := &m[i], &m[i+1], &m[i+2]
		for j := range i {
			sa, sb, sc := a[j], b[j], c[j]
			for k, x := range m[j][:j] {
				sa, sb, sc = sa-a[k]*x, sb-b[k]*x, sc-c[k]*x
			}
			a[j], b[j], c[j] = sa*m[j][j], sb*m[j][j], sc*m[j][j]
		}
		aa, ba, bb, ca, cb, cc := a[i], b[i], b[i+1], c[i], c[i+1], c[i+2]
		ya, yb, yc := y[i], y[i+1], y[i+2]
		for k, x := range y[:i] {
			aa, ba, bb = aa-a[k]*a[k], ba-b[k]*a[k], bb-b[k]*b[k]
			ca, cb, cc = ca-c[k]*a[k], cb-c[k]*b[k], cc-c[k]*c[k]
			ya, yb, yc = ya-a[k]*x, yb-b[k]*x, yc-c[k]*x
		}
		a[i] = inverseRoot(aa)
		b[i], c[i] = ba*a[i], ca*a[i]
		b[i+1] = inverseRoot(bb - b[i]*b[i])
		c[i+1] = (cb - c[i]*b[i]) * b[i+1]
		c[i+2] = inverseRoot(cc - c[i]*c[i] - c[i+1]*c[i+1])
		y[i] = ya * a[i]
		y[i+1] = (yb - b[i]*y[i]) * b[i+1]
		y[i+2] = (yc - c[i]*y[i] - c[i+1]*y[i+1]) * c[i+2]
	}
	for i := len(y) - 1; i >= 0; i-- {
		y[i] *= m[i][i]
		for k, x := range m[i][:i] {
			y[k] -= x * y[i]
		}
	}
}

// inverseRoot guards against a pivot that rounding has taken below the damping.
func inverseRoot(pivot float64) float64 {
	if pivot < leastDamping {
		pivot = leastDamping
	}
	return 1 / math.Sqrt(pivot)
}
