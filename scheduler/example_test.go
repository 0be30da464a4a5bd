package scheduler_test

import (
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// Thermometer has a result, Celsius.
type Thermometer struct{ celsius float64 }

func (m *Thermometer) Step(t *scheduler.Tick) error { m.celsius = 18 + t.Now().Seconds(); return nil }
func (m *Thermometer) Celsius() float64             { return m.celsius }

// Heater has a modulation, Heat, and an idle hook.
type Heater struct{ watts float64 }

func (h *Heater) Heat(watts float64)           { h.watts = watts }
func (h *Heater) Step(t *scheduler.Tick) error { fmt.Println(t.Now(), h.watts, "W"); return nil }
func (h *Heater) Idle(t *scheduler.Tick)       { fmt.Println(t.Now(), "off") }

// Thermostat reads the one and drives the other.
type Thermostat struct {
	sensor scheduler.Handle[Thermometer]
	heater scheduler.Handle[Heater]
}

func (c *Thermostat) Step(t *scheduler.Tick) error {
	if missing := 20 - c.sensor.Read(t).Celsius(); missing > 0 {
		c.heater.Drive(t).Heat(100 * missing)
	}
	return nil
}

// The heater keeps its own rate under a slower user, and stops when it is no longer driven.
func Example() {
	s := scheduler.New(scheduler.Config{})
	sensor := scheduler.Add(s, "sensor", &Thermometer{})
	heater := scheduler.Add(s, "heater", &Heater{}, scheduler.Rate(2))
	scheduler.Add(s, "thermostat", &Thermostat{sensor, heater}, scheduler.Rate(1)).SetRoot(true)
	if err := s.RunFor(5 * time.Second); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 0s 200 W
	// 500ms 200 W
	// 1s 100 W
	// 1.5s 100 W
	// 2s off
}
