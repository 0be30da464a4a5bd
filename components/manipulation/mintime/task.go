package mintime

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A task is a problem that has been found sound, with the means to judge its motions.
type task struct {
	Problem
	chain        *model.Chain
	dynamics     *model.Dynamics
	checker      *collision.Checker
	gauge        *collision.Gauge
	lower, upper []float64
	sight        float64 // the distance at which gaps are seen, in metres
	endGap       float64 // the narrowest at the start or the goal
	endLoad      float64 // the most of a torque limit that gravity takes there
	columns      []model.Twist
	still        []float64
}

const (
	// A curve is proved clear by straight lines that stray from it by at most chordError, summed over the
	// joints. chordMargin, in metres, makes up for that on an arm of up to 5 m.
	chordError, chordMargin = 1e-5, 5e-5
	// Gaps are seen within this share of the arm's reach, and this many metres.
	sightShare, longestSight = 0.15, 0.08
)

func (s *Solver) newTask(p Problem) (*task, error) {
	chain := s.checker.Robot().Chain()
	t := &task{Problem: p, chain: chain, dynamics: s.Dynamics, checker: s.checker, columns: make([]model.Twist, len(chain.Joints)), still: make([]float64, len(chain.Joints))}
	err := cmp.Or(model.CheckVector("start", p.Start, chain.Joints), model.CheckVector("goal", p.Goal, chain.Joints), p.checkLimits(chain.Joints), s.checker.SetScene(p.Scene))
	if err != nil {
		return nil, err
	}
	if err := t.checkMasses(); err != nil {
		return nil, err
	}
	t.Scene.Margin += chordMargin
	if err := s.checker.SetScene(t.Scene); err != nil {
		return nil, err
	}
	t.gauge, t.endGap = collision.NewGauge(s.checker), math.Inf(1)
	for j, joint := range chain.Joints {
		t.lower, t.upper = append(t.lower, min(joint.Lower, p.Start[j], p.Goal[j])), append(t.upper, max(joint.Upper, p.Start[j], p.Goal[j]))
	}
	if err := cmp.Or(t.admit("the start", p.Start, plan.ErrStart), t.admit("the goal", p.Goal, plan.ErrGoal)); err != nil {
		return nil, err
	}
	return t, nil
}

func (p *Problem) checkLimits(joints []model.Joint) error {
	for i, limits := range [][]float64{p.Speed, p.Acceleration, p.Torque} {
		name := [...]string{"speed", "acceleration", "torque"}[i]
		if limits != nil && len(limits) != len(joints) {
			return fmt.Errorf("there are %d %s limits for %d joints; give one for each", len(limits), name, len(joints))
		}
		if j := slices.IndexFunc(limits, func(limit float64) bool { return !(limit > 0) }); j >= 0 {
			return fmt.Errorf("the %s limit of joint %s is %v; give a positive number", name, joints[j].Name, limits[j])
		}
	}
	switch {
	case p.Torque == nil && p.Acceleration == nil:
		return errors.New("nothing limits the acceleration; give limits on torque or acceleration")
	case !(p.HandSpeed >= 0) || math.IsInf(p.HandSpeed, 0):
		return fmt.Errorf("the hand's speed limit is %v; give a positive number, or 0 for none", p.HandSpeed)
	case p.Guesses < 0:
		return fmt.Errorf("guesses is %d; give a positive number, or 0 for the default", p.Guesses)
	}
	return nil
}

// checkMasses returns an error if a joint could reach any speed at once.
func (t *task) checkMasses() error {
	n := len(t.Start)
	atRest, pushed := make([]float64, n), make([]float64, n)
	t.load(t.Start, atRest)
	for j, joint := range t.chain.Joints {
		push := make([]float64, n)
		push[j] = 1
		if t.dynamics.Torques(t.Start, t.still, push, pushed); t.Acceleration == nil && pushed[j] <= atRest[j] {
			return fmt.Errorf("joint %s moves no mass, so a torque does not limit it; give limits on acceleration, or add <inertial> elements to the model", joint.Name)
		}
	}
	return nil
}

// admit returns an error unless the arm can rest in a posture.
func (t *task) admit(name string, q []float64, kind error) error {
	if err := t.checker.Explain(name, q); err != nil {
		return fmt.Errorf("%w: %w", kind, err)
	}
	torque := make([]float64, len(q))
	t.endLoad = max(t.endLoad, t.load(q, torque))
	for j, limit := range t.Torque {
		if math.Abs(torque[j]) >= limit*safeShare {
			return fmt.Errorf("%w: at %s joint %s needs a torque of %.4g against gravity, and its limit is %.4g; lighten the load or choose another posture",
				ErrTooWeak, name, t.chain.Joints[j].Name, math.Abs(torque[j]), limit)
		}
	}
	for _, sphere := range t.checker.Robot().Spheres(q) {
		t.sight = max(t.sight, min(sightShare*(sphere.Center.Norm()+sphere.Radius), longestSight))
	}
	if gaps := t.gauge.Gaps(q, t.sight); len(gaps) > 0 {
		t.endGap = min(t.endGap, gaps[0].Distance)
	}
	return nil
}

// load fills in the torques that hold a posture, and returns the greatest share of a limit.
func (t *task) load(q, torque []float64) (most float64) {
	t.dynamics.Torques(q, t.still, t.still, torque)
	for j, limit := range t.Torque {
		most = max(most, math.Abs(torque[j])/limit)
	}
	return most
}

// handVelocity also leaves the Jacobian in columns.
func (t *task) handVelocity(q, qd []float64) (velocity spatial.Vec3) {
	t.chain.Jacobian(q, t.columns)
	for j, column := range t.columns {
		velocity = velocity.Add(column.Linear.Scale(qd[j]))
	}
	return velocity
}

// safeShare of each limit is asked of package timing, which may pass it a little.
const safeShare = 1 / (1 + timing.Excess)

// time returns the fastest motion along a path. Without torques, it is only a guess.
func (t *task) time(path timing.Path, withTorques bool) (*timing.Trajectory, error) {
	safe := func(limits []float64) []float64 {
		limits = slices.Clone(limits)
		for j := range limits {
			limits[j] *= safeShare
		}
		return limits
	}
	limits := timing.Limits{Speed: safe(t.Speed), Acceleration: safe(t.Acceleration), Torque: safe(t.Torque), Dynamics: t.dynamics}
	if !withTorques {
		const gentle = 3 // rad/s²
		limits.Torque, limits.Acceleration = nil, slices.Repeat([]float64{gentle}, len(t.Start))
	}
	if t.HandSpeed > 0 {
		limits.Constraints = []timing.Constraint{func(p *timing.Point, b *timing.Bounds) {
			b.Speed(t.handVelocity(p.Q, p.DQ).Norm(), t.HandSpeed*safeShare)
		}}
	}
	return timing.Fastest(path, limits)
}

// isClear proves that a path of parabolas touches nothing.
func (t *task) isClear(path timing.Path) bool {
	breaks, p, from := path.Breaks(), timing.NewPoint(path), slices.Clone(t.Start)
	for piece := range len(breaks) - 1 {
		p.Piece, p.S = piece, breaks[piece]
		path.At(p)
		length, bend := breaks[piece+1]-p.S, 0.0
		for _, second := range p.DDQ {
			bend += math.Abs(second)
		}
		chords := 1 + int(length*math.Sqrt(bend/(8*chordError)))
		for i := range chords {
			p.S = breaks[piece] + length*float64(i+1)/float64(chords)
			if path.At(p); !t.checker.ClearMotion(from, p.Q) {
				return false
			}
			copy(from, p.Q)
		}
	}
	return true
}
