package perception

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	detectorRate  = 5 // Hz
	detectionTime = 100 * time.Millisecond
	// detectorRange is the depth, in metres, at which a can is only five pixels wide.
	detectorRange = 3.0
	// sameObject is how far, in metres, two detections of one object may lie apart.
	sameObject = 0.1
	// forgetAfter is the age at which a frame no longer says what is in view.
	forgetAfter = time.Second
)

// An Object is a thing that the camera sees.
type Object struct {
	Name          string // its kind in the catalog, or "" if it is none of them
	Position      spatial.Vec3
	Width, Height float64
}

// ObjectDetector finds objects on level surfaces in the depth image, and recognizes them by size
// and colour. An object counts once it has been seen in two frames in a row.
//
// Results: Objects, Sees, Seen, Position. It reads Camera at 5 Hz and works in a job, so its
// results are one step old. It starts each activation having seen nothing.
type ObjectDetector struct {
	camera  scheduler.Handle[Camera]
	catalog []home.Kind
	job     scheduler.Job[detection]
	started time.Duration // the stamp of the last frame given to the job

	latest     detection
	confirmed  []Object
	remembered []Object // the last sight of each name
}

type detection struct {
	Stamp   time.Duration
	Objects []Object // nearest first
}

// AddObjectDetector adds the component.
func AddObjectDetector(s *scheduler.Scheduler, catalog []home.Kind, camera scheduler.Handle[Camera]) scheduler.Handle[ObjectDetector] {
	d := &ObjectDetector{camera: camera, catalog: catalog}
	d.Idle(nil)
	return scheduler.Add(s, "ObjectDetector", d, scheduler.Rate(detectorRate))
}

// Objects are those in view, nearest first.
func (d *ObjectDetector) Objects() []Object { return d.confirmed }

// Sees reports whether an object of a kind is in view.
func (d *ObjectDetector) Sees(name string) bool { return indexOf(d.confirmed, name) >= 0 }

// Seen reports whether one has been in view during this activation.
func (d *ObjectDetector) Seen(name string) bool { return indexOf(d.remembered, name) >= 0 }

// Position is the centre of an object of a kind, where it was last seen. Of several it keeps to
// the one that it saw first. It is the zero vector unless Seen.
func (d *ObjectDetector) Position(name string) spatial.Vec3 {
	if i := indexOf(d.remembered, name); i >= 0 {
		return d.remembered[i].Position
	}
	return spatial.Vec3{}
}

func indexOf(objects []Object, name string) int {
	return slices.IndexFunc(objects, func(o Object) bool { return o.Name == name })
}

// Step takes in the last frame's objects, and starts on the next frame.
func (d *ObjectDetector) Step(t *scheduler.Tick) error {
	camera := d.camera.Read(t)
	if err := d.camera.Fault(t); err != nil {
		return err
	}
	result, arrived := d.job.Take(t)
	if frame, ok := camera.Frame(); ok && frame.Stamp != d.started && !d.job.Busy() {
		d.started = frame.Stamp
		pose, catalog := camera.Pose(), d.catalog
		d.job.Start(t, detectionTime, func(context.Context) detection {
			return detection{frame.Stamp, name(cloud.New(frame, pose, detectorRange).Objects(), pose.Position, catalog)}
		})
	}
	if arrived {
		d.update(result)
	}
	if t.Stamp(d.latest.Stamp); t.Now()-d.latest.Stamp > forgetAfter {
		d.confirmed = nil
	}
	return nil
}

func name(blobs []cloud.Blob, eye spatial.Vec3, catalog []home.Kind) []Object {
	objects := make([]Object, len(blobs))
	for i, blob := range blobs {
		objects[i] = Object{Name: recognize(blob, catalog), Position: blob.Center, Width: blob.Width, Height: blob.Height}
	}
	slices.SortStableFunc(objects, func(a, b Object) int { return cmp.Compare(a.Position.Distance(eye), b.Position.Distance(eye)) })
	return objects
}

func (d *ObjectDetector) update(next detection) {
	same := func(a Object) func(Object) bool {
		return func(b Object) bool { return a.Name == b.Name && a.Position.Distance(b.Position) < sameObject }
	}
	d.confirmed = nil
	for _, object := range next.Objects {
		if slices.ContainsFunc(d.latest.Objects, same(object)) {
			d.confirmed = append(d.confirmed, object)
		}
	}
	d.latest = next
	for _, object := range d.confirmed {
		switch i := indexOf(d.remembered, object.Name); {
		case i < 0:
			d.remembered = append(d.remembered, object)
		case same(object)(d.remembered[i]) || !slices.ContainsFunc(d.confirmed, same(d.remembered[i])):
			d.remembered[i] = object
		}
	}
}

// Idle forgets all that was seen.
func (d *ObjectDetector) Idle(*scheduler.Tick) {
	d.started, d.latest, d.confirmed, d.remembered = scheduler.Never, detection{Stamp: scheduler.Never}, nil, nil
}
