package plan

import (
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	mostRows = 12 // of a goal's region and the constraint's

	// A projection ends within this share of the tolerance, which leaves the rest to the straight
	// lines between waypoints.
	projectedShare = 0.01
	// These keep a step where the Jacobian holds, in metres and radians, and finite at a singularity.
	longestCorrection = 0.3
	leastDamping      = 1e-9
)

// A projector moves postures into regions.
type projector struct {
	columns []model.Twist
	rows    [mostRows][]float64 // the Jacobian of the coordinates that must change, or must not
	excess  [mostRows]float64
	count   int
	give    []float64 // how readily each joint moves
}

func newProjector(joints int) projector {
	p := projector{columns: make([]model.Twist, joints), give: make([]float64, joints)}
	for i := range p.rows {
		p.rows[i] = make([]float64, joints)
	}
	return p
}

// project moves q, as little as it can by the weighted distance, until the tip is in the regions
// that are not nil. It takes Newton steps with a damped pseudo-inverse, and reports whether it got there.
func (p *Planner) project(q []float64, steps int, regions ...*Region) bool {
	j := &p.projector
	for ; ; steps-- {
		tip := p.chain.Jacobian(q, j.columns)
		j.count = 0
		for _, region := range regions {
			if region != nil {
				j.addRows(region, tip, p.tolerance)
			}
		}
		distance := norm(j.excess[:j.count])
		if distance <= projectedShare*p.tolerance {
			return true
		} else if steps == 0 || math.IsNaN(distance) {
			return false
		}
		for i := range j.give {
			j.give[i] = 1 / (p.weights[i] * p.weights[i])
		}
		p.correct(q, min(1, longestCorrection/distance), leastDamping+0.01*min(distance, longestCorrection)*min(distance, longestCorrection))
	}
}

// addRows adds the coordinates of a region that are out of bounds, or have no room within them.
func (j *projector) addRows(r *Region, tip spatial.Pose, tolerance float64) {
	at, excess := r.locate(tip)
	lever := tip.Mul(r.Tip.Inverse()).Position.Sub(tip.Position)
	axes := &r.Frame.Rotation
	sinYaw, cosYaw := math.Sincos(at[Yaw])
	sinPitch, cosPitch := math.Sincos(at[Pitch])
	cosPitch = math.Copysign(max(math.Abs(cosPitch), 1e-3), cosPitch)
	// An angle's rate is the angular velocity along one of these.
	roll := axes.Apply(spatial.Vec3{X: cosYaw / cosPitch, Y: sinYaw / cosPitch})
	directions := [6]spatial.Vec3{axes.X, axes.Y, axes.Z, roll, axes.Apply(spatial.Vec3{X: -sinYaw, Y: cosYaw}), axes.Z.Add(roll.Scale(sinPitch))}
	for i, direction := range directions {
		if excess[i] == 0 && r.Upper[i]-r.Lower[i] > 10*tolerance {
			continue
		}
		for k, column := range j.columns {
			motion := column.Angular
			if i < Roll {
				motion = column.Linear.Add(column.Angular.Cross(lever))
			}
			j.rows[j.count][k] = direction.Dot(motion)
		}
		j.excess[j.count] = excess[i]
		j.count++
	}
}

// correct takes a share of one Newton step. A joint that it would push against its bound is left out.
func (p *Planner) correct(q []float64, share, damping float64) {
	j := &p.projector
	for {
		force := j.solve(damping)
		move := func(k int) (sum float64) {
			for i := range j.count {
				sum -= j.rows[i][k] * force[i]
			}
			return share * j.give[k] * sum
		}
		stopped := false
		for k := range q {
			if q[k] <= p.lower[k] && move(k) < 0 || q[k] >= p.upper[k] && move(k) > 0 {
				j.give[k], stopped = 0, true
			}
		}
		if !stopped {
			for k := range q {
				q[k] = max(p.lower[k], min(p.upper[k], q[k]+move(k)))
			}
			return
		}
	}
}

// solve returns (J G Jᵀ + damping)⁻¹ excess, where G is the joints' give.
func (j *projector) solve(damping float64) [mostRows]float64 {
	var a [mostRows][mostRows]float64
	x, n := j.excess, j.count
	for r := range n {
		for c := r; c < n; c++ {
			for k, give := range j.give {
				a[r][c] += j.rows[r][k] * give * j.rows[c][k]
			}
		}
		a[r][r] += damping
	}
	for pivot := range n {
		for r := pivot + 1; r < n; r++ {
			factor := a[pivot][r] / a[pivot][pivot]
			for c := r; c < n; c++ {
				a[r][c] -= factor * a[pivot][c]
			}
			x[r] -= factor * x[pivot]
		}
	}
	for r := n - 1; r >= 0; r-- {
		for c := r + 1; c < n; c++ {
			x[r] -= a[r][c] * x[c]
		}
		x[r] /= a[r][r]
	}
	return x
}
