package apriltag

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// cornerNoise is the standard deviation, in pixels, of each coordinate of a corner.
	cornerNoise = 0.25
	// decisive is how much lower, in variances, a pose's squared error must be to win: odds of 100 to 1.
	decisive = 9.2
	// samePose is the angle, in radians, within which the two poses count as one.
	samePose = 0.1
)

// A Location is where a marker is. The marker's frame is libapriltag's: at its middle, with x to
// its right, y down, and z into it. The camera's is the optical frame.
//
// A square that is small in the image looks much the same when its tilt is mirrored about the line
// of sight, so two poses fit its corners. Their positions all but agree.
type Location struct {
	MarkerInCamera spatial.Pose
	// Mirrored is the pose that fits less well. It is the same one if there is no other.
	Mirrored spatial.Pose
	// Ambiguous says that Mirrored differs, and fits too well to be ruled out.
	Ambiguous bool
}

// Locate returns the pose of a marker whose black square has sides of a size, in an image without
// lens distortion. It fails only for a size or a camera that cannot be.
func (d Detection) Locate(camera device.Intrinsics, size float64) (_ Location, ok bool) {
	return d.sighting(camera, size).locate()
}

// A sighting is all that is known of one marker in one image.
type sighting struct {
	camera  device.Intrinsics
	size    float64
	rays    quad     // the corners at depth 1, clockwise from the top left
	surface *surface // or nil, without depth
}

func (d Detection) sighting(camera device.Intrinsics, size float64) sighting {
	s := sighting{camera: camera, size: size}
	for i, corner := range d.Corners { // Intrinsics puts a pixel's centre at whole coordinates
		s.rays[3-i] = spatial.Vec2{X: (corner.X - 0.5 - camera.Cx) / camera.Fx, Y: (corner.Y - 0.5 - camera.Cy) / camera.Fy}
	}
	return s
}

func (s sighting) locate() (_ Location, ok bool) {
	if !(s.size > 0 && s.camera.Fx > 0 && s.camera.Fy > 0) {
		return Location{}, false
	}
	poses := s.candidates()
	best, least := s.polish(poses[0])
	other, more := s.polish(poses[1])
	if more < least {
		best, least, other, more = other, more, best, least
	}
	if !best.Position.Finite() || !other.Position.Finite() || math.IsNaN(least+more) {
		return Location{}, false
	}
	// Eight coordinates fix six unknowns. What is left over shows if the corners are noisier than usual.
	variance := max(1, least/2)
	return Location{best, other, more-least < decisive*variance && best.Rotation.To(other.Rotation).Norm() > samePose}, true
}

// candidates returns the two poses that explain how the image is stretched at the marker's middle
// (infinitesimal plane-based pose estimation, by Collins and Bartoli).
func (s sighting) candidates() (poses [2]spatial.Pose) {
	m := s.rays.homography()
	center := m.apply(0.5, 0.5)
	sight := center.At(1).Unit()
	// toSight turns the camera so that it looks straight at the marker.
	toSight := spatial.AxisAngle(spatial.Vec3{Z: 1}.Cross(sight).Unit(), math.Acos(min(1, sight.Z)))
	// How far the turned camera's image moves for a metre along each axis of the marker.
	stretch := func(axis spatial.Vec2, perspective float64) spatial.Vec2 {
		move := axis.Sub(center.Scale(perspective)).Scale(sight.Z / (1 + m.g/2 + m.h/2) / s.size)
		return toSight.Inverse().Apply(move.At(0)).XY()
	}
	x, y := stretch(m.u, m.g), stretch(m.v, m.h)
	// The direction that is not foreshortened gives the distance: the greater singular value.
	xx, xy, yy := x.Dot(x), x.Dot(y), y.Dot(y)
	distance := 1 / math.Sqrt((xx+yy+math.Hypot(xx-yy, 2*xy))/2)
	x, y = x.Scale(distance), y.Scale(distance)
	// What each axis lacks of length 1 lies along the line of sight, one way or the other.
	xDepth, yDepth := math.Sqrt(max(0, 1-x.Dot(x))), math.Copysign(math.Sqrt(max(0, 1-y.Dot(y))), -xy)
	for i, sign := range [...]float64{1, -1} {
		right, down := x.At(sign*xDepth), y.At(sign*yDepth)
		poses[i] = spatial.Pose{Position: sight.Scale(distance), Rotation: toSight.Mul(spatial.Rotation{X: right, Y: down, Z: right.Cross(down)})}
	}
	return poses
}

// misfit returns how far a pose is from each measurement, in standard deviations.
func (s sighting) misfit(pose spatial.Pose) *mat.VecDense {
	var misses []float64
	for i, corner := range [...]spatial.Vec3{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		p := pose.Apply(corner.Scale(s.size / 2))
		misses = append(misses, (p.X/p.Z-s.rays[i].X)*s.camera.Fx/cornerNoise, (p.Y/p.Z-s.rays[i].Y)*s.camera.Fy/cornerNoise)
	}
	if s.surface != nil {
		misses = append(misses, s.surface.misfit(pose)...)
	}
	return mat.NewVecDense(len(misses), misses)
}

// polish returns the nearest pose of least squared misfit, and that sum (Levenberg-Marquardt).
func (s sighting) polish(pose spatial.Pose) (_ spatial.Pose, cost float64) {
	const iterations, nudge, settled = 50, 1e-7, 1e-6
	// A change is a shift in units of the marker's size, and then a turn.
	changed := func(by []float64) spatial.Pose {
		shift, turn := spatial.Vec3{X: by[0], Y: by[1], Z: by[2]}, spatial.Vec3{X: by[3], Y: by[4], Z: by[5]}
		return spatial.Pose{Position: pose.Position.Add(shift.Scale(s.size)), Rotation: spatial.AxisAngle(turn.Unit(), turn.Norm()).Mul(pose.Rotation)}
	}
	misses, damping := s.misfit(pose), 1e-3
	cost = mat.Dot(misses, misses)
	slopes := mat.NewDense(6, misses.Len(), nil)
	for range iterations {
		for i := range 6 {
			var by [6]float64
			by[i] = nudge
			slope := s.misfit(changed(by[:]))
			slope.SubVec(misses, slope)
			slope.ScaleVec(1/nudge, slope)
			slopes.SetRow(i, slope.RawVector().Data)
		}
		var normal mat.SymDense
		normal.SymOuterK(1, slopes)
		for i := range 6 {
			normal.SetSym(i, i, normal.At(i, i)*(1+damping)+damping)
		}
		var downhill, step mat.VecDense
		var factors mat.Cholesky
		if downhill.MulVec(slopes, misses); !factors.Factorize(&normal) || factors.SolveVecTo(&step, &downhill) != nil {
			break
		}
		next := changed(step.RawVector().Data)
		nextMisses := s.misfit(next)
		gain := cost - mat.Dot(nextMisses, nextMisses)
		if gain > 0 {
			pose, misses, cost, damping = next, nextMisses, cost-gain, damping/10
		} else {
			damping *= 10
		}
		if math.Abs(gain) < settled {
			break
		}
	}
	return pose, cost
}
