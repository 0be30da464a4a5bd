// Package perception holds the components that find objects and people in what the sensors give.
// Their results are in the map's frame.
package perception

import (
	"errors"
	"fmt"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Camera is the RGB-D camera's latest frame, and where it was taken from.
//
// Results: Frame, Pose. It reads Odometry, and steps only when it is read.
type Camera struct {
	camera       device.Camera
	cameraInBase spatial.Pose
	odometry     scheduler.Handle[navigation.Odometry]

	frame       device.Frame
	hasFrame    bool
	cameraInMap spatial.Pose
}

// AddCamera adds the component.
func AddCamera(s *scheduler.Scheduler, camera device.Camera, config robotfile.Camera, odometry scheduler.Handle[navigation.Odometry]) scheduler.Handle[Camera] {
	return scheduler.Add(s, "Camera", &Camera{camera: camera, cameraInBase: config.InBase, odometry: odometry})
}

// Step takes the latest frame.
func (c *Camera) Step(t *scheduler.Tick) error {
	odometry := c.odometry.Read(t)
	frame, err := c.camera.Frame()
	if errors.Is(err, device.ErrNoSample) {
		t.Stamp(scheduler.Never)
		return nil
	} else if err != nil {
		return err
	}
	if pixels := frame.Width * frame.Height; frame.Width < 1 || frame.Width > len(frame.Depth) || frame.Height > len(frame.Depth) ||
		len(frame.Depth) != pixels || len(frame.RGB) != 3*pixels {
		return fmt.Errorf("a frame of %d × %d pixels has %d depths and %d colour bytes", frame.Width, frame.Height, len(frame.Depth), len(frame.RGB))
	}
	if !c.hasFrame || frame.Stamp != c.frame.Stamp {
		c.frame, c.hasFrame, c.cameraInMap = frame, true, odometry.PoseAt(frame.Stamp).At(0).Mul(c.cameraInBase)
	}
	t.Stamp(frame.Stamp)
	return nil
}

// Frame is the latest frame, if there is one yet.
func (c *Camera) Frame() (frame device.Frame, ok bool) { return c.frame, c.hasFrame }

// Pose is the optical frame in the map, when the frame was taken.
func (c *Camera) Pose() spatial.Pose { return c.cameraInMap }
