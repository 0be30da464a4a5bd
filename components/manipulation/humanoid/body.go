// Package humanoid reaches with both hands of a standing humanoid, by the method of Tsuichihara,
// Hakamata, Garcia Ricardez, Takamatsu and Ogasawara, "Real-time whole-body motion generation using
// torso posture regression and center of mass" (2018).
//
// A regression gives the chest's pitch and yaw for the hands' positions, and the centre of mass
// takes one of three heights. That splits the body's inverse kinematics in three: the legs are
// solved numerically, and each arm in closed form. What this leaves out of reach is refined by a
// solver for the whole body.
//
// [Load] reads a [Body], which trains or reads its [Regression]. A [Planner] then finds postures
// and motions. Poses are in the floor's frame: midway between the ankles, x ahead and z up. The
// feet never move, and nothing here avoids collisions. docs/humanoid.md has the method's figures.
package humanoid

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// The joints begin with those of the supporting leg, which is the left, and of the swing leg.
const (
	legJoints = 6
	lowerBody = 2 * legJoints
	pelvis    = legJoints - 1 // the segment
)

// Hands are the poses of both hands.
type Hands struct{ Left, Right spatial.Pose }

func (h Hands) both() [2]spatial.Pose { return [2]spatial.Pose{h.Left, h.Right} }

// A Body is a humanoid's model with its configuration. It does not change, so goroutines may
// share it.
type Body struct {
	// Model has all joints locked but Joints: the left leg from the foot up, the right leg from the
	// hip down, the waist, the left arm and the right. Every posture here is in that order.
	Model  *model.Model
	Joints []model.Joint
	// Links name the parts. Camera is an optical frame, or "".
	Links struct{ LeftFoot, RightFoot, LeftHand, RightHand, Camera string }
	// LeftFoot is where that link stands, and Support the polygon around both soles.
	LeftFoot spatial.Pose
	Support  Support
	// Workspace is the box, by its least and greatest corner, in which the left hand is trained. The
	// right hand's is its mirror image.
	Workspace [2]spatial.Vec3
	// Files are those that it was read from. RegressionFile is what its configuration names, or "".
	Files          []string
	RegressionFile string

	segments     []segment
	standing     spatial.Vec3 // the left foot's mass times its centre
	mass         float64
	waist        span
	arms         [2]arm
	hands        [2]anchor
	root, camera anchor
	hips, swing  anchor       // the pelvis, unrotated when upright, and the right foot
	rightFoot    spatial.Pose // where that stands
	pitch, yaw   int          // the chest's joints
	held         map[string]float64
	floating     *model.Tree

	// Motions keep within the hard limits. Their goals keep within the soft ones, which leave a
	// little room, and keep the knees and elbows bent.
	hard, soft limits
	rest       []float64
	restCenter spatial.Vec3 // of mass

	heightStep, speed, margin float64
}

// A span is the joints from first up to end.
type span struct{ first, end int }

func (s span) holds(joint int) bool { return s.first <= joint && joint < s.end }

type limits struct{ lower, upper []float64 }

func (l limits) clone() limits { return limits{slices.Clone(l.lower), slices.Clone(l.upper)} }

func (l limits) hold(q []float64) bool {
	for j, x := range q {
		if !(x >= l.lower[j] && x <= l.upper[j]) {
			return false
		}
	}
	return true
}

func (l limits) clamp(q []float64) {
	for j, x := range q {
		q[j] = max(l.lower[j], min(l.upper[j], x))
	}
}

// Support is the support polygon: the rectangle around both soles.
type Support struct {
	Center spatial.Vec2
	Half   spatial.Vec2 // its length and width
}

// Margin is how far a point lies inside the nearest edge. It is negative outside.
func (s Support) Margin(point spatial.Vec2) float64 {
	return min(s.Half.X-math.Abs(point.X-s.Center.X), s.Half.Y-math.Abs(point.Y-s.Center.Y))
}

// A Posture is a position for each of a body's Joints, and what follows from it.
type Posture struct {
	Joints       []float64
	Root         spatial.Pose // the model's root link
	Hands        Hands
	Camera       spatial.Pose
	CenterOfMass spatial.Vec3
	// Refined says that the regression and the three heights did not reach the target, and the
	// solver for the whole body did.
	Refined bool
}

// Rest is the posture from which the regression is trained: the configuration's, with the centre of
// mass over the middle of the soles.
func (b *Body) Rest() Posture { return b.Posture(b.rest) }

// Posture works out the forward kinematics, given one position for each of Joints.
func (b *Body) Posture(joints []float64) Posture { return b.newSkeleton().posture(joints) }

// Named returns the position of every joint of the URDF that can move, those that stay at rest too.
func (b *Body) Named(joints []float64) map[string]float64 {
	named := maps.Clone(b.held)
	for j, x := range joints {
		named[b.Joints[j].Name] = x
	}
	return named
}

// chest is the segment from which both arms hang.
func (b *Body) chest() int { return b.waist.end - 1 }

// CameraMount returns a function that tells where the camera is by the joints' latest sample, as
// perception.AddStandingCamera wants it.
func (b *Body) CameraMount(joints device.Arm) func() (spatial.Pose, error) {
	return func() (spatial.Pose, error) {
		if b.Links.Camera == "" {
			return spatial.Pose{}, errors.New("the humanoid has no camera; name its optical frame in the configuration, as camera: LINK")
		}
		sample, err := joints.Joints()
		if err == nil {
			err = model.CheckVector("the humanoid's posture", sample.Positions, b.Joints)
		}
		if err != nil {
			return spatial.Pose{}, err
		}
		return b.Posture(sample.Positions).Camera, nil
	}
}
