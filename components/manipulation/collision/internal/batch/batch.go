// Package batch checks eight configurations of a robot of spheres at once. It holds the tables that
// describe robot and scene, and two interpreters of them: one in AVX2, and a portable one.
//
// Both give the same bits. They place a sphere and measure its gap by the same float32 operations in
// the same order, none of them fused, and a result is the least of those gaps. What they skip may
// differ, but every bound is wider by Slack than what it holds, so skipping never changes a result.
package batch

// Width is the number of configurations in a batch.
const Width = 8

// Lanes holds a number for each configuration.
type Lanes [Width]float32

// Slack is what every bound must have to spare, in metres. It exceeds the rounding error of a
// coordinate up to Range.
const (
	Slack = 1e-3
	Range = 1e3
)

// MinSpeed is the least Speed of a Body or Pair, by which a gap can be divided.
const MinSpeed = 1e-6

// A Ball is a sphere.
type Ball struct{ X, Y, Z, Radius float32 }

// A Node is an entry in a tree of spheres, which is stored depth first. A branch has a Skip; if it
// has Leaves too, that many entries after it are the robot's own spheres.
type Node struct {
	Ball         Ball       // in the tree of a Pair, its radius is the sum of both
	Other        [3]float32 // in the tree of a Pair, the other sphere's centre in the other body's frame
	Skip, Leaves int32      // Skip counts the branch and all below it
}

// A Body is links that move as one. Its frame turns about, or slides along, its own z.
type Body struct {
	Origin        [4][3]float32 // its axes and position in its parent, with the joint at 0
	Scale, Offset float32       // the joint stands at Scale × variable + Offset
	Variable      int32
	Parent        int32 // an earlier body
	Slides        int32 // 1 or 0
	Bound         Ball
	First, End    int32   // its tree
	Speed         float32 // metres that its spheres move at most, for a unit of t
	Bit           uint64  // what stands for it in Solid.Exempt
}

// A Pair is two bodies that may hit each other.
type Pair struct {
	Body, Other int32
	Reach       float32 // the sum of the radii of their bounds
	First, End  int32   // the tree of their pairs of spheres
	Speed       float32 // metres that one moves at most against the other, for a unit of t
}

// A Solid is a box or a cylinder along z, grown on all sides by Round. If it has points, they are
// what is grown, and the box is their bound.
type Solid struct {
	Axes         [3][3]float32
	Center       [3]float32
	Half         [3]float32 // a cylinder's is its radius twice, and half its length
	Round        float32
	Cylinder     int32  // 1 or 0
	First, Count int32  // its points, which are relative to Center
	Exempt       uint64 // the bodies that may touch it
}

// A Group holds the upright bounds of eight solids: the least x, y and z, and the greatest negated.
// A lane without a solid holds +Inf.
type Group [6]Lanes

// A Placed is where a body is.
//
//nolint:unused // only the assembly uses sin and cos
type Placed struct {
	frame    [4][3]Lanes // axes and position
	center   [3]Lanes    // of its bound
	sin, cos Lanes       // of its joint; for one that slides, sin is the position
}

// A Batch is the configurations Start + T × Delta. It has no pointers, so that the allocator aligns it.
//
//nolint:unused // the assembly uses the rest
type Batch struct {
	T Lanes
	// Free is how far t may move either way without contact. Check lowers it from the most that is
	// of interest, which may be 0.
	Free Lanes

	// For the assembly, which is short of registers.
	pad, round  Lanes
	shift, half [3]Lanes
	extent      Lanes
}

// A Machine is a robot in a scene.
type Machine struct {
	Start, Delta []float32 // for each variable

	Bodies []Body // the first is the root, which stands still and is not checked against the scene
	Pairs  []Pair
	Nodes  []Node

	Groups []Group
	Solids []Solid
	Points [][3]float32

	Portable bool // do without AVX2
	placed   []Placed
}

// NewMachine returns a machine with an empty scene. It will write to bodies and pairs.
func NewMachine(variables int, bodies []Body, pairs []Pair, nodes []Node) *Machine {
	m := &Machine{
		Start: make([]float32, variables), Delta: make([]float32, variables),
		Bodies: bodies, Pairs: pairs, Nodes: nodes,
		placed: make([]Placed, len(bodies)),
	}
	root, bound := &m.placed[0], bodies[0].Bound
	for lane := range Width {
		for axis, center := range [3]float32{bound.X, bound.Y, bound.Z} {
			root.frame[axis][axis][lane], root.center[axis][lane] = 1, center
		}
	}
	return m
}

// Check returns how many lanes are clear before the first that is in contact, or 0 if that is fewer
// than need, which is at least 1. Only those lanes' Free has a meaning.
func (m *Machine) Check(b *Batch, need int) int {
	if HasAVX2 && !m.Portable {
		return m.checkAVX2(b, need)
	}
	return m.checkPortable(b, need)
}
