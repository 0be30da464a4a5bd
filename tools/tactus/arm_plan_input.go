package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// planProblem is a line of tactus arm plan.
type planProblem struct {
	Start     []float64    `json:"start"`
	Goal      []float64    `json:"goal"`
	Obstacles []shapeJSON  `json:"obstacles"`
	Held      []shapeJSON  `json:"held"`
	Regions   []regionJSON `json:"regions"`
	Within    *regionJSON  `json:"within"`
	Weights   []float64    `json:"weights"`
	Seed      *uint64      `json:"seed"`

	// Other keys are ignored, but this slip would plan through everything.
	Obstacle any `json:"obstacle"`
}

type shapeJSON struct {
	poseJSON
	Name    string      `json:"name"`
	Type    string      `json:"type"`
	Size    []float64   `json:"size"`
	Radius  *float64    `json:"radius"`
	Length  *float64    `json:"length"`
	Points  [][]float64 `json:"points"`
	Allowed []string    `json:"allowed"`
}

type regionJSON struct {
	poseJSON
	Tip    *poseJSON            `json:"tip"`
	Bounds map[string][]float64 `json:"bounds"`
}

func (p *planProblem) problem(seed uint64, iterations int) (plan.Problem, error) {
	problem := plan.Problem{Start: p.Start, Weights: p.Weights, Seed: seed, Iterations: iterations}
	if p.Seed != nil {
		problem.Seed = *p.Seed
	}
	if p.Goal != nil {
		problem.Goals = [][]float64{p.Goal}
	}
	for i := range p.Regions {
		region, err := p.Regions[i].region()
		if err != nil {
			return problem, fmt.Errorf("region %d: %w", i, err)
		}
		problem.Regions = append(problem.Regions, region)
	}
	if p.Within != nil {
		region, err := p.Within.region()
		if err != nil {
			return problem, fmt.Errorf("within: %w", err)
		}
		problem.Within = &region
	}
	return problem, nil
}

func (r *regionJSON) region() (plan.Region, error) {
	frame, err := r.pose()
	region := plan.At(frame)
	if err == nil && r.Tip != nil {
		region.Tip, err = r.Tip.pose()
	}
	coordinates := []string{"x", "y", "z", "roll", "pitch", "yaw"}
	for _, name := range slices.Sorted(maps.Keys(r.Bounds)) {
		i, bounds := slices.Index(coordinates, name), r.Bounds[name]
		if i < 0 {
			return region, fmt.Errorf("there is no coordinate %s to bound; %s", name, userfile.Suggest(name, coordinates))
		} else if len(bounds) != 2 {
			return region, fmt.Errorf("%s has %d bounds; give a lower and an upper one", name, len(bounds))
		}
		region.Lower[i], region.Upper[i] = bounds[0], bounds[1]
	}
	return region, err
}

func (p *planProblem) scene(margin float64) (collision.Scene, error) {
	scene := collision.Scene{Margin: margin}
	if p.Obstacle != nil {
		return scene, errors.New("there is no key obstacle; did you mean obstacles")
	}
	for i := range p.Obstacles {
		s := &p.Obstacles[i]
		obstacle, err := s.obstacle()
		if err != nil {
			return scene, fmt.Errorf("obstacle %d: %w", i, err)
		}
		obstacle.Name, obstacle.Allowed = s.Name, s.Allowed
		scene.Obstacles = append(scene.Obstacles, obstacle)
	}
	return scene, nil
}

func (s *shapeJSON) obstacle() (collision.Obstacle, error) {
	if s.Type == "points" {
		return s.cloud()
	}
	shape, err := s.shape()
	switch shape.Type {
	case model.Box:
		return collision.Box(shape.Origin, shape.Size), err
	case model.Cylinder:
		return collision.Cylinder(shape.Origin, shape.Radius, shape.Length), err
	}
	return collision.Sphere(shape.Origin.Position, shape.Radius), err
}

func (s *shapeJSON) cloud() (o collision.Obstacle, err error) {
	if s.Points == nil || s.Radius == nil {
		return o, errors.New("the type points needs points and their radius")
	}
	pose, points := spatial.Identity(), make([]spatial.Vec3, len(s.Points))
	if s.Position != nil || s.Quat != nil {
		pose, err = s.pose()
	}
	for i, p := range s.Points {
		if len(p) != 3 {
			return o, fmt.Errorf("point %d has %d values; give x, y and z", i, len(p))
		}
		points[i] = pose.Apply(spatial.Vec3{X: p[0], Y: p[1], Z: p[2]})
	}
	return collision.Points(points, *s.Radius), err
}

func (s *shapeJSON) shape() (shape model.Shape, err error) {
	given := func(x *float64) bool { return x != nil && *x >= 0 }
	switch s.Type {
	case "box":
		if len(s.Size) != 3 || slices.Min(s.Size) < 0 {
			return shape, errors.New("a box needs size, three lengths that are not negative")
		}
		shape = model.Shape{Type: model.Box, Size: spatial.Vec3{X: s.Size[0], Y: s.Size[1], Z: s.Size[2]}}
	case "cylinder":
		if !given(s.Radius) || !given(s.Length) {
			return shape, errors.New("a cylinder needs a radius and a length that are not negative")
		}
		shape = model.Shape{Type: model.Cylinder, Radius: *s.Radius, Length: *s.Length}
	case "sphere":
		if !given(s.Radius) {
			return shape, errors.New("a sphere needs a radius that is not negative")
		}
		shape = model.Shape{Type: model.Sphere, Radius: *s.Radius}
	default:
		return shape, fmt.Errorf("the type %q is no shape; %s", s.Type, userfile.Suggest(s.Type, []string{"box", "cylinder", "sphere"}))
	}
	shape.Origin, err = s.pose()
	return shape, err
}
