package scenarios

import (
	"flag"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
)

var seeds = flag.Uint64("seeds", 0, "play each scenario this often with each robot")

// A stage is a robot in a home, for one scenario. Set it up, and then call until, or what calls that.
type stage struct {
	*testing.T
	*components.Robot
	seed   uint64
	random *rand.Rand
	robot  *robotfile.Robot
	world  *world.World
	faults []sim.FaultKind
	// tamper, if set, stands between the components and the simulator.
	tamper func(*device.Set)

	truth *sim.Truth
	step  func(*scheduler.Tick) (done bool)
	done  bool
	story strings.Builder
}

// play runs a scenario with a differential base and with an omnidirectional one, whose lidar spans 240°.
// Any contact fails it.
func play(t *testing.T, scenario func(*stage)) {
	if testing.Short() {
		t.Skip("simulates minutes")
	}
	playAlways(t, scenario)
}

// playAlways is play for what is quick enough for -short.
func playAlways(t *testing.T, scenario func(*stage)) {
	for _, name := range []string{"rockin", "hsr"} {
		for seed := uint64(1); seed <= max(1, *seeds); seed++ {
			t.Run(fmt.Sprintf("%s/%d", name, seed), func(t *testing.T) {
				t.Parallel()
				robot, err := robotfile.Load(name)
				if err != nil {
					t.Fatal(err)
				}
				// Navigation uses every fourth pixel, and rendering is most of a test's time.
				robot.Camera.Width, robot.Camera.Height = robot.Camera.Width/2, robot.Camera.Height/2
				s := &stage{T: t, seed: seed, random: rand.New(rand.NewPCG(seed, 0)), robot: robot}
				s.world = &world.World{Places: map[string]world.Spot{}}
				defer s.conclude()
				scenario(s)
			})
		}
	}
}

func (s *stage) conclude() {
	if s.truth == nil {
		return
	}
	if s.Scheduler.Shutdown(); len(s.truth.Contacts) > 0 {
		s.Errorf("contacts: %v", s.truth.Contacts)
	}
	if s.Failed() {
		s.Logf("from %.2f to %.2f after %v\n%s", s.world.Places[world.StartPlace], s.truth.Base, s.truth.Time, &s.story)
	}
}

func (s *stage) between(low, high float64) float64 { return low + (high-low)*s.random.Float64() }

// walls joins points, given as x, y, x, y and so on.
func (s *stage) walls(xy ...float64) {
	for ; len(xy) >= 4; xy = xy[2:] {
		s.world.Walls = append(s.world.Walls, world.Wall{From: world.Point(xy[:2]), To: world.Point(xy[2:4])})
	}
}

// room adds four walls, and a cabinet in one corner so that its ends differ.
func (s *stage) room(length, width float64) {
	s.walls(0, 0, length, 0, length, width, 0, width, 0, 0)
	s.world.Furniture = append(s.world.Furniture, world.Furniture{Name: "cabinet", Kind: world.Cabinet, At: world.Spot{0.2, 0.2, 0}, Size: [3]float64{0.3, 0.3, 1}})
}

// partition adds a wall across a room at x, with doorways of a width centred on each y, in rising order.
func (s *stage) partition(x, roomWidth, doorWidth float64, ys ...float64) {
	const overlap = 0.05 // of a wall over its ends
	from := 0.0
	for _, y := range ys {
		s.walls(x, from, x, y-doorWidth/2-overlap)
		from = y + doorWidth/2 + overlap
	}
	s.walls(x, from, x, roomWidth)
}

// unmapped adds furniture that the robot is not told of.
func (s *stage) unmapped(kind string, at world.Spot, depth, width, height float64) {
	s.world.Furniture = append(s.world.Furniture, world.Furniture{Name: kind, Kind: kind, At: at, Size: [3]float64{depth, width, height}, Unmapped: true})
}

func (s *stage) startAt(x, y, yaw float64) { s.world.Places[world.StartPlace] = world.Spot{x, y, yaw} }

// begin builds the system, so that behaviors can be added.
func (s *stage) begin() {
	if s.Robot != nil {
		return
	}
	clock := new(scheduler.VirtualClock)
	simulator, err := sim.New(sim.Config{
		World: s.world, Robot: s.robot, Seed: s.seed, Faults: s.faults, Now: clock.Now, Watch: func(truth *sim.Truth) { s.truth = truth },
	})
	if err != nil {
		s.Fatal(err)
	}
	clock.Advance(10 * time.Millisecond)
	simulator.Sync()
	devices := simulator.Devices()
	if s.tamper != nil {
		s.tamper(&devices)
	}
	s.Robot = components.Add(scheduler.New(scheduler.Config{Clock: clock, Seed: s.seed, Log: slog.New(slog.DiscardHandler), OnEvent: func(e scheduler.Event) {
		fmt.Fprintf(&s.story, "%v at %.2f: %s %v\n", e.At, s.truth.Base, e.Component, e.Value)
	}}), s.robot, devices, s.world.Home())
	scheduler.Add(s.Scheduler, "script", &script{s, simulator}, scheduler.Rate(10)).SetRoot(true)
}

type script struct {
	stage     *stage
	simulator *sim.Simulator
}

func (c *script) Step(t *scheduler.Tick) error {
	c.simulator.Sync()
	c.stage.done = c.stage.step(t)
	return nil
}

// until calls step ten times a second, and fails the test unless it returns true within a time.
func (s *stage) until(limit time.Duration, what string, step func(*scheduler.Tick) bool) {
	s.Helper()
	s.begin()
	s.step, s.done = step, false
	for limit += s.truth.Time; !s.done; {
		if err := s.Scheduler.RunFor(100 * time.Millisecond); err != nil || s.truth.Time > limit {
			s.Fatalf("did not %s in time (%v)", what, err)
		}
	}
}

// goTo returns nil if the GlobalNavigator arrives, and else its reason. It checks an arrival against the truth.
func (s *stage) goTo(x, y, yaw float64) (reason error) {
	s.Helper()
	goal, given := spatial.Pose2{X: x, Y: y, Yaw: yaw}, false
	s.until(3*time.Minute, "arrive or give up", func(t *scheduler.Tick) bool {
		legs := s.GlobalNavigator.Drive(t)
		if !given {
			legs.GoTo(goal)
		}
		given, reason = true, legs.Reason()
		return legs.Arrived() || legs.Failed()
	})
	if miss := goal.Inverse().Mul(s.truth.Base); reason == nil && (miss.Position().Norm() > 0.1 || miss.Yaw*miss.Yaw > 0.1*0.1) {
		s.Errorf("claims to have arrived, but is off by %.2f", miss)
	}
	return reason
}

// reach is goTo where there is a way.
func (s *stage) reach(x, y, yaw float64) {
	s.Helper()
	if reason := s.goTo(x, y, yaw); reason != nil {
		s.Fatal(reason)
	}
}

// finish drives a machine until it ends, and returns its outcome. Start is called first, and watch in each step.
func finish[T any, P interface {
	*T
	Outcome() string
}](s *stage, limit time.Duration, machine scheduler.Handle[T], start func(P), watch func()) (outcome string) {
	s.Helper()
	s.until(limit, "finish "+machine.Name(), func(t *scheduler.Tick) bool {
		m := P(machine.Drive(t))
		if start != nil {
			start(m)
		}
		if start, outcome = nil, m.Outcome(); watch != nil {
			watch()
		}
		return outcome != ""
	})
	return outcome
}
