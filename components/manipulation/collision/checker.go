package collision

import (
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision/internal/batch"
	"github.com/tactus-robotics/tactus/components/model"
)

// A Checker tests a robot in a scene. It is for one goroutine; make one for each. Its tests do not
// allocate. A posture that it cannot judge is not clear: one of the wrong length, with NaN, or well
// beyond a joint's limits.
type Checker struct {
	robot   *Robot
	scene   Scene
	exempt  []uint64 // by obstacle
	stuck   bool     // no posture is clear
	machine *batch.Machine
	batch   *batch.Batch
	change  []float64 // how far each joint moves
	spans   []span
}

// NewChecker returns a checker whose scene is empty.
func NewChecker(robot *Robot) *Checker {
	return &Checker{
		robot: robot, batch: new(batch.Batch), change: make([]float64, len(robot.low)),
		machine: batch.NewMachine(len(robot.low), slices.Clone(robot.machineBodies), slices.Clone(robot.machinePairs), robot.nodes),
	}
}

// Robot returns the robot that is checked.
func (c *Checker) Robot() *Robot { return c.robot }

// aim gives the machine the line between two postures, and reports whether any of it can be clear.
func (c *Checker) aim(from, to []float64) bool {
	low := c.robot.low
	if len(from) != len(low) || len(to) != len(low) || c.stuck {
		return false
	}
	high, start, delta := c.robot.high[:len(low)], c.machine.Start[:len(low)], c.machine.Delta[:len(low)]
	for i, a := range from {
		b := to[i]
		if !(a >= low[i] && a <= high[i] && b >= low[i] && b <= high[i]) {
			return false
		}
		start[i], delta[i] = float32(a), float32(b-a)
	}
	return true
}

// Clear reports whether a posture touches nothing.
func (c *Checker) Clear(q []float64) bool {
	c.batch.T, c.batch.Free = batch.Lanes{}, batch.Lanes{}
	return c.aim(q, q) && c.machine.Check(c.batch, 1) > 0
}

// ProbeSteps is the number of postures that [Checker.Probe] tests at once.
const ProbeSteps = batch.Width

// Probe tests ProbeSteps postures at even steps on the line from one posture to another, the last
// at its end. It returns how many are clear before the first that is not, or 0 if that is fewer than
// need. It is a search's quick guess: only [Checker.ClearMotion] sees what lies between them.
func (c *Checker) Probe(from, to []float64, need int) int {
	if !c.aim(from, to) {
		return 0
	}
	c.batch.T, c.batch.Free = batch.Lanes{1. / 8, 2. / 8, 3. / 8, 4. / 8, 5. / 8, 6. / 8, 7. / 8, 1}, batch.Lanes{}
	return c.machine.Check(c.batch, max(need, 1))
}

// A Contact is a link in collision.
type Contact struct {
	Link string // or Held
	With string // another link, or "obstacle" and its name or index
	// Depth is how far they overlap, with the scene's margin.
	Depth float64
}

func (c *Contact) Error() string {
	return fmt.Sprintf("%s collides with %s, by %.1f mm", c.Link, c.With, 1000*c.Depth)
}

// Explain returns nil if a posture is clear, and otherwise why not. For a collision that is the
// deepest [*Contact]. The name, such as "the start", is for the error.
func (c *Checker) Explain(name string, q []float64) error {
	if c.Clear(q) {
		return nil
	}
	r := c.robot
	if err := model.CheckVector(name, q, r.chain.Joints); err != nil {
		return err
	}
	for i, joint := range r.chain.Joints {
		if q[i] < r.low[i] || q[i] > r.high[i] {
			return fmt.Errorf("%s is %v for joint %s, outside its limits; give %.6g to %.6g",
				name, q[i], joint.Name, max(joint.Lower, -batch.Range), min(joint.Upper, batch.Range))
		}
	}
	if c.stuck && len(c.scene.Obstacles) == 0 {
		return fmt.Errorf("%s cannot be checked, since the last scene was refused; set another", name)
	}
	deepest, centers := &Contact{Depth: math.Inf(-1)}, r.centers(q)
	for i, b := range r.bodies {
		for j := range c.scene.Obstacles {
			o := &c.scene.Obstacles[j]
			for k := 0; k < len(b.spheres) && c.exempt[j]>>i&1 == 0; k++ {
				if depth := b.spheres[k].Radius + c.scene.Margin - o.Distance(centers[i][k]); depth > deepest.Depth {
					*deepest = Contact{r.names[b.spheres[k].link], o.label(j), depth}
				}
			}
		}
	}
	for _, p := range r.pairs {
		for _, couple := range p.couples {
			if depth := -r.gap(p, couple, centers[p.body][couple.sphere], centers[p.other][couple.other]); depth > deepest.Depth {
				*deepest = Contact{r.names[r.bodies[p.body].spheres[couple.sphere].link], r.names[r.bodies[p.other].spheres[couple.other].link], depth}
			}
		}
	}
	deepest.Depth = max(deepest.Depth, 0) // the verdict was rounded to float32
	return fmt.Errorf("%s is in collision: %w", name, deepest)
}
