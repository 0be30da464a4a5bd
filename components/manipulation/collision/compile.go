package collision

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// mostLeaves is the most spheres, or couples, that are tested without a bound of their own. Testing
// a few more costs less than a branch that the processor guesses wrong.
const mostLeaves = 8

// compile writes the tables that the batch machine reads.
func (r *Robot) compile() {
	bounds := make([]spatial.Sphere, len(r.bodies))
	for i := range r.bodies {
		b := &r.bodies[i]
		t := treeBuilder{Robot: r, sides: [2][]sphere{b.spheres, {{}}}}
		var all []couple
		for j := range b.spheres {
			all = append(all, couple{sphere: int32(j)})
		}
		bounds[i], _ = t.bound(all, 0)
		out := batch.Body{
			Origin: [4][3]float32{narrow(b.origin.Rotation.X), narrow(b.origin.Rotation.Y), narrow(b.origin.Rotation.Z), narrow(b.origin.Position)},
			Scale:  float32(b.drive.Multiplier), Offset: float32(b.drive.Offset), Variable: int32(b.drive.Index),
			Parent: int32(b.parent), Bound: ball(bounds[i].Center, bounds[i].Radius+batch.Slack), Speed: 1, Bit: 1 << i,
		}
		if b.slides {
			out.Slides = 1
		}
		out.First, out.End = t.build(all, false)
		r.machineBodies = append(r.machineBodies, out)
		way, _ := r.between(pair{body: i})
		r.addLevers(way, r.longestLevers(way, func(int32) bool { return true }))
	}
	for _, p := range r.pairs {
		out := batch.Pair{Body: int32(p.body), Other: int32(p.other), Reach: float32(bounds[p.body].Radius + bounds[p.other].Radius + batch.Slack), Speed: 1}
		t := treeBuilder{Robot: r, sides: [2][]sphere{r.bodies[p.body].spheres, r.bodies[p.other].spheres}}
		out.First, out.End = t.build(slices.Clone(p.couples), true)
		r.machinePairs = append(r.machinePairs, out)
		r.addLevers(r.pairLevers(p))
	}
}

// addLevers adds a row to r.levers, given the lever of each body's joint on a way.
func (r *Robot) addLevers(way []int, levers []float64) {
	row := make([]float64, len(r.low))
	for i, index := range way {
		drive := r.bodies[index].drive
		row[drive.Index] += math.Abs(drive.Multiplier) * levers[i]
	}
	r.levers = append(r.levers, row...)
}

func narrow(v spatial.Vec3) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

func ball(center spatial.Vec3, radius float64) batch.Ball {
	return batch.Ball{X: float32(center.X), Y: float32(center.Y), Z: float32(center.Z), Radius: float32(radius)}
}

// A treeBuilder appends a tree of couples to the robot's nodes. A body's own tree couples each of its
// spheres with a point.
type treeBuilder struct {
	*Robot
	sides [2][]sphere
}

func (c couple) side(side int) int32 { return [2]int32{c.sphere, c.other}[side] }

// build returns where the tree lies. A root is of no use if it repeats the body's bound.
func (t treeBuilder) build(couples []couple, root bool) (first, end int32) {
	first = int32(len(t.nodes))
	if len(couples) > mostLeaves && !root {
		t.addBelow(couples)
	} else if len(couples) > 0 {
		t.add(couples)
	}
	return first, int32(len(t.nodes))
}

func (t treeBuilder) node(a, b spatial.Sphere, slack float64) {
	t.nodes = append(t.nodes, batch.Node{Ball: ball(a.Center, a.Radius+b.Radius+slack), Other: narrow(b.Center)})
}

func (t treeBuilder) add(couples []couple) {
	at := len(t.nodes)
	a, _ := t.bound(couples, 0)
	b, _ := t.bound(couples, 1)
	t.node(a, b, batch.Slack)
	if len(couples) > mostLeaves {
		t.addBelow(couples)
	} else {
		for _, c := range couples {
			t.node(t.sides[0][c.sphere].Sphere, t.sides[1][c.other].Sphere, 0)
		}
		t.nodes[at].Leaves = int32(len(couples))
	}
	t.nodes[at].Skip = int32(len(t.nodes) - at)
}

// addBelow adds up to four branches.
func (t treeBuilder) addBelow(couples []couple) {
	for _, half := range t.halve(couples) {
		if len(half) <= mostLeaves {
			t.add(half)
			continue
		}
		for _, quarter := range t.halve(half) {
			t.add(quarter)
		}
	}
}

// halve cuts across the longest direction of the side whose spheres lie farther apart.
func (t treeBuilder) halve(couples []couple) [2][]couple {
	_, length := t.bound(couples, 0)
	side := 0
	if _, other := t.bound(couples, 1); other.Norm() > length.Norm() {
		side, length = 1, other
	}
	along := func(c couple) float64 { return t.sides[side][c.side(side)].Center.Dot(length) }
	slices.SortStableFunc(couples, func(a, b couple) int { return cmp.Compare(along(a), along(b)) })
	middle := (along(couples[0]) + along(couples[len(couples)-1])) / 2
	cut := slices.IndexFunc(couples, func(c couple) bool { return along(c) > middle })
	if cut <= 0 {
		cut = len(couples) / 2
	}
	return [2][]couple{couples[:cut], couples[cut:]}
}

// bound returns nearly the least sphere around one side of the couples (by Bădoiu and Clarkson's
// iteration), and the vector between two of their centres that lie far apart.
func (t treeBuilder) bound(couples []couple, side int) (bound spatial.Sphere, length spatial.Vec3) {
	const rounds = 48
	var indices []int32
	for _, c := range couples {
		indices = append(indices, c.side(side))
	}
	if len(indices) == 0 {
		return bound, length
	}
	slices.Sort(indices)
	indices = slices.Compact(indices)
	farthest := func(from spatial.Vec3, radii float64) (far spatial.Sphere, reach float64) {
		reach = -1
		for _, i := range indices {
			if s := t.sides[side][i].Sphere; from.Distance(s.Center)+radii*s.Radius > reach {
				far, reach = s, from.Distance(s.Center)+radii*s.Radius
			}
		}
		return far, reach
	}
	one, _ := farthest(t.sides[side][indices[0]].Center, 0)
	two, _ := farthest(one.Center, 0)
	bound.Radius = math.Inf(1)
	center := one.Center.Lerp(two.Center, 0.5)
	for round := range min(rounds, 8*len(indices)-7) {
		far, reach := farthest(center, 1)
		if reach < bound.Radius {
			bound = spatial.Sphere{Center: center, Radius: reach}
		}
		center = center.Add(far.Center.Sub(center).Unit().Scale(reach / float64(2*round+8)))
	}
	return bound, two.Center.Sub(one.Center)
}
