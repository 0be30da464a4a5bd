//go:build linux

// Command roscpp runs the freshness experiment on Tactus and on six real roscpp nodes, in one run,
// and prints the ratios. "make bench-roscpp" installs and builds what it needs.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"time"

	"github.com/tactus-robotics/tactus/scheduler/profile/freshness"
)

func main() {
	runtime.LockOSThread() // the children are killed when the thread that started them ends
	node := flag.String("node", "bin/roscpp-node", "the program built from node/node.cpp")
	duration := flag.Duration("for", 10*time.Second, "of each measurement")
	seeds := flag.Uint64("seeds", 5, "sets of random phases")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, *node, *duration, max(1, *seeds))
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compare(ctx context.Context, node string, duration time.Duration, seeds uint64) error {
	home, err := os.MkdirTemp("", "roscpp")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(home) }() // only the master's log
	ros, err := startMaster(ctx, home)
	if err != nil {
		return err
	}
	defer ros.stop()

	var ours, timers freshness.Result // sums over the random phases
	for seed := range seeds + 1 {
		o := freshness.Options{Rates: [6]float64{10, 10, 10, 10, 10, 10}, Duration: duration, Seed: seed + 1, Aligned: seed == seeds}
		if o.Aligned {
			fmt.Println("All at 10 Hz, started together")
		} else {
			fmt.Printf("All at 10 Hz, at random phases (seed %d)\n", o.Seed)
		}
		rows, err := compareOnce(ctx, ros, node, o)
		if err != nil {
			return err
		}
		for i, sum := range []*freshness.Result{&ours, &timers} {
			if !o.Aligned {
				sum.EndToEnd.Mean, sum.Overhead = sum.EndToEnd.Mean+rows[i].EndToEnd.Mean, sum.Overhead+rows[i].Overhead
			}
		}
	}
	fmt.Printf("Over the random phases, roscpp on timers has %.1f times the scheduler's age, and %.1f times its overhead\n",
		timers.EndToEnd.Mean/ours.EndToEnd.Mean, timers.Overhead/ours.Overhead)
	scheduled, sleeping, err := freshness.Lateness(ctx, 1000, int(duration/time.Millisecond))
	fmt.Printf("Lateness at 1 kHz, p50 / p99: scheduler %.1f / %.0f µs, time.Sleep %.0f / %.0f µs; the median is 1/%.0f\n",
		scheduled.P50, scheduled.P99, sleeping.P50, sleeping.P99, sleeping.P50/scheduled.P50)
	return err
}

func compareOnce(ctx context.Context, ros *master, node string, o freshness.Options) ([]freshness.Row, error) {
	ours, err := freshness.Scheduler.Measure(ctx, o)
	if err != nil {
		return nil, err
	}
	var own footprint
	own.add(os.Getpid())
	rows := []freshness.Row{{Name: "scheduler", Result: ours}}
	notes := fmt.Sprintf("scheduler: median %.1f%% above the 4 ms limit; %.1f MB, %d threads\n",
		100*(ours.EndToEnd.P50/4-1), float64(own.kilobytes)/1e3, own.threads)
	for _, mode := range []string{"timers", "callbacks"} {
		theirs, used, err := ros.measure(ctx, node, mode, o)
		if err != nil {
			return nil, err
		}
		rows = append(rows, freshness.Row{Name: "roscpp, " + mode, Result: theirs})
		notes += fmt.Sprintf("roscpp, %s: %.1f times the mean age, %.1f times the overhead; %.1f MB, %d threads, without the master\n",
			mode, theirs.EndToEnd.Mean/ours.EndToEnd.Mean, theirs.Overhead/ours.Overhead, float64(used.kilobytes)/1e3, used.threads)
	}
	fmt.Printf("%s\n%s\n", freshness.Table(rows), notes)
	return rows, nil
}
