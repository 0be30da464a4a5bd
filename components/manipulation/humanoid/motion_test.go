package humanoid

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// make bench-humanoid runs all 729.
func TestThePapersTargets(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		got := moveTo(t, p, every(46, slices.Concat(paperPairs(p.body, 1), gridPairs(p.body))))
		if got.unreached+got.stuck > 0 || got.ways[Separated] < got.targets/2 || got.worstMiss > 1e-6 || got.offLine > 1e-6 || got.slip > 2e-6 || got.margin < 0.0195 {
			t.Error(got)
		}
	})
}

func TestASequenceOfTargetsAndBackToRest(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		var targets []Target
		for _, hands := range reachable(p.body, 8, 4) {
			targets = append(targets, Target{Hands: hands, Pause: 20 * Period})
		}
		m, j, seen := must(p.Plan(t.Context(), p.body.rest, targets...)), newJudge(p.body), 0
		for i, move := range m.Moves {
			for ; seen <= move.End+20; seen++ {
				if j.Observe(m.Samples[seen].Joints); seen > 0 && j.ZMP.Distance(m.Samples[seen-1].ZMP) > 1e-4 {
					t.Fatalf("sample %d: the planner's ZMP is %v, and the judge's %v", seen-1, m.Samples[seen-1].ZMP, j.ZMP)
				}
			}
			if distance, angle := j.miss(targets[i].Hands); max(distance, angle) > 1e-5 {
				t.Errorf("target %d, %v: off by %g m and %g rad", i, move.Way, distance, angle)
			}
		}
		j.watch(must(p.PlanRest(t.Context(), m.Samples[seen-1].Joints)).Samples)
		if distance, _ := j.miss(p.body.Rest().Hands); seen != len(m.Samples) || len(m.Moves) != len(targets) || distance > 1e-5 || j.Foul() != "" {
			t.Errorf("%d of %d samples; %g m from rest; %s", seen, len(m.Samples), distance, j.Foul())
		}
	})
}

// A robot is switched on with straight knees and elbows, which are singular.
func TestFromAllJointsAtZero(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		zero, target := make([]float64, len(p.body.Joints)), Target{Hands: paperPairs(p.body, 1)[0]}
		for _, m := range []*Motion{must(p.PlanRest(t.Context(), zero)), must(p.Plan(t.Context(), zero, target))} {
			j := newJudge(p.body)
			if j.watch(m.Samples); j.Foul() != "" {
				t.Error(j.Foul())
			}
		}
	})
}

func TestBalanceSlowsAHastyMotion(t *testing.T) {
	body := *plannerFor(t, Builtin).body
	body.speed = 10
	regression := *plannerFor(t, Builtin).regression
	regression.body = &body
	hand := spatial.Vec3{X: 0.46, Y: 0.2, Z: 0.7}
	durations := map[float64]time.Duration{}
	for _, body.margin = range []float64{0.02, 0.095} {
		m, j := must(NewPlanner(&regression).Plan(t.Context(), body.rest, Target{Hands: handsAt(&body, hand, mirrored(hand))})), newJudge(&body)
		if j.watch(m.Samples); j.Foul() != "" || j.Margin < body.margin-1e-4 {
			t.Errorf("margin %g of %g; %s", j.Margin, body.margin, j.Foul())
		}
		durations[body.margin] = m.Duration()
	}
	if durations[0.095] < durations[0.02]*5/4 {
		t.Errorf("durations by margin: %v", durations)
	}
}

func TestTheEndIsSlowerNearTheEdge(t *testing.T) {
	p := plannerFor(t, Builtin)
	halves := func(ahead float64) (first, second int) {
		r := p.newRoute(p.body.rest, p.body.rest)
		r.to.center.X += ahead
		shares := slices.Collect(r.shares(1))
		first, _ = slices.BinarySearch(shares, 0.5)
		return first, len(shares) - first
	}
	if first, second := halves(0.01); max(first, second) > 102 {
		t.Errorf("in the middle of the soles the halves take %d and %d steps", first, second)
	}
	if first, second := halves(0.08); first > 102 || second < 2*first {
		t.Errorf("toward the toes the halves take %d and %d steps", first, second)
	}
}

