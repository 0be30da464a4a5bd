package model

import (
	"maps"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

func (r *urdfReader) readJoint(element *userfile.Element) {
	joints := r.motions(element)
	switch parent, child := r.end(element, "parent"), r.end(element, "child"); {
	case parent == nil || child == nil:
	case child.joint != nil:
		r.errorf(element, "link %s already hangs from joint %s, so joint %s closes a loop; a URDF must be a tree",
			child.Name, child.joint.Attr("name"), element.Attr("name"))
	case element.Attr("name") == "" || r.joints[element.Attr("name")] != nil:
		r.errorf(element, "joint %q needs a name of its own", element.Attr("name"))
	default:
		child.Joint, child.carriers, child.joint = joints[len(joints)-1], joints[:len(joints)-1], element
		parent.children, r.joints[element.Attr("name")] = append(parent.children, child), child
	}
}

// motions returns the one joint that an element describes, or a planar or floating one's row.
func (r *urdfReader) motions(element *userfile.Element) []Joint {
	limit := element.Child("limit")
	joint := Joint{
		Name: element.Attr("name"), Origin: r.origin(element),
		Axis:  r.vector(element.Child("axis"), "xyz", spatial.Vec3{X: 1}).Unit(),
		Lower: r.numbers(limit, "lower", 0)[0], Upper: r.numbers(limit, "upper", 0)[0],
		// Some exporters write -1 for no limit.
		MaxSpeed: max(0, r.numbers(limit, "velocity", 0)[0]), MaxEffort: max(0, r.numbers(limit, "effort", 0)[0]),
	}
	kind := element.Attr("type")
	if kind != "fixed" && kind != "floating" && joint.Axis == (spatial.Vec3{}) {
		r.errorf(element, "the axis of joint %s is zero; give its direction", joint.Name)
	}
	switch kind {
	case "fixed":
	case "continuous":
		joint.Type, joint.Lower, joint.Upper = Revolute, math.Inf(-1), math.Inf(1)
	case "revolute", "prismatic":
		if joint.Type = Revolute; kind == "prismatic" {
			joint.Type = Prismatic
		}
		if limit == nil || joint.Lower > joint.Upper {
			r.errorf(element, "joint %s needs a <limit> whose lower is not above its upper", joint.Name)
		}
	case "floating":
		row := Floating(joint.Name)
		row[0].Origin = joint.Origin
		return row
	case "planar":
		row, plane := Planar(joint.Name), alongZ(joint.Axis).Rotation
		row[0].Origin, row[0].Axis, row[1].Axis, row[2].Axis = joint.Origin, plane.X, plane.Y, plane.Z
		return row
	default:
		r.errorf(element, "joint %s has type %q; %s", joint.Name, kind,
			userfile.Suggest(kind, []string{"fixed", "revolute", "continuous", "prismatic", "planar", "floating"}))
	}
	if mimic := element.Child("mimic"); mimic != nil && joint.Type != Fixed {
		joint.Mimic = &Mimic{mimic.Attr("joint"), r.numbers(mimic, "multiplier", 1)[0], r.numbers(mimic, "offset", 0)[0]}
	}
	return []Joint{joint}
}

func (r *urdfReader) end(joint *userfile.Element, role string) *urdfLink {
	name := joint.Child(role).Attr("link")
	if r.links[name] == nil {
		r.errorf(joint, "the %s of joint %s is %q, which is no link; %s", role, joint.Attr("name"), name,
			userfile.Suggest(name, slices.Sorted(maps.Keys(r.links))))
	}
	return r.links[name]
}

// resolveMimic ties the joint of a link, which may be nil, to the first leader that follows no other.
func (r *urdfReader) resolveMimic(link *urdfLink) {
	for hops := 0; link != nil && link.Joint.Mimic != nil; hops++ {
		joint, mimic := &link.Joint, link.Joint.Mimic
		switch leader := r.joints[mimic.Leader]; {
		case leader == nil || len(leader.carriers) > 0:
			r.errorf(link.joint, "joint %s mimics %q, which is no joint with one axis; %s", joint.Name, mimic.Leader,
				userfile.Suggest(mimic.Leader, slices.Sorted(maps.Keys(r.joints))))
			joint.Mimic = nil
		case leader == link || hops > len(r.joints):
			r.errorf(link.joint, "joint %s mimics joints that follow each other in a loop; let one of them lead", joint.Name)
			joint.Mimic = nil
		case leader.Joint.Type == Fixed:
			*joint = Joint{Name: joint.Name, Origin: joint.Pose(mimic.Offset)}
		case leader.Joint.Mimic == nil:
			return
		default:
			next := leader.Joint.Mimic
			*mimic = Mimic{next.Leader, mimic.Multiplier * next.Multiplier, mimic.Multiplier*next.Offset + mimic.Offset}
		}
	}
}
