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
	var log, live, replayed bytes.Buffer
	ran := run(t, builtin(t, "waiter"), launch.Options{Seed: 2, Faults: sim.AllFaults(), Timeline: &live, Record: &log})
	for _, kind := range sim.AllFaults() {
		if !ran.Success || ran.LogProblems != nil || !slices.ContainsFunc(ran.Faults, func(f launch.FaultReport) bool { return f.Kind == kind }) {
			t.Fatalf("want a success despite a %s:\n%s%v", kind, &live, ran)
		}
	}
	result := replay(t, log.Bytes(), launch.ReplayOptions{Timeline: &replayed})
	simulatorsOwn := regexp.MustCompile(`.*FAULT (silence|blockage|crossing|kidnap|drop|mishear).*\n`)
	if !result.Identical || !result.Complete || result.Outcome != "served" || replayed.String() != simulatorsOwn.ReplaceAllString(live.String(), "") {
		t.Error(result, &replayed)
	}
}

func TestReplayFindsTheFirstDifference(t *testing.T) {
	whole(t)
	t.Parallel()
	var log, live, unrecorded, replayed bytes.Buffer
	behavior := scriptedBehavior("say:Off I go", "go:dining")
	run(t, behavior, launch.Options{Timeline: &unrecorded, Truth: &unrecorded})
	if run(t, behavior, launch.Options{Timeline: &live, Truth: &live, Record: &log, Profile: true}); live.String() != unrecorded.String() {
		t.Error("recording changed the run")
	}

	// The rate of turning first matters when the base first moves.
	robot, _ := robotfile.Load(launch.Default)
	robot.Base.TurnAcceleration *= 0.9
	result := replay(t, log.Bytes(), launch.ReplayOptions{Behaviors: []launch.Behavior{behavior}, Robot: robot, Timeline: &replayed})
	if d := result.Difference; result.Identical || d == nil || d.Component != "Wheels" || !slices.Contains(d.Drivers, "Travel") ||
		!strings.HasSuffix(replayed.String(), "Drive\n") {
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
