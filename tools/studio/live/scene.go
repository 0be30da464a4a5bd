package live

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A floor is what the robot was told of its home. Lengths are in metres.
type floor struct {
	PNG        []byte                `json:"png"` // a pixel a cell, from the bottom row up
	Width      int                   `json:"width"`
	Height     int                   `json:"height"`
	Resolution float64               `json:"resolution"`
	Origin     [3]float64            `json:"origin"`
	Places     map[string][3]float64 `json:"places"`
	Radius     float64               `json:"radius"` // of the base
	BaseHeight float64               `json:"baseHeight"`
}

func drawFloor(known *home.Home, robot *robotfile.Robot) *floor {
	if known == nil || robot == nil {
		return nil
	}
	m := known.Map
	picture := image.NewPaletted(image.Rect(0, 0, m.Width, m.Height), color.Palette{
		color.NRGBA{}, color.NRGBA{122, 131, 146, 255}, color.NRGBA{122, 131, 146, 45}, // visible on light and dark
	})
	for i, cell := range m.Cells {
		switch cell {
		case grid.Occupied:
			picture.Pix[i] = 1
		case grid.Unknown:
			picture.Pix[i] = 2
		}
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // only an empty map fails, and is then not drawn
	f := &floor{
		PNG: encoded.Bytes(), Width: m.Width, Height: m.Height, Resolution: m.Resolution, Origin: flat(m.Origin),
		Places: map[string][3]float64{}, Radius: robot.Base.Radius, BaseHeight: robot.Base.Height,
	}
	for name, pose := range known.Places {
		f.Places[name] = flat(pose)
	}
	return f
}

// A scene is what the components believe, never the simulator's truth.
type scene struct {
	Pose    [3]float64   `json:"pose"`
	Scan    []int32      `json:"scan,omitempty"`  // x, y, x, y ... in centimetres
	Route   []int32      `json:"route,omitempty"` // likewise
	People  []int32      `json:"people,omitempty"`
	Objects []thing      `json:"objects,omitempty"`
	Arm     [][3]float64 `json:"arm,omitempty"` // its links in the base's frame, from the root to the tool
	Holding bool         `json:"holding,omitempty"`
}

type thing struct {
	Name string     `json:"name"`
	At   [3]float64 `json:"at"`
}

// A stage remembers the poses of what rests.
type stage struct {
	links   []spatial.Pose
	arm     [][3]float64
	holding bool
}

func (s *stage) look(target Target) (*scene, device.Frame) {
	r := target.Components
	if r == nil || target.Robot == nil || target.Home == nil {
		return nil, device.Frame{}
	}
	seen := &scene{Pose: flat(target.Home.Start)}
	if r.Localizer.Status().Steps > 0 {
		seen.Pose = flat(r.Localizer.Peek().Pose())
	}
	if r.Scanner.Status().Active {
		seen.Scan = centimetres(r.Scanner.Peek().Points()...)
	}
	if r.GlobalNavigator.Status().Active {
		seen.Route = centimetres(r.GlobalNavigator.Peek().Route()...)
	}
	for _, person := range r.PersonTracker.Peek().People() {
		seen.People = append(seen.People, centimetres(person.Position)...)
	}
	for _, object := range r.ObjectDetector.Peek().Objects() {
		seen.Objects = append(seen.Objects, thing{object.Name, point(object.Position)})
	}
	switch {
	case r.WholeBody.Status().Active:
		s.poseArm(target.Robot, r.WholeBody.Peek().Joints(), r.Manipulator.Peek().Holding())
	case r.FloorArm.Status().Active:
		s.poseArm(target.Robot, r.FloorArm.Peek().Joints(), r.FloorArm.Peek().Holding())
	case r.Manipulator.Status().Active:
		s.poseArm(target.Robot, r.Manipulator.Peek().Joints(), r.Manipulator.Peek().Holding())
	case r.Hand.Status().Active:
		s.poseArm(target.Robot, r.Hand.Peek().Joints(), r.Hand.Peek().Holding())
	}
	seen.Arm, seen.Holding = s.arm, s.holding
	camera, _ := r.Camera.Peek().Frame()
	return seen, camera
}

func (s *stage) poseArm(robot *robotfile.Robot, joints []float64, holding bool) {
	link, err := robot.Model.Link(robot.Arm.Tool)
	if err != nil || len(joints) != len(robot.Arm.Chain.Joints) {
		return
	}
	s.links, s.arm, s.holding = robot.Model.Poses(robot.Arm.Chain, joints, s.links), nil, holding
	for ; link >= 0; link = robot.Model.Links[link].Parent {
		s.arm = append(s.arm, point(s.links[link].Position))
	}
	slices.Reverse(s.arm)
}

// rounded keeps millimetres. What JSON cannot hold becomes 0.
func rounded(x float64) float64 {
	if !(math.Abs(x) < 1e6) {
		return 0
	}
	return math.Round(x*1000) / 1000
}

func flat(p spatial.Pose2) [3]float64 { return [3]float64{rounded(p.X), rounded(p.Y), rounded(p.Yaw)} }
func point(v spatial.Vec3) [3]float64 { return [3]float64{rounded(v.X), rounded(v.Y), rounded(v.Z)} }

func centimetres(points ...spatial.Vec2) []int32 {
	list := make([]int32, 0, 2*len(points))
	for _, p := range points {
		list = append(list, int32(rounded(p.X)*100), int32(rounded(p.Y)*100))
	}
	return list
}

// A picture is an encoded camera image.
type picture struct {
	JPEG  []byte  `json:"jpeg"`
	Taken float64 `json:"taken"`
}

// A cameraCache encodes each image once.
type cameraCache struct {
	stamp  time.Duration
	latest *picture
}

func (c *cameraCache) encode(f device.Frame) *picture {
	if len(f.RGB) == 0 || len(f.RGB) != 3*f.Width*f.Height || c.latest != nil && c.stamp == f.Stamp {
		return c.latest
	}
	const widest = 480 // pixels
	every := (f.Width + widest - 1) / widest
	small := image.NewRGBA(image.Rect(0, 0, f.Width/every, f.Height/every))
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			rgb := f.RGB[3*every*(y*f.Width+x):]
			small.SetRGBA(x, y, color.RGBA{rgb[0], rgb[1], rgb[2], 255})
		}
	}
	var encoded bytes.Buffer
	if jpeg.Encode(&encoded, small, &jpeg.Options{Quality: 70}) == nil {
		c.stamp, c.latest = f.Stamp, &picture{encoded.Bytes(), f.Stamp.Seconds()}
	}
	return c.latest
}
