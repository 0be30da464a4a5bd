package motion

import (
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model/caster"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// headingSteps is the number of intervals in which the carriage's heading is integrated. Over the
// longest path it trails by 20 cm, in which there are then 20 or more.
const headingSteps = 512

// casterLimits bounds the speeds and accelerations of the wheels and the steering joint along a path
// whose first three joints are the base's. They depend on where the carriage points. It trails behind
// like a trailer, so that follows from the path alone, however fast it is driven.
func casterLimits(drive caster.Drive, path timing.Path, steer float64) timing.Constraint {
	heading := carriageHeading(drive, path, steer)
	return func(at *timing.Point, bounds *timing.Bounds) {
		// With the heading for the steering angle, the drive's Jacobian takes the floor's axes.
		angle := heading(at.S)
		first := drive.Rates(angle, caster.Twist{Forward: at.DQ[0], Sideways: at.DQ[1], Turn: at.DQ[2]})
		_, turn := drive.Carriage(first)
		second := drive.Rates(angle, caster.Twist{Forward: at.DDQ[0] + turn*at.DQ[1], Sideways: at.DDQ[1] - turn*at.DQ[0], Turn: at.DDQ[2]})
		motor := func(first, second, speed, acceleration float64) {
			bounds.Speed(first, speed)
			bounds.Between(first, second, -acceleration, acceleration)
		}
		motor(first.Right, second.Right, drive.WheelSpeed, drive.WheelAcceleration)
		motor(first.Left, second.Left, drive.WheelSpeed, drive.WheelAcceleration)
		motor(first.Steer, second.Steer, drive.SteerSpeed, drive.SteerAcceleration)
	}
}

// carriageHeading returns the carriage's direction on the floor along a path, by the midpoint rule.
func carriageHeading(drive caster.Drive, path timing.Path, steer float64) func(s float64) float64 {
	breaks, at := path.Breaks(), timing.NewPoint(path)
	first, step := breaks[0], (breaks[len(breaks)-1]-breaks[0])/headingSteps
	at.Seek(path, first)
	table := []float64{at.Q[2] + steer}
	for i := range headingSteps {
		from := spatial.Vec2{X: at.Q[0], Y: at.Q[1]}
		at.Seek(path, first+float64(i+1)*step)
		moved := spatial.Vec2{X: at.Q[0], Y: at.Q[1]}.Sub(from)
		turn := func(heading float64) float64 { return spatial.Polar(1, heading).Cross(moved) / drive.Offset }
		table = append(table, table[i]+turn(table[i]+turn(table[i])/2))
	}
	return func(s float64) float64 {
		along := (s - first) / step
		i := int(max(0, min(headingSteps-1, math.Floor(along))))
		return table[i] + (along-float64(i))*(table[i+1]-table[i])
	}
}
