package model

import (
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

func (r *urdfReader) readLink(element *userfile.Element) {
	link := &urdfLink{Link: Link{Name: element.Attr("name"), Inertia: r.inertia(element.Child("inertial"))}}
	if link.Name == "" || r.links[link.Name] != nil {
		r.errorf(element, "link %q needs a name of its own", link.Name)
		return
	}
	r.links[link.Name] = link
	for _, collision := range element.All("collision") {
		geometry := collision.Child("geometry")
		if geometry == nil {
			continue
		}
		for _, child := range geometry.Children {
			for _, shape := range r.shapes(child, r.origin(collision)) {
				shape.Line = child.Line
				link.Collisions, link.Spheres = append(link.Collisions, shape), append(link.Spheres, shape.cover()...)
			}
		}
	}
}

func (r *urdfReader) inertia(inertial *userfile.Element) Inertia {
	entry := func(name string) float64 { return r.numbers(inertial.Child("inertia"), name, 0)[0] }
	return Inertia{
		Mass:   r.amount(inertial.Child("mass"), "value"),
		Tensor: Tensor{entry("ixx"), entry("iyy"), entry("izz"), entry("ixy"), entry("ixz"), entry("iyz")},
	}.in(r.origin(inertial))
}

// shapes reads one element of a <geometry>. A shape without size, which vendors use as a
// placeholder, gives none.
func (r *urdfReader) shapes(element *userfile.Element, origin spatial.Pose) (shapes []Shape) {
	radius, length := r.amount(element, "radius"), r.amount(element, "length")
	switch element.Name {
	case "sphere":
		if radius > 0 {
			return []Shape{{Type: Sphere, Origin: origin, Radius: radius}}
		}
	case "cylinder", "capsule":
		if radius > 0 && length > 0 {
			shapes = []Shape{{Type: Cylinder, Origin: origin, Radius: radius, Length: length}}
		}
		for end := -0.5; end < 1 && radius > 0 && element.Name == "capsule"; end++ {
			center := spatial.Pose{Position: origin.Apply(spatial.Vec3{Z: end * length}), Rotation: origin.Rotation}
			shapes = append(shapes, Shape{Type: Sphere, Origin: center, Radius: radius})
		}
	case "box":
		if size := r.vector(element, "size", spatial.Vec3{}); min(size.X, size.Y, size.Z) > 0 {
			return []Shape{{Type: Box, Origin: origin, Size: size}}
		} else if min(size.X, size.Y, size.Z) < 0 {
			r.errorf(element, "the size of <box> is %s; it cannot be negative", element.Attr("size"))
		}
	case "mesh":
		return []Shape{{Type: Mesh, Origin: origin, URI: element.Attr("filename"), Scale: r.vector(element, "scale", spatial.Vec3{X: 1, Y: 1, Z: 1})}}
	default:
		r.errorf(element, "<%s> is no collision shape; %s", element.Name,
			userfile.Suggest(element.Name, []string{"box", "cylinder", "sphere", "capsule", "mesh"}))
	}
	return shapes
}
