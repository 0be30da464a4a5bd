package navigation

import (
	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Wheels is the base's actuator. It limits speeds, but does not look where it goes.
//
// Modulations: Move, MoveAt. It commands the base at 20 Hz, and brakes as soon as nobody drives it.
type Wheels struct {
	base     device.Base
	config   robotfile.Base
	velocity device.Velocity
}

// AddWheels adds the component.
func AddWheels(s *scheduler.Scheduler, base device.Base, config robotfile.Base) scheduler.Handle[Wheels] {
	return scheduler.Add(s, "Wheels", &Wheels{base: base, config: config}, scheduler.Rate(controlRate))
}

// Move sets the speed ahead, in m/s, and the rate of turning, in rad/s.
func (w *Wheels) Move(forward, turn float64) {
	w.MoveAt(device.Velocity{Forward: forward, Turn: turn})
}

// MoveAt sets the whole velocity. A sideways part is a fault unless the base is omnidirectional.
func (w *Wheels) MoveAt(v device.Velocity) { w.velocity = v }

// Step commands the base.
func (w *Wheels) Step(*scheduler.Tick) error {
	if err := w.config.Check(w.velocity); err != nil {
		return err
	}
	return w.base.Move(w.config.Limit(w.velocity))
}

// Idle brakes.
func (w *Wheels) Idle(*scheduler.Tick) {
	w.velocity = device.Velocity{}
	w.base.Stop()
}
