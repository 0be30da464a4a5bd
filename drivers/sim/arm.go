package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// arm is the chain of joints. Each heads for its target at its speed limit.
type arm struct {
	*Simulator
	positions, targets, before []float64

	// These follow from the positions, in the base's frame.
	links   []spatial.Pose
	tool    spatial.Pose
	spheres []spatial.Sphere // of every link, the mast's too
}

func newArm(s *Simulator) arm {
	stow := s.config.Robot.Arm.Stow
	a := arm{Simulator: s, positions: slices.Clone(stow), targets: slices.Clone(stow)}
	a.place()
	return a
}

func (a *arm) Joints() (device.Joints, error) {
	defer a.enter().Unlock()
	return device.Joints{Stamp: a.truth.Time, Positions: slices.Clone(a.positions)}, nil
}

func (a *arm) Move(positions []float64) error {
	defer a.enter().Unlock()
	if len(positions) != len(a.targets) || slices.ContainsFunc(positions, math.IsNaN) {
		copy(a.targets, a.positions)
		return fmt.Errorf("the arm takes %d numbers, not %v", len(a.targets), positions)
	}
	for i := range positions {
		a.targets[i] = a.config.Robot.Arm.Chain.Joints[i].Limit(positions[i])
	}
	return nil
}

func (a *arm) Stop() {
	defer a.enter().Unlock()
	copy(a.targets, a.positions)
}

func (a *arm) advance() {
	if slices.Equal(a.positions, a.targets) {
		return
	}
	a.before = append(a.before[:0], a.positions...)
	for i := range a.positions {
		a.positions[i] = spatial.Toward(a.positions[i], a.targets[i], a.config.Robot.Arm.Chain.Joints[i].MaxSpeed*dt)
	}
	if a.place(); a.contact.blocks() {
		copy(a.positions, a.before)
		a.place()
	}
}

func (a *arm) place() {
	robot := a.config.Robot
	a.tool = robot.Arm.Chain.Pose(a.positions)
	a.links = robot.Model.Poses(robot.Arm.Chain, a.positions, a.links)
	a.spheres = a.spheres[:0]
	for i, pose := range a.links {
		for _, sphere := range robot.Model.Links[i].Spheres {
			a.spheres = append(a.spheres, spatial.Sphere{Center: pose.Apply(sphere.Center), Radius: sphere.Radius})
		}
	}
}

// toolInWorld is the frame between the fingers.
func (a *arm) toolInWorld() spatial.Pose { return a.truth.Base.At(0).Mul(a.tool) }
