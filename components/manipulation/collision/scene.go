package collision

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// A Scene is what surrounds the robot, in the frame of its chain's base.
type Scene struct {
	Obstacles []Obstacle
	// Margin is the distance to keep from every obstacle.
	Margin float64
}

// An Obstacle is made by [Box], [Cylinder], [Sphere], [Prism] or [Points].
type Obstacle struct {
	Name string // for errors
	// Allowed names the links that may touch it, or [Held]: the base for the floor, say. A link stands
	// for all that are rigidly joined to it.
	Allowed []string

	pose     spatial.Pose
	half     spatial.Vec3
	round    float64 // added on all sides
	cylinder bool
	cloud    bool
	points   []spatial.Vec3
}

// Box returns a box centred on a pose, with edges of the given lengths.
func Box(pose spatial.Pose, size spatial.Vec3) Obstacle {
	return Obstacle{pose: pose, half: size.Scale(0.5)}
}

// Cylinder returns a cylinder centred on a pose, along its z.
func Cylinder(pose spatial.Pose, radius, length float64) Obstacle {
	return Obstacle{pose: pose, half: spatial.Vec3{X: radius, Y: radius, Z: length / 2}, cylinder: true}
}

// Sphere returns a ball.
func Sphere(center spatial.Vec3, radius float64) Obstacle {
	return Obstacle{pose: spatial.Pose{Position: center, Rotation: spatial.NoRotation()}, round: radius}
}

// Prism returns an upright box or cylinder.
func Prism(p spatial.Prism) Obstacle {
	x, z := p.Axis.At(0), spatial.Vec3{Z: 1}
	pose := spatial.Pose{Position: p.Middle(), Rotation: spatial.Rotation{X: x, Y: z.Cross(x), Z: z}}
	return Obstacle{pose: pose, half: p.Half.At((p.Top - p.Bottom) / 2), cylinder: p.Round}
}

// Points returns a ball around each point of a depth image. Points that are not finite, as cameras
// give for no return, are left out.
func Points(points []spatial.Vec3, radius float64) Obstacle {
	return Obstacle{pose: spatial.Identity(), round: radius, cloud: true, points: points}
}

// Distance returns how far a point is from the obstacle, or at most 0 if it is inside.
func (o *Obstacle) Distance(point spatial.Vec3) float64 {
	if o.cloud {
		least := math.Inf(1)
		for _, p := range o.points {
			if d := p.Distance(point); d < least {
				least = d
			}
		}
		return least - o.round
	}
	p := o.pose.Rotation.Inverse().Apply(point.Sub(o.pose.Position))
	shape := spatial.Prism{Axis: spatial.Vec2{X: 1}, Half: o.half.XY(), Bottom: -o.half.Z, Top: o.half.Z, Round: o.cylinder}
	return shape.Distance(p) - o.round
}

// label names the obstacle at an index of its scene.
func (o *Obstacle) label(index int) string {
	if o.Name != "" {
		return "obstacle " + o.Name
	}
	return fmt.Sprint("obstacle ", index)
}

// fault says what is wrong with the obstacle, if anything.
func (o *Obstacle) fault() string {
	switch h := o.half; {
	case !(h.X >= 0 && h.Y >= 0 && h.Z >= 0 && o.round >= 0 && h.X+h.Y+h.Z+o.round <= 3*batch.Range):
		return "has a size that is negative, huge or not a number; give metres"
	case !(o.pose.Position.Dot(o.pose.Position) <= 3*batch.Range*batch.Range):
		return "has a position that is over a kilometre away or not a number; give metres from the robot's base"
	case !o.pose.Rotation.Valid():
		return "has an orientation that is no rotation; start from spatial.Identity, or give a unit quaternion"
	}
	return ""
}

// SetScene replaces the scene, which must not change while it is in use. After an error nothing is
// clear until a scene is set. Once its tables have grown, it does not allocate.
func (c *Checker) SetScene(scene Scene) error {
	m := c.machine
	c.scene, c.exempt, c.stuck = Scene{}, c.exempt[:0], true
	m.Solids, m.Groups, m.Points = m.Solids[:0], m.Groups[:0], m.Points[:0]
	if !(scene.Margin >= 0 && scene.Margin <= batch.Range) {
		return fmt.Errorf("the margin is %v; give metres, 0 or more", scene.Margin)
	}
	for i := range scene.Obstacles {
		o := &scene.Obstacles[i]
		if fault := o.fault(); fault != "" {
			return fmt.Errorf("%s %s", o.label(i), fault)
		}
		solid := batch.Solid{
			Axes:   [3][3]float32{narrow(o.pose.Rotation.X), narrow(o.pose.Rotation.Y), narrow(o.pose.Rotation.Z)},
			Center: narrow(o.pose.Position), Half: narrow(o.half), Round: float32(o.round + scene.Margin),
		}
		for _, name := range o.Allowed {
			link := slices.Index(c.robot.names, name)
			if link < 0 {
				return fmt.Errorf("%s allows the link %s, which the robot lacks; %s", o.label(i), name, userfile.Suggest(name, c.robot.names))
			} else if body := c.robot.bodyOf[link]; body >= 0 {
				solid.Exempt |= 1 << body
			}
		}
		c.exempt = append(c.exempt, solid.Exempt)
		if o.cylinder {
			solid.Cylinder = 1
		}
		if o.cloud {
			c.addCloud(solid, o.points)
		} else {
			c.addSolid(&solid)
		}
	}
	c.scene = scene
	c.stuck = c.rootTouches()
	return nil
}

func (c *Checker) addSolid(s *batch.Solid) {
	m := c.machine
	lane := len(m.Solids) % batch.Width
	if lane == 0 {
		m.Groups = append(m.Groups, emptyGroup)
	}
	m.Solids = append(m.Solids, *s)
	group := &m.Groups[len(m.Groups)-1]
	for axis := range 3 {
		extent := s.Round + batch.Slack
		for i, half := range s.Half {
			extent += half * float32(math.Abs(float64(s.Axes[i][axis])))
		}
		group[axis][lane], group[3+axis][lane] = s.Center[axis]-extent, -s.Center[axis]-extent
	}
}

var emptyGroup = func() (group batch.Group) {
	for i := range group {
		for lane := range group[i] {
			group[i][lane] = float32(math.Inf(1))
		}
	}
	return group
}()

// rootTouches reports whether the links that never move touch the scene.
func (c *Checker) rootTouches() bool {
	root, m := &c.robot.bodies[0], c.machine
	b := &m.Bodies[0].Bound
	for i := range m.Solids {
		g, lane := &m.Groups[i/batch.Width], i%batch.Width
		if g[0][lane] > b.X+b.Radius || g[1][lane] > b.Y+b.Radius || g[2][lane] > b.Z+b.Radius ||
			g[3][lane] > b.Radius-b.X || g[4][lane] > b.Radius-b.Y || g[5][lane] > b.Radius-b.Z || m.Solids[i].Exempt&1 != 0 {
			continue
		}
		for _, s := range root.spheres {
			if m.Touches(&m.Solids[i], ball(s.Center, s.Radius)) {
				return true
			}
		}
	}
	return false
}
