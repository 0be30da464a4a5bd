// Package caster holds the kinematics of the dual-wheel caster drive (Yamamoto et al. 2019, eqs. 1
// and 2). Two driven wheels carry a carriage, and a steering joint ahead of their axle carries the
// body. The three motors can give the body any velocity, whichever way the carriage points.
package caster

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Drive is the geometry and the limits of a caster drive, as a robot file gives them.
type Drive struct {
	WheelRadius float64 `yaml:"wheel_radius,required" check:"positive"`
	Tread       float64 `yaml:"tread,required" check:"positive"`  // between the wheels
	Offset      float64 `yaml:"offset,required" check:"positive"` // of the steering axis, ahead of the axle

	WheelSpeed        float64 `yaml:"wheel_speed,required" check:"positive"` // rad/s
	SteerSpeed        float64 `yaml:"steer_speed,required" check:"positive"`
	WheelAcceleration float64 `yaml:"wheel_acceleration,required" check:"positive"` // rad/s², for planned motions
	SteerAcceleration float64 `yaml:"steer_acceleration,required" check:"positive"`
}

// A Twist is the body's velocity in its own axes. It converts to and from a device.Velocity.
type Twist struct{ Forward, Sideways, Turn float64 }

// Rates are the motors' speeds in rad/s. Steer turns the carriage counter-clockwise under the body.
type Rates struct{ Right, Left, Steer float64 }

// Scale returns k times the rates.
func (r Rates) Scale(k float64) Rates { return Rates{k * r.Right, k * r.Left, k * r.Steer} }

// Carriage returns the speed of the axle's middle and the carriage's rate of turning.
func (d Drive) Carriage(r Rates) (speed, turn float64) {
	return d.WheelRadius * (r.Right + r.Left) / 2, d.WheelRadius * (r.Right - r.Left) / d.Tread
}

// Twist returns the body's velocity when the carriage points at the angle steer. This is eq. 1,
// with -1 for the last entry, which the paper prints as 1: steering turns the body the other way.
func (d Drive) Twist(steer float64, r Rates) Twist {
	speed, turn := d.Carriage(r)
	v := spatial.Pose2{Yaw: steer}.Apply(spatial.Vec2{X: speed, Y: d.Offset * turn})
	return Twist{v.X, v.Y, turn - r.Steer}
}

// Rates returns the motors' speeds that give a velocity (eq. 2). They may be beyond the limits.
func (d Drive) Rates(steer float64, t Twist) Rates {
	v := spatial.Pose2{Yaw: -steer}.Apply(spatial.Vec2{X: t.Forward, Y: t.Sideways})
	turn := v.Y / d.Offset
	return Rates{(v.X + turn*d.Tread/2) / d.WheelRadius, (v.X - turn*d.Tread/2) / d.WheelRadius, turn - t.Turn}
}

// Limit slows all three motors alike until each is within its limit, so the body keeps its course.
func (d Drive) Limit(r Rates) Rates {
	return r.Scale(1 / max(1, math.Abs(r.Right)/d.WheelSpeed, math.Abs(r.Left)/d.WheelSpeed, math.Abs(r.Steer)/d.SteerSpeed))
}

// Roll returns the body's pose after the carriage has driven a distance and turned by an angle,
// while the steering angle went from one value to another.
func (d Drive) Roll(body spatial.Pose2, distance, angle, steerBefore, steerAfter float64) spatial.Pose2 {
	axle := body.Mul(spatial.Polar(-d.Offset, steerBefore).Facing(steerBefore))
	return axle.Arc(distance, angle).Mul(spatial.Pose2{X: d.Offset, Yaw: -steerAfter})
}
