package perception

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/apriltag"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	markerRate = 10 // Hz
	markerTime = 30 * time.Millisecond
	// A marker has stayed where it was if a pose of it is within these metres and radians.
	markerShift, markerTurn = 0.1, 0.2
)

// A Marker is an AprilTag that the camera sees. Its frame is at its middle, with x to its right,
// y down, and z into it.
type Marker struct {
	ID     int
	Object string // what it is fixed on, or "" if the robot was not told of it
	InMap  spatial.Pose
	// The object's frame, or the marker's own if there is no object. The base is where it was when
	// the frame was taken.
	ObjectInMap, ObjectInBase spatial.Pose
	// Ambiguous says that its tilt may be the mirror image of the true one. Its position still
	// holds, but the object's may be far off.
	Ambiguous bool
}

// MarkerDetector finds AprilTag 36h11 markers, and by them the things that they are fixed on:
//
//	objectInBase = cameraInBase · markerInCamera · objectInMarker
//
// which is equation 4 of Tsuichihara et al. Two poses fit a marker's corners. The depth image
// decides between them, or else the corners' perspective, or else the marker's last sure sight.
//
// Results: Markers, Sees, Seen, Pose, InBase. It reads Camera at 10 Hz and works in a job, so its
// results are one step old. It starts each activation having seen nothing.
type MarkerDetector struct {
	camera  scheduler.Handle[Camera]
	known   map[int]home.Marker
	job     scheduler.Job[markerFrame]
	started time.Duration // the stamp of the last frame given to the job
	stamp   time.Duration // of the frame behind the results

	inView  []Marker
	sure    map[int]spatial.Pose // each marker in the map, when one frame alone last settled it
	objects map[string]Marker    // the last sight of each that was not ambiguous
}

// A markerFrame is the result of a job.
type markerFrame struct {
	Stamp                   time.Duration
	BaseInMap, CameraInBase spatial.Pose
	Markers                 []locatedMarker // nearest first
}

type locatedMarker struct {
	ID int
	apriltag.Location
}

// AddMarkerDetector adds the component. A marker that is not among the known is measured in the
// depth image, and left out where that has no reading.
func AddMarkerDetector(s *scheduler.Scheduler, known []home.Marker, camera scheduler.Handle[Camera]) scheduler.Handle[MarkerDetector] {
	d := &MarkerDetector{camera: camera, known: map[int]home.Marker{}}
	for _, marker := range known {
		d.known[marker.ID] = marker
	}
	d.Idle(nil)
	return scheduler.Add(s, "MarkerDetector", d, scheduler.Rate(markerRate))
}

// Markers are those in view, nearest first.
func (d *MarkerDetector) Markers() []Marker { return d.inView }

// Sees reports whether a marker on an object is in view, and not ambiguous.
func (d *MarkerDetector) Sees(object string) bool {
	return slices.ContainsFunc(d.inView, func(m Marker) bool { return m.places() && m.Object == object })
}

func (m Marker) places() bool { return m.Object != "" && !m.Ambiguous }

// Seen reports whether Sees has held during this activation.
func (d *MarkerDetector) Seen(object string) bool {
	_, seen := d.objects[object]
	return seen
}

// Pose is an object's frame in the map, where its nearest marker last placed it. It is the zero
// value unless Seen.
func (d *MarkerDetector) Pose(object string) spatial.Pose { return d.objects[object].ObjectInMap }

// InBase is the same sight in the base's frame at that time. No error of localization is in it.
func (d *MarkerDetector) InBase(object string) spatial.Pose { return d.objects[object].ObjectInBase }

// Step takes in the last frame's markers, and starts on the next frame.
func (d *MarkerDetector) Step(t *scheduler.Tick) error {
	camera := d.camera.Read(t)
	if err := d.camera.Fault(t); err != nil {
		d.inView = nil
		return err
	}
	if result, arrived := d.job.Take(t); arrived {
		d.update(result)
	}
	if frame, ok := camera.Frame(); ok && frame.Stamp != d.started && !d.job.Busy() {
		d.started = frame.Stamp
		known, cameraInBase := d.known, camera.InBase()
		baseInMap := camera.Pose().Mul(cameraInBase.Inverse())
		d.job.Start(t, markerTime, func(context.Context) markerFrame {
			return markerFrame{frame.Stamp, baseInMap, cameraInBase, locateMarkers(frame, known)}
		})
	}
	if t.Stamp(d.stamp); d.inView != nil && t.Now()-d.stamp > forgetAfter {
		d.inView = nil
	}
	return nil
}

func locateMarkers(frame device.Frame, known map[int]home.Marker) (markers []locatedMarker) {
	for _, found := range apriltag.Detect(apriltag.FrameGray(frame)) {
		if location, ok := found.LocateWithDepth(frame, known[found.ID].Size); ok {
			markers = append(markers, locatedMarker{found.ID, location})
		}
	}
	slices.SortStableFunc(markers, func(a, b locatedMarker) int {
		return cmp.Compare(a.MarkerInCamera.Position.Norm(), b.MarkerInCamera.Position.Norm())
	})
	return markers
}

func (d *MarkerDetector) update(frame markerFrame) {
	d.stamp, d.inView = frame.Stamp, nil
	cameraInMap := frame.BaseInMap.Mul(frame.CameraInBase)
	for _, m := range frame.Markers {
		markerInCamera, ambiguous := d.settle(m, cameraInMap)
		objectInMarker := spatial.Identity()
		if known, ok := d.known[m.ID]; ok && known.Object != "" {
			objectInMarker = known.ObjectInMarker
		}
		objectInBase := frame.CameraInBase.Mul(markerInCamera).Mul(objectInMarker)
		d.inView = append(d.inView, Marker{
			ID: m.ID, Object: d.known[m.ID].Object, InMap: cameraInMap.Mul(markerInCamera), Ambiguous: ambiguous,
			ObjectInMap: frame.BaseInMap.Mul(objectInBase), ObjectInBase: objectInBase,
		})
	}
	for _, m := range slices.Backward(d.inView) {
		if m.places() {
			d.objects[m.Object] = m
		}
	}
}

// settle picks, of an ambiguous marker's two poses, the one in which it has stayed where it was.
func (d *MarkerDetector) settle(m locatedMarker, cameraInMap spatial.Pose) (markerInCamera spatial.Pose, ambiguous bool) {
	if !m.Ambiguous {
		d.sure[m.ID] = cameraInMap.Mul(m.MarkerInCamera)
		return m.MarkerInCamera, false
	}
	before, seen := d.sure[m.ID]
	if !seen {
		return m.MarkerInCamera, true
	}
	before = cameraInMap.Inverse().Mul(before)
	turn := func(pose spatial.Pose) float64 { return pose.Rotation.To(before.Rotation).Norm() }
	nearer := m.MarkerInCamera
	if turn(m.Mirrored) < turn(nearer) {
		nearer = m.Mirrored
	}
	if turn(nearer) > markerTurn || nearer.Position.Distance(before.Position) > markerShift {
		return m.MarkerInCamera, true
	}
	return nearer, false
}

// Idle forgets all that was seen.
func (d *MarkerDetector) Idle(*scheduler.Tick) {
	d.started, d.stamp, d.inView = scheduler.Never, scheduler.Never, nil
	d.sure, d.objects = map[int]spatial.Pose{}, map[string]Marker{}
}
