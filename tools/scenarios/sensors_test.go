package scenarios

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/behaviors/travel"
	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
)

// A spoiltLidar gives each range to a function, which returns it or another.
type spoiltLidar struct {
	live   device.Lidar
	spoil  func(r float32) float32
	latest device.Scan
}

func (l *spoiltLidar) Scan() (device.Scan, error) {
	scan, err := l.live.Scan()
	if scan.Stamp != l.latest.Stamp {
		l.latest, l.latest.Ranges = scan, nil
		for _, r := range scan.Ranges {
			l.latest.Ranges = append(l.latest.Ranges, l.spoil(r))
		}
	}
	return l.latest, err
}

func (s *stage) spoilRanges(spoil func(r float32) float32) {
	s.tamper = func(d *device.Set) { d.Lidar = &spoiltLidar{live: d.Lidar, spoil: spoil} }
}

var badRanges = map[string]float32{
	"NaN": float32(math.NaN()), "+Inf": float32(math.Inf(1)), "-Inf": float32(math.Inf(-1)), "zero": 0, "negative": -1, "huge": math.MaxFloat32,
}

func TestEveryThirdRangeIsBad(t *testing.T) {
	play(t, func(s *stage) {
		bad := []float32{badRanges["NaN"], badRanges["+Inf"], badRanges["-Inf"], 0, -1, math.MaxFloat32}
		s.spoilRanges(func(r float32) float32 {
			if i := s.random.IntN(3 * len(bad)); i < len(bad) {
				return bad[i]
			}
			return r
		})
		s.room(4, 3)
		s.partition(2.4, 3, 0.75, 1.5)
		s.unmapped(world.Bin, world.Spot{1.5, s.between(1.9, 2.1), 0}, 0.3, 0.3, 0.5)
		s.startAt(0.7, 2.3, 0)
		s.reach(3.2, 1.5, 0)
	})
}

func TestLidarWithOnlyBadRangesStopsTheBase(t *testing.T) {
	for name, bad := range badRanges {
		t.Run(name, func(t *testing.T) {
			playAlways(t, func(s *stage) {
				const broken = time.Second
				s.spoilRanges(func(r float32) float32 {
					if s.truth.Time > broken {
						return bad
					}
					return r
				})
				s.room(4, 3)
				s.startAt(1, 1.5, 0)
				s.until(broken+time.Second, "stop", func(t *scheduler.Tick) bool {
					s.GlobalNavigator.Drive(t).GoTo(spatial.Pose2{X: 3, Y: 1.5})
					return t.Now() > broken && s.truth.Velocity == device.Velocity{}
				})
				if reason := s.Obstacles.Peek().Silent(s.truth.Time); !errors.Is(reason, navigation.ErrSilent) || !strings.Contains(reason.Error(), "no valid ranges") {
					s.Error(reason)
				}
			})
		})
	}
}

// The navigation stack's issue 808. Lidars differ in what they give for a beam that meets nothing.
func TestPersonWhoHasLeftIsClearedWithoutAReturn(t *testing.T) {
	for _, name := range []string{"+Inf", "NaN", "zero"} {
		t.Run(name, func(t *testing.T) {
			play(t, func(s *stage) {
				s.spoilRanges(func(r float32) float32 {
					if math.IsInf(float64(r), 1) {
						return badRanges[name]
					}
					return r
				})
				s.walls(4, 0, 0, 0, 0, 4, 4, 4) // open to the east
				s.world.Places["beyond"] = world.Spot{6, 2, 0}
				s.world.People = []world.Person{{Name: "walker", At: world.Spot{2.6, 2, 0}, Speed: 0.7, Round: []world.Point{{6.5, 2}}}}
				s.startAt(0.8, 2, 0)
				marked := func(t *scheduler.Tick) bool { return len(s.Obstacles.Read(t).Marks()) > 0 }
				s.until(time.Second, "mark the person", marked)
				s.until(6*time.Second, "clear the person", func(t *scheduler.Tick) bool { return !marked(t) })
			})
		})
	}
}

func TestSilentSensorsStopTheBase(t *testing.T) {
	play(t, func(s *stage) {
		s.room(6, 2)
		s.startAt(1, 1, 0)
		s.faults = []sim.FaultKind{sim.Silence}
		stops := map[string]bool{}
		s.until(time.Minute, "arrive", func(t *scheduler.Tick) bool {
			for _, fault := range s.truth.Faults {
				// Each lasts at least 2 s. An image may be 1.1 s old, and the base takes up to half a second to brake.
				allowed := 900 * time.Millisecond
				if strings.Contains(fault.Text, "camera") {
					allowed = 1700 * time.Millisecond
				}
				if since := t.Now() - fault.Time; since > allowed && since < 2*time.Second {
					if stops[fault.Text] = true; s.truth.Velocity != (device.Velocity{}) {
						s.Errorf("%s, but after %v the base moves at %v", fault.Text, since, s.truth.Velocity)
					}
				}
			}
			legs := s.GlobalNavigator.Drive(t)
			legs.GoTo(spatial.Pose2{X: 4.5, Y: 1})
			return legs.Arrived()
		})
		if len(stops) != 3 {
			s.Errorf("stopped for %v", stops)
		}
	})
}

