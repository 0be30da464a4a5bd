package navigation

import (
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// LaserOdometry is the base's pose by matching each scan to an earlier one, relative to where the
// base was switched on. It is smooth and does not mind slip, which suits feedback on short moves.
// It drifts slowly, and knows no map.
//
// Modulations: Disregard.
// Results: Pose, PoseAt, Velocity, Steer, Matched. It reads WheelOdometry and the lidar at 20 Hz. Between
// scans, along a featureless corridor, and while the lidar is silent or fails, it follows the
// wheels. Its results are as old as the last scan.
type LaserOdometry struct {
	lidar       device.Lidar
	lidarInBase spatial.Pose
	wheels      scheduler.Handle[WheelOdometry]
	matcher     scanmatch.Odometry

	reckoning
	taken   time.Duration
	points  []spatial.Vec2 // of the latest scan, in the base's frame
	matched bool
	moving  []spatial.Prism
}

// AddLaserOdometry adds the component.
func AddLaserOdometry(s *scheduler.Scheduler, lidar device.Lidar, config robotfile.Lidar, wheels scheduler.Handle[WheelOdometry]) scheduler.Handle[LaserOdometry] {
	o := &LaserOdometry{lidar: lidar, lidarInBase: config.InBase, wheels: wheels, reckoning: startAt(spatial.Pose2{}), taken: scheduler.Never}
	return scheduler.Add(s, "LaserOdometry", o, scheduler.Rate(controlRate))
}

// Disregard leaves out of the next scan what the robot itself moves, such as a door. The shapes are in
// the base's frame, and hold for one step.
func (o *LaserOdometry) Disregard(shapes ...spatial.Prism) {
	o.moving = append(o.moving[:0], shapes...)
}

// Step matches the scan, if it is a new one and the encoders can tell where it was taken.
func (o *LaserOdometry) Step(t *scheduler.Tick) error {
	o.readings = o.wheels.Read(t).readings
	if err := o.wheels.Fault(t); err != nil {
		return err
	}
	// The Scanner reports a failing lidar. Here the pose only grows stale.
	if scan, err := o.lidar.Scan(); err == nil && scan.Stamp != o.taken && scan.Stamp-o.latest().Stamp <= maxSensorAge {
		o.taken, o.points = scan.Stamp, scanmatch.Returns(o.points[:0], scan, o.lidarInBase)
		for _, shape := range o.moving {
			o.points = slices.DeleteFunc(o.points, func(p spatial.Vec2) bool { return shape.Distance(p.At(o.lidarInBase.Position.Z)) <= 0 })
		}
		result := o.matcher.Update(o.points, o.wheelsAt(scan.Stamp))
		o.matched = result.Matched && !result.Corridor
		o.correct(scan.Stamp, o.matcher.Pose())
	}
	o.moving = o.moving[:0]
	t.Stamp(o.taken)
	return nil
}

// Matched reports that the latest scan fixed the motion in every direction, without the wheels.
func (o *LaserOdometry) Matched() bool { return o.matched }
