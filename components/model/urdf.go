package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// ReadURDF reads a URDF file.
func ReadURDF(path string) (*Model, error) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return nil, err
	}
	return ParseURDF(path, data)
}

// ParseURDF reads links, joints, limits and primitive collision shapes. It skips meshes, and takes
// a mimic joint for an independent one. The name is for errors.
func ParseURDF(name string, data []byte) (*Model, error) {
	root, err := userfile.ParseXML(name, data)
	if err != nil {
		return nil, err
	}
	if root.Name != "robot" || root.Child("link") == nil {
		return nil, userfile.Errorf(name, root.Line, "expected a <robot> with <link> elements; if this is xacro, expand it first")
	}
	r := urdfReader{file: name, links: map[string]*urdfLink{}}
	for _, element := range root.All("link") {
		r.readLink(element)
	}
	for _, element := range root.All("joint") {
		r.readJoint(element)
	}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	m := &Model{Name: root.Attr("name"), Links: r.tree(root)}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

type urdfReader struct {
	file     string
	links    map[string]*urdfLink
	problems userfile.Problems
}

type urdfLink struct {
	Link
	joint    *userfile.Element // the one it hangs from
	children []*urdfLink
	placed   bool
}

func (r *urdfReader) errorf(at *userfile.Element, format string, args ...any) {
	r.problems = append(r.problems, userfile.Problem{
		File: r.file, Line: at.Line, Severity: userfile.Error, Message: fmt.Sprintf(format, args...),
	})
}

// numbers reads an attribute of as many numbers as there are defaults.
func (r *urdfReader) numbers(element *userfile.Element, attr string, defaults ...float64) []float64 {
	fields := strings.Fields(element.Attr(attr))
	if len(fields) == 0 {
		return defaults
	}
	var values []float64
	for _, field := range fields {
		if x, err := strconv.ParseFloat(field, 64); err == nil && x*0 == 0 {
			values = append(values, x)
		}
	}
	if len(fields) != len(defaults) || len(values) != len(fields) {
		r.errorf(element, "%s=%q should be %d finite numbers, with decimal points and spaces between", attr, element.Attr(attr), len(defaults))
		return defaults
	}
	return values
}

func (r *urdfReader) vector(element *userfile.Element, attr string, fallback spatial.Vec3) spatial.Vec3 {
	v := r.numbers(element, attr, fallback.X, fallback.Y, fallback.Z)
	return spatial.Vec3{X: v[0], Y: v[1], Z: v[2]}
}

func (r *urdfReader) origin(parent *userfile.Element) spatial.Pose {
	element := parent.Child("origin")
	rpy := r.vector(element, "rpy", spatial.Vec3{})
	return spatial.Pose{Position: r.vector(element, "xyz", spatial.Vec3{}), Rotation: spatial.RPY(rpy.X, rpy.Y, rpy.Z)}
}

func (r *urdfReader) readLink(element *userfile.Element) {
	link := &urdfLink{Link: Link{Name: element.Attr("name")}}
	if link.Name == "" || r.links[link.Name] != nil {
		r.errorf(element, "link %q needs a name of its own", link.Name)
		return
	}
	r.links[link.Name] = link
	for _, collision := range element.All("collision") {
		origin, geometry := r.origin(collision), collision.Child("geometry")
		if radius := r.numbers(geometry.Child("sphere"), "radius", 0)[0]; radius > 0 {
			link.Spheres = append(link.Spheres, spatial.Sphere{Center: origin.Position, Radius: radius})
		}
		cylinder := geometry.Child("cylinder")
		if radius, length := r.numbers(cylinder, "radius", 0)[0], r.numbers(cylinder, "length", 0)[0]; radius > 0 && length > 0 {
			link.Spheres = append(link.Spheres, coverCylinder(origin, radius, length)...)
		}
		if size := r.vector(geometry.Child("box"), "size", spatial.Vec3{}); min(size.X, size.Y, size.Z) > 0 {
			link.Spheres = append(link.Spheres, CoverBox(origin, size)...)
		}
	}
}

func (r *urdfReader) readJoint(element *userfile.Element) {
	limit := element.Child("limit")
	joint := Joint{
		Name: element.Attr("name"), Origin: r.origin(element),
		Axis:  r.vector(element.Child("axis"), "xyz", spatial.Vec3{X: 1}).Unit(),
		Lower: r.numbers(limit, "lower", 0)[0], Upper: r.numbers(limit, "upper", 0)[0],
		MaxSpeed: r.numbers(limit, "velocity", 0)[0],
	}
	switch kind := element.Attr("type"); kind {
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
	default:
		r.errorf(element, "joint %s has type %q; %s", joint.Name, kind,
			userfile.Suggest(kind, []string{"fixed", "revolute", "continuous", "prismatic"}))
	}
	if joint.Type != Fixed && joint.Axis == (spatial.Vec3{}) {
		r.errorf(element, "the axis of joint %s is zero; give its direction", joint.Name)
	}
	switch parent, child := r.end(element, "parent"), r.end(element, "child"); {
	case parent == nil || child == nil:
	case child.joint != nil:
		r.errorf(element, "link %s already hangs from joint %s; a URDF must be a tree", child.Name, child.Joint.Name)
	default:
		child.Joint, child.joint = joint, element
		parent.children = append(parent.children, child)
	}
}

func (r *urdfReader) end(joint *userfile.Element, role string) *urdfLink {
	name := joint.Child(role).Attr("link")
	if r.links[name] == nil {
		r.errorf(joint, "the %s of joint %s is %q, which is no link; %s", role, joint.Attr("name"), name,
			userfile.Suggest(name, slices.Sorted(maps.Keys(r.links))))
	}
	return r.links[name]
}

// tree orders the links from the root down, and reports those that do not hang from it.
func (r *urdfReader) tree(robot *userfile.Element) []Link {
	var links []Link
	var place func(link *urdfLink, parent int)
	place = func(link *urdfLink, parent int) {
		link.Parent, link.placed = parent, true
		links = append(links, link.Link)
		index := len(links) - 1
		for _, child := range link.children {
			place(child, index)
		}
	}
	for _, element := range robot.All("link") {
		if link := r.links[element.Attr("name")]; link.joint == nil {
			if len(links) > 0 {
				r.errorf(element, "links %s and %s are both roots; join one to the other", links[0].Name, link.Name)
			}
			place(link, -1)
		}
	}
	for _, element := range robot.All("link") {
		if link := r.links[element.Attr("name")]; !link.placed {
			r.errorf(link.joint, "joint %s is in or below a loop; a URDF must be a tree", link.Joint.Name)
			break
		}
	}
	return links
}
