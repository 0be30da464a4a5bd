package mintime_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// checkLimits judges any arm's motion by differences of its positions alone, and every sphere against every obstacle.
func checkLimits(t testing.TB, s *mintime.Solver, robot *collision.Robot, p mintime.Problem, m *timing.Trajectory) {
	t.Helper()
	const steps, rounding = 2000, 1.001
	n, dt, chain, checker := len(p.Start), m.Duration()/steps, robot.Chain(), collision.NewChecker(robot)
	samples := must(m.Sample(dt))
	if miss := (plan.Path{samples[0], p.Start}).Length() + (plan.Path{samples[steps], p.Goal}).Length(); miss > 1e-9 {
		t.Errorf("it misses its ends by %v", miss)
	}
	qd, qdd, torque := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, q := range samples[:steps+1] {
		before, after := samples[max(i-1, 0)], samples[min(i+1, steps)]
		for j := range q {
			qd[j], qdd[j] = (after[j]-before[j])/(2*dt), (after[j]-2*q[j]+before[j])/(dt*dt)
		}
		s.Dynamics.Torques(q, qd, qdd, torque)
		for j, joint := range chain.Joints {
			if math.Abs(qd[j]) > p.Speed[j] || math.Abs(torque[j]) > rounding*p.Torque[j] || math.Abs(joint.Limit(q[j])-q[j]) > 1e-9 ||
				p.Acceleration != nil && math.Abs(qdd[j]) > p.Acceleration[j] {
				t.Fatalf("at sample %d, %s has %v rad, %v rad/s, %v rad/s² and %v N·m", i, joint.Name, q[j], qd[j], qdd[j], torque[j])
			}
		}
		if hand := chain.Pose(after).Position.Distance(chain.Pose(before).Position) / (2 * dt); p.HandSpeed > 0 && hand > p.HandSpeed {
			t.Fatalf("at sample %d the hand has %v m/s", i, hand)
		}
		if err := checker.Explain("the arm", q); err != nil {
			t.Fatal(err)
		}
		for _, sphere := range robot.Spheres(q) {
			for k := range p.Scene.Obstacles {
				if gap := p.Scene.Obstacles[k].Distance(sphere.Center) - sphere.Radius; gap < 0 {
					t.Fatalf("at sample %d the gap to obstacle %d is %v", i, k, gap)
				}
			}
		}
	}
}

// threeLinks is HERA's arm, upright on a turntable.
const threeLinks = `<robot name="three"><link name="base"/>
<link name="turret"><inertial><mass value="0.2"/><inertia ixx="2e-4" iyy="2e-4" izz="2e-4" ixy="0" ixz="0" iyz="0"/></inertial></link>
<link name="upper"><inertial><mass value="0.171"/><inertia ixx="1e-4" iyy="1.325e-3" izz="1.325e-3" ixy="0" ixz="0" iyz="0"/></inertial>
  <collision><origin xyz="0.065 0 0"/><geometry><box size="0.13 0.02 0.02"/></geometry></collision></link>
<link name="fore"><inertial><origin xyz="0.064 0 0"/><mass value="0.292"/><inertia ixx="1e-4" iyy="1.325e-3" izz="1.325e-3" ixy="0" ixz="0" iyz="0"/></inertial>
  <collision><origin xyz="0.066 0 0"/><geometry><box size="0.132 0.02 0.02"/></geometry></collision></link>
<link name="hand"/>
<joint name="waist" type="revolute"><parent link="base"/><child link="turret"/><axis xyz="0 0 1"/><limit lower="-3" upper="3" velocity="4.294" effort="0.4"/></joint>
<joint name="shoulder" type="revolute"><parent link="turret"/><child link="upper"/><axis xyz="0 -1 0"/><limit lower="-0.5" upper="1.5" velocity="4.294" effort="0.8"/></joint>
<joint name="elbow" type="revolute"><parent link="upper"/><child link="fore"/><origin xyz="0.13 0 0"/><axis xyz="0 -1 0"/><limit lower="-0.6" upper="0.6" velocity="4.294" effort="0.8"/></joint>
<joint name="wrist" type="fixed"><parent link="fore"/><child link="hand"/><origin xyz="0.132 0 0"/></joint></robot>`

func withOwnLimits(chain *model.Chain) (p mintime.Problem) {
	for _, joint := range chain.Joints {
		p.Speed, p.Torque = append(p.Speed, joint.MaxSpeed), append(p.Torque, joint.MaxEffort)
	}
	return p
}

