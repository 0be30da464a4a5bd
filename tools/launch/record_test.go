package launch

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/scheduler"
)

// tickTimes runs the waiter, and returns how long each tick took: with the simulator's share, and without.
func tickTimes(b *testing.B, log io.Writer) (whole, own []time.Duration) {
	r, err := newRun(Builtins()[0], Options{Seed: 2, Record: log})
	if err != nil {
		b.Fatal(err)
	}
	clock, simulator := r.system.Clock.(*scheduler.VirtualClock), r.system.Simulator
	for ; r.root.outcome() == ""; clock.Advance(10 * time.Millisecond) {
		if now := clock.Now(); now%(50*time.Millisecond) != 0 && (now%(20*time.Millisecond) != 0 || !r.system.Manipulator.Status().Active) {
			continue // nothing is due
		}
		// As on a robot, the jobs and the writer have time between ticks, and the caches cool.
		time.Sleep(time.Millisecond)
		if r.system.Camera.Status().Active {
			time.Sleep(4 * time.Millisecond)
		}
		start, spent := time.Now(), simulator.Spent()
		r.system.Scheduler.Tick()
		took := time.Since(start)
		whole, own = append(whole, took), append(own, took-(simulator.Spent()-spent))
	}
	r.system.Scheduler.Shutdown()
	if problems := closeLog(r.system.Log); problems != nil || !r.judge.Verdict().Success {
		b.Fatal(problems, r.judge.Verdict())
	}
	return whole, own
}

// BenchmarkRecording runs the same ticks in turn without and with a log, and sums each tick's
// median time over the rounds. That keeps the machine's noise out of a difference of a microsecond.
func BenchmarkRecording(b *testing.B) {
	var rounds [4][][]time.Duration // whole and own, without a log and with one
	for b.Loop() {
		file, err := os.Create(filepath.Join(b.TempDir(), "run.mcap"))
		if err != nil {
			b.Fatal(err)
		}
		for i, log := range []io.Writer{nil, file} {
			whole, own := tickTimes(b, log)
			rounds[2*i], rounds[2*i+1] = append(rounds[2*i], whole), append(rounds[2*i+1], own)
		}
		if err := file.Close(); err != nil {
			b.Fatal(err)
		}
	}
	var sums [4]float64
	for i, times := range rounds {
		for tick := range times[0] {
			var samples []time.Duration
			for _, round := range times {
				samples = append(samples, round[tick])
			}
			slices.Sort(samples)
			sums[i] += samples[len(samples)/2].Seconds()
		}
	}
	b.ReportMetric(1e6*sums[1]/float64(len(rounds[1][0])), "us/tick")
	b.ReportMetric(100*(sums[2]/sums[0]-1), "%-added-with-simulator")
	b.ReportMetric(100*(sums[3]/sums[1]-1), "%-added-without")
}
