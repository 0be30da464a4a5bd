package launch_test

import (
	"bytes"
	"testing"

	"github.com/tactus-robotics/tactus/components"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/launch"
)

// findTable turns until it sees the marker on the flat's table.
type findTable struct {
	*components.Robot
	outcome string
}

func (f *findTable) Outcome() string { return f.outcome }

func (f *findTable) Step(t *scheduler.Tick) error {
	if f.LocalNavigator.Drive(t).Turn(1); f.MarkerDetector.Read(t).Sees("table") {
		f.outcome = "found"
	}
	return nil
}

func TestMarkerSearchReplays(t *testing.T) {
	t.Parallel()
	behavior := launch.NewBehavior("findtable", func(r *components.Robot) scheduler.Handle[findTable] {
		return scheduler.Add(r.Scheduler, "FindTable", &findTable{Robot: r}, scheduler.Rate(10))
	})
	flat, err := world.Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	flat.Places[world.StartPlace] = world.Spot{1.9, 3.3, 1}
	var log bytes.Buffer
	if result := run(t, behavior, launch.Options{World: flat, Record: &log}); result.Outcome != "found" || result.LogProblems != nil {
		t.Fatal(result)
	}
	if result := replay(t, log.Bytes(), launch.ReplayOptions{Behaviors: []launch.Behavior{behavior}}); !result.Identical || result.Outcome != "found" {
		t.Error(result)
	}
}
