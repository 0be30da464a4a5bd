package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/scheduler/profile"
)

func profileCommand() *cobra.Command {
	return group("profile", "Measure the scheduler on this machine", profileStepCommand())
}

func profileStepCommand() *cobra.Command {
	var active, unused int
	cmd := &cobra.Command{
		Use:     "step",
		Short:   "Measure the cost of a step, beside a round trip over two Go channels",
		Example: "  tactus profile step --components 10000",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cost, err := profile.MeasureStep(active, unused)
			if err != nil {
				return err
			}
			return report(cmd, cost, fmt.Sprintf(
				"a step, monitoring on   %6.1f ns, %g allocations\na channel round trip    %6.1f ns, or %.1f steps",
				cost.NanosPerStep, cost.AllocsPerStep, cost.NanosPerChannelRoundTrip, cost.NanosPerChannelRoundTrip/cost.NanosPerStep), true)
		},
	}
	cmd.Flags().IntVar(&active, "components", 100, "components that run")
	cmd.Flags().IntVar(&unused, "unused", 0, "components that are added but not used")
	return cmd
}
