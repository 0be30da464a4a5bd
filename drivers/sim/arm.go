package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// arm is the body above the base: the arm's joints, and the head's.
type arm struct {
	servos
	head servos

	// These follow from the positions, in the base's frame.
	links     []spatial.Pose
	tool, eye spatial.Pose
	spheres   []spatial.Sphere // of every link, the mast's too
}

// servos are a row of joints. Each heads for its target at its speed limit.
type servos struct {
	*Simulator
	name                       string
	joints                     []model.Joint
	positions, targets, before []float64
}

func newArm(s *Simulator) arm {
	robot := s.config.Robot
	at := func(name string, joints []model.Joint, q []float64) servos {
		return servos{Simulator: s, name: name, joints: joints, positions: slices.Clone(q), targets: slices.Clone(q)}
	}
	a := arm{
		servos: at("arm", robot.Arm.Chain.Joints, robot.Arm.Stow), head: at("head", robot.Head.Joints, robot.Head.Rest),
	}
	a.place()
	return a
}

func (s *servos) Joints() (device.Joints, error) {
	defer s.enter().Unlock()
	return device.Joints{Stamp: s.truth.Time, Positions: slices.Clone(s.positions)}, nil
}

func (s *servos) Move(positions []float64) error {
	defer s.enter().Unlock()
	if len(positions) != len(s.targets) || slices.ContainsFunc(positions, math.IsNaN) {
		copy(s.targets, s.positions)
		return fmt.Errorf("the %s takes %d numbers, not %v", s.name, len(s.targets), positions)
	}
	for i := range positions {
		s.targets[i] = s.joints[i].Limit(positions[i])
	}
	return nil
}

func (s *servos) Stop() {
	defer s.enter().Unlock()
	copy(s.targets, s.positions)
}

func (a *arm) advance() {
	for _, s := range [...]*servos{&a.servos, &a.head} {
		if slices.Equal(s.positions, s.targets) {
			continue
		}
		s.before = append(s.before[:0], s.positions...)
		for i := range s.positions {
			s.positions[i] = spatial.Toward(s.positions[i], s.targets[i], s.joints[i].MaxSpeed*dt)
		}
		if a.place(); a.contact.blocks() {
			copy(s.positions, s.before)
			a.place()
		}
	}
}

func (a *arm) place() {
	robot := a.config.Robot
	a.links = robot.Body.Poses(slices.Concat(a.positions, a.head.positions), a.links)
	a.tool, a.eye = a.links[robot.Arm.Chain.Tip()], a.links[robot.Camera.Chain.Tip()]
	a.spheres = a.spheres[:0]
	for i, pose := range a.links {
		for _, sphere := range robot.Model.Links[i].Spheres {
			a.spheres = append(a.spheres, spatial.Sphere{Center: pose.Apply(sphere.Center), Radius: sphere.Radius})
		}
	}
}

// toolInWorld is the frame between the fingers.
func (a *arm) toolInWorld() spatial.Pose { return a.truth.Base.At(0).Mul(a.tool) }
