package launch_test

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/worldgen"
	"github.com/tactus-robotics/tactus/tools/launch"
)

func replay(t *testing.T, log []byte, options launch.ReplayOptions) launch.ReplayResult {
	t.Helper()
	options.Verify = true
	result, err := launch.Replay(t.Context(), bytes.NewReader(log), int64(len(log)), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestWaiterRecoversFromEveryFaultAndReplays(t *testing.T) {
	whole(t)
	t.Parallel()
	var log, live, unrecorded, replayed bytes.Buffer
	options := launch.Options{World: worldgen.Apartment(2), Seed: 2, Faults: sim.AllFaults(), Timeline: &unrecorded}
	first := run(t, builtin(t, "waiter"), options)
	for _, kind := range sim.AllFaults() {
		if !first.Success || !slices.ContainsFunc(first.Faults, func(f launch.FaultReport) bool { return f.Kind == kind }) {
			t.Fatalf("want a success despite a %s:\n%s%v", kind, &unrecorded, first)
		}
	}
	options.Timeline, options.Record, options.Profile = &live, &log, true
	if result := run(t, builtin(t, "waiter"), options); !result.Success || result.LogProblems != nil || live.String() != unrecorded.String() {
		t.Fatalf("recording changed the run: %v", result)
	}
	result := replay(t, log.Bytes(), launch.ReplayOptions{Timeline: &replayed})
	simulatorsOwn := regexp.MustCompile(`.*FAULT (silence|blockage|crossing|kidnap|drop|mishear).*\n`)
	if !result.Identical || !result.Complete || result.Outcome != "served" || replayed.String() != simulatorsOwn.ReplaceAllString(live.String(), "") {
		t.Error(result, &replayed)
	}

	// The hand's speed first matters when the arm first moves.
	robot, _ := robotfile.Load(launch.Default)
	robot.Arm.HandSpeed *= 0.9
	replayed.Reset()
	result = replay(t, log.Bytes(), launch.ReplayOptions{Robot: robot, Timeline: &replayed})
	lines := strings.Split(strings.TrimSpace(replayed.String()), "\n")
	if d := result.Difference; result.Identical || d == nil || d.Component != "WholeBody" || d.Drivers[1] != "GrabObject" ||
		!strings.Contains(lines[len(lines)-1], "GrabObject > Grab") {
		t.Error(result, &replayed)
	}
}

func TestDamagedLogIsNotIdentical(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	run(t, nudge(nil), launch.Options{Record: &log})
	options := launch.ReplayOptions{Behaviors: []launch.Behavior{nudge(nil)}}
	for _, at := range []int{100, log.Len() / 2, log.Len() - 100} {
		damaged := bytes.Clone(log.Bytes())
		damaged[at] ^= 1
		if result := replay(t, damaged, options); result.Identical || !strings.Contains(result.Problem, "damaged at byte") {
			t.Errorf("damage at byte %d: %v", at, result)
		}
	}
}

func TestWallClockRunReplays(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := launch.Run(ctx, builtin(t, "gotocup"), launch.Options{Realtime: true, Record: &log, Watch: func(truth *sim.Truth) {
		if truth.Time > 2*time.Second {
			cancel()
		}
	}})
	if result := replay(t, log.Bytes(), launch.ReplayOptions{}); err != nil || !result.Identical || !result.Complete {
		t.Error(err, result)
	}
}

func TestUsersBehaviorReplaysInTheirProgram(t *testing.T) {
	var log bytes.Buffer
	run(t, nudge(nil), launch.Options{Record: &log})
	if _, err := launch.Replay(t.Context(), bytes.NewReader(log.Bytes()), int64(log.Len()), launch.ReplayOptions{}); err == nil || !strings.Contains(err.Error(), "another program") {
		t.Error(err)
	}
	if result := replay(t, log.Bytes(), launch.ReplayOptions{Behaviors: []launch.Behavior{nudge(nil)}}); !result.Identical || result.Outcome != "near" {
		t.Error(result)
	}
}
