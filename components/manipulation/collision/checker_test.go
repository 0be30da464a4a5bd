package collision_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

// The elbow is 1 m from the shoulder, and the hand 1 m from the elbow, so it can fold onto the post.
var folding = must(must(model.ParseURDF("folding.urdf", []byte(`<robot name="folding">
	<link name="post"><collision><geometry><sphere radius="0.1"/></geometry></collision></link><link name="upper"/>
	<link name="lower"/><link name="hand"><collision><geometry><sphere radius="0.01"/></geometry></collision></link>
	<joint name="shoulder" type="continuous"><parent link="post"/><child link="upper"/><axis xyz="0 0 1"/></joint>
	<joint name="elbow" type="revolute"><parent link="upper"/><child link="lower"/><origin xyz="1 0 0"/><axis xyz="0 0 1"/>
		<limit lower="-3.2" upper="3.2" velocity="1" effort="1"/></joint>
	<joint name="wrist" type="fixed"><parent link="lower"/><child link="hand"/><origin xyz="1 0 0"/></joint></robot>`))).Chain("post", "hand"))

var straight = []float64{0, 0}

func at(x, y, z float64) spatial.Pose {
	return spatial.Pose{Position: spatial.Vec3{X: x, Y: y, Z: z}, Rotation: spatial.NoRotation()}
}

func among(t *testing.T, options collision.Options, obstacles ...collision.Obstacle) *collision.Checker {
	t.Helper()
	c := collision.NewChecker(must(collision.NewRobot(folding, options)))
	if err := c.SetScene(collision.Scene{Obstacles: obstacles}); err != nil {
		t.Fatal(err)
	}
	return c
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("want the error %q, and got %v", want, err)
	}
}

func TestMotionThroughOnePointIsNotClear(t *testing.T) {
	from, to := []float64{-1.03, 0}, []float64{1, 0}
	for radius, want := range map[float64]bool{2.0099: false, 2.0101: true} {
		c := among(t, collision.Options{}, collision.Points([]spatial.Vec3{{X: radius}, {X: math.NaN()}}, 0))
		if c.Probe(from, to, 1) != collision.ProbeSteps || c.ClearMotion(from, to) != want {
			t.Errorf("a point at %v m leaves %d steps, and the motion clear: %v", radius, c.Probe(from, to, 1), c.ClearMotion(from, to))
		}
	}
}

func TestContactsAreNamed(t *testing.T) {
	cup := collision.Options{Holding: []spatial.Sphere{{Center: spatial.Vec3{Z: -0.04}, Radius: 0.05}}}
	table := collision.Box(at(0, 0, -0.58), spatial.Vec3{X: 5, Y: 5, Z: 1})
	table.Name = "table"
	wantError(t, among(t, cup, table).Explain("q", straight), "post collides with obstacle table, by 20.0 mm")
	table.Allowed = []string{"post"}
	wantError(t, among(t, cup, table).Explain("q", straight), "the held object collides with obstacle table, by 10.0 mm")
	table.Allowed = []string{"post", collision.Held}
	wantError(t, among(t, cup, table).Explain("q", straight), "")

	folded := []float64{0, math.Pi}
	wantError(t, among(t, collision.Options{}).Explain("q", folded), "hand collides with post, by 110.0 mm")
	wantError(t, among(t, collision.Options{Rest: [][]float64{folded}}).Explain("q", folded), "")
	srdf := must(folding.Tree().Model().ParseSRDF("", []byte(`<robot name="folding"><disable_collisions link1="hand" link2="post"/></robot>`)))
	wantError(t, among(t, collision.Options{SRDF: srdf}).Explain("q", folded), "")
}

