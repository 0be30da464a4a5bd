package navigation

import (
	"errors"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Odometry is the base's pose by dead reckoning from a known start.
//
// Results: Pose, PoseAt, Velocity. It reads the wheels' encoders at 20 Hz.
type Odometry struct {
	base   device.Base
	start  spatial.Pose2
	latest device.Odometry
}

// AddOdometry adds the component, for a base that was switched on at start.
func AddOdometry(s *scheduler.Scheduler, base device.Base, start spatial.Pose2) scheduler.Handle[Odometry] {
	o := &Odometry{base: base, start: start, latest: device.Odometry{Stamp: scheduler.Never}}
	return scheduler.Add(s, "Odometry", o, scheduler.Rate(controlRate))
}

// Step takes the latest reading. One that is not finite is ignored, and the pose grows stale.
func (o *Odometry) Step(t *scheduler.Tick) error {
	reading, err := o.base.Odometry()
	if err != nil && !errors.Is(err, device.ErrNoSample) {
		return err
	}
	if err == nil && reading.Pose.Finite() {
		o.latest = reading
	}
	t.Stamp(o.latest.Stamp)
	return nil
}

// Pose is the base in the map.
func (o *Odometry) Pose() spatial.Pose2 { return o.start.Mul(o.latest.Pose) }

// Velocity is the base's measured motion.
func (o *Odometry) Velocity() device.Velocity { return o.latest.Velocity }

// PoseAt is the pose when another sensor took a recent sample, by the present velocity.
func (o *Odometry) PoseAt(stamp time.Duration) spatial.Pose2 {
	seconds := spatial.Clamp((stamp - o.latest.Stamp).Seconds(), maxSensorAge.Seconds())
	return o.Pose().Arc(o.latest.Velocity.Forward*seconds, o.latest.Velocity.Turn*seconds)
}
