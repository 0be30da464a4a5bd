package motion

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// foresight is how far ahead, in seconds, a motion is checked against new obstacles, in steps of
	// foresightStep. It is several times what braking takes.
	foresight, foresightStep = 1.5, 0.25
	// familiar is how near, in metres, a return must be to one that the plan knew, to be the same.
	familiar = 0.045
	// scatter is how much thinner, in metres, the post of any other is, so that noise stops nothing.
	scatter = 0.015
)

// A Motion is a plan with its timing, from rest to rest. It is for one goroutine at a time.
type Motion struct {
	Goal   int  // which of ToHand's goals it ends at
	Drives bool // the base

	body       *Body
	start      []float64
	trajectory *timing.Trajectory // nil if nothing moves
	around     Surroundings
	known      []spatial.Prism // posts
	compiled   *compiled
	checker    *collision.Checker
}

func (p *Planner) standing() *Motion {
	return &Motion{body: p.Body, start: p.start, around: p.request.Surroundings, known: p.scene.posts, compiled: p.compiled, checker: p.checker}
}

// Duration is in seconds.
func (m *Motion) Duration() float64 {
	if m.trajectory == nil {
		return 0
	}
	return m.trajectory.Duration()
}

// At fills in the posture and its rate at a time. Either may be nil.
func (m *Motion) At(seconds float64, q, rate []float64) {
	if m.trajectory == nil {
		copy(q, m.start)
		clear(rate)
		return
	}
	m.trajectory.At(seconds, q, rate, nil)
}

// Panel returns where a lidar may see the held panel, if there is one, for a pose of the tool.
func (m *Motion) Panel(tool spatial.Pose) []spatial.Prism {
	return m.compiled.state.Held.covers(tool, 2*panelSlack) // it has moved on since the scan was taken
}

// Meets reports whether the motion, from a time on, soon runs into a return that its plan did not know.
func (m *Motion) Meets(seconds float64, returns []spatial.Vec2) bool {
	var strange []spatial.Vec2
	for _, p := range returns {
		if !slices.ContainsFunc(m.known, func(post spatial.Prism) bool {
			offset := post.Center.Sub(p)
			return offset.Dot(offset) < familiar*familiar
		}) {
			strange = append(strange, p)
		}
	}
	if len(strange) == 0 || seconds >= m.Duration() {
		return false
	}
	q := slices.Clone(m.start)
	m.At(seconds, q, nil)
	now, held, around := m.compiled.own(q), m.compiled.state.Held, m.around
	around.Ignore = slices.Concat(around.Ignore, m.Panel(m.body.Chain.Pose(q)))
	// Posts that are already too near give way as for a plan, so only coming nearer counts.
	s := scene{body: m.body, start: now, panel: held.Panel, posts: m.body.posts(around, strange, now)}
	for i := range s.posts {
		s.posts[i] = Grown(s.posts[i], -scatter)
	}
	if m.checker.SetScene(s.withMargin(0)) != nil {
		return true
	}
	for ahead := foresightStep; ahead <= foresight; ahead += foresightStep {
		if m.At(seconds+ahead, q, nil); !m.checker.Clear(q) {
			return true
		}
	}
	return false
}
