// Package grasp lists the poses in which a hand can take an object: from the front, the side or the
// top with two fingers (Yamamoto et al. 2019, figs. 12 and 13), or from the top with a suction pad.
// It knows nothing of arms or obstacles. A planner chooses among the candidates.
package grasp

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Lengths are in metres.
const (
	play      = 0.01  // that each open finger needs beside the object
	depth     = 0.02  // below an object's top at which it is held, at the least
	wristRoom = 0.07  // above the surface that a level hand would like
	leastRoom = 0.045 // and that it needs
	tipRoom   = 0.01  // between the surface and fingertips that point down
	leastGrip = 0.02  // of an object's height that lies between such fingers
	// turnStep is the angle between the candidates around a cylinder.
	turnStep = math.Pi / 8
)

// A Kind is the way from which the hand comes.
type Kind int

// The kinds. Front and Side have a level hand, within 45° of the line of sight or beyond that.
const (
	Front Kind = iota
	Side
	Top
	Suction
)

func (k Kind) String() string { return [...]string{"front", "side", "top", "suction"}[k] }

// A Grasp is a pose of the tool frame, which comes in along its own x.
type Grasp struct {
	Kind Kind
	Pose spatial.Pose
	// Turn is the angle by which the hand is turned away from the line of sight.
	Turn float64
}

// Level reports whether the hand is level, as it is when stowed. It can then keep the object upright.
func (g Grasp) Level() bool { return g.Kind <= Side }

// Candidates returns the grasps of an upright object that a gripper is wide and long enough for,
// for a robot that stands at from. They are in order of kind, and the least turned first.
// Suction is offered whatever the object weighs.
func Candidates(object spatial.Prism, gripper robotfile.Gripper, from spatial.Vec2) []Grasp {
	if !object.Middle().Finite() || !(object.Top > object.Bottom) {
		return nil
	}
	sight, height := object.Center.Sub(from).Angle(), object.Top-object.Bottom
	first, step := sight, turnStep
	if !object.Round {
		first, step = object.Axis.Angle(), math.Pi/2
	}
	level := max(height/2, min(height-depth, wristRoom))
	above := max(height-depth, gripper.FingerLength/2+tipRoom)
	var grasps []Grasp
	for i := range int(math.Round(2 * math.Pi / step)) {
		yaw := first + float64(i)*step
		turn, ahead := math.Abs(spatial.Wrap(yaw-sight)), spatial.Polar(1, yaw)
		down := spatial.RPY(0, math.Pi/2, yaw)
		if gripper.Suction > 0 {
			// Half of the pad's stroke is left for errors in the height.
			at := object.Top + (gripper.PadReach()+gripper.FingerLength/2)/2
			grasps = append(grasps, Grasp{Suction, spatial.Pose{Position: object.Center.At(at), Rotation: down}, turn})
		}
		if object.Extent(spatial.Polar(1, yaw+math.Pi/2))+play > gripper.Opening/2 {
			continue
		}
		if height-(above-gripper.FingerLength/2) >= leastGrip {
			grasps = append(grasps, Grasp{Top, spatial.Pose{Position: object.Center.At(object.Bottom + above), Rotation: down}, turn})
		}
		// The object's middle must come between the fingers before it meets the palm.
		if level >= leastRoom && turn < math.Pi*5/8 && object.Extent(ahead) < gripper.FingerLength/2+play {
			kind := Front
			if turn > math.Pi/4+1e-9 {
				kind = Side
			}
			grasps = append(grasps, Grasp{kind, object.Center.Facing(yaw).At(object.Bottom + level), turn})
		}
	}
	slices.SortStableFunc(grasps, func(a, b Grasp) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Turn, b.Turn)) })
	return grasps
}
