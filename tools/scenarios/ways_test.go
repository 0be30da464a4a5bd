package scenarios

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
)

// narrow is the width of the narrowest doorway that the navigators promise to pass.
func (s *stage) narrow() float64 { return 2*s.robot.Base.Radius + 0.15 }

func TestNarrowDoorway(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(3.6, 3)
		s.partition(s.between(1.7, 1.9), 3, s.narrow(), s.between(1.2, 1.8))
		s.startAt(1, s.between(0.8, 2.5), s.between(-3, 3))
		s.reach(2.7, s.between(0.6, 2.4), s.between(-3, 3))
	})
}

// Walls that run across the map's cells are drawn thicker than they are.
func TestNarrowDoorwayInASlantedWall(t *testing.T) {
	play(t, func(s *stage) {
		s.room(3.6, 3)
		s.partition(s.between(1.7, 1.9), 3, s.narrow(), s.between(1.2, 1.8))
		turn := spatial.Pose2{Yaw: s.between(0.1, 1.4)}
		for i := range s.world.Walls {
			for _, end := range []*world.Point{&s.world.Walls[i].From, &s.world.Walls[i].To} {
				p := turn.Apply(end.Vec())
				*end = world.Point{p.X, p.Y}
			}
		}
		start, goal := turn.Apply(spatial.Vec2{X: 1, Y: s.between(0.8, 2.5)}), turn.Apply(spatial.Vec2{X: 2.7, Y: s.between(0.6, 2.4)})
		s.startAt(start.X, start.Y, s.between(-3, 3))
		s.reach(goal.X, goal.Y, 0)
	})
}

func TestNarrowGapThatIsNotOnTheMap(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4, 2)
		y := s.between(0.8, 1.2)
		low, high := y-s.narrow()/2, y+s.narrow()/2
		s.unmapped(world.Cabinet, world.Spot{2, low / 2, 0}, 0.4, low, 1)
		s.unmapped(world.Cabinet, world.Spot{2, (high + 2) / 2, 0}, 0.4, 2-high, 1)
		s.startAt(0.9, s.between(0.7, 1.5), s.between(-3, 3))
		s.reach(3.2, s.between(0.5, 1.5), 0)
	})
}

func TestTableTopThatTheLidarPassesUnder(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4.6, 3.6)
		s.unmapped(world.Table, world.Spot{2.3, 1.8, s.between(-0.3, 0.3)}, 0.7, 1.5, s.between(0.45, 0.78))
		s.startAt(s.between(0.8, 1.2), 1.8, s.between(-3, 3))
		s.reach(3.6, 1.8, 0)
	})
}

func TestBoxThatTheLidarPassesOver(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4.6, 3)
		s.unmapped(world.Cabinet, world.Spot{2.8, 1.5, s.between(-1, 1)}, 0.3, 0.4, 0.15)
		s.startAt(0.7, 1.5, s.between(-3, 3))
		s.reach(3.9, 1.5, 0)
	})
}

func TestOtherDoorWhenOneIsBlocked(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4, 4)
		s.partition(2, 4, 0.8, 1, 3.2)
		s.unmapped(world.Bin, world.Spot{2.2, s.between(0.9, 1.1), 0}, 0.4, 0.4, 0.5)
		s.startAt(0.9, 1, s.between(-3, 3))
		s.reach(3.3, 1, 0)
	})
}

// Nav2's issue 5685.
func TestStartInsideTheInflatedZone(t *testing.T) {
	play(t, func(s *stage) {
		s.room(3, 2.5)
		near := 0.05 + s.robot.Base.Radius + s.between(0.02, 0.04)
		s.startAt(3-near, near, s.between(-3, 3))
		s.reach(1.8, 1.2, 2)
	})
}

// Nav2's issue 2723: the way passes the goal, at its very yaw, on the other side of a wall.
func TestGoalThatIsPassedOnTheWay(t *testing.T) {
	play(t, func(s *stage) {
		s.room(3.2, 2.2)
		s.walls(0, 1.1, 2.1, 1.1)
		s.startAt(0.8, 0.7, 0)
		s.reach(s.between(1.2, 1.6), 1.45, 0)
	})
}

func TestOmnidirectionalBaseStepsSideways(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(3, 3)
		s.startAt(1.5, 1.5, 0)
		turned := 0.0
		s.until(20*time.Second, "arrive", func(t *scheduler.Tick) bool {
			legs := s.LocalNavigator.Drive(t)
			legs.GoTo(spatial.Pose2{X: 1.55, Y: 1.9})
			turned = max(turned, math.Abs(s.truth.Base.Yaw))
			return legs.Arrived()
		})
		if miss := s.truth.Base.Position().Distance(spatial.Vec2{X: 1.55, Y: 1.9}); miss > 0.06 || (turned < 0.1) != s.robot.Base.Omnidirectional() {
			s.Errorf("%.3f m off, after turning by up to %.2f rad", miss, turned)
		}
	})
}

// A sill is a strip of floor, invisible to the sensors, that the wheels cannot climb.
type sill struct {
	device.Base
	stage *stage
	strip spatial.Prism
}

func (b sill) Move(v device.Velocity) error {
	at := b.stage.truth.Base
	if next := at.Mul(v.Over(0.1)); b.strip.FloorDistance(next.Position()) < min(0.2, b.strip.FloorDistance(at.Position())) {
		v.Forward, v.Sideways = 0, 0
	}
	return b.Base.Move(v)
}

