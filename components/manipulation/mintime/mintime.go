// Package mintime finds an arm's fastest motion around obstacles, from rest to rest: path and timing
// together, under its full dynamics. It is the optimal control problem of Gonbata, Aquino-Junior and
// Leonardi (2019), for any chain.
//
// It starts from planned and timed paths, and reshapes them by sequential quadratic programming. No
// answer rests on the optimizer: each path is proved clear by package collision, and timed by package
// timing. The answer is the best of a few local optima. docs/minimum-time.md has the method.
package mintime

import (
	"context"
	"errors"
	"iter"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
)

// A Problem asks for a motion between two postures of the solver's chain.
type Problem struct {
	Start, Goal []float64
	// Each limit is nil or has a positive value for each joint. Torque or Acceleration is needed.
	Speed, Acceleration, Torque []float64
	// HandSpeed limits the chain's tip, in m/s, unless it is 0.
	HandSpeed float64
	Scene     collision.Scene

	// Guesses is the most paths that are optimized. The default is DefaultGuesses.
	Guesses int
	Seed    uint64
}

// DefaultGuesses is enough to find the best way around a few obstacles nearly always.
const DefaultGuesses = 3

// ErrTooWeak is wrapped by the error for an arm that cannot hold itself up. Other problems without a
// solution give [plan.ErrStart], [plan.ErrGoal] or [plan.ErrNoPath].
var ErrTooWeak = errors.New("the arm is too weak")

// A Solver is for one goroutine. The same problem gives the same motion, whatever the machine's speed.
type Solver struct {
	// Dynamics may be replaced, or its Gravity changed, between problems.
	Dynamics *model.Dynamics
	checker  *collision.Checker
	planner  *plan.Planner
}

// New returns a solver for a robot, with the dynamics of its model.
func New(robot *collision.Robot) *Solver {
	checker := collision.NewChecker(robot)
	return &Solver{robot.Chain().Tree().Dynamics(), checker, plan.New(checker)}
}

// Improve yields ever faster motions, each of which is clear and within all limits, so the caller may
// stop at any time. The first is a planned path, shortened, rounded and timed, unless gravity overloads
// that one. It ends when it finds no better or the context ends. If it has no motion, it yields one error.
func (s *Solver) Improve(ctx context.Context, problem Problem) iter.Seq2[*timing.Trajectory, error] {
	return func(yield func(*timing.Trajectory, error) bool) {
		t, err := s.newTask(problem)
		if err == nil {
			err = newSearch(ctx, t, s.planner, func(m *timing.Trajectory) bool { return yield(m, nil) }).run()
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// Solve returns the last motion of [Solver.Improve]. A deadline is an error only if there is none yet.
func (s *Solver) Solve(ctx context.Context, problem Problem) (fastest *timing.Trajectory, err error) {
	for motion, failure := range s.Improve(ctx, problem) {
		fastest, err = motion, failure
	}
	return fastest, err
}
