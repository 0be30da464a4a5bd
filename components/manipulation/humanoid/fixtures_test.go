package humanoid

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var regressions sync.Map

// plannerFor returns a planner for "humanoid" or "jvrc1", which is trained once.
func plannerFor(t testing.TB, name string) *Planner {
	urdf := ""
	if name != Builtin {
		urdf = datasets.Path(t, "robots/jvrc1/jvrc1.urdf")
	}
	r, ok := regressions.Load(name)
	if !ok {
		r = must(must(Load(name, urdf)).Regression(context.Background(), ""))
		regressions.Store(name, r)
	}
	return NewPlanner(r.(*Regression))
}

func forBoth(t *testing.T, test func(*testing.T, *Planner)) {
	for _, name := range []string{Builtin, "jvrc1"} {
		t.Run(name, func(t *testing.T) { test(t, plannerFor(t, name)) })
	}
}

// A judge checks postures by the model's own kinematics, and nothing of this package's.
type judge struct {
	referee.Standing
	left, right int
}

func newJudge(b *Body) *judge {
	return &judge{
		Standing: referee.Standing{
			Tree: must(b.Model.Tree(b.Links.LeftFoot, names(b.Joints)...)), LeftFoot: b.LeftFoot, RightFoot: must(b.Model.Link(b.Links.RightFoot)),
			Soles: spatial.Box(b.Support.Center.Facing(0), b.Support.Half.Scale(2), 0, 1), Period: Period,
		},
		left: must(b.Model.Link(b.Links.LeftHand)), right: must(b.Model.Link(b.Links.RightHand)),
	}
}

func (j *judge) hands() Hands { return Hands{j.Pose(j.left), j.Pose(j.right)} }

// miss returns the hands' mean distance from their targets, and the greater angle.
func (j *judge) miss(target Hands) (distance, angle float64) {
	for side, hand := range j.hands().both() {
		want := target.both()[side]
		distance, angle = distance+hand.Position.Distance(want.Position)/2, max(angle, hand.Rotation.To(want.Rotation).Norm())
	}
	return distance, angle
}

// checkPosture fails unless a posture reaches its target, standing safely.
func checkPosture(t testing.TB, b *Body, posture Posture, target Hands) {
	t.Helper()
	j := newJudge(b)
	j.Observe(posture.Joints)
	distance, angle := j.miss(target)
	foot := j.Pose(j.RightFoot)
	shift, turn := foot.Position.Distance(mirrored(b.LeftFoot.Position)), foot.Rotation.To(spatial.NoRotation()).Norm()
	if max(distance, angle, shift, turn, j.Pose(0).Position.Distance(posture.Root.Position)) > 2e-6 || j.Foul() != "" || j.Margin < b.margin {
		t.Fatalf("hands off by %g m, %g rad; foot by %g m, %g rad; margin %g m; %s", distance, angle, shift, turn, j.Margin, j.Foul())
	}
}

// watch has a judge see samples, and the standstill after them.
func (j *judge) watch(samples []Sample) {
	for _, s := range samples {
		j.Observe(s.Joints)
	}
	j.Observe(samples[len(samples)-1].Joints)
}

// pairs returns every pair of a position for the left hand and one for the right, turned as at rest.
func pairs(b *Body, left, right []spatial.Vec3) (targets []Hands) {
	hands := b.Rest().Hands
	for _, hands.Left.Position = range left {
		for _, position := range right {
			hands.Right.Position = mirrored(position)
			targets = append(targets, hands)
		}
	}
	return targets
}

// paperPairs are the paper's 729 targets: 27 random places in each hand's box.
func paperPairs(b *Body, seed uint64) []Hands {
	random, places := rand.New(rand.NewPCG(seed, 729)), make([]spatial.Vec3, 54)
	for i := range places {
		places[i] = b.drawPosition(random)
	}
	return pairs(b, places[:27], places[27:])
}

// gridPairs are the hardest reading of those: the boxes' corners, and the middles between them.
func gridPairs(b *Body) []Hands {
	places := make([]spatial.Vec3, 27)
	for i := range places {
		shares := spatial.Vec3{X: float64(i % 3), Y: float64(i / 3 % 3), Z: float64(i / 9)}.Scale(0.5)
		places[i] = b.Workspace[0].Add(masked(b.Workspace[1].Sub(b.Workspace[0]), shares))
	}
	return pairs(b, places, places)
}

// reachable returns targets that are known to have a posture: the hands of balanced postures, from
// upright to the deepest crouch, with the waist and the arms anywhere within their limits.
func reachable(b *Body, count int, seed uint64) (targets []Hands) {
	random := rand.New(rand.NewPCG(seed, 95))
	draw := func(joint model.Joint) float64 { return joint.Lower + random.Float64()*(joint.Upper-joint.Lower) }
	for len(targets) < count {
		// Both legs bend alike about their pitch axes, so that the feet stay flat and side by side.
		q, s := make([]float64, len(b.Joints)), b.newSkeleton()
		s.place(q, span{0, lowerBody})
		var pitches []int
		for j := range lowerBody {
			if math.Abs(s.frames[j].Rotation.Z.Y) > 0.99 {
				pitches = append(pitches, j)
			}
		}
		knee, lean := draw(b.Joints[pitches[1]]), 0.5*random.Float64()
		ankle := -knee/2 + 0.4*(random.Float64()-0.5)
		hip := -knee - ankle - lean
		for i, x := range []float64{ankle, knee, hip, hip, knee, ankle} {
			q[pitches[i]] = x
		}
		for j := lowerBody; j < len(q); j++ {
			q[j] = draw(b.Joints[j])
		}
		j := newJudge(b)
		if j.Observe(q); j.Foul() == "" && min(j.hands().Left.Position.Z, j.hands().Right.Position.Z) > 0 {
			targets = append(targets, j.hands())
		}
	}
	return targets
}

// every returns each nth of some targets.
func every(n int, targets []Hands) (some []Hands) {
	for chunk := range slices.Chunk(targets, n) {
		some = append(some, chunk[0])
	}
	return some
}
