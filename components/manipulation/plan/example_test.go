package plan_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// The built-in arm lifts a cup past a lamp, and keeps it upright.
func Example() {
	file, err := robotfile.Load("rockin")
	if err != nil {
		log.Fatal(err)
	}
	chain, err := file.Model.Chain(file.Model.Links[0].Name, "tool")
	if err != nil {
		log.Fatal(err)
	}
	robot, err := collision.NewRobot(chain, collision.Options{})
	if err != nil {
		log.Fatal(err)
	}
	start := []float64{0.2, 0, 0, 1.6, 0, 0, math.Pi/2 - 1.8}
	hand := chain.Pose(start)
	checker := collision.NewChecker(robot)
	lamp := collision.Sphere(hand.Position.Add(spatial.Vec3{Z: 0.16}), 0.04)
	if err := checker.SetScene(collision.Scene{Obstacles: []collision.Obstacle{lamp}, Margin: 0.01}); err != nil {
		log.Fatal(err)
	}

	upright, above := plan.Upright(hand, 0.02), plan.Line(hand, spatial.Vec3{Z: 0.35}).End()
	path, err := plan.New(checker).Plan(context.Background(), plan.Problem{Start: start, Regions: []plan.Region{above}, Within: &upright})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("lifted by %.3f m\n", chain.Pose(path[len(path)-1]).Position.Z-hand.Position.Z)
	// Output: lifted by 0.350 m
}
