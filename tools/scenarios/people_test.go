package scenarios

import (
	"math"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/behaviors/escort"
	"github.com/tactus-robotics/tactus/behaviors/follow"
	"github.com/tactus-robotics/tactus/components/perception"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/drivers/sim/worldgen"
	"github.com/tactus-robotics/tactus/scheduler"
)

// fromPerson is the true distance between the base and the first person.
func (s *stage) fromPerson() float64 {
	return s.truth.Base.Position().Distance(s.truth.People[0].Pose.Position())
}

// peopleAfter returns whom the tracker sees after a time.
func (s *stage) peopleAfter(wait time.Duration) (people []perception.Person) {
	s.until(2*wait, "wait", func(t *scheduler.Tick) bool {
		people = s.PersonTracker.Read(t).People()
		return t.Now() > wait
	})
	return people
}

// From the side one leg hides the other, and swings 16 cm from the middle.
func TestTrackerKeepsToAWalker(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(4, 5)
		s.startAt(0.8, 2.5, 0)
		x := s.between(2, 3)
		s.world.People = []world.Person{{Name: "walker", At: world.Spot{x, 0.6, math.Pi / 2}, Speed: 0.7, Round: []world.Point{{x, 4.4}}}}
		first := s.peopleAfter(2 * time.Second)[0]
		s.until(3*time.Second, "wait", func(t *scheduler.Tick) bool {
			people := s.PersonTracker.Read(t).People()
			if len(people) != 1 || people[0].ID != first.ID || people[0].Position.Distance(s.truth.People[0].Pose.Position()) > 0.2 ||
				people[0].Velocity.Distance(spatial.Vec2{Y: 0.7}) > 0.3 {
				s.Errorf("sees %.2v, but the walker is at %.2f", people, s.truth.People[0].Pose)
			}
			return t.Now() > 4500*time.Millisecond
		})
	})
}

func TestTrackerFindsATorsoAboveHiddenLegs(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(4, 3)
		s.startAt(0.7, 1.5, 0)
		s.world.Furniture = append(s.world.Furniture, world.Furniture{Name: "counter", Kind: world.Cabinet, At: world.Spot{2, 1.5, 0}, Size: [3]float64{0.4, 1.6, 0.8}})
		at := world.Spot{s.between(2.6, 2.9), s.between(1.2, 1.8), math.Pi}
		s.world.People = []world.Person{{Name: "cook", At: at}}
		if people := s.peopleAfter(2 * time.Second); len(people) != 1 || people[0].Position.Distance(at.Pose().Position()) > 0.15 {
			s.Errorf("sees %.2v, but the cook is at %.2f", people, at)
		}
	})
}

func TestTrackerTakesNoPostsForLegs(t *testing.T) {
	playAlways(t, func(s *stage) {
		s.room(4, 3)
		s.startAt(0.7, 1.5, 0)
		x := s.between(2.3, 3)
		s.unmapped(world.Bin, world.Spot{x, 1.4, 0}, 0.12, 0.12, 0.5)
		s.unmapped(world.Bin, world.Spot{x, 1.6, 0}, 0.12, 0.12, 0.5)
		if people := s.peopleAfter(2 * time.Second); len(people) > 0 {
			s.Errorf("sees %.2v", people)
		}
	})
}

func TestPassesAPersonWhoComesTheOtherWay(t *testing.T) {
	play(t, func(s *stage) {
		s.room(6, 1.8)
		s.startAt(0.9, 0.9, 0)
		s.world.People = []world.Person{{Name: "walker", At: world.Spot{5, s.between(0.7, 1.1), math.Pi}, Round: []world.Point{{0.6, 1.2}}}}
		s.reach(4.5, 0.9, 0)
	})
}

