package humanoid

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Period is the time between a motion's samples.
const Period = 5 * time.Millisecond

const (
	shortestMove = 0.5 // s
	jointSpeed   = 1.5 // rad/s of any joint, on average
	retimings    = 5
	// A straight move that needs more than so many times its time is passing a singularity.
	slowestStraight, slowestCurved = 4, 12
	slowZone                       = 0.05 // m inside the margin from which the centre of mass slows the motion
	slowestPace                    = 0.3
	longestPause                   = 10 * time.Minute
	// The right foot may start so many metres and radians from its place, as encoders will have it.
	footShift, footTurn = 0.005, 0.02
)

// ErrNoMotion is the error for a target that has a posture, but no safe way to it.
var ErrNoMotion = errors.New("no safe motion")

// A Target is a place where the hands come to rest: a goal, or a waypoint around an obstacle.
type Target struct {
	Hands
	// Straight refuses a motion in which the hands leave their straight lines.
	Straight bool
	Pause    time.Duration // there, before the next
}

// A Way is how a move to a target was solved.
type Way int

// The ways, in the order in which they are tried.
const (
	Separated Way = iota // the paper's: straight lines, by the legs and the arms apart
	WholeBody            // straight lines, by the solver for the whole body
	Curved               // the joints move evenly, and the hands as they may
)

func (w Way) String() string { return [...]string{"separated", "whole-body", "curved"}[w] }

// A Sample is one control step.
type Sample struct {
	Joints       []float64
	CenterOfMass spatial.Vec3
	ZMP          spatial.Vec2 // the zero-moment point, from the dynamics of all links
	root         spatial.Pose
}

// A Move is the part of a motion that leads to one target.
type Move struct {
	End     int // the sample at which the hands are there
	Way     Way
	Refined bool // as in Posture
}

// A Motion goes from rest to rest. At every sample the feet are in their places, the joints within
// their limits of position and speed, and the ZMP inside the support polygon by the margin.
type Motion struct {
	Samples []Sample // a Period apart, from the start
	Moves   []Move   // one for each target
}

// Duration is the time from the first sample to the last.
func (m *Motion) Duration() time.Duration { return time.Duration(len(m.Samples)-1) * Period }

// Plan returns the motion from a posture through targets in turn. It is whole and checked before
// the robot moves. The hands travel at the configured speed on average, and slower where the balance
// or a joint needs it.
func (p *Planner) Plan(ctx context.Context, from []float64, targets ...Target) (*Motion, error) {
	m, err := p.begin(from)
	for i := 0; i < len(targets) && err == nil; i++ {
		if err = p.visit(ctx, m, targets[i]); err != nil && len(targets) > 1 {
			err = fmt.Errorf("target %d of %d: %w", i+1, len(targets), err)
		}
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// PlanRest returns the motion from a posture to the body's Rest. The hands' way is curved.
func (p *Planner) PlanRest(ctx context.Context, from []float64) (*Motion, error) {
	m, err := p.begin(from)
	if err == nil {
		err = p.extend(ctx, m, p.body.Rest(), Curved)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// begin returns a motion of one sample, if the robot stands safely there.
func (p *Planner) begin(from []float64) (*Motion, error) {
	b := p.body
	if err := model.CheckVector("the start", from, b.Joints); err != nil {
		return nil, err
	}
	q := slices.Clone(from)
	b.hard.clamp(q)
	for j, joint := range b.Joints {
		if math.Abs(q[j]-from[j]) > footTurn {
			return nil, fmt.Errorf("%w: %s starts at %.3f, outside %.3f to %.3f", ErrNoMotion, joint.Name, from[j], joint.Lower, joint.Upper)
		}
	}
	start := p.sample(q)
	foot := p.solver.at(b.swing)
	if shift, turn := foot.Position.Distance(b.rightFoot.Position), foot.Rotation.To(b.rightFoot.Rotation).Norm(); shift > footShift || turn > footTurn {
		return nil, fmt.Errorf("%w: the right foot starts %.3f m and %.2f rad from its place; stand the feet side by side, %.3f m apart",
			ErrNoMotion, shift, turn, 2*b.LeftFoot.Position.Y)
	}
	if margin := b.Support.Margin(start.ZMP); margin <= b.margin {
		return nil, fmt.Errorf("%w: the centre of mass starts %.3f m inside the soles' edge, and the margin is %g m", ErrNoMotion, margin, b.margin)
	}
	return &Motion{Samples: []Sample{start}}, nil
}

// sample returns the robot standing still.
func (p *Planner) sample(q []float64) Sample {
	s := p.solver
	s.place(q, span{0, len(q)})
	center := s.centerOfMass()
	return Sample{Joints: slices.Clone(q), CenterOfMass: center, ZMP: center.XY(), root: s.at(s.root)}
}

func (p *Planner) visit(ctx context.Context, m *Motion, target Target) error {
	if target.Pause < 0 || target.Pause > longestPause {
		return fmt.Errorf("the pause is %v; give from 0 to %v", target.Pause, longestPause)
	}
	goal, err := p.Reach(target.Hands)
	if err != nil {
		return err
	}
	ways := []Way{Separated, WholeBody, Curved}
	if target.Straight {
		ways = ways[:Curved]
	}
	if err := p.extend(ctx, m, goal, ways...); err != nil {
		return err
	}
	still := p.sample(m.Samples[len(m.Samples)-1].Joints)
	m.Samples = append(m.Samples, slices.Repeat([]Sample{still}, int(target.Pause/Period))...)
	return nil
}

// extend adds a move to a goal, in the first of some ways that is safe.
func (p *Planner) extend(ctx context.Context, m *Motion, goal Posture, ways ...Way) error {
	last := len(m.Samples) - 1
	lead := [2]Sample{m.Samples[max(0, last-1)], m.Samples[last]}
	for _, way := range ways {
		if way == Separated && !p.body.closedForm() {
			continue
		}
		samples := p.move(ctx, lead, goal.Joints, way)
		if err := ctx.Err(); err != nil {
			return err
		}
		if samples != nil {
			m.Samples = append(m.Samples[:last], samples[1:]...)
			m.Moves = append(m.Moves, Move{len(m.Samples) - 1, way, goal.Refined})
			return nil
		}
	}
	if !slices.Contains(ways, Curved) {
		return fmt.Errorf("%w: the hands cannot go there in straight lines; add a waypoint, or allow a curve", ErrNoMotion)
	}
	return fmt.Errorf("%w: the robot would lose its balance or footing on the way; add a waypoint", ErrNoMotion)
}

// move samples one way, ever more slowly until the balance and the joints' speeds allow it. It
// returns nil if they never do. The samples begin with the lead: the one before the start, and the start.
func (p *Planner) move(ctx context.Context, lead [2]Sample, goal []float64, way Way) []Sample {
	const spare = 1.05 // so that the next try does not just miss
	route := p.newRoute(lead[1].Joints, goal)
	seconds := route.seconds()
	longest := seconds * slowestStraight
	if way == Curved {
		longest = seconds * slowestCurved
	}
	for try := 0; try < retimings && seconds <= longest && ctx.Err() == nil; try++ {
		samples := slices.Clone(lead[:])
		route.rewind()
		for share := range route.shares(seconds) {
			if !route.step(way, share) {
				return nil
			}
			samples = append(samples, p.sample(route.q))
		}
		slower := p.check(samples)
		if slower <= 1 {
			return samples
		}
		seconds *= slower * spare
	}
	return nil
}
