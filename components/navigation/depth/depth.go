// Package depth thins a depth image out to what a moving robot needs of it: the points that stand
// above the floor, and which space it shows to be empty.
package depth

import (
	"math"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// Range is the distance, in metres, beyond which depth is too noisy to steer by.
	Range = 3.0
	// spacing is the angle, in radians, between the pixels that are used: 4 cm at 2.5 m.
	spacing = 0.016
	// What is lower than floorHeight plus floorTilt for each metre away is floor. That allows for a
	// camera whose pitch is off by a degree.
	floorHeight = 0.04
	floorTilt   = 0.02
	// speckle is the share of its depth by which a pixel may differ from its best neighbour.
	speckle = 0.03
)

// A Scan is one depth image, in the frame of the base when it was taken. It does not change once made.
type Scan struct {
	Stamp  time.Duration
	Points []spatial.Vec3 // above the floor, and within Range

	frame        device.Frame
	cameraInBase spatial.Pose
	baseInCamera spatial.Pose
	blank        bool // hardly a pixel has a reading, as when the camera is covered
}

// New takes the points of a frame whose size has been checked. Those within bodyRadius of the base's
// axis are the robot itself, and are left out.
func New(frame device.Frame, cameraInBase spatial.Pose, bodyRadius float64) *Scan {
	s := &Scan{Stamp: frame.Stamp, frame: frame, cameraInBase: cameraInBase, baseInCamera: cameraInBase.Inverse()}
	stride, pixels, readings := s.stride(), 0, 0
	across := cameraInBase.Rotation.X.Scale(1 / frame.Fx)
	s.Points = make([]spatial.Vec3, 0, (frame.Width/stride+1)*(frame.Height/stride+1))
	for row := stride / 2; row < frame.Height-1; row += stride {
		first := cameraInBase.Rotation.Apply(frame.Ray(0, row))
		for column := stride / 2; column < frame.Width-1; column += stride {
			pixel := row*frame.Width + column
			millimetres := float64(frame.Depth[pixel])
			if pixels++; millimetres == 0 {
				continue
			}
			if readings++; millimetres > 1000*Range {
				continue
			}
			beside, below := float64(frame.Depth[pixel+1]), float64(frame.Depth[pixel+frame.Width])
			if min(math.Abs(beside-millimetres), math.Abs(below-millimetres)) > speckle*millimetres {
				continue
			}
			p := cameraInBase.Position.Add(first.Add(across.Scale(float64(column))).Scale(millimetres / 1000))
			if distance := p.XY().Norm(); !onFloor(p) && distance > bodyRadius && distance < Range {
				s.Points = append(s.Points, p)
			}
		}
	}
	s.blank = 20*readings <= pixels
	return s
}

func onFloor(p spatial.Vec3) bool { return p.Z <= floorHeight+floorTilt*p.XY().Norm() }

// stride is the number of pixels between those that are used.
func (s *Scan) stride() int {
	if pixels := math.Round(spacing * s.frame.Fx); pixels > 1 {
		return int(min(pixels, float64(s.frame.Width)))
	}
	return 1
}

// SeesThrough reports whether the image shows that nothing is at a point: all pixels around it see
// something further away, or the floor below, or nothing at all, as when the wall behind is out of
// range. A blank image shows nothing.
func (s *Scan) SeesThrough(point spatial.Vec3) bool {
	const (
		nearest = 0.5  // m; what is nearer gives no reading either
		beyond  = 0.05 // m behind the point, and as much again for each metre, since noise grows
	)
	f, p, reach := &s.frame, s.baseInCamera.Apply(point), s.stride()/2+1
	x, y := math.Round(f.Cx+f.Fx*p.X/p.Z), math.Round(f.Cy+f.Fy*p.Y/p.Z)
	if s.blank || !(p.Z > nearest && p.Z < Range && x >= float64(reach) && x < float64(f.Width-reach) && y >= 0 && y < float64(f.Height-reach)) {
		return false
	}
	for row := max(0, int(y)-reach); row <= int(y)+reach; row++ {
		for column := int(x) - reach; column <= int(x)+reach; column++ {
			if depth := float64(f.Depth[row*f.Width+column]) / 1000; depth != 0 && depth < p.Z+beyond*(1+p.Z) {
				if seen := s.cameraInBase.Apply(f.Ray(column, row).Scale(depth)); !onFloor(seen) || seen.Z > point.Z-floorHeight {
					return false
				}
			}
		}
	}
	return true
}
