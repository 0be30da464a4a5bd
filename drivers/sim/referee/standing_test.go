package referee

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// cartOnATable is the textbook model of the ZMP: a mass that slides at a height of 0.8 m.
func cartOnATable(t *testing.T, rightFoot int) *Standing {
	m, err := model.ParseURDF("cart", []byte(`<robot name="cart"><link name="table"/>
		<link name="cart"><inertial><mass value="30"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial></link>
		<joint name="slide" type="prismatic"><parent link="table"/><child link="cart"/><origin xyz="0 0 0.8"/><axis xyz="1 0 0"/>
		<limit lower="-0.05" upper="1" velocity="0.5" effort="1"/></joint></robot>`))
	if err != nil {
		t.Fatal(err)
	}
	tree, _ := m.Tree("table")
	return &Standing{
		Tree: tree, LeftFoot: spatial.Identity(), RightFoot: rightFoot, Period: 10 * time.Millisecond,
		Soles: spatial.Box(spatial.Pose2{}, spatial.Vec2{X: 0.6, Y: 0.6}, 0, 0),
	}
}

func TestTheZMPOfACartOnATable(t *testing.T) {
	for _, c := range []struct {
		acceleration float64
		steps, foot  int
		foul         string
	}{{1, 20, 0, ""}, {4, 5, 0, "ZMP left"}, {1, 60, 0, "top speed"}, {-1, 40, 0, "limit"}, {1, 20, 1, "slipped"}} {
		s, at := cartOnATable(t, c.foot), func(step int) float64 { return c.acceleration / 2 * math.Pow(0.01*float64(step), 2) }
		for step := range c.steps + 1 {
			s.Observe([]float64{at(step)})
		}
		want := at(c.steps-1) - 0.8*c.acceleration/9.81
		if foul := s.Foul(); math.Abs(s.ZMP.X-want) > 1e-9 || !strings.Contains(foul, c.foul) || (foul == "") != (c.foul == "") {
			t.Errorf("%+v: the ZMP is at %g, not %g; %q", c, s.ZMP.X, want, foul)
		}
	}
}
