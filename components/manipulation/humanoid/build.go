package humanoid

import (
	"maps"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

const (
	limitRoom = 0.002 // rad that a goal keeps from a joint's limit, for the motion to settle in
	// A knee or an elbow stays bent by so many radians, since a straight one is singular.
	kneeBend, elbowBend = 0.15, 0.05
	restBend            = 0.3  // rad; the least at rest, which tells which way it bends
	leastSpeed          = 0.01 // m/s; a motion's samples must fit in memory
)

// A builder makes a body, and reports what is wrong at its place in the configuration.
type builder struct {
	*Body
	config
	doc *userfile.Document
}

// build returns nil after recording a problem in the document.
func build(m *model.Model, c config, doc *userfile.Document) *Body {
	b := builder{&Body{Model: m, heightStep: c.HeightStep, speed: c.Speed, margin: c.Margin}, c, doc}
	for _, stage := range []func(){b.checkNames, b.findLimbs, b.lockOthers, b.compile, b.checkSizes, b.bend, b.settle} {
		if stage(); doc.Problems.Err() != nil {
			return nil
		}
	}
	return b.Body
}

func (b *builder) failed(err error, path ...any) bool {
	if err != nil {
		b.doc.Errorf(b.doc.At(path...), "%v", err)
	}
	return err != nil
}

func (b *builder) checkNames() {
	link := func(name string, path ...any) string {
		_, err := b.Model.Link(name)
		b.failed(err, path...)
		return name
	}
	b.Links.LeftFoot, b.Links.RightFoot = link(b.Feet.Left, "feet", "left"), link(b.Feet.Right, "feet", "right")
	b.Links.LeftHand, b.Links.RightHand = link(b.Hands.Left, "hands", "left"), link(b.Hands.Right, "hands", "right")
	if b.Camera != "" {
		b.Links.Camera = link(b.Camera, "camera")
	}
	for name, x := range b.config.Rest {
		i, err := b.Model.Joint(name)
		if b.failed(err, "rest", name) {
			continue
		}
		if joint := &b.Model.Links[i].Joint; joint.Mimic != nil {
			b.doc.Errorf(b.doc.At("rest", name), "%s mimics %s; name that one instead", name, joint.Mimic.Leader)
		} else if joint.Limit(x) != x {
			b.doc.Errorf(b.doc.At("rest", name), "%s is %g; give radians from %.4g to %.4g", name, x, joint.Lower, joint.Upper)
		}
	}
}

// findLimbs tells the limbs by where the ways from the left foot to the other ends part.
func (b *builder) findLimbs() {
	var ways [3][]model.Joint
	for i, tip := range []string{b.Feet.Right, b.Hands.Left, b.Hands.Right} {
		chain, err := b.Model.Chain(b.Feet.Left, tip)
		if b.failed(err, "feet") {
			return
		}
		ways[i] = chain.Joints
	}
	legs, left, right := ways[0], ways[1], ways[2]
	trunk := shared(left, right)
	if len(legs) != lowerBody || shared(legs, left) != legJoints || shared(legs, right) != legJoints {
		b.doc.Errorf(b.doc.At("feet"), "each foot must hang from the pelvis by six joints, and the hands from neither leg; "+
			"there are %d between these feet. Name the links after the ankles", len(legs))
		return
	}
	if min(len(left), len(right))-trunk < 6 {
		b.doc.Errorf(b.doc.At("hands"), "the arms have %d and %d joints, and each needs six or more; name the links after the wrists", len(left)-trunk, len(right)-trunk)
		return
	}
	b.Joints = slices.Concat(legs, left[legJoints:], right[trunk:])
	b.waist = span{lowerBody, legJoints + trunk}
	b.arms[0].span = span{b.waist.end, legJoints + len(left)}
	b.arms[1].span = span{b.arms[0].end, len(b.Joints)}
	waist := names(left[legJoints:trunk])
	find := func(key, name string) int {
		if len(waist) < 2 {
			b.doc.Errorf(b.doc.At("chest"), "%d joints lie between the pelvis and the arms; the method needs a pitch and a yaw there", len(waist))
		} else if !slices.Contains(waist, name) {
			b.doc.Errorf(b.doc.At("chest", key), "%s is not between the pelvis and the arms; %s", name, userfile.Suggest(name, waist))
		}
		return lowerBody + slices.Index(waist, name)
	}
	if b.pitch, b.yaw = find("pitch", b.Chest.Pitch), find("yaw", b.Chest.Yaw); b.Chest.Pitch == b.Chest.Yaw {
		b.doc.Errorf(b.doc.At("chest", "yaw"), "pitch and yaw are both %s; name two joints", b.Chest.Yaw)
	}
}

// shared counts the joints with which two ways begin alike.
func shared(a, b []model.Joint) (count int) {
	for count < min(len(a), len(b)) && a[count].Name == b[count].Name {
		count++
	}
	return count
}

func names(joints []model.Joint) (names []string) {
	for _, joint := range joints {
		names = append(names, joint.Name)
	}
	return names
}

// lockOthers fixes the head and the fingers where they rest.
func (b *builder) lockOthers() {
	moving, locked := names(b.Joints), map[string]float64{}
	for _, link := range b.Model.Links {
		switch joint := link.Joint; {
		case joint.Type == model.Fixed:
		case joint.Mimic != nil && slices.Contains(moving, joint.Mimic.Leader),
			joint.Type == model.Prismatic && slices.Contains(moving, joint.Name):
			b.doc.Errorf(b.doc.Root, "joint %s of %s slides or mimics another; the limbs' joints must turn, each by itself", joint.Name, b.Model.File)
			return
		case joint.Mimic == nil && !slices.Contains(moving, joint.Name):
			locked[joint.Name] = joint.Limit(b.config.Rest[joint.Name])
		}
	}
	b.held = maps.Clone(locked)
	for _, link := range b.Model.Links {
		if mimic := link.Joint.Mimic; mimic != nil && link.Joint.Type != model.Fixed {
			b.held[link.Joint.Name] = mimic.Multiplier*locked[mimic.Leader] + mimic.Offset
		}
	}
	var err error
	if b.Model, err = b.Model.Lock(locked); b.failed(err, "rest") {
		return
	}
	const free = "tactus_floating"
	joints := model.Floating(free)
	b.floating, err = b.Model.Mount(free, joints).Tree(free, append(names(joints), moving...)...)
	b.failed(err)
}

// compile stands the model on the floor with all joints at 0, and lumps its links into segments.
func (b *builder) compile() {
	tree, err := b.Model.Tree(b.Feet.Left, names(b.Joints)...)
	if b.failed(err) {
		return
	}
	index := func(link string) int { i, _ := b.Model.Link(link); return i } // checkNames has found it
	poses := tree.Poses(make([]float64, len(b.Joints)), nil)
	leftInRoot := poses[0].Inverse()
	rightInRoot := leftInRoot.Mul(poses[index(b.Feet.Right)])
	apart := leftInRoot.Position.Sub(rightInRoot.Position)
	if apart.Y <= 0 || math.Hypot(apart.X, apart.Z) > 0.1*apart.Y {
		b.doc.Errorf(b.doc.At("feet"), "with all joints at 0 the left foot is at (%.3f, %.3f, %.3f) from the right; "+
			"it must be along the root link's y. Are left and right swapped?", apart.X, apart.Y, apart.Z)
		return
	}
	if b.Stance == 0 {
		b.Stance = apart.Y
	}
	b.LeftFoot = spatial.Pose{Position: spatial.Vec3{Y: b.Stance / 2, Z: b.Sole.Below}, Rotation: leftInRoot.Rotation}
	b.rightFoot = spatial.Pose{Position: spatial.Vec3{Y: -b.Stance / 2, Z: b.Sole.Below}, Rotation: rightInRoot.Rotation}
	b.Support = Support{spatial.Vec2{X: b.Sole.Ahead}, spatial.Vec2{X: b.Sole.Length / 2, Y: (b.Stance + b.Sole.Width) / 2}}

	if leftInRoot.Apply(poses[index(b.Hands.Left)].Position).Y <= leftInRoot.Apply(poses[index(b.Hands.Right)].Position).Y {
		b.doc.Errorf(b.doc.At("hands"), "with all joints at 0 the left hand is to the right of the other; are they swapped?")
		return
	}

	anchors, frames := b.lump(tree, poses)
	b.root, b.swing = anchors[0], anchors[index(b.Feet.Right)]
	b.hands = [2]anchor{anchors[index(b.Hands.Left)], anchors[index(b.Hands.Right)]}
	b.hips = anchor{pelvis, spatial.Pose{Rotation: frames[pelvis].Rotation.Inverse()}}
	if b.camera = b.root; b.Camera != "" {
		b.camera = anchors[index(b.Camera)]
	}
	for _, joint := range b.Joints {
		lower, upper := joint.Range()
		room := min(limitRoom, (upper-lower)/2)
		b.hard = limits{append(b.hard.lower, joint.Lower), append(b.hard.upper, joint.Upper)}
		b.soft = limits{append(b.soft.lower, lower+room), append(b.soft.upper, upper-room)}
		b.rest = append(b.rest, b.config.Rest[joint.Name])
	}
	b.soft.clamp(b.rest)
}

func (b *builder) checkSizes() {
	least, most := b.config.Workspace.Min, b.config.Workspace.Max
	b.Body.Workspace = [2]spatial.Vec3{{X: least[0], Y: least[1], Z: least[2]}, {X: most[0], Y: most[1], Z: most[2]}}
	if least[0] >= most[0] || least[1] >= most[1] || least[2] >= most[2] {
		b.doc.Errorf(b.doc.At("workspace"), "the workspace is empty; each number of max must exceed that of min")
	}
	if half := min(b.Support.Half.X, b.Support.Half.Y); b.margin+centerRoom >= half {
		b.doc.Errorf(b.doc.At("margin"), "a margin of %g m leaves nothing of the soles; give less than %.3g m, or correct sole", b.margin, half-centerRoom)
	}
	if b.speed < leastSpeed {
		b.doc.Errorf(b.doc.At("speed"), "speed is %g; give at least %g m/s", b.speed, leastSpeed)
	}
	if b.mass <= 0 {
		b.doc.Errorf(b.doc.Root, "%s has no masses, which balance needs; give its links inertial elements", b.Model.File)
	}
}

// bend keeps each knee and elbow on the side of straight on which it rests.
func (b *builder) bend() {
	s := b.newSkeleton()
	s.place(make([]float64, len(b.Joints)), span{0, len(b.Joints)})
	keep := func(joint int, straight, least float64) {
		if bent := b.rest[joint] - straight; math.Abs(bent) < restBend {
			name := b.Joints[joint].Name
			b.doc.Errorf(b.doc.At("rest", name), "%s is all but straight at rest; bend it by %g rad or more", name, restBend)
		} else {
			b.soft.keepBent(joint, straight, math.Copysign(least, bent))
		}
	}
	for _, leg := range [][3]int{{0, 2, pelvis}, {legJoints, legJoints + 3, lowerBody - 1}} {
		before, knee, after := s.frames[leg[0]].Position, s.frames[leg[1]], s.frames[leg[2]].Position
		keep(leg[1], angleAbout(knee.Rotation.Z, after.Sub(knee.Position), knee.Position.Sub(before)), kneeBend)
	}
	for side := range b.arms {
		a := &b.arms[side]
		if a.measure(b.Body, side); a.closed {
			keep(a.first+elbow, a.straight, elbowBend)
		}
	}
}

// keepBent keeps a joint at least a signed angle away from straight.
func (l limits) keepBent(joint int, straight, bend float64) {
	if bend > 0 {
		l.lower[joint] = max(l.lower[joint], straight+bend)
	} else {
		l.upper[joint] = min(l.upper[joint], straight+bend)
	}
}

// settle puts both feet in their places and the centre of mass over them, at the height that the
// configuration's knees give.
func (b *builder) settle() {
	s := b.newSkeleton()
	s.place(b.rest, span{0, len(b.Joints)})
	hips := s.at(b.hips)
	above := hips.Inverse().Apply(s.centerOfMass()).Z
	b.restCenter = b.Support.Center.At(b.Sole.Below + hips.Position.Distance(b.LeftFoot.Position) + above)
	if !s.solveLegs(b.rest, b.upright(0)) || !b.soft.hold(b.rest) {
		b.doc.Errorf(b.doc.At("rest"), "the robot cannot stand upright at rest, with its centre of mass over its soles; check the knees, sole and stance")
	}
}

// upright is the lower body at rest, with the centre of mass raised by a height.
func (b *Body) upright(height float64) stance {
	return stance{b.restCenter.Add(spatial.Vec3{Z: height}), spatial.NoRotation(), b.rightFoot}
}
