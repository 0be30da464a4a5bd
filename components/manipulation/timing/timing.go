// Package timing finds the fastest motion along a path, from rest to rest, under limits on speed,
// acceleration and torque and any others that the caller adds.
//
// The method is reachability analysis (Pham and Pham, 2018). Along a path q(s) every limit is linear
// in s̈ and ṡ², so on a grid a backward pass finds the greatest speed from which the end can still be
// reached, and a forward pass accelerates as hard as that allows. The grid starts coarse, and is
// divided wherever the motion passes a limit between its points, or stays below all of them.
package timing

import (
	"errors"
	"fmt"
	"math"
	"sync"
)

// Excess is the share by which a motion may pass a limit between the points of its grid.
const Excess = 0.002

// ErrZeroLength means that a path does not move.
var ErrZeroLength = errors.New("the path has zero length; give waypoints that differ")

// Limits bound a motion. Each slice is nil or has a positive value for each joint, which may be +Inf.
type Limits struct {
	Speed, Acceleration []float64
	Torque              []float64
	Dynamics            Dynamics // needed for Torque
	Constraints         []Constraint
}

// Dynamics gives the torques for a state, without friction that depends on speed. A *model.Dynamics does.
type Dynamics interface {
	Torques(q, qd, qdd, tau []float64)
}

// A Constraint adds the limits that hold at a point of the path: a wheel's speed, say. It is called
// for points in any order, and must make the same calls on b at each. It may not keep p.
type Constraint func(p *Point, b *Bounds)

// A Point is a place on a path, with the first and second derivatives by S. The joints' speeds there
// are DQ ṡ, and their accelerations DQ s̈ + DDQ ṡ².
type Point struct {
	Piece      int
	S          float64
	Q, DQ, DDQ []float64
}

// Bounds collects the limits at a point.
type Bounds struct {
	speeds []float64 // (a/limit)², so that each times ṡ² is at most 1
	rows   []row
}

// A row is lower ≤ a s̈ + b ṡ² ≤ upper.
type row struct{ a, b, lower, upper float64 }

// Speed requires |a ṡ| ≤ limit.
func (b *Bounds) Speed(a, limit float64) {
	share := a / max(limit, 0)
	b.speeds = append(b.speeds, share*share)
}

// Between requires lower ≤ first·s̈ + second·ṡ² ≤ upper. Standing still must be allowed:
// lower < 0 < upper. Either may be infinite.
func (b *Bounds) Between(first, second, lower, upper float64) {
	b.rows = append(b.rows, row{first, second, lower, upper})
}

// An OverloadError means that a joint cannot hold the robot still at a point of the path.
type OverloadError struct {
	Joint            int // counted from 0
	S, Torque, Limit float64
}

func (e *OverloadError) Error() string {
	return fmt.Sprintf("at s = %.4g joint %d needs a torque of %.4g against gravity, but its limit is %.4g; lighten the load or take another path",
		e.S, e.Joint+1, math.Abs(e.Torque), e.Limit)
}

var solvers = sync.Pool{New: func() any { return new(solver) }}

// Fastest returns the motion of least duration along a path, to about 0.2%. It comes to rest wherever
// the path has a corner. The same input gives the same motion, bit for bit.
func Fastest(path Path, limits Limits) (*Trajectory, error) {
	if err := errors.Join(checkBreaks("breaks", path.Breaks()), limits.check(path.Joints())); err != nil {
		return nil, err
	}
	s := solvers.Get().(*solver)
	defer func() {
		s.path, s.limits = nil, Limits{}
		solvers.Put(s)
	}()
	return s.solve(path, limits)
}

func (l *Limits) check(joints int) error {
	for k, values := range [...][]float64{l.Speed, l.Acceleration, l.Torque} {
		name := [...]string{"speed", "acceleration", "torque"}[k]
		if values != nil && len(values) != joints {
			return fmt.Errorf("there are %d %s limits for %d joints; give one for each", len(values), name, joints)
		}
		for i, limit := range values {
			if !(limit > 0) {
				return fmt.Errorf("the %s limit of joint %d is %v; give a positive number", name, i+1, limit)
			}
		}
	}
	if l.Torque != nil && l.Dynamics == nil {
		return errors.New("torque limits need the robot's dynamics; give them too")
	}
	return nil
}
