package sim

import (
	"math"
	"math/rand/v2"
)

// slip is the difference between a pair of wheels' travel and the floor's. It has a systematic part,
// fixed for a run, and a random walk. Each is of the robot file's size after a metre or a radian.
type slip struct {
	size   float64
	random *rand.Rand
	// The errors of the wheels' mean radius, of their distance, and from their unequal radii (in rad/m).
	stretch, overturn, veer float64
}

func newSlip(size float64, random *rand.Rand) slip {
	bias := func() float64 {
		share := random.Float64() - 0.5
		return size * (share + math.Copysign(0.5, share)) // half the size to all of it, either way
	}
	return slip{size: size, random: random, stretch: bias(), overturn: bias(), veer: bias()}
}

// biased adds the systematic part to a travel, or to its rate.
func (s slip) biased(distance, angle float64) (biasedDistance, biasedAngle float64) {
	return distance * (1 + s.stretch), angle*(1+s.overturn) + distance*s.veer
}

// apply adds both parts. The random one's variance grows with the way driven and the angle turned.
func (s slip) apply(distance, angle float64) (slippedDistance, slippedAngle float64) {
	noise := func(amount float64) float64 { return s.size * math.Sqrt(amount) * s.random.NormFloat64() }
	distance, angle = s.biased(distance, angle)
	return distance + noise(math.Abs(distance)), angle + noise(math.Abs(angle)+math.Abs(distance))
}
