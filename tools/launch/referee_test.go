package launch_test

import (
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/behaviors/escort"
	"github.com/tactus-robotics/tactus/behaviors/travel"
	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/launch"
)

// A stage is one part of a scripted waiter. It is called until it returns true.
type stage func(t *scheduler.Tick, first bool) bool

// A script runs its stages in turn, and then claims to have served, whatever has happened.
type script struct {
	stages []stage
	begun  bool
}

func (s *script) Step(t *scheduler.Tick) error {
	if len(s.stages) > 0 {
		if s.begun = !s.stages[0](t, !s.begun); !s.begun {
			s.stages = s.stages[1:]
		}
	}
	return nil
}

func (s *script) Outcome() string {
	if len(s.stages) > 0 {
		return ""
	}
	return "served"
}

func child[T any, P interface {
	*T
	Start(string)
	Outcome() string
}](h scheduler.Handle[T], argument string) stage {
	return func(t *scheduler.Tick, first bool) bool {
		machine := P(h.Drive(t))
		if first {
			machine.Start(argument)
		}
		return machine.Outcome() != ""
	}
}

// scripted returns the stage that a word stands for.
func scripted(r *components.Robot, word string) stage {
	verb, argument, _ := strings.Cut(word, ":")
	switch verb {
	case "go":
		return child(travel.Add(r), argument)
	case "lead":
		return child(escort.Add(r), "dining")
	case "say":
		return func(t *scheduler.Tick, first bool) bool {
			voice := r.Interactor.Drive(t)
			if first {
				voice.Say(argument)
			}
			return voice.Done()
		}
	case "ram":
		return func(t *scheduler.Tick, _ bool) bool { r.Wheels.Drive(t).Move(0.3, 0); return t.Now() > 5*time.Second }
	}
	return func(*scheduler.Tick, bool) bool { return false } // dawdle for ever
}

func scriptedBehavior(words ...string) launch.Behavior {
	return launch.NewBehavior("script", func(r *components.Robot) scheduler.Handle[script] {
		s := &script{}
		for _, word := range words {
			s.stages = append(s.stages, scripted(r, word))
		}
		return scheduler.Add(r.Scheduler, "script", s, scheduler.Rate(10))
	})
}

func TestCupCountsOnlyIfTheRobotStaysInFrontOfIt(t *testing.T) {
	for _, c := range []struct {
		cup   world.Spot
		words []string
		want  bool
	}{
		{world.Spot{3.6, 3.3, 0}, nil, true},
		{world.Spot{3.6, 3.3, 0}, []string{"say:Here it is", "go:dining"}, false},
		{world.Spot{3.99, 3.3, 0}, nil, false}, // behind the wall
	} {
		flat := loadWorld(t, launch.Default)
		flat.Objects = []world.Object{{Kind: "cup", At: c.cup}}
		if result := run(t, scriptedBehavior(c.words...).JudgedBy(referee.GoToCup), launch.Options{World: flat}); result.Success != c.want {
			t.Errorf("%v: %v", c, result)
		}
	}
}

// Package referee tests the later steps, on a made-up truth.
func TestRefereeJudgesWhatReallyHappened(t *testing.T) {
	whole(t)
	for name, c := range map[string]struct {
		words      []string
		reason     string
		collisions int
	}{
		"escorts":        {[]string{"go:door", "say:Hello", "lead"}, "did not take the order", 0},
		"sends guest on": {[]string{"go:door", "say:Hello", "say:Come", "say:Find your own seat", "go:dining"}, "did not lead the guest", 0},
		"touches a wall": {[]string{"ram"}, "the base touched a wall", 1},
		"only claims":    {nil, "did not go to the door", 0},
		"too slow":       {[]string{"dawdle"}, "within the limit of 15m", 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			result := run(t, scriptedBehavior(c.words...).JudgedBy(referee.Waiter), launch.Options{})
			if result.Success || !strings.Contains(result.Reason, c.reason) || result.Collisions != c.collisions {
				t.Errorf("want %q and %d collisions:\n%v", c.reason, c.collisions, result)
			}
			if name != "too slow" && result.Outcome != "served" {
				t.Errorf("the behavior did not get to claim success: %q", result.Outcome)
			}
		})
	}
}

func TestWaiterNeedsItsPlacesAndGuest(t *testing.T) {
	for want, spoil := range map[string]func(*world.World){
		"needs a guest":                func(w *world.World) { w.People = nil },
		"needs a place called kitchen": func(w *world.World) { delete(w.Places, "kitchen") },
		"is inside a wall":             func(w *world.World) { w.Places["start"] = world.Spot{3.7, 3.3, 0} },
	} {
		flat := loadWorld(t, launch.Default)
		spoil(flat)
		_, err := launch.Run(t.Context(), builtin(t, "waiter"), launch.Options{World: flat})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "rockin.yaml:") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
