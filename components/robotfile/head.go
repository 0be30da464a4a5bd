package robotfile

import (
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// Head describes the joints that move the camera and are not the arm's. Most robots have none.
type Head struct {
	Rest []float64 `yaml:"rest"` // the posture for driving

	Joints []model.Joint `yaml:"-"` // from the base outward
}

// Moves reports whether a joint of the arm or the head moves the camera.
func (c Camera) Moves() bool { return len(c.Chain.Joints) > 0 }

// CameraInBase returns the camera's optical frame for postures of the arm and the head.
func (r *Robot) CameraInBase(arm, head []float64) spatial.Pose {
	q := make([]float64, len(r.Camera.Chain.Joints))
	for i, joint := range r.Camera.Chain.Joints {
		if j := indexOf(r.Arm.Chain.Joints, joint.Name); j >= 0 {
			q[i] = arm[j]
		} else {
			q[i] = head[indexOf(r.Head.Joints, joint.Name)]
		}
	}
	return r.Camera.Chain.Pose(q)
}

func indexOf(joints []model.Joint, name string) int {
	return slices.IndexFunc(joints, func(j model.Joint) bool { return j.Name == name })
}

// findHead needs the chains to the tool and to the camera.
func (r *Robot) findHead(doc *userfile.Document) {
	for _, joint := range r.Camera.Chain.Joints {
		if indexOf(r.Arm.Chain.Joints, joint.Name) < 0 {
			r.Head.Joints = append(r.Head.Joints, joint)
		}
	}
	if r.Head.Rest == nil {
		for _, joint := range r.Head.Joints {
			r.Head.Rest = append(r.Head.Rest, joint.Limit(0))
		}
	}
	checkPosture(doc, "head", "rest", r.Head.Rest, r.Head.Joints, "move only the camera")
}
