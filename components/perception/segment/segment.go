// Package segment finds support surfaces, and the objects on them, in an RGB-D frame or a point cloud.
//
// Planes are grown from blocks of pixels, and the level ones are supports. What is over a support is
// cut into small flat patches. Neighbouring patches join for as long as their union stays convex,
// which parts objects that touch or are stacked. Further rules join the inside of a cup to its
// outside and the parts of a half-hidden object, and part plain objects by colour.
// docs/objects.md gives the limits.
package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// finest is the focal length, in pixels, at which the work is done: 3 mm a pixel at arm's length.
// Finer pixels would show the camera's noise rather than more shape.
const finest = 262.5

// Options say what is known of a view. The zero value knows nothing.
type Options struct {
	// Up is the direction against gravity, to within a few degrees. Without it, it is taken from the
	// largest plane that faces upward in the picture.
	Up spatial.Vec3
	// MaxDepth, unless zero, is the depth beyond which points are ignored.
	MaxDepth float64
}

// A Scene is what was found, in the frame of the points.
type Scene struct {
	Supports []Support // the one with the most objects first, and then the largest
	Objects  []Object  // nearest first
	// Hidden is the share of a cloud's points that lie behind others, and so are in no object. It is
	// small unless the cloud's viewpoint is wrong, or the cloud was merged from several views.
	Hidden float64
}

// An Object is a thing that rests on a support, or on other objects there.
type Object struct {
	Support  int           // its index in the scene
	Shape    spatial.Prism // a cylinder, or a box whose x is its longer side, in the support's frame
	Width    float64       // across the line of sight, which noise and a hidden back do not affect
	Centroid spatial.Vec3  // of the points that are seen
	Indices  []int         // of those points or pixels, in order
	Pixel    float64       // a pixel's size at its distance, which limits all its measures
	Above    bool          // it is seen from above, so its box has its depth and not only its front's
	Cut      bool          // it reaches out of the view or behind furniture, so it may be larger
}

// Box returns the pose of the centre of an object's box, and its size along that pose's axes.
func (s *Scene) Box(o Object) (pose spatial.Pose, size spatial.Vec3) {
	inSupport := spatial.Pose{Position: o.Shape.Middle(), Rotation: spatial.Yaw(o.Shape.Axis.Angle())}
	return s.Supports[o.Support].Pose.Mul(inSupport), o.Shape.Half.Scale(2).At(o.Shape.Top - o.Shape.Bottom)
}

// Frame segments a frame, whose RGB may be nil. The results are in its optical frame.
func Frame(frame device.Frame, options Options) (*Scene, error) {
	if err := cloud.CheckFrame(frame); err != nil {
		return nil, err
	}
	if factor := int(math.Round(frame.Fx / finest)); factor > 1 {
		return findIn(cloud.Shrink(frame, factor), options), nil
	}
	return find(frame, options), nil
}

// Cloud segments a cloud.
func Cloud(c *cloud.Cloud, options Options) (*Scene, error) {
	view, err := c.View(finest)
	if err != nil {
		return nil, err
	}
	found := findIn(view, options)
	found.Hidden = view.Hidden
	for i, o := range found.Objects { // of the points themselves, which pixels only approximate
		var sum spatial.Vec3
		for _, point := range o.Indices {
			sum = sum.Add(c.Points[point].Vec())
		}
		found.Objects[i].Centroid = sum.Scale(1 / float64(len(o.Indices)))
	}
	return found, nil
}

// findIn segments a view, and gives the results for the cloud that it shows.
func findIn(view *cloud.View, options Options) *Scene {
	options.Up = view.Pose.Rotation.Inverse().Apply(options.Up)
	found := find(view.Frame, options)
	for i := range found.Supports {
		s := &found.Supports[i]
		s.Pose = view.Pose.Mul(s.Pose)
		s.Plane = Plane{s.Pose.Rotation.Z, -s.Pose.Rotation.Z.Dot(s.Pose.Position)}
	}
	objectOf := make([]int32, len(view.Depth))
	for i := range found.Objects {
		o := &found.Objects[i]
		for _, pixel := range o.Indices {
			objectOf[pixel] = int32(i + 1)
		}
		o.Centroid, o.Indices = view.Pose.Apply(o.Centroid), nil
	}
	for point, pixel := range view.Pixels {
		if pixel >= 0 && objectOf[pixel] > 0 {
			o := &found.Objects[objectOf[pixel]-1]
			o.Indices = append(o.Indices, point)
		}
	}
	return found
}

func find(frame device.Frame, options Options) *Scene {
	b := newBlocks(newPicture(frame, options.MaxDepth))
	regions := b.regions()
	up := options.Up.Unit()
	if up == (spatial.Vec3{}) {
		if up = guessUp(regions); up == (spatial.Vec3{}) {
			return &Scene{}
		}
	}
	supports, walls := b.sort(regions, up)
	if len(supports) == 0 {
		return &Scene{}
	}
	w := newPatchwork(newScene(b, supports, walls))
	w.assemble()
	return rank(supports, w.objects())
}

// rank orders the supports for a Scene.
func rank(supports []*support, objects []Object) *Scene {
	held, order := make([]int, len(supports)), make([]int, len(supports))
	for _, o := range objects {
		if !o.Cut {
			held[o.Support]++
		}
	}
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(held[j], held[i]), cmp.Compare(len(supports[j].blocks), len(supports[i].blocks)))
	})
	found := &Scene{Objects: objects}
	for _, i := range order {
		found.Supports = append(found.Supports, supports[i].Support)
	}
	for i := range objects {
		objects[i].Support = slices.Index(order, objects[i].Support)
	}
	return found
}
