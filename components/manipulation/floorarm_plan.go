package manipulation

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/koboker"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	floorSetDown = 0.003 // m above its surface at which an object is let go
	floorHover   = 0.1   // m that the hand rises at least before it swings in or out
	// floorSpeedShare of its speed limit is all that a joint uses. A servo then meets each command long
	// before the next, so all arrive together and the hand keeps its height over the floor.
	floorSpeedShare = 0.45
)

type floorStepKind int

const (
	floorMove floorStepKind = iota
	floorOpen
	floorGrip
)

// A floorStep moves the fingers, or the tool on a straight line to a point in the base's frame.
type floorStep struct {
	kind   floorStepKind
	to     spatial.Vec3
	loaded bool // the hand must hold something
	motion *timing.Trajectory
}

// visit returns steps that swing out, come down to the first of the given ones, which is a move, go up from
// the last move, swing in and stow. They swing at one level: above the work, and not below the stowed hand.
func (f *FloorArm) visit(work ...floorStep) (steps []floorStep) {
	now, stow := f.robot.Arm.Chain.Pose(f.arm).Position, f.robot.Arm.Chain.Pose(f.robot.Arm.Stow).Position
	level, last := max(stow.Z, now.Z), now
	if len(work) == 0 && now.XY().Distance(stow.XY()) > floorHover {
		level = max(level, now.Z+floorHover) // it may have been stopped with its fingers around something
	}
	if len(work) > 0 {
		level = max(level, work[0].to.Z+floorHover)
		steps = slices.Concat([]floorStep{{to: now.XY().At(level)}, {to: work[0].to.XY().At(level)}}, work)
	}
	for _, step := range work {
		if step.kind == floorMove {
			last = step.to
		}
	}
	steps = append(steps, floorStep{to: last.XY().At(level)}, floorStep{to: stow.XY().At(level)}, floorStep{to: stow})
	loaded := f.holding()
	for i := range steps {
		loaded = steps[i].kind == floorGrip || loaded && steps[i].kind != floorOpen
		steps[i].loaded = loaded
	}
	return steps
}

// A floorProblem is all that planning needs. None of it changes.
type floorProblem struct {
	robot     *robotfile.Robot
	mounted   *koboker.Mounted
	furniture []spatial.Prism
	base      spatial.Pose2
	start     []float64
	steps     []floorStep
}

// A floorPlan is the steps with their motions, less those that do not move.
type floorPlan struct {
	Seconds float64 // of all motions; exported for logs
	steps   []floorStep
	err     error
}

func (p floorProblem) solve() (plan floorPlan) {
	checker, err := p.checker()
	if err != nil {
		return floorPlan{err: err}
	}
	q, arm := p.start, p.robot.Arm
	stow, limits := arm.Chain.Pose(arm.Stow).Position, p.limits()
	for _, step := range p.steps {
		if step.kind == floorMove {
			slide, ok := arm.Stow[0], true
			if step.to.Distance(stow) > settled {
				slide, ok = p.mounted.BestSlide(step.to, q)
			}
			if !ok {
				return floorPlan{err: fmt.Errorf("%w: at no height of the shoulder can the hand point down at %.2f from the base", ErrOutOfReach, step.to)}
			}
			var path timing.Path
			if path, q, err = p.mounted.Line(q, step.to, slide, checker); path != nil {
				step.motion, err = timing.Fastest(path, limits)
			}
			if err != nil {
				return floorPlan{err: fmt.Errorf("%w: %w", ErrOutOfReach, err)}
			}
			if path == nil {
				continue
			}
			plan.Seconds += step.motion.Duration()
		}
		plan.steps = append(plan.steps, step)
	}
	return plan
}

func (p floorProblem) limits() (limits timing.Limits) {
	arm := p.robot.Arm
	for _, joint := range arm.Chain.Joints {
		limits.Speed, limits.Acceleration = append(limits.Speed, floorSpeedShare*joint.MaxSpeed), append(limits.Acceleration, arm.Acceleration)
	}
	limits.Acceleration[0] = cmp.Or(arm.LiftAcceleration, arm.Acceleration)
	limits.Constraints = []timing.Constraint{func(_ *timing.Point, b *timing.Bounds) { b.Speed(1, arm.HandSpeed) }}
	return limits
}

// checker knows the robot's links, its base and the furniture.
func (p floorProblem) checker() (*collision.Checker, error) {
	body, err := collision.NewRobot(p.robot.Arm.Chain, collision.Options{Spheres: p.robot.Model.Spheres(), Rest: [][]float64{p.robot.Arm.Stow}})
	if err != nil {
		return nil, err
	}
	base := collision.Prism(spatial.Cylinder(spatial.Vec2{}, p.robot.Base.Radius, 0, p.robot.Base.Height))
	base.Name, base.Allowed = "the base", []string{p.robot.Model.Links[0].Name}
	scene := collision.Scene{Obstacles: []collision.Obstacle{base}}
	for _, piece := range p.furniture {
		piece.Center, piece.Axis = p.base.Local(piece.Center), spatial.Polar(1, piece.Axis.Angle()-p.base.Yaw)
		scene.Obstacles = append(scene.Obstacles, collision.Prism(piece))
	}
	checker := collision.NewChecker(body)
	return checker, checker.SetScene(scene)
}
