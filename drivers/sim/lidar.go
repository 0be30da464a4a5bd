package sim

import (
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// lidarDropout is the share of beams that give no return although they hit something.
const lidarDropout = 0.002

// lidar is the planar scanner. Its beams are level, and centred on its x axis.
type lidar struct {
	*Simulator
	random *rand.Rand
	nearby vicinity
	latest device.Scan
	fan    []spatial.Vec2 // the beams' directions, in the lidar
	beams  []spatial.Vec3 // and in the world
}

func (l *lidar) Scan() (device.Scan, error) {
	defer l.enter().Unlock()
	if l.latest.Ranges == nil || l.due(l.latest.Stamp, l.config.Robot.Lidar.Rate) {
		l.latest = l.sweep()
	}
	return l.latest, nil
}

func (l *lidar) sweep() device.Scan {
	config := l.config.Robot.Lidar
	step := config.FieldOfView / float64(config.Beams)
	scan := device.Scan{
		Stamp: l.truth.Time, FirstAngle: (step - config.FieldOfView) / 2, AngleStep: step,
		MinRange: config.MinRange, MaxRange: config.MaxRange, Ranges: make([]float32, config.Beams),
	}
	pose := l.truth.Base.At(0).Mul(config.InBase)
	worldInLidar, eye := pose.Inverse(), pose.Position
	for i := len(l.fan); i < config.Beams; i++ {
		l.fan = append(l.fan, spatial.Polar(1, scan.FirstAngle+float64(i)*step))
	}
	l.beams = l.beams[:0]
	x, y := pose.Rotation.X.XY(), pose.Rotation.Y.XY()
	for i, direction := range l.fan {
		beam := x.Scale(direction.X).Add(y.Scale(direction.Y))
		l.beams = append(l.beams, beam.Scale(1/beam.Norm()).At(0))
		scan.Ranges[i] = float32(math.Inf(1))
	}

	// Each body is tried only against the beams that meet the circle around it, and have met nothing nearer.
	for b := range l.around(&l.nearby, eye.XY(), config.MaxRange) {
		if b.Bottom > eye.Z || b.Top < eye.Z {
			continue
		}
		center, halfAngle, nearest := worldInLidar.Apply(b.Center.At(eye.Z)).XY(), math.Pi, float32(b.FloorDistance(eye.XY()))
		if center.Norm() > b.Reach() {
			halfAngle = math.Asin(b.Reach() / center.Norm())
		}
		for _, turn := range [...]float64{-2 * math.Pi, 0, 2 * math.Pi} {
			middle := center.Angle() + turn - scan.FirstAngle
			last := min(int(math.Floor((middle+halfAngle)/step)), config.Beams-1)
			for i := max(0, int(math.Ceil((middle-halfAngle)/step))); i <= last; i++ {
				if scan.Ranges[i] <= nearest {
					continue
				}
				if r := float32(b.Ray(eye, l.beams[i])); r < scan.Ranges[i] {
					scan.Ranges[i] = r
				}
			}
		}
	}
	for i, exact := range scan.Ranges {
		r := float64(exact) + config.Noise*l.random.NormFloat64()
		if l.random.Float64() < lidarDropout || r > config.MaxRange || r < config.MinRange {
			r = math.Inf(1)
		}
		scan.Ranges[i] = float32(r)
	}
	return scan
}
