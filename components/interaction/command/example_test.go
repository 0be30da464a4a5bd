package command_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/tactus-robotics/tactus/components/interaction/command"
)

func ExampleUnderstand() {
	arena, err := command.ReadArena("testdata/arena")
	if err != nil {
		fmt.Println(err)
		return
	}
	ctx, parser := context.Background(), command.NewEnglish(arena)
	plan, err := command.Understand(ctx, parser, arena, "Zoe is in the study. Could you take her a coke?")
	if doubt, ok := errors.AsType[*command.Doubt](err); ok {
		fmt.Println(doubt.Question)
		plan, err = command.Understand(ctx, parser, arena, doubt.Amend("in the fridge"))
	}
	fmt.Println(plan, err)
	// Output:
	// Where should I look for the coke? Its usual place is the refrigerator.
	// I will go to the refrigerator, find the coke, pick up the coke, go to the study, find Zoë and hand the coke to Zoë. <nil>
}
