package humanoid

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"
)

var seed = flag.Uint64("seed", 1, "of the benchmarks' targets")

// A tally sums up motions from rest to each of some targets, as a judge saw them.
type tally struct {
	targets, unreached, stuck, refined int
	ways                               [Curved + 1]int
	miss, worstMiss                    float64 // of the hands at the end; the mean is over all that moved
	offLine, slip, margin              float64 // the worst at any step; offLine leaves out curved moves
	seconds                            float64 // on average
}

func (t tally) String() string {
	return fmt.Sprintf("%d targets: %d without a posture, %d without a motion, %d refined; ways %v; hand error mean %.2g mm, worst %.2g mm; "+
		"off the line %.2g mm; foot slip %.2g mm; ZMP margin %.1f mm; %.2f s a motion", t.targets, t.unreached, t.stuck, t.refined, t.ways,
		1e3*t.miss, 1e3*t.worstMiss, 1e3*t.offLine, 1e3*t.slip, 1e3*t.margin, t.seconds)
}

// moveTo fails if any motion is unsafe.
func moveTo(tb testing.TB, p *Planner, targets []Hands) tally {
	b := p.body
	t, rest := tally{targets: len(targets), margin: math.Inf(1)}, b.Rest()
	for i, target := range targets {
		m, err := p.Plan(context.Background(), rest.Joints, Target{Hands: target})
		if errors.Is(err, ErrOutOfReach) {
			t.unreached++
			continue
		} else if err != nil {
			t.stuck++
			continue
		}
		j, move := newJudge(b), m.Moves[0]
		for _, s := range m.Samples {
			j.Observe(s.Joints)
			for side, hand := range j.hands().both() {
				if from := rest.Hands.both()[side].Position; move.Way != Curved {
					t.offLine = max(t.offLine, across(hand.Position.Sub(from), target.both()[side].Position.Sub(from).Unit()).Norm())
				}
			}
		}
		j.watch(m.Samples[move.End:])
		miss, angle := j.miss(target)
		if j.Foul() != "" || angle > 1e-5 {
			tb.Fatalf("target %d, %v: %s; turned by %g rad", i, move.Way, j.Foul(), angle)
		}
		if t.ways[move.Way]++; move.Refined {
			t.refined++
		}
		t.miss, t.seconds = t.miss+miss, t.seconds+m.Duration().Seconds()
		t.worstMiss, t.slip, t.margin = max(t.worstMiss, miss), max(t.slip, j.Slip), min(t.margin, j.Margin)
	}
	moved := float64(t.targets - t.unreached - t.stuck)
	t.miss, t.seconds = t.miss/moved, t.seconds/moved
	return t
}

func BenchmarkPaperPairs(b *testing.B) {
	p := plannerFor(b, Builtin)
	for b.Loop() {
		b.Log("random:", moveTo(b, p, paperPairs(p.body, *seed)))
		b.Log("grid:", moveTo(b, p, gridPairs(p.body)))
	}
}

// reachAll fails if any posture is wrong.
func reachAll(tb testing.TB, p *Planner, targets []Hands) (reached, refined int, times []time.Duration) {
	for _, target := range targets {
		start := time.Now()
		posture, err := p.Reach(target)
		if times = append(times, time.Since(start)); err != nil {
			continue
		}
		checkPosture(tb, p.body, posture, target)
		if reached++; posture.Refined {
			refined++
		}
	}
	slices.Sort(times)
	return reached, refined, times
}

func BenchmarkJVRC1(b *testing.B) {
	p := plannerFor(b, "jvrc1")
	for b.Loop() {
		targets := reachable(p.body, 2000, *seed)
		reached, refined, times := reachAll(b, p, targets)
		b.Logf("%d of %d reachable poses, %d refined; median %v, 99th percentile %v", reached, len(targets), refined, times[len(times)/2], times[len(times)*99/100])
		b.Log("motions to them:", moveTo(b, p, targets[:200]))
		b.Log("random pairs:", moveTo(b, p, every(4, paperPairs(p.body, *seed))))
	}
}

// stepConventionally is the paper's conventional method, with the care that the separated one has:
// the same segments, tolerance and start from the last speed. Its 24 rows hold all that those hold.
func (r *route) stepConventionally(share float64, mobility []float64) bool {
	r.aim(share)
	r.coast(span{0, len(r.q)})
	r.task.blocks, r.task.anyHeight, r.task.mobility = 1<<blockCount-1, false, mobility
	return r.solve(r.q, &r.task)
}

// timeRoute returns the time that each method takes along a route, if both can follow it. They take
// turns, and each short run of steps counts with its least time, which other work has not disturbed.
func timeRoute(r *route, shares []float64, methods [2]func(share float64) bool) (total [2]time.Duration, ok bool) {
	const rounds, run = 7, 10
	runs := slices.Collect(slices.Chunk(shares, run))
	least := slices.Repeat([][2]time.Duration{{time.Hour, time.Hour}}, len(runs))
	for round := range 2 * rounds {
		r.rewind()
		for i, run := range runs {
			start := time.Now()
			for _, share := range run {
				if !methods[round%2](share) {
					return total, false
				}
			}
			least[i][round%2] = min(least[i][round%2], time.Since(start))
		}
	}
	for _, times := range least {
		total[0], total[1] = total[0]+times[0], total[1]+times[1]
	}
	return total, true
}

func BenchmarkControlStep(b *testing.B) {
	for _, name := range []string{Builtin, "jvrc1"} {
		b.Run(name, func(b *testing.B) {
			p := plannerFor(b, name)
			mobility := slices.Repeat([]float64{1}, len(p.body.Joints))
			var separated, conventional, steps, lag float64
			for b.Loop() {
				for _, target := range every(5, paperPairs(p.body, *seed)) {
					r := p.newRoute(p.body.rest, must(p.Reach(target)).Joints)
					shares := slices.Collect(r.shares(r.seconds()))
					times, ok := timeRoute(r, shares, [...]func(float64) bool{
						func(share float64) bool { return r.step(Separated, share) },
						func(share float64) bool { return r.stepConventionally(share, mobility) },
					})
					if !ok {
						continue
					}
					separated, conventional, steps = separated+float64(times[0]), conventional+float64(times[1]), steps+float64(len(shares))
					r.rewind()
					for _, share := range shares {
						r.step(Separated, share)
						lag = max(lag, p.sample(r.q).CenterOfMass.Distance(r.task.center))
					}
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(separated/steps, "ns/separated")
			b.ReportMetric(conventional/steps, "ns/whole-body")
			b.ReportMetric(conventional/separated, "ratio")
			b.ReportMetric(1e3*lag, "mm-CoM-error")
		})
	}
}

func BenchmarkTraining(b *testing.B) {
	body := must(Load(Builtin, ""))
	var r *Regression
	for b.Loop() {
		r = must(body.Train(context.Background(), Training{}))
	}
	pitch, yaw := r.Error(must(body.Sample(context.Background(), Training{Seed: 1})))
	b.ReportMetric(pitch, "rad-pitch-error")
	b.ReportMetric(yaw, "rad-yaw-error")
}
