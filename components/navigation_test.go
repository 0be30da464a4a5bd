package components_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

func (b *bench) expectAt(goal spatial.Pose2) {
	b.t.Helper()
	believed := b.Localizer.Peek().Pose()
	if believed.Position().Distance(goal.Position()) > 0.03 || math.Abs(spatial.Wrap(b.truth.Base.Yaw-goal.Yaw)) > 0.02 {
		b.t.Errorf("arrived at %.3f, not at %.3f", believed, goal)
	}
	if b.truth.Base.Position().Distance(believed.Position()) > 0.025 { // a map places walls only to half a cell
		b.t.Errorf("stands at %.3f, and believes %.3f", b.truth.Base, believed)
	}
}

func box(x, y, depth, width float64, unmapped bool) world.Furniture {
	return world.Furniture{Name: "box", Kind: world.Cabinet, At: world.Spot{x, y, 0}, Size: [3]float64{depth, width, 0.5}, Unmapped: unmapped}
}

func TestLocalNavigatorArrivesWithinItsLimits(t *testing.T) {
	b := newBench(t, room())
	var history []device.Velocity
	b.watch = func() { history = append(history, b.truth.Velocity) }
	for _, goal := range []spatial.Pose2{{X: 4, Y: 3, Yaw: -2}, {X: 3.9, Y: 3.1, Yaw: 3.1}, {X: 3.9, Y: 3.1, Yaw: -3}, {X: 2, Y: 0.4, Yaw: 1}} {
		b.must("arrive", 30*time.Second, func(t tick, first bool) bool {
			legs := b.LocalNavigator.Drive(t)
			if legs.GoTo(goal); first && legs.Arrived() {
				b.t.Error("Arrived speaks of the earlier goal")
			}
			return legs.Arrived()
		})
		b.expectAt(goal)
	}
	const window = 10 // steps of the physics, or two commands
	limits, fastest := b.robot.Base, 0.0
	for i := window; i < len(history); i++ {
		now, before := history[i], history[i-window]
		if math.Abs(now.Forward-before.Forward) > 0.1*limits.Acceleration+1e-9 || math.Abs(now.Turn-before.Turn) > 0.1*limits.TurnAcceleration+1e-9 {
			t.Fatalf("from %v to %v in 0.1 s", before, now)
		}
		fastest = max(fastest, now.Forward)
	}
	if math.Abs(fastest-limits.MaxSpeed) > 1e-9 {
		t.Errorf("the top speed was %v", fastest)
	}
}

func TestLocalNavigatorGoesRoundWhatItSeesAndKnows(t *testing.T) {
	w := room()
	// The table's legs are far apart, so the lidar sees a free way under its top.
	w.Furniture = []world.Furniture{box(2.5, 2.5, 0.4, 0.4, true), {Name: "table", Kind: world.Table, At: world.Spot{5, 2.6, 0}, Size: [3]float64{0.6, 1.2, 0.75}}}
	b, goal := newBench(t, w), spatial.Pose2{X: 7, Y: 2.5}
	b.must("arrive", time.Minute, func(t tick, _ bool) bool {
		b.LocalNavigator.Drive(t).GoTo(goal)
		return b.LocalNavigator.Drive(t).Arrived()
	})
	b.expectAt(goal)
}

func TestLocalNavigatorReportsAWallInTheWay(t *testing.T) {
	b := newBench(t, room())
	b.must("give up", time.Minute, func(t tick, _ bool) bool {
		b.LocalNavigator.Drive(t).GoTo(spatial.Pose2{X: -1, Y: 2.5})
		return b.LocalNavigator.Drive(t).Blocked()
	})
}

func TestBaseStopsInDoubt(t *testing.T) {
	for name, spoil := range map[string]func(b *bench, t tick){
		"silent lidar":   func(b *bench, t tick) { b.lidar.silent = true; b.LocalNavigator.Drive(t) },
		"broken lidar":   func(b *bench, t tick) { b.lidar.err = errors.New("unplugged"); b.LocalNavigator.Drive(t) },
		"goal is NaN":    func(b *bench, t tick) { b.LocalNavigator.Drive(t).GoTo(spatial.Pose2{X: math.NaN()}) },
		"nobody drives":  func(*bench, tick) {},
		"it's only read": func(b *bench, t tick) { b.LocalNavigator.Read(t) },
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, room())
			b.must("get going", 3*time.Second, func(t tick, _ bool) bool {
				b.LocalNavigator.Drive(t).GoTo(spatial.Pose2{X: 7, Y: 2.5})
				return t.Now() == 2*time.Second
			})
			if b.truth.Velocity.Forward < 0.4 {
				t.Fatal("not moving")
			}
			b.must("stop", 900*time.Millisecond, func(t tick, _ bool) bool {
				spoil(b, t)
				return b.Localizer.Read(t).Velocity() == device.Velocity{}
			})
		})
	}
}