func TestLidarThatStaysSilentIsTheReason(t *testing.T) {
	play(t, func(s *stage) {
		s.tamper = func(d *device.Set) { d.Lidar = deadLidar{} }
		s.room(3, 2)
		s.startAt(1, 1, 0)
		if reason := s.goTo(2, 1, 0); !errors.Is(reason, navigation.ErrSilent) || !strings.Contains(reason.Error(), "lidar") || s.truth.Base.X != 1 {
			s.Error(reason)
		}
	})
}

type deadLidar struct{}

func (deadLidar) Scan() (device.Scan, error) { return device.Scan{}, device.ErrNoSample }

func TestTravelRecoversFromAPanicInAnyComponent(t *testing.T) {
	victims := []string{
		"WheelOdometry", "LaserOdometry", "Localizer", "Scanner", "Camera", "DepthScanner", "PersonTracker", "Obstacles", "Wheels", "LocalNavigator", "GlobalNavigator",
	}
	play(t, func(s *stage) {
		s.room(3, 2)
		s.startAt(1, 1, 0)
		s.world.Places["there"], s.world.Places["back"] = world.Spot{2.2, 1, 0}, world.Spot{1, 1, math.Pi}
		s.begin()
		armed, trip := "", travel.Add(s.Robot)
		for _, name := range victims {
			s.Scheduler.Intercept(name, func(*scheduler.Tick) {
				if armed == name && s.truth.Velocity != (device.Velocity{}) {
					armed = ""
					panic("injected fault")
				}
			})
		}
		// A trip bears three, each once the last is made good.
		for i, group := range slices.Collect(slices.Chunk(victims, 3)) {
			outcome := finish(s, time.Minute, trip, func(m *travel.Travel) { m.Start([]string{"there", "back"}[i%2]) }, func() {
				if armed == "" && len(group) > 0 && strings.Count(s.story.String(), "Recover") == 2*(slices.Index(victims, group[0])) {
					armed, group = group[0], group[1:]
				}
			})
			if outcome != "arrived" || armed != "" || len(group) > 0 {
				s.Fatalf("%s, with %s %v yet to panic", outcome, armed, group)
			}
		}
	})
}

func TestTravelRecoversFromFaultsOnTheWay(t *testing.T) {
	for _, kind := range []sim.FaultKind{sim.Blockage, sim.Crossing, sim.Kidnap} {
		t.Run(string(kind), func(t *testing.T) {
			play(t, func(s *stage) {
				s.room(7, 3.4)
				s.walls(3, 1.5, 4.5, 1.5, 4.5, 3.4)
				s.startAt(0.8, 0.8, 0)
				s.world.Places["there"], s.faults = world.Spot{6.2, 0.8, 0}, []sim.FaultKind{kind}
				s.begin()
				outcome := finish(s, 3*time.Minute, travel.Add(s.Robot), func(m *travel.Travel) { m.Start("there") }, nil)
				if outcome != "arrived" || len(s.truth.Faults) == 0 || s.truth.Base.Position().Distance(spatial.Vec2{X: 6.2, Y: 0.8}) > 0.1 {
					s.Error(outcome, s.truth.Faults)
				}
			})
		})
	}
}

// A frozenCamera repeats a frame while it is told to.
type frozenCamera struct {
	live   device.Camera
	frozen func() bool
	latest device.Frame
}

func (c *frozenCamera) Frame() (_ device.Frame, err error) {
	if !c.frozen() {
		c.latest, err = c.live.Frame()
	}
	return c.latest, err
}

func TestImageFromBeforeAKidnapMarksNothing(t *testing.T) {
	play(t, func(s *stage) {
		s.room(4, 3)
		s.walls(2.5, 3, 2.5, 2)
		s.startAt(3, 1, 0)
		s.tamper = func(d *device.Set) {
			d.Camera = &frozenCamera{live: d.Camera, frozen: func() bool { return s.truth.Time > time.Second }}
		}
		s.until(10*time.Second, "find its pose", func(t *scheduler.Tick) bool {
			marks, where := s.Obstacles.Read(t).Marks(), s.Localizer.Read(t)
			if t.Now() > 1200*time.Millisecond && s.truth.Base.X == 3 {
				s.truth.Base = spatial.Pose2{X: 1, Y: s.between(1, 2), Yaw: s.between(-0.5, 0.5)}
			}
			found := t.Now() > 3*time.Second && !where.Lost()
			if found && len(marks) > 0 {
				s.Errorf("marks at %.2f", marks)
			}
			return found
		})
	})
}
