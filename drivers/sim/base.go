package sim

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/model/caster"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// motorReserve is how much harder the motors can accelerate and brake than the robot file's
// limits, which are for driving smoothly.
const motorReserve = 2

// base is a differential base, or a caster drive: a differential carriage under a steered body.
type base struct {
	*Simulator
	slip     slip
	command  device.Velocity
	odometry spatial.Pose2
	steer    float64
}

func (b *base) Odometry() (device.Odometry, error) {
	defer b.enter().Unlock()
	v := b.truth.Velocity
	if b.config.Robot.Base.Caster == nil {
		v.Forward, v.Turn = b.slip.biased(v.Forward, v.Turn)
	}
	return device.Odometry{Stamp: b.truth.Time, Pose: b.odometry, Velocity: v, Steer: b.steer}, nil
}

func (b *base) Move(v device.Velocity) error {
	defer b.enter().Unlock()
	if err := b.config.Robot.Base.Check(v); err != nil {
		b.command = device.Velocity{}
		return err
	}
	b.command = b.config.Robot.Base.Limit(v)
	return nil
}

func (b *base) Stop() {
	defer b.enter().Unlock()
	b.command = device.Velocity{}
}

func (b *base) advance() {
	limits, v := b.config.Robot.Base, &b.truth.Velocity
	change := b.command.Linear().Sub(v.Linear())
	share := change.Unit().Scale(motorReserve * limits.Acceleration * dt)
	v.Forward = spatial.Toward(v.Forward, b.command.Forward, math.Abs(share.X))
	v.Sideways = spatial.Toward(v.Sideways, b.command.Sideways, math.Abs(share.Y))
	v.Turn = spatial.Toward(v.Turn, b.command.Turn, motorReserve*limits.TurnAcceleration*dt)
	switch {
	case *v == device.Velocity{}:
	case limits.Caster != nil:
		b.rollCaster(*limits.Caster)
	case b.moveTo(b.truth.Base.Arc(v.Forward*dt, v.Turn*dt)):
		b.odometry = b.odometry.Arc(b.slip.apply(v.Forward*dt, v.Turn*dt))
	}
}

// rollCaster turns the wheels and the steering joint, within their limits. The encoders count the
// wheels' turns, and the floor passes under them by a little more or less.
func (b *base) rollCaster(drive caster.Drive) {
	wanted := drive.Rates(b.steer, caster.Twist(b.truth.Velocity))
	rates := drive.Limit(wanted)
	if rates != wanted {
		b.truth.Velocity = device.Velocity(drive.Twist(b.steer, rates))
	}
	speed, turn := drive.Carriage(rates)
	steer := spatial.Wrap(b.steer + rates.Steer*dt)
	distance, angle := b.slip.apply(speed*dt, turn*dt)
	if b.moveTo(drive.Roll(b.truth.Base, distance, angle, b.steer, steer)) {
		b.odometry, b.steer = drive.Roll(b.odometry, speed*dt, turn*dt, b.steer, steer), steer
	}
}

// moveTo moves the base, unless it would then touch something: that stops it.
func (b *base) moveTo(pose spatial.Pose2) bool {
	before := b.truth.Base
	if b.truth.Base = pose; b.contact.blocks() {
		b.truth.Base, b.truth.Velocity = before, device.Velocity{}
		return false
	}
	return true
}