// The leader walks from the door of a random apartment to its dining room, and does not wait.
func TestFollow(t *testing.T) {
	play(t, func(s *stage) {
		s.world = worldgen.Apartment(s.seed)
		door, guest := s.world.Places[world.DoorPlace], s.world.People[0]
		s.startAt(guest.At[0], guest.At[1], 0)
		s.world.People = []world.Person{{
			Name: "leader", At: world.Spot{door[0], door[1], 0}, Speed: s.between(0.7, 1.1) * s.robot.Base.MaxSpeed, Round: []world.Point{*guest.Seat},
		}}
		s.begin()
		nearest := math.Inf(1)
		outcome := finish(s, 3*time.Minute, follow.Add(s.Robot), nil, func() { nearest = min(nearest, s.fromPerson()) })
		if outcome != "arrived" || s.fromPerson() > 1.6 || nearest < 0.6 || s.truth.People[0].Pose.Position().Distance(guest.Seat.Vec()) > 0.1 {
			s.Errorf("%s, %.2f m from the leader at %.2f, and %.2f m at the least", outcome, s.fromPerson(), s.truth.People[0].Pose, nearest)
		}
	})
}

func TestFollowKeepsToItsPersonPastBystanders(t *testing.T) {
	play(t, func(s *stage) {
		s.room(7, 4)
		s.startAt(0.8, 2, 0)
		speed := 0.8 * s.robot.Base.MaxSpeed
		s.world.People = []world.Person{
			{Name: "leader", At: world.Spot{1.9, 2, 0}, Speed: speed, Round: []world.Point{{5.5, 2}}},
			{Name: "idler", At: world.Spot{s.between(3.5, 4.5), 1.3, 0}},
			{Name: "crosser", At: world.Spot{s.between(2.2, 2.5), 3.5, 0}, Speed: 1.4 * speed, Round: []world.Point{{2.4, 0.5}}},
		}
		s.begin()
		if outcome := finish(s, time.Minute, follow.Add(s.Robot), nil, nil); outcome != "arrived" || s.fromPerson() > 1.5 || s.truth.Base.X < 4 {
			s.Error(outcome)
		}
	})
}

func TestEscort(t *testing.T) {
	play(t, func(s *stage) {
		s.world = worldgen.Apartment(s.seed)
		s.world.Places[world.StartPlace] = s.world.Places[world.DoorPlace]
		s.begin()
		farthest := 0.0
		outcome := finish(s, 5*time.Minute, escort.Add(s.Robot), func(m *escort.Escort) { m.Start(world.DiningPlace) }, func() { farthest = max(farthest, s.fromPerson()) })
		miss := s.truth.Base.Position().Distance(s.world.Places[world.DiningPlace].Pose().Position())
		if outcome != "arrived" || miss > 0.1 || s.fromPerson() > 2 || farthest > 3.6 {
			s.Errorf("%s, %.2f m from the place, with the guest at %.2f and up to %.2f m away", outcome, miss, s.truth.People[0].Pose, farthest)
		}
	})
}

func TestEscortWaitsForSomeoneWhoDoesNotCome(t *testing.T) {
	play(t, func(s *stage) {
		s.room(8, 2)
		s.startAt(2, 1, math.Pi)
		s.world.Places["there"] = world.Spot{7, 1, 0}
		s.world.People = []world.Person{{Name: "idler", At: world.Spot{0.8, 1, 0}}}
		s.begin()
		if outcome := finish(s, 3*time.Minute, escort.Add(s.Robot), func(m *escort.Escort) { m.Start("there") }, nil); outcome != "lost" || s.fromPerson() > 3.6 {
			s.Errorf("%s, %.2f m away", outcome, s.fromPerson())
		}
	})
}

func TestEscortGoesBackForItsGuest(t *testing.T) {
	play(t, func(s *stage) {
		s.room(6, 3.4)
		s.walls(2.5, 3.4, 2.5, 1.5, 4.5, 1.5)
		s.startAt(1.8, 0.8, math.Pi)
		s.world.Places["there"] = world.Spot{3.5, 0.8, 0}
		s.world.People = []world.Person{{Name: "idler", At: world.Spot{0.7, 0.9, 0}}}
		s.begin()
		guide, carried := escort.Add(s.Robot), false
		s.until(2*time.Minute, "come back", func(t *scheduler.Tick) bool {
			if m := guide.Drive(t); m.State() == "" {
				m.Start("there")
			} else if m.State() == "Lead" && !carried {
				s.truth.Base, carried = spatial.Pose2{X: 3.5, Y: 2.5}, true
			}
			return carried && s.fromPerson() < 1.8
		})
	})
}
