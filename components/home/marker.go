package home

import "github.com/tactus-robotics/tactus/components/spatial"

// A Marker is an AprilTag that the robot knows to be fixed on something. Where that thing is, the
// robot finds out by seeing the marker.
type Marker struct {
	ID     int     // in the family 36h11
	Size   float64 // the side of its black square
	Object string  // the name of what it is fixed on
	// ObjectInMarker is the object's frame in the marker's, which is at the marker's middle, with x
	// to its right, y down, and z into it.
	ObjectInMarker spatial.Pose
}
