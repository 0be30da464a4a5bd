// Package suite reads the MotionBenchMaker problems for the Panda, and rechecks paths by a method
// that shares nothing with package collision.
package suite

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// File is where the problems are in the public data.
const File = "planning/mbm_panda.json.gz"

// A Problem is a start and a goal among obstacles.
type Problem struct {
	Scene       string
	Index       int
	Start, Goal []float64
	Obstacles   []Obstacle
	Valid       bool
	// The least gaps at the start and the goal, as the data gives them.
	WorldClearance [2]float64 `json:"world_clearance"`
	SelfClearance  [2]float64 `json:"self_clearance"`
}

// An Obstacle is a box, a cylinder or a sphere.
type Obstacle struct {
	Type           string
	Position, Size [3]float64
	Quat           [4]float64 `json:"quat_xyzw"`
	Radius, Length float64
}

// Problems reads all the problems from the folder of public data, with the one that is not valid.
func Problems(datasets string) ([]Problem, error) {
	file, err := os.Open(filepath.Join(datasets, File))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	var all struct{ Problems []Problem }
	text, err := gzip.NewReader(file)
	if err == nil {
		err = json.NewDecoder(text).Decode(&all)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	return all.Problems, nil
}

// Valid returns the problems whose start and goal are clear.
func Valid(problems []Problem) []Problem {
	return slices.DeleteFunc(slices.Clone(problems), func(p Problem) bool { return !p.Valid })
}

// Pose returns the obstacle's centre and axes.
func (o *Obstacle) Pose() spatial.Pose {
	axis := spatial.Vec3{X: o.Quat[0], Y: o.Quat[1], Z: o.Quat[2]}
	return spatial.Pose{
		Position: spatial.Vec3{X: o.Position[0], Y: o.Position[1], Z: o.Position[2]},
		Rotation: spatial.AxisAngle(axis.Unit(), 2*math.Atan2(axis.Norm(), o.Quat[3])),
	}
}

// Scene returns obstacles as package collision takes them.
func Scene(obstacles []Obstacle) (scene collision.Scene) {
	for _, o := range obstacles {
		made := collision.Sphere(o.Pose().Position, o.Radius)
		switch o.Type {
		case "box":
			made = collision.Box(o.Pose(), spatial.Vec3{X: o.Size[0], Y: o.Size[1], Z: o.Size[2]})
		case "cylinder":
			made = collision.Cylinder(o.Pose(), o.Radius, o.Length)
		}
		scene.Obstacles = append(scene.Obstacles, made)
	}
	return scene
}

// An Arm is a chain of a model whose links are spheres.
type Arm struct {
	Chain    *model.Chain
	SRDF     *model.SRDF
	SRDFFile string
	Holding  []spatial.Sphere // which the recheck leaves out
}

// Spherized reads "panda" or "ur5" from the folder of public data.
func Spherized(datasets, name string) (arm Arm, err error) {
	path := filepath.Join(datasets, "robots", "spherized", name)
	m, err := model.ReadURDF(path + "_spherized.urdf")
	if err != nil {
		return arm, err
	}
	arm.SRDFFile = path + ".srdf"
	if arm.SRDF, err = m.ReadSRDF(arm.SRDFFile); err != nil {
		return arm, err
	}
	arm.Chain, err = m.Chain(m.Links[0].Name, map[string]string{"panda": "panda_grasptarget", "ur5": "tool0"}[name])
	return arm, err
}

// Checker compiles the arm for package collision.
func (a Arm) Checker() (*collision.Checker, error) {
	robot, err := collision.NewRobot(a.Chain, collision.Options{Spheres: a.Chain.Tree().Model().Spheres(), SRDF: a.SRDF, Holding: a.Holding})
	if err != nil {
		return nil, err
	}
	return collision.NewChecker(robot), nil
}
