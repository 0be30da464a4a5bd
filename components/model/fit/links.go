// Package fit covers collision geometry with few spheres: every point of a surface lies in one, and
// none stands out far.
package fit

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/model/stl"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// DefaultTolerance suits an arm that reaches into shelves, in metres.
const DefaultTolerance = 0.008

// maxSize is beyond any robot's link, and below most that are in millimetres by mistake.
const maxSize = 10

// farthest keeps a shape where coordinates are fine enough to split its triangles, in metres.
const farthest = 1000

// leastRadius is that of a shape without size, which some URDFs give to a frame.
const leastRadius = 1e-6

// Links returns spheres for each link of a model, in the link's frame. A model's own spheres are
// kept as they are; boxes, cylinders and STL meshes are covered as by [Mesh].
//
// A mesh that cannot be used is left out and reported, as a [userfile.Problems]. The spheres are
// returned even then, for a caller that knows that the rest will do.
func Links(m *model.Model, tolerance float64) ([][]spatial.Sphere, error) {
	var problems userfile.Problems
	spheres := make([][]spatial.Sphere, len(m.Links))
	for i, link := range m.Links {
		for _, shape := range link.Collisions {
			cover, err := Shape(m, shape, tolerance)
			if err != nil {
				message := fmt.Sprintf("link %s: %v", link.Name, err)
				problems = append(problems, userfile.Problem{File: m.File, Line: shape.Line, Severity: userfile.Error, Message: message})
			}
			spheres[i] = append(spheres[i], cover...)
		}
	}
	return spheres, problems.Err()
}

// Shape covers one shape, such as a held object. The model is needed only to find a mesh.
func Shape(m *model.Model, shape model.Shape, tolerance float64) ([]spatial.Sphere, error) {
	if shape.Type == model.Sphere {
		return []spatial.Sphere{{Center: shape.Origin.Position, Radius: max(shape.Radius, leastRadius)}}, nil
	}
	surface, err := surfaceOf(m, shape)
	if err != nil {
		return nil, err
	}
	spheres, err := Mesh(surface, tolerance)
	for i := range spheres {
		spheres[i].Center = shape.Origin.Apply(spheres[i].Center)
	}
	return spheres, err
}

// surfaceOf returns a box, a cylinder or a mesh as triangles, about the shape's origin.
func surfaceOf(m *model.Model, shape model.Shape) ([]stl.Triangle, error) {
	switch shape.Type {
	case model.Box:
		return scaled(prism(4), shape.Size.Scale(0.5)), nil
	case model.Cylinder:
		return scaled(prism(32), spatial.Vec3{X: shape.Radius, Y: shape.Radius, Z: shape.Length / 2}), nil
	case model.Mesh:
		surface, err := readMesh(m, shape.URI)
		return scaled(surface, shape.Scale), err
	}
	return nil, nil
}

func readMesh(m *model.Model, uri string) ([]stl.Triangle, error) {
	if !strings.EqualFold(filepath.Ext(uri), ".stl") {
		return nil, fmt.Errorf("the mesh %s is not STL; convert it, or give the link boxes, cylinders or spheres", uri)
	}
	path, err := m.MeshPath(uri)
	if err != nil {
		return nil, err
	}
	return stl.Read(path)
}

// prism returns the surface of the regular prism around the cylinder of radius 1 from z = -1 to 1.
func prism(sides int) (surface []stl.Triangle) {
	half := math.Pi / float64(sides)
	corner := func(i int) spatial.Vec2 { return spatial.Polar(1/math.Cos(half), float64(2*(i%sides)+1)*half) }
	for i := range sides {
		a, b := corner(i), corner(i+1)
		surface = append(surface,
			stl.Triangle{a.At(-1), b.At(-1), b.At(1)}, stl.Triangle{a.At(-1), b.At(1), a.At(1)},
			stl.Triangle{{Z: 1}, a.At(1), b.At(1)}, stl.Triangle{{Z: -1}, b.At(-1), a.At(-1)})
	}
	return surface
}

// scaled stretches a surface in place.
func scaled(surface []stl.Triangle, by spatial.Vec3) []stl.Triangle {
	for i := range surface {
		for j, v := range surface[i] {
			surface[i][j] = spatial.Vec3{X: v.X * by.X, Y: v.Y * by.Y, Z: v.Z * by.Z}
		}
	}
	return surface
}