func (s *stage) sillAt(x, y float64) {
	s.tamper = func(d *device.Set) {
		d.Base = sill{d.Base, s, spatial.Box(spatial.Pose2{X: x, Y: y}, spatial.Vec2{X: 0.1, Y: 0.8}, 0, 0)}
	}
}

func TestStuckBaseBacksOffAndTakesAnotherWay(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4, 3.6)
		s.partition(2, 3.6, 0.8, 1, 2.8)
		s.sillAt(2, 1)
		s.startAt(1, s.between(0.8, 1.2), 0)
		s.reach(3, 1, 0)
	})
}

// The map cannot tell that the nearer doorway is too narrow, and the base goes to and fro before it.
func TestDoorwayThatOnlyJustFitsOnTheMap(t *testing.T) {
	play(t, func(s *stage) {
		s.room(3.6, 5)
		half := s.robot.Base.Radius + 0.02 + 0.05
		s.walls(1.8, 0, 1.8, 1.025-half)
		s.walls(1.8, 1.025+half, 1.8, 4.1)
		s.startAt(1, s.between(0.8, 1.5), 0)
		s.reach(2.6, 1, 0)
	})
}

func TestStuckBaseSaysSo(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4, 2)
		s.partition(2, 2, 0.8, 1)
		s.sillAt(2, 1)
		s.startAt(1.2, s.between(0.8, 1.2), 0)
		if reason := s.goTo(3, 1, 0); !errors.Is(reason, navigation.ErrStuck) || !strings.Contains(reason.Error(), "at (1.") {
			s.Error(reason)
		}
	})
}

func TestReasonsThatTheMapGives(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(4, 2)
		s.partition(2, 2, 2*s.robot.Base.Radius-0.1, 1)
		s.startAt(1, 1, 0)
		for goal, want := range map[spatial.Vec2]error{
			{X: 3, Y: 1}: grid.ErrNoWay, {X: 1, Y: 0.1}: grid.ErrGoalBlocked, {X: 40}: grid.ErrOffMap, {X: math.NaN()}: grid.ErrOffMap,
		} {
			if reason := s.goTo(goal.X, goal.Y, 0); !errors.Is(reason, want) {
				s.Errorf("to %v: %v, want %v", goal, reason, want)
			}
		}
		s.until(time.Second, "refuse", func(t *scheduler.Tick) bool {
			legs := s.GlobalNavigator.Drive(t)
			legs.GoToPlace("stard")
			return legs.Failed() && strings.Contains(legs.Reason().Error(), "did you mean start?")
		})
		if s.truth.Time > 2*time.Second || s.truth.Base != (spatial.Pose2{X: 1, Y: 1}) {
			s.Error("it should refuse at once, without moving")
		}
	})
}

func TestReasonNamesWhatBlocksTheWay(t *testing.T) {
	for _, what := range []string{"person", world.Bin, world.Table} {
		t.Run(what, func(t *testing.T) {
			play(t, func(s *stage) {
				s.room(4.5, 2)
				s.partition(2.5, 2, 0.8, 1)
				switch at := (world.Spot{2.5, s.between(0.95, 1.05), math.Pi}); what {
				case "person":
					s.world.People = []world.Person{{Name: "idler", At: at}}
				case world.Bin:
					s.unmapped(what, at, 0.4, 0.4, 0.6)
				default:
					s.unmapped(what, world.Spot{2.15, 1, 0}, 0.5, 1.5, 0.74)
				}
				s.startAt(0.8, 1, 0)
				var blocked *navigation.BlockedError
				if reason := s.goTo(3.7, 1, 0); !errors.As(reason, &blocked) || blocked.Person != (what == "person") ||
					blocked.At.Distance(spatial.Vec2{X: 2.3, Y: 1}) > 0.6 {
					s.Error(reason)
				}
			})
		})
	}
}

// The box lies lower than the lidar's beams, and is taken away when the base is too near to see the spot.
func TestStepsBackToSeeThatALowBoxHasGone(t *testing.T) {
	play(t, func(s *stage) {
		s.room(5, 2)
		s.partition(3, 2, 0.7, 1)
		s.startAt(1, 1, 0)
		box := &boxedCamera{stage: s, box: spatial.Box(spatial.Pose2{X: 3, Y: 1}, spatial.Vec2{X: 0.3, Y: 0.4}, 0, 0.16)}
		s.tamper = func(d *device.Set) { box.Camera, d.Camera = d.Camera, box }
		s.reach(s.between(2.1, 2.3), 1, 0)
		if box.gone = true; len(s.Obstacles.Peek().Marks()) == 0 {
			s.Fatal("the box was not seen")
		}
		s.reach(4, 1, 0)
	})
}

// A boxedCamera adds a box to the depth image, until it is gone.
type boxedCamera struct {
	device.Camera
	stage *stage
	box   spatial.Prism
	gone  bool
}

func (c *boxedCamera) Frame() (device.Frame, error) {
	frame, err := c.Camera.Frame()
	eye := c.stage.truth.Base.At(0).Mul(c.stage.robot.Camera.InBase)
	frame.Depth = slices.Clone(frame.Depth)
	for pixel := 0; pixel < len(frame.Depth) && !c.gone; pixel++ {
		if depth := c.box.Ray(eye.Position, eye.Rotation.Apply(frame.Ray(pixel%frame.Width, pixel/frame.Width))); depth < 4 {
			frame.Depth[pixel] = uint16(1000 * depth)
		}
	}
	return frame, err
}
