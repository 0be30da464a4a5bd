package collision

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Gauge measures how far a robot is from its scene and from itself, and how that changes with each
// joint. It is for optimizers, and for one goroutine. It proves nothing: a [Checker] does.
type Gauge struct {
	robot         *Robot
	scene         Scene
	exempt        []uint64
	bodies, pairs []*nest
	clouds        []*nest // by obstacle
	poses         []spatial.Pose
	gaps          []Gap
}

// A Gap is the distance between a part of a link and an obstacle, less the scene's margin, or between
// parts of two links. It is negative where they overlap.
type Gap struct {
	Distance    float64
	body, other int // other is 0 for an obstacle
	obstacle    int // or -1
	nearest     *nest
}

// A nest is a tree of bounding spheres. Its leaves are spheres, points, or couples of spheres.
type nest struct {
	sides  [2]spatial.Sphere // the second only for couples
	halves [2]*nest
}

// partLevels is how often a link is halved into parts. One gap would not do for a link that lies along a wall.
const partLevels = 2

// NewGauge returns a gauge for a checker's robot, in the scene that the checker has now.
func NewGauge(c *Checker) *Gauge {
	r := c.robot
	g := &Gauge{robot: r, scene: c.scene, exempt: slices.Clone(c.exempt), poses: make([]spatial.Pose, len(r.bodies))}
	for _, b := range r.bodies {
		g.bodies = append(g.bodies, nestOf(len(b.spheres), func(i int) [2]spatial.Sphere { return [2]spatial.Sphere{b.spheres[i].Sphere} }))
	}
	for _, p := range r.pairs {
		g.pairs = append(g.pairs, nestOf(len(p.couples), func(i int) [2]spatial.Sphere {
			return [2]spatial.Sphere{r.bodies[p.body].spheres[p.couples[i].sphere].Sphere, r.bodies[p.other].spheres[p.couples[i].other].Sphere}
		}))
	}
	for _, o := range c.scene.Obstacles {
		points := slices.DeleteFunc(slices.Clone(o.points), func(p spatial.Vec3) bool { return !p.Finite() })
		g.clouds = append(g.clouds, nestOf(len(points), func(i int) [2]spatial.Sphere { return [2]spatial.Sphere{{Center: points[i]}} }))
	}
	return g
}

func nestOf(count int, sides func(i int) [2]spatial.Sphere) *nest {
	leaves := make([]nest, count)
	for i := range leaves {
		leaves[i].sides = sides(i)
	}
	if count == 0 {
		return nil
	}
	return newNest(leaves)
}

// newNest halves the leaves along the line to the one that is farthest from their middle.
func newNest(leaves []nest) *nest {
	if len(leaves) == 1 {
		return &leaves[0]
	}
	n, widest := &nest{}, 0
	var along spatial.Vec3
	for side := range n.sides {
		bound := &n.sides[side]
		for i := range leaves {
			bound.Center = bound.Center.Add(leaves[i].sides[side].Center.Scale(1 / float64(len(leaves))))
		}
		for i := range leaves {
			away := leaves[i].sides[side].Center.Sub(bound.Center)
			if bound.Radius = max(bound.Radius, away.Norm()+leaves[i].sides[side].Radius); away.Dot(away) > along.Dot(along) {
				along, widest = away, side
			}
		}
	}
	slices.SortFunc(leaves, func(a, b nest) int {
		return cmp.Compare(a.sides[widest].Center.Dot(along), b.sides[widest].Center.Dot(along))
	})
	n.halves = [2]*nest{newNest(leaves[:len(leaves)/2]), newNest(leaves[len(leaves)/2:])}
	return n
}

// lower makes gap that of the nest's nearest leaf, if that is nearer. Bound is the nest's own distance.
func (n *nest) lower(gap *Gap, bound float64, distance func(*nest) float64) {
	switch {
	case bound >= gap.Distance:
	case n.halves[0] == nil:
		gap.Distance, gap.nearest = bound, n
	default:
		bounds, first := [2]float64{distance(n.halves[0]), distance(n.halves[1])}, 0
		if bounds[1] < bounds[0] {
			first = 1
		}
		n.halves[first].lower(gap, bounds[first], distance)
		n.halves[1-first].lower(gap, bounds[1-first], distance)
	}
}

