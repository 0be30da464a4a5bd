package sim

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	padRadius = 0.008 // m
	padSlant  = 0.35  // rad between the pad and a surface, beyond which it leaks
	// heaviness is an object's weight, in newtons a cubic metre: that of water.
	heaviness = 9810
)

// suction is the pump of the soft pad at the tips of the closed fingers. The pad holds a light
// object whose surface it covers squarely.
type suction struct {
	*Simulator
	on bool
}

func (s *suction) Suck(on bool) error {
	defer s.enter().Unlock()
	s.on = on
	return nil
}

func (s *suction) advance() {
	h := &s.hand
	if h.sucked && !s.on {
		h.release()
	}
	if !s.on || h.held || h.opening > fingerPlay {
		return
	}
	for i := range s.truth.Objects {
		if object := &s.truth.Objects[i]; object.Holder == Nobody && s.seals(object.Shape) {
			h.pinched, h.object, h.fitting, h.sucked = &s.scene.objects[i], object, nil, true
			h.pinched.Prism = object.Shape
			h.take(s.arm.toolInWorld())
			return
		}
	}
}

func (s *suction) seals(shape spatial.Prism) bool {
	tool, fingers := s.arm.toolInWorld(), s.config.Robot.Gripper
	for _, rim := range [...]spatial.Vec3{{Y: padRadius}, {Y: -padRadius}, {Z: padRadius}, {Z: -padRadius}} {
		from := tool.Apply(rim)
		depth := shape.Ray(from, tool.Rotation.X)
		if depth > fingers.PadReach() || -shape.Normal(from.Add(tool.Rotation.X.Scale(depth))).Dot(tool.Rotation.X) < math.Cos(padSlant) {
			return false
		}
	}
	area := 4 * shape.Half.X * shape.Half.Y
	if shape.Round {
		area *= math.Pi / 4
	}
	return area*(shape.Top-shape.Bottom)*heaviness <= fingers.Suction
}