func TestWhatCannotBeJudgedIsNotClear(t *testing.T) {
	c := among(t, collision.Options{})
	for want, q := range map[string][]float64{"q has 1": {0}, "NaN": {math.NaN(), 0}, "Inf": {math.Inf(1), 0}, "joint elbow, outside": {0, 6}} {
		if wantError(t, c.Explain("q", q), want); c.Clear(q) || c.ClearMotion(straight, q) || c.Probe(q, straight, 1) > 0 {
			t.Errorf("%v is clear", q)
		}
	}
	misspelt := collision.Sphere(spatial.Vec3{Z: 5}, 1)
	misspelt.Allowed = []string{"hnad"}
	for want, obstacle := range map[string]collision.Obstacle{
		"obstacle 0 has a size":         collision.Cylinder(at(0, 0, 5), -1, 1),
		"obstacle 0 has a position":     collision.Sphere(spatial.Vec3{X: math.NaN()}, 1),
		"obstacle 0 has an orientation": collision.Box(spatial.Pose{}, spatial.Vec3{}),
		"hnad, which the robot lacks":   misspelt,
	} {
		wantError(t, c.SetScene(collision.Scene{Obstacles: []collision.Obstacle{obstacle}}), want)
		wantError(t, c.Explain("q", straight), "the last scene was refused")
	}
	wantError(t, c.SetScene(collision.Scene{Margin: -1}), "the margin is -1")
	wantError(t, c.SetScene(collision.Scene{}), "")
	wantError(t, c.Explain("q", straight), "")
}

func TestBadRobotsAreExplained(t *testing.T) {
	for want, options := range map[string]collision.Options{
		"no collision geometry":         {Spheres: make([][]spatial.Sphere, 4)},
		"spheres for 1 links":           {Spheres: make([][]spatial.Sphere, 1)},
		"object has a sphere of radius": {Holding: []spatial.Sphere{{Radius: math.NaN()}}},
		"a posture at rest has 1":       {Rest: [][]float64{{0}}},
	} {
		_, err := collision.NewRobot(folding, options)
		wantError(t, err, want)
	}
}

func TestChecksDoNotAllocate(t *testing.T) {
	scene := collision.Scene{Obstacles: []collision.Obstacle{collision.Sphere(spatial.Vec3{X: 2.2}, 0.1), collision.Points([]spatial.Vec3{{Y: 2.1}}, 0)}}
	c, to := among(t, collision.Options{}), []float64{2, 0.1}
	if n := testing.AllocsPerRun(5, func() {
		if c.SetScene(scene) != nil || !c.Clear(to) || !c.ClearMotion(straight, to) {
			t.Error("the way is not clear")
		}
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

// A margin just under the published clearance leaves a posture clear, and one just over it does not.
func TestClearancesOfMotionBenchMaker(t *testing.T) {
	folder := filepath.Dir(filepath.Dir(datasets.Path(t, suite.File)))
	arm := must(suite.Spherized(folder, "panda"))
	checkers := []*collision.Checker{must(arm.Checker()), collision.Portable(must(arm.Checker()))}
	for _, p := range suite.Valid(must(suite.Problems(folder))) {
		scene := suite.Scene(p.Obstacles)
		for end, q := range [][]float64{p.Start, p.Goal} {
			if world, self := arm.Gaps(q, p.Obstacles); math.Abs(world-p.WorldClearance[end]) > 2e-6 || math.Abs(self-p.SelfClearance[end]) > 2e-6 {
				t.Fatalf("%s %d: the recheck finds gaps of %v and %v", p.Scene, p.Index, world, self)
			}
			for _, c := range checkers {
				for _, off := range []float64{-5e-6, 5e-6} {
					scene.Margin = p.WorldClearance[end] + off
					if err := c.SetScene(scene); err != nil || c.Clear(q) != (off < 0) {
						t.Fatalf("%s %d: at %v from its clearance the posture is clear: %v; %v", p.Scene, p.Index, off, c.Clear(q), err)
					}
				}
			}
		}
	}
}

func BenchmarkProbe(b *testing.B) {
	folder := filepath.Dir(filepath.Dir(datasets.Path(b, suite.File)))
	arm, p := must(suite.Spherized(folder, "panda")), must(suite.Problems(folder))[0]
	for name, c := range map[string]*collision.Checker{"default": must(arm.Checker()), "portable": collision.Portable(must(arm.Checker()))} {
		b.Run(name, func(b *testing.B) {
			if err := c.SetScene(suite.Scene(p.Obstacles)); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				c.Probe(p.Start, p.Goal, 1)
			}
		})
	}
}
