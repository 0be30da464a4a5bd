package sim

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// motorReserve is how much harder the motors can accelerate and brake than the robot file's
// limits, which are for driving smoothly.
const motorReserve = 2

// base is the differential base.
type base struct {
	*Simulator
	random   *rand.Rand
	command  device.Velocity
	odometry spatial.Pose2
}

func (b *base) Odometry() (device.Odometry, error) {
	defer b.enter().Unlock()
	return device.Odometry{Stamp: b.truth.Time, Pose: b.odometry, Velocity: b.truth.Velocity}, nil
}

func (b *base) Move(v device.Velocity) error {
	defer b.enter().Unlock()
	if math.IsNaN(v.Forward) || math.IsNaN(v.Turn) {
		b.command = device.Velocity{}
		return errors.New("the base's velocity is not a number")
	}
	limits := b.config.Robot.Base
	b.command = device.Velocity{Forward: spatial.Clamp(v.Forward, limits.MaxSpeed), Turn: spatial.Clamp(v.Turn, limits.MaxTurn)}
	return nil
}

func (b *base) Stop() {
	defer b.enter().Unlock()
	b.command = device.Velocity{}
}

func (b *base) advance() {
	limits, v := b.config.Robot.Base, &b.truth.Velocity
	v.Forward = spatial.Toward(v.Forward, b.command.Forward, motorReserve*limits.Acceleration*dt)
	v.Turn = spatial.Toward(v.Turn, b.command.Turn, motorReserve*limits.TurnAcceleration*dt)
	if *v == (device.Velocity{}) {
		return
	}
	distance, angle, before := v.Forward*dt, v.Turn*dt, b.truth.Base
	if b.truth.Base = before.Arc(distance, angle); b.contact.blocks() {
		b.truth.Base, *v = before, device.Velocity{}
		return
	}
	// Slip is a random walk: its variance grows with the way driven and the angle turned.
	slip := func(amount float64) float64 { return limits.Slip * math.Sqrt(amount) * b.random.NormFloat64() }
	b.odometry = b.odometry.Arc(distance+slip(math.Abs(distance)), angle+slip(math.Abs(angle)+math.Abs(distance)))
}
