package apriltag

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A depth camera's errors are alike in neighbouring pixels, so these much never average out.
const (
	tiltNoise  = 0.01  // radians
	rangeNoise = 0.005 // as a share of the distance
)

const (
	fewestDepths = 24
	// sizeTolerance is the share by which the distances from depth and from the marker's size may differ.
	sizeTolerance = 0.15
)

// LocateWithDepth is Locate with the help of the frame's depth image, which settles the ambiguity
// and steadies the tilt. Depths that are missing, or that contradict the size, are left out.
// A size of 0 is measured from the depths, and fails without them.
func (d Detection) LocateWithDepth(frame device.Frame, size float64) (_ Location, ok bool) {
	s := d.sighting(frame.Intrinsics, 1)
	if plane, ok := fitSurface(frame, d.Corners); ok {
		unit := s.candidates()[0].Position // of a marker of size 1
		measured := 1 / plane.inverse.Dot(unit)
		if size == 0 {
			size = measured
		}
		if math.Abs(measured/size-1) < sizeTolerance {
			s.surface = &plane
		}
	}
	s.size = size
	return s.locate()
}

// A surface is the plane that a depth image shows.
type surface struct {
	inverse   spatial.Vec3 // its product with a point of the plane is 1; with a ray, 1 over the depth
	tiltError float64      // radians
}

func (s *surface) misfit(pose spatial.Pose) []float64 {
	tilt := pose.Rotation.Z.Sub(s.inverse.Unit()).Scale(1 / s.tiltError)
	return []float64{tilt.X, tilt.Y, tilt.Z, (s.inverse.Dot(pose.Position) - 1) / rangeNoise}
}

// A depthSample is a pixel's ray at depth 1, and 1 over its depth. On a plane the two are linear.
type depthSample struct {
	ray     spatial.Vec2
	inverse float64
}

// fitSurface fits a plane to the depths inside a marker's corners, leaving out those far off it.
func fitSurface(frame device.Frame, corners [4]spatial.Vec2) (plane surface, ok bool) {
	samples := depthsInside(frame, quad{corners[3], corners[2], corners[1], corners[0]})
	if len(samples) < fewestDepths {
		return plane, false
	}
	// The start faces the camera at the median depth, so that stray depths cannot tilt it.
	values := make([]float64, len(samples))
	for i, sample := range samples {
		values[i] = sample.inverse
	}
	plane.inverse.Z = median(values)
	for range 3 {
		miss := func(s depthSample) float64 { return math.Abs(plane.inverse.Dot(s.ray.At(1)) - s.inverse) }
		for i, sample := range samples {
			values[i] = miss(sample)
		}
		limit := 4.5 * median(values) // three standard deviations
		plane = regress(slices.DeleteFunc(slices.Clone(samples), func(s depthSample) bool { return miss(s) > limit }))
	}
	return plane, plane.inverse.Finite() && plane.tiltError < 1
}

// median sorts the values.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func depthsInside(frame device.Frame, outline quad) (samples []depthSample) {
	const most = 40 // pixels across that are looked at
	low, high := outline[0], outline[0]
	for _, p := range outline {
		low, high = spatial.Vec2{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, spatial.Vec2{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	if len(frame.Depth) != frame.Width*frame.Height || !(high.Distance(low) < math.MaxInt32) {
		return nil
	}
	stride := 1 + int(max(high.X-low.X, high.Y-low.Y)/most)
	for row := max(0, int(low.Y)); row < min(frame.Height, int(high.Y)+1); row += stride {
		for column := max(0, int(low.X)); column < min(frame.Width, int(high.X)+1); column += stride {
			if depth := frame.Depth[row*frame.Width+column]; depth > 0 && outline.contains(spatial.Vec2{X: float64(column) + 0.5, Y: float64(row) + 0.5}) {
				samples = append(samples, depthSample{frame.Ray(column, row).XY(), 1000 / float64(depth)})
			}
		}
	}
	return samples
}

// regress returns the plane of least squares.
func regress(samples []depthSample) surface {
	n := float64(len(samples))
	var mean depthSample
	for _, s := range samples {
		mean = depthSample{mean.ray.Add(s.ray.Scale(1 / n)), mean.inverse + s.inverse/n}
	}
	var xx, xy, yy, ww float64
	var w spatial.Vec2
	for _, s := range samples {
		ray, inverse := s.ray.Sub(mean.ray), s.inverse-mean.inverse
		xx, xy, yy, ww, w = xx+ray.X*ray.X, xy+ray.X*ray.Y, yy+ray.Y*ray.Y, ww+inverse*inverse, w.Add(ray.Scale(inverse))
	}
	determinant := xx*yy - xy*xy
	slope := spatial.Vec2{X: yy*w.X - xy*w.Y, Y: xx*w.Y - xy*w.X}.Scale(1 / determinant)
	inverse := slope.At(mean.inverse - slope.Dot(mean.ray))
	variance := max(0, ww-slope.Dot(w)) / (n - 3)
	return surface{inverse, math.Hypot(tiltNoise, math.Sqrt(variance*(xx+yy)/(2*determinant))/inverse.Norm())}
}
