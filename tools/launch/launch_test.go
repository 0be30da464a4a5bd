package launch_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/drivers/sim/worldgen"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/launch"
)

func loadWorld(t *testing.T, name string) *world.World {
	t.Helper()
	w, err := world.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func builtin(t *testing.T, name string) launch.Behavior {
	t.Helper()
	behavior, err := launch.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return behavior
}

func run(t *testing.T, behavior launch.Behavior, options launch.Options) launch.Result {
	t.Helper()
	result, err := launch.Run(t.Context(), behavior, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// whole skips, under -short, a test of whole tasks, which the race detector slows tenfold.
func whole(t *testing.T) {
	if testing.Short() {
		t.Skip("runs whole tasks")
	}
}

func answers(lines ...string) <-chan string {
	channel := make(chan string, len(lines))
	for _, line := range lines {
		channel <- line
	}
	close(channel)
	return channel
}

func TestTrialInRandomApartments(t *testing.T) {
	t.Parallel()
	progress := 0
	tally, err := launch.Trial(t.Context(), builtin(t, "gotocup"), launch.TrialOptions{
		Worlds: worldgen.Apartment, First: 1, Last: 2, Progress: func(uint64, launch.Result) { progress++ },
	})
	if err != nil || tally.Runs != 2 || progress != 2 || tally.Successes != 2 || tally.Collisions != 0 {
		t.Errorf("%+v, %v", tally, err)
	}
}

// "make trial-maps" runs it in all four.
func TestWaiterInARealMap(t *testing.T) {
	whole(t)
	t.Parallel()
	worldFile := filepath.Join(t.TempDir(), "world.yaml")
	w, err := worldgen.Furnish(datasets.Path(t, "maps/robocup-arena/robocup_arena_1.yaml"), 1)
	if err == nil {
		err = w.Save(worldFile)
	}
	if err != nil {
		t.Fatal(err)
	}
	if result := run(t, builtin(t, "waiter"), launch.Options{World: loadWorld(t, worldFile), Seed: 2}); !result.Success {
		t.Error(result)
	}
}

func TestEqualSeedsGiveEqualRuns(t *testing.T) {
	whole(t)
	t.Parallel()
	record := func(seed uint64) string {
		var text bytes.Buffer
		run(t, scriptedBehavior("go:dining"), launch.Options{Seed: seed, Timeline: &text, Truth: &text})
		return text.String()
	}
	if first := record(5); first != record(5) || first == record(6) || strings.Count(first, "\n") < 50 {
		t.Error("the seed, and only the seed, should decide a run")
	}
}

func TestWaiterCopesWithTheGuest(t *testing.T) {
	whole(t)
	for name, c := range map[string]struct {
		answers []string
		speed   float64
		outcome string
		says    []string
	}{
		"unclear, then a missing drink": {
			[]string{"grmpf", "a beer", "not coke, water"}, 0.8, "served", []string{"did not understand. You can say coke, water", "we have no beer", "Here is your water"},
		},
		"slow, and never clear": {[]string{"eh", "coke or milk", "whisky"}, 0.12, "unserved", []string{"I am waiting for you", "could not understand your order"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var timeline strings.Builder
			flat := loadWorld(t, launch.Default)
			flat.People[0].Speed = c.speed
			result := run(t, builtin(t, "waiter"), launch.Options{World: flat, Answers: answers(c.answers...), Timeline: &timeline})
			unsaid := slices.ContainsFunc(c.says, func(words string) bool { return !strings.Contains(timeline.String(), words) })
			if result.Outcome != c.outcome || result.Success != (c.outcome == "served") || unsaid || result.States[0] != "GoToDoor" {
				t.Errorf("want %s and %q:\n%s%v", c.outcome, c.says, &timeline, result)
			}
		})
	}
}

func TestCancellingStopsTheBase(t *testing.T) {
	for _, realtime := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var last device.Velocity
		result, err := launch.Run(ctx, builtin(t, "waiter"), launch.Options{Realtime: realtime, Watch: func(truth *sim.Truth) {
			if last = truth.Velocity; last.Turn < -0.5 {
				cancel()
			}
		}})
		cancel()
		if err != nil || result.Reason != "interrupted" || last != (device.Velocity{}) {
			t.Errorf("realtime %v: %v, %v, still moving at %v", realtime, err, result.Reason, last)
		}
	}
}

// Nudge is a user's own component: it drives ahead until something is near.
type Nudge struct {
	robot *components.Robot
	fail  error
	done  bool
}

func (n *Nudge) Step(t *scheduler.Tick) error {
	scan := n.robot.Scanner.Read(t)
	for _, point := range scan.Points() {
		n.done = n.done || point.Distance(scan.Origin()) < 0.5
	}
	if !n.done {
		n.robot.Wheels.Drive(t).Move(0.2, 0)
	}
	if t.Now() > time.Second {
		return n.fail
	}
	return nil
}

func (n *Nudge) Outcome() string {
	if n.done {
		return "near"
	}
	return ""
}

func nudge(fail error) launch.Behavior {
	return launch.NewBehavior("nudge", func(r *components.Robot) scheduler.Handle[Nudge] {
		return scheduler.Add(r.Scheduler, "Nudge", &Nudge{robot: r, fail: fail}, scheduler.Rate(10))
	})
}

func ExampleRun() {
	result, err := launch.Run(context.Background(), nudge(nil), launch.Options{})
	fmt.Println(result.Outcome, result.Success, result.Collisions, err)
	// Output: near true 0 <nil>
}

func TestFaultEndsTheRun(t *testing.T) {
	if result := run(t, nudge(errors.New("boom")), launch.Options{}); result.Success || result.Reason != "fault in Nudge: boom" {
		t.Error(result)
	}
}
