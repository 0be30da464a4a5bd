// Package motion plans an arm's motion along straight lines of its hand, and times it.
package motion

import (
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/tactus-robotics/tactus/components/manipulation/ik"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	lineStep = 0.01 // m between solutions of the inverse kinematics
	turnStep = 0.04 // rad
	// posturePull is the share of the way to the stowed posture that each solution starts from.
	// It spends the arm's redundancy on keeping the elbow down.
	posturePull = 0.1
	largestJump = 0.5 // rad between two solutions; more means that the arm has flipped
	speedShare  = 0.8 // of a joint's speed limit, so that its servo can make up for lag
)

// ErrOutOfReach means that the hand cannot follow the line.
var ErrOutOfReach = errors.New("the goal is out of the arm's reach")

// A Trajectory is a path in joint space from rest to rest, within the joints' speed limits.
type Trajectory struct {
	postures [][]float64
	times    []float64 // at which each would be passed at full speed
	ramp     float64   // seconds to reach that speed
}

// Line plans the hand's way from where it is at q to a pose in the base's frame. With an end
// posture, which must put the hand at that pose, the joints finish there.
func Line(arm robotfile.Arm, q []float64, to spatial.Pose, end []float64) (Trajectory, error) {
	from, solver := arm.Chain.Pose(q), ik.NewSolver(arm.Chain)
	length := from.Position.Distance(to.Position)
	if !(length < 10) {
		return Trajectory{}, ErrOutOfReach
	}
	steps := math.Ceil(max(length/lineStep, from.Rotation.To(to.Rotation).Norm()/turnStep))
	t := Trajectory{postures: [][]float64{slices.Clone(q)}, times: []float64{0}}
	for step := 1.0; step <= steps; step++ {
		next := slices.Clone(t.End())
		for i := range next {
			next[i] += posturePull * (arm.Stow[i] - next[i])
		}
		if !solver.Descend(from.Lerp(to, step/steps), next) || Distance(next, t.End()) > largestJump {
			return Trajectory{}, ErrOutOfReach
		}
		t.add(arm, next, length/steps/arm.HandSpeed)
	}
	if end != nil {
		t.add(arm, end, 0)
	}
	return t, nil
}

// add appends a posture, reached as fast as the slowest joint allows but in no less than seconds.
func (t *Trajectory) add(arm robotfile.Arm, q []float64, seconds float64) {
	for i, joint := range arm.Chain.Joints {
		seconds = max(seconds, math.Abs(q[i]-t.End()[i])/(speedShare*joint.MaxSpeed))
	}
	if seconds > 0 {
		t.ramp = max(t.ramp, Distance(q, t.End())/seconds/arm.Acceleration)
		t.postures, t.times = append(t.postures, q), append(t.times, t.times[len(t.times)-1]+seconds)
	}
}

// End is the last posture.
func (t Trajectory) End() []float64 { return t.postures[len(t.postures)-1] }

// At fills in the posture at a time, and reports whether the motion is over. The speed along the
// path rises and falls evenly, as a trapezoid.
func (t Trajectory) At(seconds float64, q []float64) (over bool) {
	total := t.times[len(t.times)-1]
	rise := min(t.ramp, math.Sqrt(total*t.ramp)) // a short path never reaches full speed
	if total == 0 || rise == 0 || seconds >= rise+total*t.ramp/rise {
		copy(q, t.End())
		return true
	}
	var along float64
	switch left := rise + total*t.ramp/rise - seconds; {
	case seconds < rise:
		along = seconds * seconds / (2 * t.ramp)
	case left < rise:
		along = total - left*left/(2*t.ramp)
	default:
		along = seconds - rise/2
	}
	next := min(max(1, sort.SearchFloat64s(t.times, along)), len(t.times)-1)
	share := (along - t.times[next-1]) / (t.times[next] - t.times[next-1])
	for i := range q {
		q[i] = t.postures[next-1][i] + share*(t.postures[next][i]-t.postures[next-1][i])
	}
	return false
}

// Distance is the largest difference between two postures in any joint.
func Distance(a, b []float64) (largest float64) {
	for i := range a {
		largest = max(largest, math.Abs(a[i]-b[i]))
	}
	return largest
}