func threeLinkRobot(urdf string) *collision.Robot {
	return must(collision.NewRobot(must(must(model.ParseURDF("three.urdf", []byte(urdf))).Chain("base", "hand")), collision.Options{}))
}

func TestThreeLinksWithGravity(t *testing.T) {
	robot := threeLinkRobot(threeLinks)
	s, p := mintime.New(robot), withOwnLimits(robot.Chain())
	p.Start, p.Goal = []float64{-1, 0, 0}, []float64{1, 0, 0}
	var wall []spatial.Vec3
	for i := range 400 {
		wall = append(wall, spatial.Vec3{X: 0.1 + 0.01*float64(i%20), Z: 0.07 - 0.01*float64(i/20)})
	}
	for _, obstacle := range []collision.Obstacle{collision.Box(spatial.Pose2{X: 0.2}.At(-0.05), spatial.Vec3{X: 0.2, Y: 0.05, Z: 0.25}), collision.Points(wall, 0.01)} {
		p.Scene.Obstacles = []collision.Obstacle{obstacle}
		all := motions(t, s, p)
		if checkLimits(t, s, robot, p, last(all)); gain(all) < 0.02 {
			t.Errorf("it gains only %v", gain(all))
		}
	}
}

func TestAModelWithoutMassesNeedsAccelerations(t *testing.T) {
	robot := threeLinkRobot(strings.NewReplacer("<inertial>", "<!--", "</inertial>", "-->").Replace(threeLinks))
	s, p := mintime.New(robot), withOwnLimits(robot.Chain())
	p.Start, p.Goal = []float64{-1, 0, 0}, []float64{1, 0.2, 0}
	if _, err := s.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), "joint waist moves no mass") {
		t.Errorf("got %v", err)
	}
	p.Acceleration = []float64{2, 2, 2}
	if got := last(motions(t, s, p)).Duration(); math.Abs(got-2) > 0.01 {
		t.Errorf("2 rad at 2 rad/s² take %v s", got)
	}
}

// pandaDetours returns problems among eight boxes, in which the direct way is blocked.
func pandaDetours(t testing.TB, count int) (*mintime.Solver, *collision.Robot, []mintime.Problem) {
	m := must(model.ReadURDF(datasets.Path(t, "robots/spherized/panda_spherized.urdf")))
	srdf := must(m.ReadSRDF(datasets.Path(t, "robots/spherized/panda.srdf")))
	robot := must(collision.NewRobot(must(m.Chain("panda_link0", "panda_hand")), collision.Options{SRDF: srdf}))
	s := mintime.New(robot)
	s.Dynamics = must(must(model.ReadURDF(datasets.Path(t, "robots/panda/panda.urdf"))).Chain("panda_link0", "panda_hand")).Dynamics()
	random, checker := rand.New(rand.NewPCG(1, 2)), collision.NewChecker(robot)
	var problems []mintime.Problem
	for len(problems) < count {
		p := withOwnLimits(robot.Chain())
		for _, j := range robot.Chain().Joints {
			draw := func() float64 { return j.Lower + (0.1+0.8*random.Float64())*(j.Upper-j.Lower) }
			p.Start, p.Goal = append(p.Start, draw()), append(p.Goal, draw())
		}
		for range 8 {
			pose := spatial.Polar(0.5, 2*math.Pi*random.Float64()).Facing(random.Float64()).At(random.Float64())
			p.Scene.Obstacles = append(p.Scene.Obstacles, collision.Box(pose, spatial.Vec3{X: 0.2, Y: 0.1, Z: 0.3}))
		}
		if checker.SetScene(p.Scene) != nil || checker.ClearMotion(p.Start, p.Goal) {
			continue
		}
		if _, err := plan.New(checker).Search(context.Background(), plan.Problem{Start: p.Start, Goals: [][]float64{p.Goal}, Iterations: 5000}); err == nil {
			problems = append(problems, p)
		}
	}
	return s, robot, problems
}

func TestPanda(t *testing.T) {
	s, robot, problems := pandaDetours(t, 3)
	problems[1].HandSpeed, problems[2].Acceleration = 0.5, []float64{15, 7.5, 10, 12.5, 15, 20, 20}
	for i, p := range problems {
		all := motions(t, s, p)
		if checkLimits(t, s, robot, p, last(all)); gain(all) < 0.02 {
			t.Errorf("problem %d gains only %v", i, gain(all))
		}
	}
}
