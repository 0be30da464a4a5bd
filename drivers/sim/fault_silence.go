package sim

import (
	"math/rand/v2"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
)

// A muffler makes a sensor repeat its last sample for a while, as a driver does when nothing comes.
type muffler[T any] struct {
	simulator *Simulator
	until     time.Duration
	last      T
	known     bool
}

func (m *muffler[T]) pass(live func() (T, error)) (sample T, err error) {
	lock := m.simulator.enter()
	sample, known, silent := m.last, m.known, m.simulator.truth.Time < m.until
	lock.Unlock()
	switch {
	case silent && !known:
		return sample, device.ErrNoSample
	case silent:
		return sample, nil
	}
	if sample, err = live(); err == nil {
		defer m.simulator.enter().Unlock()
		m.last, m.known = sample, true
	}
	return sample, err
}

type muffledBase struct {
	device.Base
	muffler[device.Odometry]
}

func (b *muffledBase) Odometry() (device.Odometry, error) { return b.pass(b.Base.Odometry) }

type muffledLidar struct {
	live device.Lidar
	muffler[device.Scan]
}

func (l *muffledLidar) Scan() (device.Scan, error) { return l.pass(l.live.Scan) }

type muffledCamera struct {
	live device.Camera
	muffler[device.Frame]
}

func (c *muffledCamera) Frame() (device.Frame, error) { return c.pass(c.live.Frame) }

// addSilences has each of the three sensors that the base drives by fall silent once, at speed.
func (f *faults) addSilences(random *rand.Rand) {
	devices := &f.devices
	base, lidar, camera := &muffledBase{Base: devices.Base}, &muffledLidar{live: devices.Lidar}, &muffledCamera{live: devices.Camera}
	base.simulator, lidar.simulator, camera.simulator = f.Simulator, f.Simulator, f.Simulator
	devices.Base, devices.Lidar, devices.Camera = base, lidar, camera

	silence := func(name string, until *time.Duration) mishap {
		after, length := f.somewhereOnTheWay(random), secondsBetween(random, 2, 6)
		return func() bool {
			if f.driven < after || !f.cruising() {
				return false
			}
			*until = f.truth.Time + length
			f.note(Silence, "the %s is silent for %.1f s", name, length.Seconds())
			return true
		}
	}
	f.pending = append(f.pending, silence("odometry", &base.until), silence("lidar", &lidar.until), silence("camera", &camera.until))
}
