package main

import (
	"cmp"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/launch"
	"github.com/tactus-robotics/tactus/tools/report/balance"
)

func armReachMarkersCommand() *cobra.Command {
	var flags humanoidFlags
	var options launch.HumanoidOptions
	var plotFile string
	cmd := &cobra.Command{
		Use:     "markers " + humanoidUsage,
		Short:   "Have a simulated humanoid reach for two markers that it sees, and a referee judge it",
		Example: "  tactus arm reach markers --robot humanoid --seed 3 --plot balance.png",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if options.Regression, err = flags.load(cmd.Context()); err != nil {
				return err
			}
			body := options.Regression.Body()
			inputs := append([]string{flags.regression, body.RegressionFile}, body.Files...)
			if err := cmp.Or(userfile.Distinct(plotFile, inputs...), userfile.Writable(plotFile)); err != nil {
				return err
			}
			options.Log = slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
			if !wantsJSON(cmd) {
				options.Timeline = cmd.OutOrStdout()
			}
			result, err := launch.RunHumanoid(cmd.Context(), options)
			if err != nil {
				return unlessInterrupted(err)
			}
			if plotFile != "" {
				picture, err := balance.Draw(body, result.Truth)
				if err == nil {
					err = userfile.WritePNG(plotFile, picture)
				}
				if err != nil {
					return err
				}
			}
			return conclude(cmd, result, "\n"+result.String(), result.Success)
		},
	}
	flags.addWithRegression(cmd)
	cmd.Flags().Uint64Var(&options.Seed, "seed", 1, "places the markers, and fixes the camera's noise")
	cmd.Flags().StringVar(&plotFile, "plot", "", "draw the motion and its ZMP in this PNG file")
	return cmd
}
