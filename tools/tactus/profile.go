package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/scheduler/profile"
	"github.com/tactus-robotics/tactus/scheduler/profile/freshness"
)

func profileCommand() *cobra.Command {
	return group("profile", "Measure the scheduler on this machine", profileStepCommand(), profileFreshnessCommand())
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
			return conclude(cmd, cost, fmt.Sprintf(
				"a step, monitoring on   %6.1f ns, %g allocations\na channel round trip    %6.1f ns, or %.1f steps",
				cost.NanosPerStep, cost.AllocsPerStep, cost.NanosPerChannelRoundTrip, cost.NanosPerChannelRoundTrip/cost.NanosPerStep), true)
		},
	}
	cmd.Flags().IntVar(&active, "components", 100, "components that run")
	cmd.Flags().IntVar(&unused, "unused", 0, "components that are added but not used")
	return cmd
}

func profileFreshnessCommand() *cobra.Command {
	var options freshness.Options
	var rates []float64
	var seconds float64
	var plotFile string
	cmd := &cobra.Command{
		Use:   "freshness",
		Short: "Measure the age of data in six components: scheduled, on timers, and on callbacks",
		Long: `Measure the age of data in six components: scheduled, on timers, and on callbacks.
C reads A and B, E reads D, and F reads C and E. Each step is 1 ms of busy work.`,
		Example: "  tactus profile freshness --rates 30,10,10,15,5,5 --plot ages.png",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if len(rates) != len(options.Rates) {
				return fmt.Errorf("--rates has %d values; give six, for A to F", len(rates))
			}
			if !(seconds > 0 && seconds < 1e6) {
				return fmt.Errorf("--seconds is %v; give a time above 0", seconds)
			}
			options.Rates, options.Duration = [6]float64(rates), time.Duration(seconds*float64(time.Second))
			format := strings.ToLower(strings.TrimPrefix(filepath.Ext(plotFile), "."))
			if _, err := freshness.Plot(nil, format); plotFile != "" && err != nil {
				return fmt.Errorf("--plot: %w", err)
			}
			if err := options.Check(); err != nil {
				return err
			}
			var rows []freshness.Row
			results := map[string]freshness.Result{}
			for _, way := range freshness.Ways {
				fmt.Fprintf(cmd.ErrOrStderr(), "measuring %s for %v\n", way.Name, options.Duration)
				result, err := way.Measure(cmd.Context(), options)
				if err != nil {
					return err
				}
				rows, results[way.Name] = append(rows, freshness.Row{Name: way.Name, Result: result}), result
			}
			if err := conclude(cmd, results, freshness.Table(rows), true); err != nil || plotFile == "" {
				return err
			}
			picture, err := freshness.Plot(rows, format)
			if err != nil {
				return err
			}
			return userfile.Write(plotFile, picture)
		},
	}
	flags := cmd.Flags()
	flags.Float64SliceVar(&rates, "rates", []float64{10, 10, 10, 10, 10, 10}, "of A to F, in Hz")
	flags.Lookup("rates").DefValue = "10,10,10,10,10,10"
	flags.Float64Var(&seconds, "seconds", 5, "to measure each way for")
	flags.Uint64Var(&options.Seed, "seed", 1, "fixes the phases at which the components start")
	flags.BoolVar(&options.Aligned, "aligned", false, "start all components together instead")
	flags.StringVar(&plotFile, "plot", "", "also draw the ages into this .png, .svg or .pdf file")
	return cmd
}