func TestBrakingKeepsTheBalance(t *testing.T) {
	p := plannerFor(t, Builtin)
	first, second := spatial.Vec3{X: 0.6, Y: 0.3, Z: 0.65}, spatial.Vec3{X: 0.3, Y: 0.3, Z: 1.4}
	m := must(p.Plan(t.Context(), p.body.rest,
		Target{Hands: handsAt(p.body, first, mirrored(first)), Pause: time.Second / 4}, Target{Hands: handsAt(p.body, second, mirrored(first))}))
	dead := newJudge(p.body)
	if dead.watch(m.Samples[:m.Moves[0].End/2]); !strings.Contains(dead.Foul(), "ZMP") {
		t.Errorf("stopping dead is judged %q", dead.Foul())
	}
	for sample := 0; sample < len(m.Samples); sample += len(m.Samples) / 12 {
		braked, j := p.Brake(m, sample), newJudge(p.body)
		if j.watch(slices.Concat(m.Samples[:sample], braked.Samples)); j.Foul() != "" || j.Margin < p.body.margin-1e-3 || braked.Duration() > 700*time.Millisecond {
			t.Errorf("from sample %d it takes %v, with a margin of %g m; %s", sample, braked.Duration(), j.Margin, j.Foul())
		}
	}
}

func TestRefusedMotionsSayWhy(t *testing.T) {
	p := plannerFor(t, Builtin)
	b, fine := p.body, Target{Hands: p.body.Rest().Hands}
	changed := func(name string, by float64) []float64 {
		q := slices.Clone(b.rest)
		q[slices.Index(names(b.Joints), name)] += by
		return q
	}
	leaning := changed("left_ankle_pitch", -0.2)
	leaning[slices.Index(names(b.Joints), "right_ankle_pitch")] -= 0.2
	targets := reachable(b, 40, 1)
	curved := slices.IndexFunc(targets, func(hands Hands) bool {
		return must(p.Plan(t.Context(), b.rest, Target{Hands: hands})).Moves[0].Way == Curved
	})
	around := Target{Hands: targets[curved], Straight: true}
	for want, c := range map[string]struct {
		from    []float64
		targets []Target
	}{
		"the start has 2 values":        {[]float64{0, 0}, nil},
		"left_elbow starts at":          {changed("left_elbow", -2), nil},
		"the right foot starts":         {changed("right_hip_roll", -0.1), nil},
		"the centre of mass starts":     {leaning, nil},
		"target 2 of 2: out of reach":   {b.rest, []Target{fine, {Hands: handsAt(b, spatial.Vec3{X: 9}, spatial.Vec3{})}}},
		"the pause is":                  {b.rest, []Target{{Hands: fine.Hands, Pause: -1}}},
		"cannot go there in straight l": {b.rest, []Target{around}},
	} {
		if m, err := p.Plan(t.Context(), c.from, c.targets...); m != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Plan(ctx, b.rest, fine); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestBothMethodsFollowOneRouteWithoutAllocating(t *testing.T) {
	p := plannerFor(t, Builtin)
	hand := spatial.Vec3{X: 0.5, Y: 0.2, Z: 0.75}
	target := handsAt(p.body, hand, mirrored(hand))
	r, mobility := p.newRoute(p.body.rest, must(p.Reach(target)).Joints), p.everything
	shares := slices.Collect(r.shares(1))
	for name, step := range map[string]func(float64) bool{
		"separated":    func(share float64) bool { return r.step(Separated, share) },
		"conventional": func(share float64) bool { return r.stepConventionally(share, mobility) },
	} {
		failed := false
		allocations := testing.AllocsPerRun(1, func() {
			r.rewind()
			failed = slices.ContainsFunc(shares, func(share float64) bool { return !step(share) })
		})
		if failed || allocations > 0 {
			t.Errorf("%s: failed %v, with %g allocations", name, failed, allocations)
		}
		checkPosture(t, p.body, p.body.Posture(r.q), target)
	}
}
