package logged

import (
	"errors"
	"slices"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/scheduler/record"
)

type none struct{}

func stop(a actuator[none], live interface{ Stop() }) {
	if a.output(none{}); !a.log.Replaying() {
		live.Stop()
	}
}

type base struct {
	live     device.Base
	odometry sensor[device.Odometry]
	move     actuator[velocity]
	stop     actuator[none]
}

func (b *base) Odometry() (device.Odometry, error) {
	return b.odometry.read(func() (device.Odometry, error) { return b.live.Odometry() })
}

func (b *base) Move(v device.Velocity) error {
	return b.move.give(toVelocity(v), func() error { return b.live.Move(v) })
}

func (b *base) Stop() { stop(b.stop, b.live) }

type lidar struct {
	live  device.Lidar
	scans sensor[device.Scan]
}

func (l *lidar) Scan() (device.Scan, error) {
	return l.scans.read(func() (device.Scan, error) { return l.live.Scan() })
}

// sameArray reports whether two slices are one. A device never changes a sample that it has handed over.
func sameArray[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

func sameScan(a, b device.Scan) bool { return a.Stamp == b.Stamp && sameArray(a.Ranges, b.Ranges) }

func sameFrame(a, b device.Frame) bool {
	return a.Stamp == b.Stamp && sameArray(a.Depth, b.Depth) && sameArray(a.RGB, b.RGB)
}

// A camera records each frame as the three messages that viewers know.
type camera struct {
	live         device.Camera
	calibration  sensor[device.Frame]
	color, depth *record.Input[device.Frame]
}

func (c *camera) Frame() (device.Frame, error) {
	frame, err := c.calibration.read(func() (device.Frame, error) { return c.live.Frame() })
	if err == nil {
		frame.RGB, frame.Depth = c.color.Pass(frame).RGB, c.depth.Pass(frame).Depth
	}
	return frame, err
}

type arm struct {
	live   device.Arm
	joints sensor[device.Joints]
	move   actuator[[]record.Float]
	stop   actuator[none]
}

func (a *arm) Joints() (device.Joints, error) {
	return a.joints.read(func() (device.Joints, error) { return a.live.Joints() })
}

func (a *arm) Move(positions []float64) error {
	return a.move.give(convert[record.Float](positions), func() error { return a.live.Move(positions) })
}

func (a *arm) Stop() { stop(a.stop, a.live) }

type gripper struct {
	live  device.Gripper
	grips sensor[device.Grip]
	move  actuator[record.Float]
}

func (g *gripper) Grip() (device.Grip, error) {
	return g.grips.read(func() (device.Grip, error) { return g.live.Grip() })
}

func (g *gripper) Move(opening float64) error {
	return g.move.give(record.Float(opening), func() error { return g.live.Move(opening) })
}

type suction struct {
	live device.Suction
	suck actuator[bool]
}

func (s *suction) Suck(on bool) error {
	return s.suck.give(on, func() error { return s.live.Suck(on) })
}

type speaking struct {
	Speaking bool `json:"speaking"`
}

type voice struct {
	live     device.Voice
	log      *record.Log
	say      actuator[string]
	speaking *record.Input[speaking]
}

func (v *voice) Say(text string) error {
	return v.say.give(text, func() error { return v.live.Say(text) })
}

func (v *voice) Speaking() bool {
	return v.speaking.Pass(speaking{!v.log.Replaying() && v.live.Speaking()}).Speaking
}

type ears struct {
	live  device.Ears
	heard sensor[[]device.Utterance]
}

// Heard returns a copy, since the list is the caller's to change.
func (e *ears) Heard() ([]device.Utterance, error) {
	heard, err := e.heard.read(func() ([]device.Utterance, error) { return e.live.Heard() })
	if errors.Is(err, device.ErrNoSample) && e.heard.log.Replaying() {
		return nil, nil // the recorded run never listened
	}
	return slices.Clone(heard), err
}
