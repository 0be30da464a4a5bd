package manipulation

import (
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func checkPoints(points ...spatial.Vec3) error {
	for _, p := range points {
		if !p.Finite() {
			return fmt.Errorf("%w: %v is not finite", ErrOutOfReach, p)
		}
	}
	return nil
}

func checkPoses(poses ...spatial.Pose) error {
	if len(poses) == 0 {
		return fmt.Errorf("%w: no pose was given", ErrOutOfReach)
	}
	for _, pose := range poses {
		if err := checkPoints(pose.Position); err != nil {
			return err
		}
		if !pose.Rotation.Valid() {
			return fmt.Errorf("%v is not a rotation; make one with spatial.RPY or spatial.NoRotation", pose.Rotation)
		}
	}
	return nil
}

func (w *WholeBody) checkJoints(q []float64) error {
	joints := w.robot.Arm.Chain.Joints
	if err := model.CheckVector("the posture", q, joints); err != nil {
		return err
	}
	for i, joint := range joints {
		if joint.Limit(q[i]) != q[i] {
			return fmt.Errorf("%w: %s cannot be at %g; use %g to %g", ErrOutOfReach, joint.Name, q[i], joint.Lower, joint.Upper)
		}
	}
	return nil
}

func checkShapes(shapes ...spatial.Prism) error {
	const largest = 100 // m
	for _, s := range shapes {
		size := s.Half.At(s.Top - s.Bottom)
		if !(s.Middle().Finite() && min(size.X, size.Y, size.Z) > 0 && size.Norm() < largest && math.Abs(s.Axis.Norm()-1) < 1e-6) {
			return fmt.Errorf("%+v is not a shape; make one with spatial.Box or spatial.Cylinder, in metres", s)
		}
	}
	return nil
}
