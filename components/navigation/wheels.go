package navigation

import (
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Wheels is the base's actuator. It limits speeds, but does not look where it goes.
//
// Modulation: Move. It commands the base at 20 Hz, and brakes as soon as nobody drives it.
type Wheels struct {
	base     device.Base
	config   robotfile.Base
	velocity device.Velocity
}

// AddWheels adds the component.
func AddWheels(s *scheduler.Scheduler, base device.Base, config robotfile.Base) scheduler.Handle[Wheels] {
	return scheduler.Add(s, "Wheels", &Wheels{base: base, config: config}, scheduler.Rate(controlRate))
}

// Move sets the speed, in m/s, and the rate of turning, in rad/s.
func (w *Wheels) Move(forward, turn float64) {
	w.velocity = device.Velocity{Forward: forward, Turn: turn}
}

// Step commands the base.
func (w *Wheels) Step(*scheduler.Tick) error {
	v := w.velocity
	if math.IsNaN(v.Forward) || math.IsNaN(v.Turn) {
		return fmt.Errorf("told to move at %v m/s and %v rad/s", v.Forward, v.Turn)
	}
	return w.base.Move(device.Velocity{Forward: spatial.Clamp(v.Forward, w.config.MaxSpeed), Turn: spatial.Clamp(v.Turn, w.config.MaxTurn)})
}

// Idle brakes.
func (w *Wheels) Idle(*scheduler.Tick) {
	w.velocity = device.Velocity{}
	w.base.Stop()
}
