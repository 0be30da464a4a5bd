package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/userfile"
)

func armReachTrainCommand() *cobra.Command {
	const heldOut, percent = 500, 100
	var flags humanoidFlags
	var t humanoid.Training
	var output string
	cmd := &cobra.Command{
		Use:   "train " + humanoidUsage + " -o FILE",
		Short: "Train the regression of a humanoid's chest angles, and store it",
		Long: `Train the regression of a humanoid's chest angles, and store it for --regression FILE, or for
regression: FILE in the configuration. Without such a file arm reach trains one each time it starts.
The errors are measured on 500 other samples.`,
		Example: "  tactus arm reach train --urdf jvrc1.urdf --config jvrc1.yaml --samples 5000 -o jvrc1-chest.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if output == "" {
				return errors.New("name the file to write with -o FILE")
			}
			if least := min(float64(t.Samples), t.Gamma, t.C, t.Epsilon); !(least > 0) || math.IsInf(t.Gamma+t.C+t.Epsilon, 0) {
				return errors.New("--samples, --gamma, --cost and --epsilon must be positive numbers")
			}
			body, err := flags.body()
			if err != nil {
				return err
			}
			if err := cmp.Or(userfile.Distinct(output, body.Files...), userfile.Writable(output)); err != nil {
				return err
			}
			bar := progressbar.NewOptions(percent, progressbar.OptionSetWriter(cmd.ErrOrStderr()),
				progressbar.OptionSetDescription("training"), progressbar.OptionSetWidth(30))
			t.Progress = func(share float64) { _ = bar.Set(int(share * percent)) } // a bar that cannot be drawn is no failure
			regression, err := body.Train(cmd.Context(), t)
			fmt.Fprintln(cmd.ErrOrStderr())
			if err != nil {
				return unlessInterrupted(err)
			}
			others, err := body.Sample(cmd.Context(), humanoid.Training{Samples: heldOut, Seed: t.Seed + 1})
			if err != nil {
				return unlessInterrupted(err)
			}
			if err := regression.Write(output); err != nil {
				return err
			}
			pitch, yaw := regression.Error(others)
			solved := heldOut / float64(heldOut+others.Unsolved)
			return conclude(cmd, map[string]any{"file": output, "samples": t.Samples, "solved": solved, "pitch_error": pitch, "yaw_error": yaw},
				fmt.Sprintf("Wrote %s from %d samples. The upper body reaches %.0f%% of the workspace's pairs.\n"+
					"On other samples the pitch is off by %.3f rad and the yaw by %.3f rad (root mean square).", output, t.Samples, percent*solved, pitch, yaw), true)
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "", "the file to write")
	cmd.Flags().IntVar(&t.Samples, "samples", humanoid.DefaultSamples, "pairs of hand positions to learn from")
	cmd.Flags().Uint64Var(&t.Seed, "seed", 0, "fixes the samples")
	cmd.Flags().Float64Var(&t.Gamma, "gamma", humanoid.DefaultGamma, "of the Gaussian kernel, with the workspace scaled from -1 to 1")
	cmd.Flags().Float64Var(&t.C, "cost", humanoid.DefaultC, "C, the cost of an error beyond epsilon")
	cmd.Flags().Float64Var(&t.Epsilon, "epsilon", humanoid.DefaultEpsilon, "the error that costs nothing, in radians")
	return cmd
}
