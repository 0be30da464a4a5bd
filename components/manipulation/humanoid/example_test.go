package humanoid_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func Example() {
	ctx := context.Background()
	body, err := humanoid.Load(humanoid.Builtin, "")
	if err != nil {
		log.Fatal(err)
	}
	regression, err := body.Regression(ctx, "") // no file is named, so it trains
	if err != nil {
		log.Fatal(err)
	}
	rest := body.Rest()
	shelf := humanoid.Target{Hands: rest.Hands}
	shelf.Left.Position, shelf.Right.Position = spatial.Vec3{X: 0.5, Y: 0.2, Z: 0.7}, spatial.Vec3{X: 0.5, Y: -0.2, Z: 0.7}
	motion, err := humanoid.NewPlanner(regression).Plan(ctx, rest.Joints, shelf)
	if err != nil {
		log.Fatal(err)
	}
	end := body.Posture(motion.Samples[len(motion.Samples)-1].Joints)
	fmt.Printf("%v, to %.4f\n", motion.Moves[0].Way, end.Hands.Left.Position)
	// Output: separated, to {0.5000 0.2000 0.7000}
}
