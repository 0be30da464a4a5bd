package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/navigation/mcl"
	"github.com/tactus-robotics/tactus/components/navigation/survey"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/floorplot"
)

// localizedScan is a line of nav localize.
type localizedScan struct {
	Scan       int     `json:"scan"` // counted from 0
	X          float64 `json:"x"`
	Y          float64 `json:"y"`
	Yaw        float64 `json:"yaw"`
	Confidence float64 `json:"confidence"`
	Lost       bool    `json:"lost"`
}

func (s localizedScan) String() string {
	text := fmt.Sprintf("%6d %9.3f %9.3f %7.3f %11.2f", s.Scan, s.X, s.Y, s.Yaw, s.Confidence)
	if s.Lost {
		return text + "  lost"
	}
	return text
}

func navLocalizeCommand() *cobra.Command {
	var picture drawing
	var mapFile string
	var given []float64
	var seed uint64
	cmd := &cobra.Command{
		Use:     "localize LOG --map MAP.yaml",
		Short:   "Follow a CARMEN log on a ROS map, as the Localizer would",
		Example: "  tactus nav localize run.clf --map lab/map.yaml --start 1.5,-2,1.57 -o track.png",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			var start *spatial.Pose2
			if len(given) == 3 {
				start = &spatial.Pose2{X: given[0], Y: given[1], Yaw: given[2]}
			}
			if mapFile == "" {
				return errors.New("name the map with --map MAP.yaml")
			} else if given != nil && (start == nil || !start.Finite()) {
				return errors.New("--start needs X,Y,YAW: three numbers, in metres and radians")
			}
			m, mapErr := grid.ReadROS(mapFile)
			log, err := carmen.Read(args[0])
			if err = errors.Join(mapErr, err); err != nil {
				return err
			}
			if err := picture.check(append(m.Files, args[0])...); err != nil {
				return err
			}
			if start != nil {
				if _, inside := m.Index(start.Position()); !inside {
					return userfile.Errorf(mapFile, 0, "--start is off this map; tactus nav map -o draws it with its coordinates")
				}
			}
			if warn(cmd, m.Warnings); len(log) > 1 && !survey.HasWheels(log) {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: the odometry never moves, and the localizer needs it\n", args[0])
			}
			printNote(cmd, "  scan         x         y     yaw  confidence")
			var sure, lost []spatial.Vec2
			for i, fix := range survey.Localize(cmd.Context(), mcl.NewModel(m.Explored, nil), log, start, seed) {
				if err := printRow(cmd, localizedScan{i, fix.Pose.X, fix.Pose.Y, fix.Pose.Yaw, fix.Confidence, fix.Lost}); err != nil {
					return err
				}
				if fix.Lost {
					lost = append(lost, fix.Pose.Position())
				} else {
					sure = append(sure, fix.Pose.Position())
				}
			}
			printNote(cmd, "lost at %d of %d scans", len(lost), len(log))
			return picture.save(floorplot.Plot{
				Title: args[0], Unit: "m", Map: m.Explored, Tracks: []floorplot.Track{{Name: "track", Points: sure}, {Name: "lost", Points: lost, Dots: true}},
			})
		},
	}
	cmd.Flags().StringVar(&mapFile, "map", "", "a ROS map's YAML file")
	cmd.Flags().Float64SliceVar(&given, "start", nil, "X,Y,YAW of the laser at the first scan; without it the whole map is searched")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "fixes the particles")
	picture.flag(cmd, "the track on the map")
	return cmd
}
