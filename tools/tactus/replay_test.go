package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/tools/launch"
)

// TestMain lets the test binary stand in for the command, as a process that can be killed.
func TestMain(m *testing.M) {
	if os.Getenv("TACTUS_TEST_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestRecordReplayAndReport(t *testing.T) {
	t.Chdir(t.TempDir())
	invokeJSON(t, 0, "profile", "run", "gotocup", "--record", "r.mcap", "--report", "r.html", "--trace", "r.json")
	result := invokeJSON(t, 0, "ticks identical", "replay", "r.mcap", "--verify", "--report", "again.html")
	trace, _ := os.ReadFile("r.json")
	page, _ := os.ReadFile("again.html")
	if result["identical"] != true || !json.Valid(trace) || !bytes.Contains(page, []byte("IDENTICAL")) {
		t.Errorf("%v, with a trace of %d bytes and a page of %d", result, len(trace), len(page))
	}

	log, _ := os.ReadFile("r.mcap")
	for _, line := range []string{
		"replay r.mcap --report r.mcap", "repair r.mcap -o ./r.mcap", "run gotocup --record r.mcap --truth r.mcap",
		"run waiter --record r.mcap --world r.json", "replay r.html", "replay .", "replay gone",
	} {
		if status, _, _ := invoke(t, strings.Fields(line)...); status != 2 {
			t.Errorf("%s: status %d", line, status)
		}
	}
	if after, _ := os.ReadFile("r.mcap"); !bytes.Equal(log, after) {
		t.Fatal("a refused command changed the log")
	}
	log[len(log)/2]++
	if err := os.WriteFile("r.mcap", log, 0o644); err != nil {
		t.Fatal(err)
	}
	if result := invokeJSON(t, 1, "problem", "replay", "r.mcap", "--verify"); result["identical"] != false {
		t.Error(result)
	}
	invokeJSON(t, 1, "damaged", "repair", "r.mcap", "-o", "part.mcap")
	invokeJSON(t, 1, "problem", "replay", "part.mcap", "--verify")
	if err := os.WriteFile("stub.mcap", log[:100], 0o644); err != nil {
		t.Fatal(err)
	}
	status, _, _ := invoke(t, "repair", "stub.mcap", "-o", "r.mcap")
	if after, _ := os.ReadFile("r.mcap"); status != 2 || !bytes.Equal(log, after) {
		t.Errorf("repairing nothing gave status %d, or changed the output", status)
	}
}

func TestRunGoesOnWhenTheDiskIsFull(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs /dev/full")
	}
	if result := invokeJSON(t, 0, "log_problems", "run", "gotocup", "--record", "/dev/full"); result["success"] != true {
		t.Error(result)
	}
}

func TestKilledRunReplays(t *testing.T) {
	self, _ := filepath.Abs(os.Args[0])
	t.Chdir(t.TempDir())
	process := exec.Command(self, "run", "waiter", "--realtime", "--record", "r.mcap")
	process.Env = append(os.Environ(), "TACTUS_TEST_AS_COMMAND=1")
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	for range 1000 { // until enough ticks are on disk; before that, reading may fail
		log, _ := os.ReadFile("r.mcap")
		if sofar, _ := launch.Replay(t.Context(), bytes.NewReader(log), int64(len(log)), launch.ReplayOptions{}); sofar.Ticks >= 20 {
			break
		}
		time.Sleep(100 * time.Millisecond)
	}
	if err := process.Process.Kill(); err != nil || process.Wait() == nil {
		t.Fatal("the run was not killed:", err)
	}
	killed := invokeJSON(t, 0, "warnings", "replay", "r.mcap", "--verify")
	invokeJSON(t, 0, "messages", "repair", "r.mcap", "-o", "whole.mcap")
	repaired := invokeJSON(t, 0, "ticks", "replay", "whole.mcap", "--verify")
	if killed["identical"] != true || killed["complete"] != false || killed["ticks"].(float64) < 10 || repaired["ticks"] != killed["ticks"] {
		t.Error(killed, repaired)
	}
}

func TestProfileFreshness(t *testing.T) {
	result := invokeJSON(t, 0, "scheduler timers callbacks", "profile", "freshness", "--rates", "40,40,40,40,40,40", "--seconds", "0.2")
	text, _ := json.Marshal(result["callbacks"])
	for _, key := range []string{"end_to_end_ms", "edges_ms", `A\u003eC`, "mean", "p50", "p99", "overhead_us_per_step"} {
		if !bytes.Contains(text, []byte(`"`+key+`":`)) {
			t.Errorf("no %s in %s", key, text)
		}
	}
}
