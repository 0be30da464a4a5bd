package humanoid

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

func randomJoints(b *Body, random *rand.Rand) (q []float64) {
	for j := range b.Joints {
		q = append(q, b.soft.lower[j]+random.Float64()*(b.soft.upper[j]-b.soft.lower[j]))
	}
	return q
}

func TestSegmentsAgreeWithTheModel(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		b, random := p.body, rand.New(rand.NewPCG(1, 0))
		for range 20 {
			q, j := randomJoints(b, random), newJudge(b)
			j.Observe(q)
			posture := b.Posture(q)
			distance, angle := j.miss(posture.Hands)
			camera := j.Pose(must(b.Model.Link(b.Links.Camera)))
			if worst := max(distance, angle, posture.CenterOfMass.Distance(j.CenterOfMass), posture.Root.Rotation.To(j.Pose(0).Rotation).Norm(),
				posture.Camera.Position.Distance(camera.Position)); worst > 1e-12 {
				t.Fatalf("off by %g at %v", worst, q)
			}
		}
	})
}

func TestTheClosedFormRecoversAnyArmPosture(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		b, s, random := p.body, p.solver, rand.New(rand.NewPCG(2, 0))
		for i := range 1000 {
			q, side := randomJoints(b, random), i%2
			a := &b.arms[side]
			if i%10 < 2 { // the outer axes of a gimbal line up, wherever its limits are
				q[a.first+1], q[a.first+elbow+2] = a.gimbals[0].phase, a.gimbals[1].phase
			}
			hand, found := s.posture(q).Hands.both()[side], slices.Clone(q)
			clear(found[a.first:a.end])
			if !a.closed || !a.solve(found, &s.frames[b.chest()], &hand, a.styleOf(q)) {
				t.Fatalf("no solution for %v", q)
			}
			got := s.posture(found).Hands.both()[side]
			if miss := got.Position.Distance(hand.Position) + got.Rotation.To(hand.Rotation).Norm(); miss > 1e-6 {
				t.Fatalf("the hand is off by %g for %v", miss, q)
			}
			if i%10 >= 2 && !slices.EqualFunc(found, q, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 }) {
				t.Fatalf("found %v for %v", found, q)
			}
		}
	})
}

func TestReachablePosesAreReached(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		if reached, _, _ := reachAll(t, p, reachable(p.body, 200, 7)); reached < 198 {
			t.Errorf("reached %d of 200", reached)
		}
	})
}

func TestTheRegressionDoesMostOfTheWork(t *testing.T) {
	p := plannerFor(t, Builtin)
	if reached, refined, _ := reachAll(t, p, paperPairs(p.body, 2)); reached != 729 || refined > 729/3 {
		t.Errorf("reached %d of 729, and refined %d", reached, refined)
	}
}

func handsAt(b *Body, left, right spatial.Vec3) Hands {
	hands := b.Rest().Hands
	hands.Left.Position, hands.Right.Position = left, right
	return hands
}

func TestTheThreeHeights(t *testing.T) {
	p := plannerFor(t, Builtin)
	for z, want := range map[float64]float64{0.3: -0.1, 0.9: 0, 1.75: 0.1} {
		hand := spatial.Vec3{X: 0.3, Y: 0.25, Z: z}
		if got := p.heights(handsAt(p.body, hand, mirrored(hand)).both()); got[0] != want || got[0]+got[1]+got[2] != 0 {
			t.Errorf("hands at %g m: %v, want %g first", z, got, want)
		}
	}
	low := spatial.Vec3{X: 0.5, Y: 0.2, Z: 0.58}
	posture := must(p.Reach(handsAt(p.body, low, mirrored(low))))
	if drop := p.body.restCenter.Z - posture.CenterOfMass.Z; posture.Refined || math.Abs(drop-0.1) > settled {
		t.Errorf("for low hands the centre of mass drops by %g m; refined: %v", drop, posture.Refined)
	}
}

func TestAnswersDoNotDependOnEarlierOnes(t *testing.T) {
	p := plannerFor(t, Builtin)
	for _, target := range reachable(p.body, 10, 3) {
		if used, fresh := must(p.Reach(target)), must(plannerFor(t, Builtin).Reach(target)); !slices.Equal(used.Joints, fresh.Joints) {
			t.Fatalf("%v, but from a new planner %v", used.Joints, fresh.Joints)
		}
	}
}

func TestImpossibleTargetsSayWhy(t *testing.T) {
	p := plannerFor(t, Builtin)
	fine := p.body.Rest().Hands.Right.Position
	for want, left := range map[string]spatial.Vec3{
		"no balanced posture": {X: 1.5, Z: 0.9}, "below the floor": {X: 0.3, Z: -0.1}, "in metres": {X: 400, Y: 200, Z: 900}, "no pose": {X: math.NaN()},
	} {
		_, err := p.Reach(handsAt(p.body, left, fine))
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrOutOfReach) == (want == "no pose") {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if _, err := p.Reach(Hands{}); err == nil || !strings.Contains(err.Error(), "no pose") {
		t.Errorf("the zero value: %v", err)
	}
}
