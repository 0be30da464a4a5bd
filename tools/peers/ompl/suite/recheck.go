package suite

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Gaps returns the least gap between the arm and the obstacles, and within the arm. It tests every
// sphere against everything, in float64.
func (a Arm) Gaps(q []float64, obstacles []Obstacle) (world, self float64) {
	return a.gaps(q, obstacles, inverses(obstacles))
}

func inverses(obstacles []Obstacle) (poses []spatial.Pose) {
	for i := range obstacles {
		poses = append(poses, obstacles[i].Pose().Inverse())
	}
	return poses
}

func (a Arm) gaps(q []float64, obstacles []Obstacle, inverses []spatial.Pose) (world, self float64) {
	world, self = math.Inf(1), math.Inf(1)
	links := a.Chain.Tree().Model().Links
	placed := make([][]spatial.Sphere, len(links))
	for link, pose := range a.Chain.Tree().Poses(q, nil) {
		placed[link] = make([]spatial.Sphere, len(links[link].Spheres))
		for i, s := range links[link].Spheres {
			s.Center = pose.Apply(s.Center)
			placed[link][i] = s
			for j := range obstacles {
				world = min(world, obstacles[j].distance(inverses[j].Apply(s.Center))-s.Radius)
			}
		}
		for other := range link {
			if a.SRDF.Disabled(link, other) {
				continue
			}
			for _, s := range placed[link] {
				for _, o := range placed[other] {
					self = min(self, s.Center.Distance(o.Center)-s.Radius-o.Radius)
				}
			}
		}
	}
	return world, self
}

// distance is that to the obstacle's nearest point, from a point in its frame.
func (o *Obstacle) distance(p spatial.Vec3) float64 {
	var nearest spatial.Vec3
	switch o.Type {
	case "box":
		nearest = spatial.Vec3{X: spatial.Clamp(p.X, o.Size[0]/2), Y: spatial.Clamp(p.Y, o.Size[1]/2), Z: spatial.Clamp(p.Z, o.Size[2]/2)}
	case "cylinder":
		nearest = p.XY().Scale(min(1, o.Radius/p.XY().Norm())).At(spatial.Clamp(p.Z, o.Length/2))
	default:
		return p.Norm() - o.Radius
	}
	return p.Distance(nearest)
}

// Recheck returns the least of all gaps along a path, at so many postures a radian.
func (a Arm) Recheck(path [][]float64, obstacles []Obstacle, perRadian float64) float64 {
	least, inverses := math.Inf(1), inverses(obstacles)
	for q := range Along(path, perRadian) {
		world, self := a.gaps(q, obstacles, inverses)
		least = min(least, world, self)
	}
	return least
}

// Along yields a path's waypoints and postures between them, so many a radian. It reuses the slice.
func Along(path [][]float64, perRadian float64) func(func([]float64) bool) {
	return func(yield func([]float64) bool) {
		q := make([]float64, len(path[0]))
		for i, to := range path[1:] {
			from, length := path[i], 0.0
			for j := range q {
				length = math.Hypot(length, to[j]-from[j])
			}
			steps := max(1, math.Ceil(length*perRadian))
			for step := 0.0; step <= steps; step++ {
				for j := range q {
					q[j] = from[j] + step/steps*(to[j]-from[j])
				}
				if !yield(q) {
					return
				}
			}
		}
	}
}
