package navigation

import (
	"errors"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// WheelOdometry is the base's pose by its encoders, relative to where it was switched on. It never
// jumps, but drifts as the wheels slip.
//
// Results: Pose, PoseAt, Velocity, Steer. It reads the encoders at 20 Hz.
type WheelOdometry struct {
	base device.Base
	reckoning
}

// AddWheelOdometry adds the component.
func AddWheelOdometry(s *scheduler.Scheduler, base device.Base) scheduler.Handle[WheelOdometry] {
	return scheduler.Add(s, "WheelOdometry", &WheelOdometry{base: base, reckoning: startAt(spatial.Pose2{})}, scheduler.Rate(controlRate))
}

// Step takes the latest reading. One that is not finite is ignored, and the pose grows stale.
func (o *WheelOdometry) Step(t *scheduler.Tick) error {
	reading, err := o.base.Odometry()
	if err != nil && !errors.Is(err, device.ErrNoSample) {
		return err
	}
	if err == nil && reading.Stamp != o.latest().Stamp && reading.Pose.Finite() && ahead(reading, time.Second).Finite() {
		copy(o.readings[1:], o.readings[:])
		o.readings[0] = reading
	}
	t.Stamp(o.latest().Stamp)
	return nil
}

// A reckoning is the encoders' recent readings, and the frame that they are given in. Laser odometry
// and localization each correct that frame, and so answer at the encoders' rate between two scans.
type reckoning struct {
	readings [8]device.Odometry // the latest first; they cover maxSensorAge
	frame    spatial.Pose2
}

func startAt(pose spatial.Pose2) reckoning {
	r := reckoning{frame: pose}
	for i := range r.readings {
		r.readings[i].Stamp = scheduler.Never
	}
	return r
}

func (r *reckoning) latest() device.Odometry { return r.readings[0] }

// Pose is the base's latest pose.
func (r *reckoning) Pose() spatial.Pose2 { return r.frame.Mul(r.latest().Pose) }

// Velocity is the base's motion, as the encoders measure it.
func (r *reckoning) Velocity() device.Velocity { return r.latest().Velocity }

// Steer is the angle of a caster drive's steering joint.
func (r *reckoning) Steer() float64 { return r.latest().Steer }

// PoseAt is the pose when another sensor took a recent sample.
func (r *reckoning) PoseAt(stamp time.Duration) spatial.Pose2 { return r.frame.Mul(r.wheelsAt(stamp)) }

// wheelsAt carries the reading that is nearest in time to a stamp on to it.
func (r *reckoning) wheelsAt(stamp time.Duration) spatial.Pose2 {
	nearest := r.latest()
	for _, reading := range r.readings[1:] {
		if (stamp - reading.Stamp).Abs() < (stamp - nearest.Stamp).Abs() {
			nearest = reading
		}
	}
	return ahead(nearest, max(-maxSensorAge, min(stamp-nearest.Stamp, maxSensorAge)))
}

// correct moves the frame so that the pose at a stamp is the one given.
func (r *reckoning) correct(stamp time.Duration, pose spatial.Pose2) {
	r.frame = pose.Mul(r.wheelsAt(stamp).Inverse())
}

// ahead is the pose some time after a reading, at its velocity.
func ahead(reading device.Odometry, by time.Duration) spatial.Pose2 {
	return reading.Pose.Mul(reading.Velocity.Over(by.Seconds()))
}
