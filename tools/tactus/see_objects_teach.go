package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/recognize"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// taughtExamples is what see teach prints.
type taughtExamples struct {
	Name     string          `json:"name"`
	File     string          `json:"file"`
	Examples []taughtExample `json:"examples"`
}

type taughtExample struct {
	From   string             `json:"from"`
	Size   [3]float64         `json:"size"`
	Colors map[string]float64 `json:"colors"`
}

func seeTeachCommand() *cobra.Command {
	var input depthFlags
	var taught string
	var number int
	cmd := &cobra.Command{
		Use:   "teach NAME FILE...",
		Short: "Learn what an object looks like, from clouds or depth images",
		Long: `Learn what an object looks like, from clouds or depth images.

Each file gives one example, which is added to the file of taught objects. Show the object alone
on a table, from each side that looks different. If others are in view, pick it with --object, by
the number that see objects gives it.`,
		Example: `  tactus see teach coke front.pcd back.pcd --taught objects.yaml
  tactus see teach "corn flakes" depth.png --color color.png --object 2 --taught objects.yaml`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) < 2 || strings.TrimSpace(args[0]) == "":
				return errors.New("see teach takes a name and clouds or depth images, such as: tactus see teach coke table.pcd")
			case len(args) > 2 && (cmd.Flags().Changed("object") || input.color != ""):
				return errors.New("--object and --color speak of one file; teach the files one at a time")
			case number < 0:
				return errors.New("--object takes the number that see objects gives, from 0")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("object") {
				number = -1
			}
			result := taughtExamples{Name: strings.TrimSpace(args[0]), File: taught}
			var examples []home.Example
			var text strings.Builder
			for _, path := range args[1:] {
				look, err := lookAt(cmd, &input, path, number)
				if err != nil {
					return err
				}
				example := look.Example(result.Name)
				examples, result.Examples = append(examples, example), append(result.Examples, taughtExample{path, example.Size, example.Colors})
				fmt.Fprintf(&text, "%s: size %5.3f\n", path, example.Size)
			}
			if err := home.AppendTaught(taught, examples...); err != nil {
				return err
			}
			fmt.Fprintf(&text, "examples of %s added to %s: %d", result.Name, taught, len(examples))
			return conclude(cmd, result, text.String(), true)
		},
	}
	input.declare(cmd)
	cmd.Flags().StringVar(&taught, "taught", "objects.yaml", "the file of taught objects, which is made if need be")
	cmd.Flags().IntVar(&number, "object", 0, "which of several objects it is")
	return cmd
}

// lookAt describes the object of a number in a file, or with -1 the only one that is wholly in view.
func lookAt(cmd *cobra.Command, input *depthFlags, path string, number int) (look recognize.Look, err error) {
	seen, err := input.read(cmd, path)
	if err != nil {
		return look, err
	}
	scene, err := seen.segment(cmd)
	if err != nil {
		return look, err
	}
	var whole []int
	for i, o := range scene.Objects {
		if !o.Cut {
			whole = append(whole, i)
		}
	}
	switch {
	case len(whole) == 0:
		return look, userfile.Errorf(path, 0, "no object is wholly in view; put it on a table, in the middle of the picture")
	case number < 0 && len(whole) == 1:
		number = whole[0]
	case number < 0 || number >= len(scene.Objects):
		return look, userfile.Errorf(path, 0, "pick one of these objects with --object (see objects -o draws them):\n%s", strings.TrimRight(describeScene(scene, nil, nil).list(), "\n"))
	case scene.Objects[number].Cut:
		return look, userfile.Errorf(path, 0, "object %d is partly out of view, so its size is not known; take another picture", number)
	}
	return recognize.Describe(scene.Objects[number], seen.rgb), nil
}
