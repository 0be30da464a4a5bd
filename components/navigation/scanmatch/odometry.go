package scanmatch

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A scan becomes the key, which later ones are matched to, once it is this far from the last key or
// overlaps it this little. Errors then add up by the metre, and not by the scan.
const (
	keyShift   = 0.3 // m
	keyTurn    = 0.3 // rad
	keyOverlap = 0.6
)

// While the wheels rest, only some scans are matched, and the pose holds unless the base is pushed.
const (
	restingEvery = 5
	pushed       = 0.015 // m or rad
)

// Odometry corrects the wheels' dead reckoning by matching scans. Its frame starts as the wheels'
// and drifts, more slowly than theirs. The zero value is ready.
type Odometry struct {
	key, latest  Contour
	keyPose      spatial.Pose2
	pose, wheels spatial.Pose2 // at the latest scan
	started      bool
	last         Result
	rested       int // scans since the wheels moved
}

// Update takes a scan's returns in the base's frame, and the wheels' pose when it was taken. The
// result's motion is that since the previous scan. Where scans cannot be matched, it is the wheels'.
func (o *Odometry) Update(points []spatial.Vec2, wheels spatial.Pose2) Result {
	if !o.started {
		o.started, o.pose, o.wheels, o.keyPose, o.rested = true, wheels, wheels, wheels, -1
	}
	resting := wheels == o.wheels
	if o.rested++; !resting {
		o.rested = 0
	}
	if o.rested%restingEvery != 0 {
		o.last.Motion = spatial.Pose2{}
		return o.last
	}
	o.latest.Set(points)
	guess := FromWheels(o.wheels.Inverse().Mul(wheels))
	guess.Motion = o.keyPose.Inverse().Mul(o.pose).Mul(guess.Motion)
	result := Match(&o.key, &o.latest, guess)
	pose := o.keyPose.Mul(result.Motion)
	if step := o.pose.Inverse().Mul(pose); resting && step.Position().Norm() < pushed && math.Abs(step.Yaw) < pushed {
		pose = o.pose
	}
	if result.Overlap < keyOverlap || result.Motion.Position().Norm() > keyShift || math.Abs(result.Motion.Yaw) > keyTurn {
		o.key, o.latest, o.keyPose = o.latest, o.key, pose
	}
	result.Motion = o.pose.Inverse().Mul(pose)
	o.pose, o.wheels, o.last = pose, wheels, result
	return result
}

// Pose is the base's pose at the latest scan.
func (o *Odometry) Pose() spatial.Pose2 { return o.pose }
