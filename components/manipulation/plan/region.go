package plan

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Region is a set of poses of the tip: Berenson's Task Space Region. It holds every pose
//
//	Frame · displacement · Tip
//
// whose displacement has its x, y, z, roll, pitch and yaw between Lower and Upper, which may be infinite.
type Region struct {
	Frame        spatial.Pose // in the chain's base: a door's hinge, say
	Tip          spatial.Pose // in the displaced frame: the grip on the handle
	Lower, Upper [6]float64
}

// The coordinates of a displacement.
const (
	X = iota
	Y
	Z
	Roll
	Pitch
	Yaw
)

// At returns the region that holds one pose. Widen its bounds for a tolerance in the tip's own axes.
func At(tip spatial.Pose) Region { return Region{Frame: tip, Tip: spatial.Identity()} }

// Line returns the poses of a tip that moves by up to a vector without turning, as on a drawer.
func Line(tip spatial.Pose, travel spatial.Vec3) Region {
	r := around(tip, tip.Position, travel)
	r.Upper[Z] = travel.Norm()
	return r
}

// Arc returns the poses of a tip that turns by up to an angle about an axis through a point, as on a door.
func Arc(tip spatial.Pose, hinge, axis spatial.Vec3, angle float64) Region {
	r := around(tip, hinge, axis)
	r.Lower[Yaw], r.Upper[Yaw] = min(angle, 0), max(angle, 0)
	return r
}

// Upright returns the poses in which what the tip holds stands as it does now, but for a roll and a
// pitch of up to tilt each. It may move anywhere, and turn about the base's z.
func Upright(tip spatial.Pose, tilt float64) Region {
	r, far := around(tip, tip.Position, spatial.Vec3{Z: 1}), math.Inf(1)
	r.Lower, r.Upper = [6]float64{-far, -far, -far, -tilt, -tilt, -far}, [6]float64{far, far, far, tilt, tilt, far}
	return r
}

// around returns the region of one pose, with its frame at a point and its z along a direction.
func around(tip spatial.Pose, point, z spatial.Vec3) Region {
	tilt := math.Atan2(z.XY().Norm(), z.Z)
	frame := spatial.Pose{Position: point, Rotation: spatial.RPY(0, tilt, z.XY().Angle())}
	return Region{Frame: frame, Tip: frame.Inverse().Mul(tip)}
}

// End returns the region of the one pose that is displaced farthest: where a [Line] or an [Arc] ends.
func (r Region) End() Region {
	for i, lower := range r.Lower {
		if -lower > r.Upper[i] {
			r.Upper[i] = lower
		}
	}
	r.Lower = r.Upper
	return r
}

// Distance returns how far a pose lies outside the region: the norm of the metres and radians by
// which its displacement passes the bounds.
func (r *Region) Distance(tip spatial.Pose) float64 {
	_, excess := r.locate(tip)
	return norm(excess[:])
}

// locate returns a pose's displacement, and by how much each coordinate passes its bounds.
func (r *Region) locate(tip spatial.Pose) (at, excess [6]float64) {
	d := r.Frame.Inverse().Mul(tip).Mul(r.Tip.Inverse())
	m := &d.Rotation
	yaw := math.Atan2(m.X.Y, m.X.X)
	if m.X.XY().Norm() < 1e-9 { // roll and yaw turn about one axis
		yaw = max(r.Lower[Yaw], min(r.Upper[Yaw], 0))
	}
	level := spatial.Yaw(-yaw).Mul(*m)
	at = [6]float64{d.Position.X, d.Position.Y, d.Position.Z, math.Atan2(-level.Z.Y, level.Y.Y), math.Atan2(-level.X.Z, level.X.X), yaw}
	excess = r.excess(at)
	// The same rotation has a second set of angles.
	other := at
	other[Roll], other[Pitch], other[Yaw] = at[Roll]+math.Pi, math.Pi-at[Pitch], at[Yaw]+math.Pi
	if otherExcess := r.excess(other); norm(otherExcess[:]) < norm(excess[:]) {
		return other, otherExcess
	}
	return at, excess
}

func (r *Region) excess(at [6]float64) (excess [6]float64) {
	for i, x := range at {
		if i >= Roll {
			if r.Upper[i]-r.Lower[i] >= 2*math.Pi {
				continue
			}
			x -= 2 * math.Pi * math.Round((x-(r.Lower[i]+r.Upper[i])/2)/(2*math.Pi))
		}
		excess[i] = x - max(r.Lower[i], min(r.Upper[i], x))
	}
	return excess
}

// Sample returns a pose of the region, uniform in its displacement. An unbounded position is taken
// within a metre of the frame or of its one bound.
func (r *Region) Sample(random *rand.Rand) spatial.Pose {
	var at [6]float64
	for i := range at {
		lower, upper, reach := r.Lower[i], r.Upper[i], 1.0
		if i >= Roll {
			reach = math.Pi
		}
		if math.IsInf(lower, 0) {
			lower = min(upper, reach) - 2*reach
		}
		if math.IsInf(upper, 0) {
			upper = max(lower, -reach) + 2*reach
		}
		at[i] = lower + random.Float64()*(upper-lower)
	}
	displacement := spatial.Pose{Position: spatial.Vec3{X: at[X], Y: at[Y], Z: at[Z]}, Rotation: spatial.RPY(at[Roll], at[Pitch], at[Yaw])}
	return r.Frame.Mul(displacement).Mul(r.Tip)
}

// check returns an error unless the region is well formed.
func (r *Region) check(name string) error {
	for _, pose := range []spatial.Pose{r.Frame, r.Tip} {
		if !pose.Position.Finite() || !pose.Rotation.Valid() {
			return fmt.Errorf("%s has a Frame or Tip that is no pose; give finite numbers, and start from spatial.Identity", name)
		}
	}
	for i, coordinate := range [6]string{"x", "y", "z", "roll", "pitch", "yaw"} {
		if !(r.Lower[i] <= r.Upper[i]) || math.IsInf(r.Lower[i], 1) || math.IsInf(r.Upper[i], -1) {
			return fmt.Errorf("%s bounds %s by %v and %v; give a lower bound and then an upper one", name, coordinate, r.Lower[i], r.Upper[i])
		}
	}
	return nil
}

func norm(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x * x
	}
	return math.Sqrt(sum)
}