// twoDoors has a wall across the room, with a doorway straight ahead and another to the north.
func twoDoors(width float64) *world.World {
	w := room()
	w.Walls = append(w.Walls,
		world.Wall{From: world.Point{4, 0}, To: world.Point{4, 2.45 - width/2}},
		world.Wall{From: world.Point{4, 2.55 + width/2}, To: world.Point{4, 4.9 - width}})
	w.Places["far"] = world.Spot{7, 2.5, 2}
	return w
}

func (b *bench) travel(place string) (reason error) {
	b.t.Helper()
	b.must("finish", 2*time.Minute, func(t tick, first bool) bool {
		legs := b.GlobalNavigator.Drive(t)
		if first {
			legs.GoToPlace(place)
		}
		reason = legs.Reason()
		return legs.Arrived() || legs.Failed()
	})
	return reason
}

func TestGlobalNavigatorFindsTheWay(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*world.World)
		detour bool
	}{
		"through a 65 cm doorway":   {func(*world.World) {}, false},
		"round an unmapped box":     {func(w *world.World) { w.Furniture = append(w.Furniture, box(4.4, 2.5, 0.5, 1.2, true)) }, true},
		"round a person in the way": {func(w *world.World) { w.People = []world.Person{{Name: "visitor", At: world.Spot{4, 2.5, 0}}} }, true},
		"from close to a wall":      {func(w *world.World) { w.Places["start"] = world.Spot{0.29, 2.5, 3} }, false},
		"past someone walking": {func(w *world.World) {
			w.People = []world.Person{{Name: "visitor", At: world.Spot{2.8, 0.6, 0}, Speed: 0.6, Round: []world.Point{{2.8, 4.4}, {2.8, 0.6}}}}
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			w := twoDoors(0.65)
			c.change(w)
			b, detour := newBench(t, w), false
			b.watch = func() { detour = detour || b.truth.Base.Y > 4 }
			if err := b.travel("far"); err != nil || detour != c.detour {
				t.Fatalf("%v; detour: %v", err, detour)
			}
			b.expectAt(w.Places["far"].Pose())
		})
	}
}

func TestGlobalNavigatorSaysWhyItFails(t *testing.T) {
	w := twoDoors(0.9)
	w.Furniture = []world.Furniture{box(4.5, 2.5, 0.5, 4.8, true)}
	w.Places["wall"] = world.Spot{4, 1, 0}
	b := newBench(t, w)
	if err := b.travel("fra"); err == nil || !strings.Contains(err.Error(), "did you mean far?") {
		t.Errorf("to an unknown place: %v", err)
	}
	if err := b.travel("wall"); !errors.Is(err, grid.ErrGoalBlocked) || b.truth.Time > time.Second {
		t.Errorf("into a wall: %v after %v", err, b.truth.Time)
	}
	if err := b.travel("far"); err == nil {
		t.Error("through a cabinet: no failure")
	}
}

func TestGlobalNavigatorRemembersABlockedDoorway(t *testing.T) {
	w := twoDoors(0.9)
	w.Furniture = []world.Furniture{box(4, 2.5, 0.3, 0.5, true)}
	w.Places["start"], w.Places["far"] = world.Spot{0.5, 2, 0}, world.Spot{7.5, 2, 0} // both too far to see the box
	b := newBench(t, w)
	if err := b.travel("far"); err != nil {
		t.Fatal(err)
	}
	b.within(time.Second, func(tick, bool) bool { return false })
	b.must("plan the way back", time.Second, func(t tick, _ bool) bool {
		b.GlobalNavigator.Drive(t).GoToPlace("start")
		return slices.ContainsFunc(b.GlobalNavigator.Drive(t).Route(), func(p spatial.Vec2) bool { return p.Y > 4 })
	})
}

func TestPassingTheGoalIsNotArriving(t *testing.T) {
	b, goal := newBench(t, room()), spatial.Pose2{X: 7, Y: 2.5}
	b.must("arrive", 30*time.Second, func(t tick, _ bool) bool {
		if t.Now() == 3*time.Second { // at full speed, and too near to brake for
			goal = b.Localizer.Read(t).Pose().Mul(spatial.Pose2{X: 0.08})
		}
		b.LocalNavigator.Drive(t).GoTo(goal)
		return b.LocalNavigator.Drive(t).Arrived()
	})
	b.expectAt(goal)
}
