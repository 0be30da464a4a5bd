package floor_test

import (
	"bytes"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/tools/launch"
)

var rooms = flag.Uint64("rooms", 1, "how many random rooms each arm cleans")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// leftHanded is the built-in robot, changed as its file says.
func leftHanded() *robotfile.Robot {
	robot := must(robotfile.Load("koboker"))
	robot.Arm.Tool = "left_tool"
	robot.Arm.Stow[1], robot.Arm.Stow[2] = -robot.Arm.Stow[1], -robot.Arm.Stow[2]
	text, urdf, _ := robot.Text()
	return must(robotfile.Parse("left.yaml", text, urdf))
}

// randomRoom moves and turns the spill and the sponge's place, puts the objects anywhere around them,
// and gives the table a height from 0.3 to 0.8 m.
func randomRoom(seed uint64) *world.World {
	w, random := must(world.Load("floor")), rand.New(rand.NewPCG(seed, 9))
	within := func(x float64) float64 { return x * (2*random.Float64() - 1) }
	for i, name := range []string{"spill", "sponge"} {
		place := w.Places[name]
		place = world.Spot{place[0] + within(0.25), place[1] + within(0.1), place[2] + within(0.4)}
		at := place.Pose().Apply(spatial.Vec2{X: within(0.1), Y: within(0.1)})
		w.Places[name], w.Objects[i].At = place, world.Spot{at.X, at.Y}
	}
	w.Objects[0].Kind, w.Furniture[0].Size[2] = []string{"coke", "cup"}[random.IntN(2)], 0.55+within(0.25)
	return w
}

func TestRandomRooms(t *testing.T) {
	for _, robot := range []*robotfile.Robot{must(robotfile.Load("koboker")), leftHanded()} {
		tally := must(launch.Trial(t.Context(), must(launch.Builtin("floor")), launch.TrialOptions{Robot: robot, Worlds: randomRoom, First: 1, Last: *rooms}))
		if t.Logf("%s: %+v", robot.Arm.Tool, tally); tally.Successes != int(*rooms) {
			t.Fail()
		}
	}
}

func TestItFetchesAgainWhatItHasLost(t *testing.T) {
	result := must(launch.Run(t.Context(), must(launch.Builtin("floor")), launch.Options{Seed: 3, Faults: []sim.FaultKind{sim.Drop, sim.Silence}}))
	if !result.Success || !slices.Contains(result.States, "Recover") {
		t.Error(result)
	}
}

func TestAPickReplays(t *testing.T) {
	var log bytes.Buffer
	brief := must(launch.Builtin("floor")).JudgedBy(func(*world.World) (referee.Task, error) { return referee.Task{Limit: 12 * time.Second}, nil })
	if result := must(launch.Run(t.Context(), brief, launch.Options{Record: &log})); !slices.Contains(result.States, "Pick") {
		t.Fatal(result)
	}
	if replay := must(launch.Replay(t.Context(), bytes.NewReader(log.Bytes()), int64(log.Len()), launch.ReplayOptions{Verify: true})); !replay.Identical {
		t.Error(replay)
	}
}

func TestOtherRobotsAndWorldsAreRefused(t *testing.T) {
	floor := must(launch.Builtin("floor"))
	if result := must(launch.Run(t.Context(), floor, launch.Options{Robot: must(robotfile.Load("rockin"))})); !strings.Contains(result.Reason, "use the robot koboker") {
		t.Error(result)
	}
	if _, err := launch.Run(t.Context(), floor, launch.Options{World: must(world.Load("rockin"))}); err == nil || !strings.Contains(err.Error(), "place called spill") {
		t.Error(err)
	}
}

// A bench is the robot at the stance for the sponge, which lies there, with only its arm at work.
type bench struct {
	*launch.System
	arm    *manipulation.FloorArm
	sponge spatial.Vec3
	truth  sim.Truth
}

func newBench() *bench {
	b, w := &bench{sponge: spatial.Vec3{X: 1.45, Y: 0.736, Z: 0.035}}, must(world.Load("floor"))
	w.Objects[1].At = world.Spot{b.sponge.X, b.sponge.Y}
	b.System = must(launch.New(launch.Options{Robot: must(robotfile.Load("koboker")), World: w, Watch: func(truth *sim.Truth) { b.truth = *truth }}))
	b.FloorArm.SetRoot(true)
	b.arm = b.FloorArm.Peek()
	return b
}

