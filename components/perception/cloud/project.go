package cloud

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	nearest, farthest = 0.02, 65.0 // m; a frame's depths are 16 bits of millimetres
	widestSlope       = 2.5        // of a ray to the axis, so a view spans at most 136°
	// pixelSpacings is a pixel's width in spacings of the points, at least: it leaves few pixels empty.
	pixelSpacings = 1.3
	// sameSurface is the share of its depth that a point may lie behind a pixel's nearest point,
	// and still be averaged with it.
	sameSurface = 0.025
	surveyed    = 20_000 // points, from which the direction and extent of a view are judged
)

// A View is a cloud as a camera at its viewpoint sees it.
type View struct {
	device.Frame              // whose RGB is nil if the cloud's is
	Pose         spatial.Pose // of the optical frame, in the cloud's
	Pixels       []int32      // for each point, the pixel that shows it, or -1
	Hidden       float64      // the share of the points that lie behind others
}

// View renders the cloud, as finely as its density allows, up to a focal length in pixels. A cloud
// in an optical frame (x right, y down, z ahead) keeps its axes; in any other, z is taken to be up.
func (c *Cloud) View(finest float64) (*View, error) {
	if c.RGB != nil && len(c.RGB) != 3*len(c.Points) {
		return nil, fmt.Errorf("a cloud of %d points has %d colour bytes; give three a point, or none", len(c.Points), len(c.RGB))
	}
	var sights []spatial.Vec3
	valid := 0
	for i, p := range c.Points {
		if sight := p.Vec().Sub(c.Viewpoint); sight.Finite() && sight != (spatial.Vec3{}) { // some drivers write zeros for no reading
			// The golden ratio spreads the choice evenly, whatever the points' order.
			if valid++; uint64(uint32(i)*2654435769)*uint64(len(c.Points))>>32 < surveyed {
				sights = append(sights, sight)
			}
		}
	}
	pose := spatial.Pose{Position: c.Viewpoint, Rotation: aim(sights)}
	camera, shown := frameAround(c, pose, finest)
	if 2*shown < valid {
		if far := slices.DeleteFunc(slices.Clone(sights), func(s spatial.Vec3) bool { return s.Norm() < farthest }); 2*len(far) > len(sights) {
			return nil, fmt.Errorf("most points are over %g m from the viewpoint; give them in metres, with the sensor's position as the viewpoint", farthest)
		}
		return nil, errors.New("the points lie all around the viewpoint; give one view of a depth camera, with the sensor's position as the viewpoint")
	}
	return c.render(camera, pose), nil
}

// aim returns the axes of a camera that has the sights in view.
func aim(sights []spatial.Vec3) spatial.Rotation {
	var mean spatial.Vec3
	for _, sight := range sights {
		mean = mean.Add(sight.Unit())
	}
	ahead := mean.Unit()
	if ahead.Z > math.Cos(math.Pi/4) || ahead == (spatial.Vec3{}) {
		return spatial.NoRotation()
	}
	right := ahead.Cross(spatial.Vec3{Z: 1}).Unit()
	if ahead.Z < -math.Cos(math.Pi/4) { // down the z axis, as in graphics, where y is up
		right = ahead.Cross(spatial.Vec3{Y: 1}).Unit()
	}
	return spatial.Rotation{X: right, Y: ahead.Cross(right), Z: ahead}
}

// slopes returns a point's depth from a camera, and where its ray meets the plane at depth 1. The
// depth is 0 for a point that cannot be shown. It is written out since it runs for every point.
func slopes(camera *spatial.Pose, p Point) (x, y, depth float64) {
	r := &camera.Rotation
	u, v, w := float64(p.X)-camera.Position.X, float64(p.Y)-camera.Position.Y, float64(p.Z)-camera.Position.Z
	if depth = r.Z.X*u + r.Z.Y*v + r.Z.Z*w; depth > nearest && depth < farthest {
		k := 1 / depth
		if x, y = k*(r.X.X*u+r.X.Y*v+r.X.Z*w), k*(r.Y.X*u+r.Y.Y*v+r.Y.Z*w); x*x < widestSlope*widestSlope && y*y < widestSlope*widestSlope {
			return x, y, depth
		}
	}
	return 0, 0, 0
}

