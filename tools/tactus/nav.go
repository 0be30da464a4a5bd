package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/floorplot"
)

func navCommand() *cobra.Command {
	return group("nav", "Try navigation on maps and recorded laser logs", navMapCommand(), navPathCommand(), navOdometryCommand(), navLocalizeCommand())
}

// oneFile checks that a command has one argument, and otherwise shows its example.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file, as in:\n%s", cmd.CommandPath(), cmd.Example)
	}
	return nil
}

// A drawing is the PNG file that -o names, if it does.
type drawing struct{ path string }

func (d *drawing) flag(cmd *cobra.Command, what string) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", "draw "+what+" into this PNG file")
}

// check finds out before the work whether the file can be written without harm to the inputs.
func (d *drawing) check(inputs ...string) error {
	return errors.Join(userfile.Distinct(d.path, inputs...), userfile.Writable(d.path))
}

func (d *drawing) save(plot floorplot.Plot) error {
	if d.path == "" {
		return nil
	}
	return userfile.WritePNG(d.path, plot.Draw())
}

// printRow prints one line of many, as JSON or as text, unless the command has been interrupted.
func printRow(cmd *cobra.Command, value fmt.Stringer) (err error) {
	switch {
	case cmd.Context().Err() != nil:
		return errFailed
	case wantsJSON(cmd):
		return printJSON(cmd, value)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), value)
	return err
}

// printNote prints a line for a person, which JSON leaves out.
func printNote(cmd *cobra.Command, format string, args ...any) {
	if !wantsJSON(cmd) {
		fmt.Fprintf(cmd.OutOrStdout(), format+"\n", args...)
	}
}

func microsSince(start time.Time) float64 { return float64(time.Since(start).Nanoseconds()) / 1e3 }

// mapSummary is what nav map prints.
type mapSummary struct {
	Width      int         `json:"width"`
	Height     int         `json:"height"`
	Resolution float64     `json:"resolution"`
	Origin     [3]float64  `json:"origin"`
	Occupied   int         `json:"occupied"`
	Free       int         `json:"free"`
	Unknown    int         `json:"unknown"`
	Centroid   *[2]float64 `json:"occupied_centroid_world"` // null without occupied cells
}

func navMapCommand() *cobra.Command {
	var picture drawing
	cmd := &cobra.Command{
		Use:     "map MAP.yaml",
		Short:   "Read a ROS map as map_server does, and count its cells",
		Example: "  tactus nav map lab/map.yaml -o lab.png",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := grid.ReadROS(args[0])
			if err != nil {
				return err
			}
			if err := picture.check(m.Files...); err != nil {
				return err
			}
			warn(cmd, m.Warnings)
			if err := picture.save(floorplot.Plot{Title: args[0], Unit: "m", Map: m.Map}); err != nil {
				return err
			}
			return printRow(cmd, summarizeMap(m.Map))
		},
	}
	picture.flag(cmd, "the map")
	return cmd
}

func summarizeMap(m *grid.Map) mapSummary {
	s := mapSummary{Width: m.Width, Height: m.Height, Resolution: m.Resolution, Origin: [3]float64{m.Origin.X, m.Origin.Y, m.Origin.Yaw}}
	var mean spatial.Vec2
	for index, cell := range m.Cells {
		switch cell {
		case grid.Occupied:
			s.Occupied++
			mean = mean.Lerp(m.Center(index), 1/float64(s.Occupied))
		case grid.Free:
			s.Free++
		default:
			s.Unknown++
		}
	}
	if s.Occupied > 0 {
		s.Centroid = &[2]float64{mean.X, mean.Y}
	}
	return s
}

func (s mapSummary) String() string {
	text := fmt.Sprintf("%d × %d cells of %g m, from x %g, y %g, yaw %g\n%d free (%.1f m²), %d unknown, %d occupied",
		s.Width, s.Height, s.Resolution, s.Origin[0], s.Origin[1], s.Origin[2], s.Free, float64(s.Free)*s.Resolution*s.Resolution, s.Unknown, s.Occupied)
	if s.Centroid != nil {
		text += fmt.Sprintf(" around x %.3f, y %.3f", s.Centroid[0], s.Centroid[1])
	}
	return text
}
