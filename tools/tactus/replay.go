package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/scheduler/record"
	"github.com/tactus-robotics/tactus/tools/launch"
)

func replayCommand() *cobra.Command {
	var options launch.ReplayOptions
	var files outputs
	var viewer viewer
	var robot string
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Run the real components on a log's inputs, with no simulator or hardware",
		Long: `Run the real components on a log's inputs, with no simulator or hardware.
The exit status is 1 if the log is damaged or has a gap, and with --verify also if the replay differs.`,
		Example: `  tactus run waiter --record run.mcap
  tactus replay run.mcap --verify
  tactus replay run.mcap --view       # with a slider, in a browser`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			inputs := args
			if robot != "" {
				if options.Robot, err = robotfile.Load(robot); err != nil {
					return err
				}
				inputs = append(inputs, options.Robot.Files...)
			}
			file, size, err := userfile.Open(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }() // nothing was written
			if err := files.check(inputs); err != nil {
				return err
			}
			options.Profile, options.Log = files.profiled(), slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
			if !wantsJSON(cmd) && !options.Verify {
				options.Timeline = cmd.OutOrStdout()
			}
			if options.View, err = viewer.open(cmd); err != nil {
				return err
			}
			defer viewer.close()
			result, err := launch.Replay(cmd.Context(), file, size, options)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			profile, writeErr := files.finish(result.Report)
			err = conclude(cmd, result, profile+result.String(), result.Identical || !options.Verify && result.Problem == "")
			if viewer.wanted && result.Ticks > 0 {
				fmt.Fprintln(cmd.ErrOrStderr(), "Ctrl-C closes the view.")
				<-cmd.Context().Done()
			}
			return cmp.Or(writeErr, err)
		},
	}
	files.declare(cmd)
	viewer.declare(cmd)
	cmd.Flags().BoolVar(&options.Verify, "verify", false, "stop and fail at the first command or transition that differs")
	cmd.Flags().StringVar(&robot, "robot", "", "a robot to use in place of the recorded one")
	return cmd
}

func repairCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:     "repair FILE -o FILE",
		Short:   "Copy a log that was cut off into one with an index, which every viewer opens",
		Example: "  tactus repair killed.mcap -o whole.mcap",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if output == "" {
				return errNoOutput
			}
			file, size, err := userfile.Open(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }() // nothing was written
			if err := userfile.Distinct(output, args[0]); err != nil {
				return err
			}
			copied, err := userfile.OpenStream(output)
			if err != nil {
				return err
			}
			messages, damage, err := record.Repair(copied, file, size)
			if err = errors.Join(err, copied.Close()); err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			text := fmt.Sprintf("wrote %d messages to %s", messages, output)
			if damage != "" {
				text += "; the rest is lost, since " + damage
			}
			return conclude(cmd, map[string]any{"file": output, "messages": messages, "damaged": damage != ""}, text, damage == "")
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the file to write")
	return cmd
}