// frameAround returns the camera whose image just holds the points that can be shown, and their number.
func frameAround(c *Cloud, pose spatial.Pose, finest float64) (camera device.Intrinsics, shown int) {
	const tiles = 200 // across the widest view; a tile is 1.4° wide
	const tile = 2 * widestSlope / tiles
	counts := make([]int, (tiles+1)*(tiles+1))
	left, top, right, bottom := widestSlope, widestSlope, -widestSlope, -widestSlope
	for _, p := range c.Points {
		if x, y, depth := slopes(&pose, p); depth > 0 {
			counts[int((y+widestSlope)*(1/tile))*(tiles+1)+int((x+widestSlope)*(1/tile))]++
			if shown++; x < left || x > right || y < top || y > bottom {
				left, top, right, bottom = min(left, x), min(top, y), max(right, x), max(bottom, y)
			}
		}
	}
	if shown == 0 {
		return device.Intrinsics{Width: 1, Height: 1, Fx: finest, Fy: finest}, 0
	}
	counts = slices.DeleteFunc(counts, func(count int) bool { return count == 0 })
	slices.Sort(counts)
	spacing := tile / math.Sqrt(float64(counts[len(counts)/2]))
	focal := min(finest, 1/(pixelSpacings*spacing))
	// A sensor sees as far to one side as to the other. Where the points end much sooner, they were
	// cropped or the rest gave no reading, and a margin shows that the view goes on.
	margin := func(side, opposite float64) float64 {
		if side < 0.85*opposite {
			return side + 1/focal
		}
		return side
	}
	left, top, right, bottom = -margin(-left, right), -margin(-top, bottom), margin(right, -left), margin(bottom, -top)
	const inset = 0.25 // pixels from the first one's centre to the outermost point, so that a regular grid falls clear of borders
	return device.Intrinsics{
		Width: int((right-left)*focal+0.5-inset) + 1, Height: int((bottom-top)*focal+0.5-inset) + 1,
		Fx: focal, Fy: focal, Cx: -left*focal - inset, Cy: -top*focal - inset,
	}, shown
}

// render gives each pixel the mean of the points of its nearest surface.
func (c *Cloud) render(camera device.Intrinsics, pose spatial.Pose) *View {
	type sum struct{ front, depth, red, green, blue, count float32 }
	v := &View{Frame: device.Frame{Intrinsics: camera}, Pose: pose, Pixels: make([]int32, len(c.Points))}
	sums, depths := make([]sum, camera.Width*camera.Height), make([]float32, len(c.Points))
	for i, point := range c.Points {
		x, y, depth := slopes(&pose, point)
		x, y = x*camera.Fx+camera.Cx+0.5, y*camera.Fy+camera.Cy+0.5
		if v.Pixels[i] = -1; depth > 0 && x >= 0 && y >= 0 && int(x) < camera.Width && int(y) < camera.Height {
			v.Pixels[i], depths[i] = int32(int(y)*camera.Width+int(x)), float32(depth)
			if s := &sums[v.Pixels[i]]; s.front == 0 || depths[i] < s.front {
				s.front = depths[i]
			}
		}
	}
	shown, hidden := 0, 0
	for i, pixel := range v.Pixels {
		if pixel < 0 {
			continue
		}
		s := &sums[pixel]
		if depths[i] > s.front*(1+sameSurface) {
			v.Pixels[i], hidden = -1, hidden+1
			continue
		}
		if s.depth, s.count, shown = s.depth+depths[i], s.count+1, shown+1; c.RGB != nil {
			s.red, s.green, s.blue = s.red+float32(c.RGB[3*i]), s.green+float32(c.RGB[3*i+1]), s.blue+float32(c.RGB[3*i+2])
		}
	}
	v.Hidden = float64(hidden) / float64(max(1, shown+hidden))
	if v.Depth = make([]uint16, len(sums)); c.RGB != nil {
		v.RGB = make([]uint8, 3*len(sums))
	}
	for pixel, s := range sums {
		if s.count == 0 {
			continue
		}
		if v.Depth[pixel] = uint16(1000*s.depth/s.count + 0.5); c.RGB != nil {
			v.RGB[3*pixel], v.RGB[3*pixel+1], v.RGB[3*pixel+2] = uint8(s.red/s.count), uint8(s.green/s.count), uint8(s.blue/s.count)
		}
	}
	return v
}

// Shrink returns a view of a frame in which each square of factor × factor pixels is one pixel.
func Shrink(frame device.Frame, factor int) *View {
	k := float64(factor)
	return FromFrame(frame).render(device.Intrinsics{
		Width: (frame.Width + factor - 1) / factor, Height: (frame.Height + factor - 1) / factor,
		Fx: frame.Fx / k, Fy: frame.Fy / k, Cx: (frame.Cx+0.5)/k - 0.5, Cy: (frame.Cy+0.5)/k - 0.5,
	}, spatial.Identity())
}