// Gaps returns the gaps in a posture that are narrower than within, the narrowest first. They are
// good until the next call. Links that never move have none.
func (g *Gauge) Gaps(q []float64, within float64) []Gap {
	bodies := g.robot.bodies
	g.gaps, g.poses[0] = g.gaps[:0], bodies[0].origin
	for i := 1; i < len(bodies); i++ {
		g.poses[i] = g.poses[bodies[i].parent].Mul(bodies[i].pose(bodies[i].drive.At(q)))
		for j := range g.scene.Obstacles {
			if g.bodies[i] != nil && g.exempt[j]>>i&1 == 0 {
				g.addParts(g.bodies[i], partLevels, Gap{Distance: within, body: i, obstacle: j}, func(n *nest) float64 {
					return g.distance(j, g.poses[i].Apply(n.sides[0].Center)) - n.sides[0].Radius - g.scene.Margin
				})
			}
		}
	}
	for i, p := range g.robot.pairs {
		bodyInOther := g.poses[p.other].Inverse().Mul(g.poses[p.body])
		g.addParts(g.pairs[i], 0, Gap{Distance: within, body: p.body, other: p.other, obstacle: -1}, func(n *nest) float64 {
			return bodyInOther.Apply(n.sides[0].Center).Distance(n.sides[1].Center) - n.sides[0].Radius - n.sides[1].Radius
		})
	}
	slices.SortFunc(g.gaps, func(a, b Gap) int { return cmp.Compare(a.Distance, b.Distance) })
	return g.gaps
}

func (g *Gauge) addParts(n *nest, levels int, gap Gap, distance func(*nest) float64) {
	bound := distance(n)
	if bound < gap.Distance && levels > 0 && n.halves[0] != nil {
		g.addParts(n.halves[0], levels-1, gap, distance)
		g.addParts(n.halves[1], levels-1, gap, distance)
	} else if n.lower(&gap, bound, distance); gap.nearest != nil {
		g.gaps = append(g.gaps, gap)
	}
}

// distance is [Obstacle.Distance], but quick for many points.
func (g *Gauge) distance(obstacle int, point spatial.Vec3) float64 {
	o := &g.scene.Obstacles[obstacle]
	if cloud := g.clouds[obstacle]; cloud != nil {
		gap := Gap{Distance: math.Inf(1)}
		distance := func(n *nest) float64 { return point.Distance(n.sides[0].Center) - n.sides[0].Radius }
		cloud.lower(&gap, distance(cloud), distance)
		return gap.Distance - o.round
	}
	if !o.cloud && o.half == (spatial.Vec3{}) {
		return point.Distance(o.pose.Position) - o.round
	}
	return o.Distance(point)
}

// Slopes fills in how fast a gap of the last posture widens with each joint.
func (g *Gauge) Slopes(gap Gap, slopes []float64) {
	point := g.poses[gap.body].Apply(gap.nearest.sides[0].Center)
	var away spatial.Vec3
	if gap.obstacle < 0 {
		away = point.Sub(g.poses[gap.other].Apply(gap.nearest.sides[1].Center)).Unit()
	} else {
		const nudge = 1e-7 // m
		here := g.distance(gap.obstacle, point)
		rise := func(by spatial.Vec3) float64 { return (g.distance(gap.obstacle, point.Add(by)) - here) / nudge }
		away = spatial.Vec3{X: rise(spatial.Vec3{X: nudge}), Y: rise(spatial.Vec3{Y: nudge}), Z: rise(spatial.Vec3{Z: nudge})}
	}
	clear(slopes)
	for _, index := range [2]int{gap.body, gap.other} {
		for ; index > 0; index = g.robot.bodies[index].parent {
			b, motion := &g.robot.bodies[index], g.poses[index].Rotation.Z
			if !b.slides {
				motion = motion.Cross(point.Sub(g.poses[index].Position))
			}
			slopes[b.drive.Index] += b.drive.Multiplier * motion.Dot(away)
		}
		away = away.Scale(-1)
	}
}
