package mcl

import (
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	fewestParticles = 100
	mostParticles   = 3000
	// independent is how many independent returns a scan counts for. Neighbouring ones err together.
	independent = 15.0
	binSide     = 0.25 // m
	binAngle    = 0.2  // rad
	kldError    = 0.05 // that the particles may differ from the true distribution by, with 99% certainty
	modeReach   = 0.5  // m and rad within which particles stand for the same place
)

type particle struct {
	pose   spatial.Pose2
	weight float64
}

// A filter is a particle filter whose size adapts to its spread (Fox 2003).
type filter struct {
	particles, spare []particle // the weights add up to 1
	bins             map[[3]int32]float64
}

// A spread is a pose's standard deviations, in m and rad.
type spread struct{ shift, turn float64 }

func (s spread) around(pose spatial.Pose2, times float64, random *rand.Rand) spatial.Pose2 {
	return spatial.Pose2{
		X: pose.X + times*s.shift*random.NormFloat64(), Y: pose.Y + times*s.shift*random.NormFloat64(),
		Yaw: pose.Yaw + times*s.turn*random.NormFloat64(),
	}
}

// seed starts afresh, with particles around some weighted poses.
func (f *filter) seed(modes []particle, s spread, random *rand.Rand) {
	f.particles = f.particles[:0]
	for _, mode := range modes {
		for range min(3*fewestParticles, mostParticles/len(modes)) {
			f.particles = append(f.particles, particle{s.around(mode.pose, 1, random), mode.weight})
		}
	}
	f.normalize()
}

func (f *filter) normalize() {
	total := 0.0
	for _, p := range f.particles {
		total += p.weight
	}
	for i := range f.particles {
		f.particles[i].weight /= total
	}
}

// move adds a motion in the base's frame. The noise is the same in every direction, so it suits any
// kind of base, and a small step backward is not taken for a half turn and a step forward.
func (f *filter) move(motion spatial.Pose2, s spread, random *rand.Rand) {
	const wildEvery, wildness = 5, 3 // odometry's errors have long tails
	for i := range f.particles {
		times := 1.0
		if i%wildEvery == 0 {
			times = wildness
		}
		f.particles[i].pose = f.particles[i].pose.Mul(s.around(motion, times, random))
	}
}

func (f *filter) weigh(m *Model, points []spatial.Vec2) {
	count := min(independent, float64(len(points)))
	for i := range f.particles {
		p := &f.particles[i]
		p.weight *= math.Exp(count * m.score(p.pose, points))
	}
	f.normalize()
}

// mode returns the mean of the particles around the heaviest bin, and their share of the weight.
func (f *filter) mode() (pose spatial.Pose2, share float64) {
	if f.bins == nil {
		f.bins = map[[3]int32]float64{}
	}
	clear(f.bins)
	heaviest := 0.0
	for _, p := range f.particles {
		if p.weight < 0.1/mostParticles {
			continue
		}
		bin := [3]int32{int32(math.Floor(p.pose.X / binSide)), int32(math.Floor(p.pose.Y / binSide)), int32(math.Floor(p.pose.Yaw / binAngle))}
		weight := f.bins[bin] + p.weight
		if f.bins[bin] = weight; weight > heaviest {
			pose, heaviest = p.pose, weight
		}
	}
	var sum spatial.Pose2
	for _, p := range f.particles {
		if near(p.pose, pose, modeReach, modeReach) {
			sum.X, sum.Y, sum.Yaw = sum.X+p.weight*p.pose.X, sum.Y+p.weight*p.pose.Y, sum.Yaw+p.weight*spatial.Wrap(p.pose.Yaw-pose.Yaw)
			share += p.weight
		}
	}
	return spatial.Pose2{X: sum.X / share, Y: sum.Y / share, Yaw: spatial.Wrap(pose.Yaw + sum.Yaw/share)}, min(1, share)
}

func near(a, b spatial.Pose2, distance, angle float64) bool {
	return a.Position().Distance(b.Position()) < distance && math.Abs(spatial.Wrap(a.Yaw-b.Yaw)) < angle
}

// resample draws as many particles as the bins that mode counted call for, at even steps of weight.
func (f *filter) resample(random *rand.Rand) {
	const quantile = 2.326 // of the normal distribution, at 99%
	k := float64(max(1, len(f.bins)-1))
	root := 1 - 2/(9*k) + math.Sqrt(2/(9*k))*quantile
	count := max(fewestParticles, min(mostParticles, int(k/(2*kldError)*root*root*root)))

	step := 1 / float64(count)
	drawn, next := f.spare[:0], step*random.Float64()
	for _, p := range f.particles {
		for next -= p.weight; next < 0; next += step {
			drawn = append(drawn, particle{p.pose, step})
		}
	}
	f.particles, f.spare = drawn, f.particles
}