// run steps until the task is over or a condition holds, and returns why the task failed.
func (b *bench) run(t *testing.T, until func() bool) error {
	t.Helper()
	deadline := b.Clock.Now() + time.Minute
	var err error
	for err == nil && !b.arm.Done() && !b.arm.Failed() && b.Clock.Now() <= deadline && (until == nil || !until()) {
		err = b.Scheduler.RunFor(20 * time.Millisecond)
	}
	if err != nil || b.Clock.Now() > deadline || len(b.truth.Contacts) > 0 {
		t.Fatalf("%v at %v, with the contacts %v", err, b.Clock.Now(), b.truth.Contacts)
	}
	return b.arm.Reason()
}

func TestTheShoulderSlidesWhileTheSpongeStaysOnTheFloor(t *testing.T) {
	b := newBench()
	if b.arm.Pick(b.sponge); b.run(t, nil) != nil || !b.arm.Holding() {
		t.Fatal(b.arm.Reason())
	}
	var slides []float64
	b.arm.Wipe(b.sponge.XY().Facing(0), spatial.Vec2{X: 0.3, Y: 0.1})
	if err := b.run(t, func() bool {
		if math.Abs(b.truth.Objects[1].Shape.Bottom) < 1e-4 {
			slides = append(slides, b.arm.Joints()[0])
		}
		return false
	}); err != nil || len(slides) < 200 || slices.Max(slides)-slices.Min(slides) < 0.15 {
		t.Errorf("%v; the slide's positions on the floor are %.2f", err, slides)
	}
}

func TestBadTasksFailBeforeTheArmMoves(t *testing.T) {
	b := newBench()
	for i, c := range []struct {
		start func()
		want  error
	}{
		{func() { b.arm.Pick(b.sponge.Add(spatial.Vec3{X: 1})) }, manipulation.ErrOutOfReach},
		{func() { b.arm.Pick(spatial.Vec3{X: 1.1, Y: 0.9}) }, manipulation.ErrOutOfReach}, // under the base
		{func() { b.arm.Pick(spatial.Vec3{X: math.NaN()}) }, manipulation.ErrOutOfReach},
		{func() { b.arm.Pick(spatial.Vec3{X: 1e300, Z: 1e300}) }, manipulation.ErrOutOfReach},
		{func() { b.arm.Wipe(spatial.Pose2{}, spatial.Vec2{Y: math.Inf(1)}) }, manipulation.ErrOutOfReach},
		{func() { b.arm.Wipe(b.sponge.XY().Facing(0), spatial.Vec2{}) }, manipulation.ErrHandEmpty},
		{func() { b.arm.Put(b.sponge.XY()) }, manipulation.ErrHandEmpty},
	} {
		if c.start(); !errors.Is(b.run(t, nil), c.want) || b.arm.Joints()[0] != -0.25 {
			t.Errorf("task %d: %v, at %v", i, b.arm.Reason(), b.arm.Joints())
		}
	}
}

func TestItStowsAfterAMissAndAfterAnInterruption(t *testing.T) {
	b := newBench()
	if b.arm.Pick(b.sponge.Add(spatial.Vec3{Y: 0.25})); !errors.Is(b.run(t, nil), manipulation.ErrMissed) {
		t.Fatal(b.arm.Reason())
	}
	for _, after := range []time.Duration{0, time.Second, 3 * time.Second, 5 * time.Second, 7 * time.Second} {
		end := b.Clock.Now() + after
		b.arm.Pick(b.sponge)
		if err := b.run(t, func() bool { return b.Clock.Now() >= end }); err != nil && !errors.Is(err, manipulation.ErrHandFull) {
			t.Fatal(err)
		}
		if b.arm.Stow(); b.run(t, nil) != nil || math.Abs(b.arm.Joints()[0]+0.25)+math.Abs(b.arm.Joints()[2]-1.22) > 0.01 {
			t.Fatalf("after %v: %v, at %v", after, b.arm.Reason(), b.arm.Joints())
		}
	}
}

func TestTheRefereeWantsAllOfTheSpillTouched(t *testing.T) {
	w := must(world.Load("floor"))
	for _, c := range []struct {
		height, apart, length float64
		want                  bool
	}{{0, 0.05, 0.3, true}, {0.003, 0.05, 0.3, false}, {0, 0.1, 0.3, false}, {0, 0.05, 0.25, false}} {
		wipe, now, done := must(referee.Floor(w)).Steps[3], &referee.Moment{Truth: &sim.Truth{Objects: make([]sim.Object, 2)}}, false
		for y := -0.15; y < 0.151; y += c.apart {
			for x := -0.15; x < c.length-0.149; x += 0.01 {
				now.Objects[1].Shape = spatial.Cylinder(w.Places["spill"].Pose().Apply(spatial.Vec2{X: x, Y: y}), 0.04, c.height, 0.07)
				done = wipe.Done(now)
			}
		}
		if done != c.want {
			t.Errorf("%+v is judged %v", c, done)
		}
	}
}
