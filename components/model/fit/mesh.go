package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/model/stl"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// MaxSpheres bounds the spheres of one mesh or shape.
const MaxSpheres = 64

// Mesh returns spheres that hold every point of the triangles, and stand out from the solid by about
// the tolerance. Where that would take more than MaxSpheres, the tolerance is widened. The mesh need
// not be closed, or wound any one way.
//
// Each candidate is the largest ball around a point inside, grown by the tolerance. The one that
// holds most of what is still bare is taken, until nothing is.
func Mesh(surface []stl.Triangle, tolerance float64) ([]spatial.Sphere, error) {
	if !(tolerance > 0 && tolerance <= maxSize) {
		return nil, fmt.Errorf("the tolerance of a fit is %v; give metres above 0", tolerance)
	}
	if len(surface) == 0 {
		return nil, errors.New("the shape has no surface")
	}
	low, high := bounds(surface)
	if size := high.Distance(low); !(size <= maxSize) {
		return nil, fmt.Errorf("the shape is %.4g m across; if it is in millimetres, scale it by 0.001", size)
	} else if low.Norm() > farthest {
		return nil, fmt.Errorf("the shape lies %.4g m from its origin; export it about its link's frame", low.Norm())
	}
	g := newGrid(surface, low, high, tolerance)
	candidates, targets := g.balls(), g.targets()
	for ; ; tolerance *= 1.2 {
		if chosen, ok := choose(candidates, targets, tolerance); ok {
			return g.tighten(surface, chosen), nil
		}
	}
}

func bounds(surface []stl.Triangle) (low, high spatial.Vec3) {
	low, high = surface[0][0], surface[0][0]
	for _, triangle := range surface {
		for _, v := range triangle {
			low = spatial.Vec3{X: min(low.X, v.X), Y: min(low.Y, v.Y), Z: min(low.Z, v.Z)}
			high = spatial.Vec3{X: max(high.X, v.X), Y: max(high.Y, v.Y), Z: max(high.Z, v.Z)}
		}
	}
	return low, high
}

func square(a, b spatial.Vec3) float64 {
	d := a.Sub(b)
	return d.Dot(d)
}

// choose solves the set cover greedily. Since a candidate's gain only falls, an old one bounds it.
func choose(candidates []spatial.Sphere, targets []spatial.Vec3, tolerance float64) (chosen []spatial.Sphere, ok bool) {
	bare := slices.Clone(targets)
	gains := slices.Repeat([]int{len(bare)}, len(candidates))
	for len(bare) > 0 {
		best, most := spatial.Sphere{}, 0
		for i, c := range candidates {
			if gains[i] <= most {
				continue
			}
			c.Radius, gains[i] = c.Radius+tolerance, 0
			for _, p := range bare {
				if square(p, c.Center) <= c.Radius*c.Radius {
					gains[i]++
				}
			}
			if gains[i] > most {
				best, most = c, gains[i]
			}
		}
		if most == 0 { // a fin too thin to have an inside
			best = spatial.Sphere{Center: bare[0], Radius: tolerance}
		}
		if chosen = append(chosen, best); len(chosen) > MaxSpheres {
			return nil, false
		}
		bare = slices.DeleteFunc(bare, func(p spatial.Vec3) bool { return square(p, best.Center) <= best.Radius*best.Radius })
	}
	return chosen, true
}

// tighten gives each patch of the surface to the sphere that holds it best, and makes each sphere
// just as large as its patches need. A sphere that holds a patch's corners holds all of it.
func (g *grid) tighten(surface []stl.Triangle, chosen []spatial.Sphere) []spatial.Sphere {
	radii := make([]float64, len(chosen))
	give := func(patch stl.Triangle) {
		best, excess, radius := 0, math.Inf(1), 0.0
		for i, s := range chosen {
			if reach := s.Radius + excess; reach < 0 || square(patch[0], s.Center) > reach*reach {
				continue
			}
			r := math.Sqrt(max(square(patch[0], s.Center), square(patch[1], s.Center), square(patch[2], s.Center)))
			if r-s.Radius < excess {
				best, excess, radius = i, r-s.Radius, r
			}
		}
		radii[best] = max(radii[best], radius, leastRadius)
	}
	for _, triangle := range surface {
		split(triangle, g.cell, give)
	}
	for _, p := range g.core() {
		give(stl.Triangle{p, p, p})
	}
	var spheres []spatial.Sphere
	for i, radius := range radii {
		if radius > 0 {
			spheres = append(spheres, spatial.Sphere{Center: chosen[i].Center, Radius: radius})
		}
	}
	return spheres
}

// split halves a triangle until no edge is longer than size.
func split(t stl.Triangle, size float64, visit func(stl.Triangle)) {
	a, b, c := square(t[0], t[1]), square(t[1], t[2]), square(t[2], t[0])
	switch longest := max(a, b, c); {
	case longest <= size*size:
		visit(t)
		return
	case longest == b:
		t = stl.Triangle{t[1], t[2], t[0]}
	case longest == c:
		t = stl.Triangle{t[2], t[0], t[1]}
	}
	middle := t[0].Lerp(t[1], 0.5)
	split(stl.Triangle{t[0], middle, t[2]}, size, visit)
	split(stl.Triangle{middle, t[1], t[2]}, size, visit)
}
