package manipulation

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	maxJointAge = 200 * time.Millisecond
	// settled is how near, in radians or metres, a joint is to the end of a move when that counts as over.
	settled = 0.002
)

// limbs are the latest readings of the arm, the head and the gripper.
type limbs struct {
	devices   device.Set
	robot     *robotfile.Robot
	arm, head []float64
	grip      device.Grip
}

func (l *limbs) holding() bool { return l.grip.Stalled || l.grip.Sealed }

// sense reads them, and reports whether they can be acted on.
func (l *limbs) sense(t *scheduler.Tick) (ok bool, err error) {
	arm, armErr := l.devices.Arm.Joints()
	grip, gripErr := l.devices.Gripper.Grip()
	head, headErr := device.Joints{Stamp: arm.Stamp}, error(nil)
	if l.devices.Head != nil {
		head, headErr = l.devices.Head.Joints()
	}
	if err = cmp.Or(armErr, gripErr, headErr); errors.Is(err, device.ErrNoSample) {
		t.Stamp(scheduler.Never)
		return false, nil
	}
	err = cmp.Or(err, model.CheckVector("the arm's reading", arm.Positions, l.robot.Arm.Chain.Joints),
		model.CheckVector("the head's reading", head.Positions, l.robot.Head.Joints))
	if err != nil {
		return false, err
	}
	oldest := min(arm.Stamp, grip.Stamp, head.Stamp)
	if t.Now()-oldest > maxJointAge {
		return false, fmt.Errorf("the arm has been silent for more than %v", maxJointAge)
	}
	l.arm, l.head, l.grip = arm.Positions, head.Positions, grip
	t.Stamp(oldest)
	return true, nil
}

func (l *limbs) stop() {
	l.devices.Arm.Stop()
	if l.devices.Head != nil {
		l.devices.Head.Stop()
	}
}
