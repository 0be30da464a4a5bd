package model

import (
	"fmt"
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

// ParseURDF reads links, joints, limits, inertias and collision shapes. It opens no mesh. A planar
// or floating joint becomes the row of joints that [Planar] or [Floating] gives. The name is for
// errors, and for finding meshes.
func ParseURDF(name string, data []byte) (*Model, error) {
	root, err := parseRobot(name, data)
	if err != nil {
		return nil, err
	}
	if root.Child("link") == nil {
		return nil, userfile.Errorf(name, root.Line, "expected a <robot> with <link> elements; is it the right file?")
	}
	r := urdfReader{file: name, links: map[string]*urdfLink{}, joints: map[string]*urdfLink{}}
	for _, element := range root.All("link") {
		r.readLink(element)
	}
	for _, element := range root.All("joint") {
		r.readJoint(element)
	}
	for _, element := range root.All("joint") {
		r.resolveMimic(r.joints[element.Attr("name")])
	}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	m := &Model{Name: root.Attr("name"), File: name, Links: r.tree(root)}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

type urdfReader struct {
	file     string
	links    map[string]*urdfLink
	joints   map[string]*urdfLink // the link that hangs from each
	problems userfile.Problems
}

type urdfLink struct {
	Link
	joint    *userfile.Element // the one it hangs from
	carriers []Joint           // before its own, if it hangs from a planar or floating joint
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

// amount reads an attribute that is one number, not negative, and 0 if absent.
func (r *urdfReader) amount(element *userfile.Element, attr string) float64 {
	x := r.numbers(element, attr, 0)[0]
	if x < 0 {
		r.errorf(element, "the %s of <%s> is %v; it cannot be negative", attr, element.Name, x)
	}
	return x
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

// tree orders the links from the root down, and reports those that do not hang from it.
func (r *urdfReader) tree(robot *userfile.Element) []Link {
	var links []Link
	var place func(link *urdfLink, parent int)
	place = func(link *urdfLink, parent int) {
		for _, joint := range link.carriers {
			links, parent = append(links, Link{Name: joint.Name + "_link", Parent: parent, Joint: joint}), len(links)
		}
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
