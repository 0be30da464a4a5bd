// Package sample holds generated machines, through which the runtime is tested.
package sample

import "github.com/tactus-robotics/tactus/fsmgen/internal/sample/parts"

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen day.fsm.yaml errand.fsm.yaml patrol.fsm.yaml seek.fsm.yaml tally.fsm.yaml

// setOff walks as many units as the object's name has letters.
func (m *Seek) setOff(legs *parts.Legs) { legs.Walk(len(m.object)) }
