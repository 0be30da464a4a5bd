package koboker

import (
	"errors"
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Mounted is an arm on a sliding shoulder, working with its tool pointing down. Points are in the
// frame of the robot's base, with x ahead. A posture is the slide's position, then the six angles less
// their home values, as in the robot's model. Goroutines may share it.
type Mounted struct {
	arm         Arm
	chain       *model.Chain
	shoulder    spatial.Vec3 // with the slide at 0
	baseInTable spatial.Pose // likewise
	handInTool  spatial.Pose
}

// Mount checks that a chain is a vertical slide and then one of the arms, with any tool.
func Mount(chain *model.Chain) (*Mounted, error) {
	errOther := errors.New("the arm is not a sliding shoulder and the six joints of Bae and Jung; use the robot koboker, or a copy of it")
	if len(chain.Joints) != 7 {
		return nil, errOther
	}
	first, err := chain.Tree().Model().Joint(chain.Joints[1].Name)
	if err != nil {
		return nil, err
	}
	zero := make([]float64, 7)
	m := &Mounted{chain: chain, shoulder: chain.Tree().Poses(zero, nil)[first].Position}
	if m.shoulder.Y > 0 {
		m.arm = Left
	}
	tableInBase := spatial.Pose{Rotation: spatial.Yaw(-quarter)}
	tableInBase.Position = m.shoulder.Sub(tableInBase.Apply(m.arm.asRight(spatial.Vec3{X: d1})))
	table, home := m.arm.Chain(), m.arm.Home()
	m.baseInTable, m.handInTool = tableInBase.Inverse(), chain.Pose(zero).Inverse().Mul(tableInBase).Mul(table.Pose(home[:]))
	for _, q := range [][]float64{{-0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}, {-0.5, 1.3, -0.9, 2.1, -1.7, 1.1, -0.4}} {
		angles := m.Angles(q)
		got, want := m.hand(chain.Pose(q), q[0]), table.Pose(angles[:])
		if !(got.Position.Distance(want.Position)+got.Rotation.To(want.Rotation).Norm() < 1e-4) {
			return nil, errOther
		}
	}
	return m, nil
}

// Angles returns a posture's angles in the D-H table.
func (m *Mounted) Angles(q []float64) Angles {
	angles := m.arm.Home()
	for i := range angles {
		angles[i] += q[i+1]
	}
	return angles
}

// hand returns the hand in the table's frame, for a pose of the tool in the base.
func (m *Mounted) hand(tool spatial.Pose, slide float64) spatial.Pose {
	tool.Position.Z -= slide
	return m.baseInTable.Mul(tool).Mul(m.handInTool)
}

// Stance returns where the base should stand to work at a spot from the direction of its yaw: with the
// spot straight ahead of the shoulder, as far away as the elbow can still be at a right angle.
func (m *Mounted) Stance(spot spatial.Pose2) spatial.Pose2 {
	const ahead = 0.55 // m, for a wrist 0.23 m below the lowest shoulder
	return spot.Mul(spatial.Pose2{X: -m.shoulder.X - ahead, Y: -m.shoulder.Y})
}

// Posture returns the one within the joints' limits that has the tool at a point, pointing down and
// turned so that the arm lies in a vertical plane. Of several it takes the nearest to a posture. It
// returns nil if there is none.
func (m *Mounted) Posture(point spatial.Vec3, slide float64, near []float64) []float64 {
	tool := spatial.Pose{Position: point, Rotation: spatial.RPY(0, quarter, point.Sub(m.shoulder).XY().Angle())}
	home, from := m.arm.Home(), m.Angles(near)
	var best []float64
	least := math.Inf(1)
	for _, angles := range m.arm.Solutions(make([]Angles, 0, 8), m.hand(tool, slide), from) {
		q, within := [7]float64{slide}, m.chain.Joints[0].Limit(slide) == slide
		for i := range angles {
			q[i+1] = angles[i] - home[i]
			within = within && m.chain.Joints[i+1].Limit(q[i+1]) == q[i+1]
		}
		if distance := angles.squaredDistance(from); within && distance < least {
			best, least = append(best[:0], q[:]...), distance
		}
	}
	return best
}

// BestSlide returns the slide's position at which the posture for a point is the most manipulable, to
// about a centimetre. The shoulder stays above the tool, or the forearm would meet what that works on.
func (m *Mounted) BestSlide(point spatial.Vec3, near []float64) (slide float64, ok bool) {
	const steps = 90
	lower, upper := m.chain.Joints[0].Range()
	most := 0.0
	for i := range steps + 1 {
		try := min(upper, lower+(upper-lower)*float64(i)/steps)
		if q := m.Posture(point, try, near); q != nil && m.shoulder.Z+try > point.Z && m.Angles(q).Manipulability() > most {
			slide, most = try, m.Angles(q).Manipulability()
		}
	}
	return slide, most > 0
}
