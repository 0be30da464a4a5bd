package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/navigation/survey"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/floorplot"
)

// matchedStep is a line of nav odometry.
type matchedStep struct {
	Scan     int     `json:"scan"` // the later one, counted from 0
	DX       float64 `json:"dx"`
	DY       float64 `json:"dy"`
	DTheta   float64 `json:"dtheta"`
	Overlap  float64 `json:"overlap"`
	Matched  bool    `json:"matched"`
	Corridor bool    `json:"corridor"`
	Micros   float64 `json:"micros"`
}

func (s matchedStep) String() string {
	text := fmt.Sprintf("%6d %8.4f %8.4f %8.4f %7.0f%% %7.0f", s.Scan, s.DX, s.DY, s.DTheta, 100*s.Overlap, s.Micros)
	if !s.Matched {
		return text + "  no match"
	} else if s.Corridor {
		return text + "  corridor"
	}
	return text
}

func navOdometryCommand() *cobra.Command {
	var picture drawing
	var noPrior bool
	cmd := &cobra.Command{
		Use:   "odometry LOG",
		Short: "Match each laser scan of a CARMEN log to the one before",
		Long: `Match each laser scan of a CARMEN log to the one before.

Each line is the laser's motion in the earlier scan's frame. Matching starts from the logged
odometry. Where two scans do not match, or say nothing along a corridor, that motion is kept.`,
		Example: "  tactus nav odometry intel.clf -o track.png\n  tactus nav odometry corrected.log.gz --no-prior --json",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			log, err := carmen.Read(args[0])
			if err = errors.Join(err, picture.check(args[0])); err != nil {
				return err
			}
			wheels := !noPrior && survey.HasWheels(log)
			if len(log) == 1 {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: there is only one scan, and so no motion\n", args[0])
			} else if !noPrior && !wheels {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: the odometry never moves, so it is left out, as with --no-prior\n", args[0])
			}
			poses, err := matchSteps(cmd, log, wheels)
			if err != nil || picture.path == "" {
				return err
			}
			return picture.save(plotOdometry(args[0], log, poses, wheels))
		},
	}
	cmd.Flags().BoolVar(&noPrior, "no-prior", false, "start each match from no motion, and read nothing but the ranges")
	picture.flag(cmd, "the chained track and its scans")
	return cmd
}

// matchSteps prints each motion, and returns the poses that they add up to.
func matchSteps(cmd *cobra.Command, log []carmen.Record, wheels bool) ([]spatial.Pose2, error) {
	printNote(cmd, "  scan       dx       dy   dtheta  overlap      µs")
	poses, matched, total := make([]spatial.Pose2, len(log)), 0, 0.0
	start := time.Now()
	for i, r := range survey.Steps(log, wheels) {
		row := matchedStep{i, r.Motion.X, r.Motion.Y, r.Motion.Yaw, r.Overlap, r.Matched, r.Corridor, microsSince(start)}
		if poses[i], total = poses[i-1].Mul(r.Motion), total+row.Micros; r.Matched {
			matched++
		}
		if err := printRow(cmd, row); err != nil {
			return nil, err
		}
		start = time.Now()
	}
	printNote(cmd, "%d of %d pairs matched, in %.0f µs each", matched, len(log)-1, total/float64(max(1, len(log)-1)))
	return poses, nil
}

func plotOdometry(title string, log []carmen.Record, poses []spatial.Pose2, wheels bool) floorplot.Plot {
	const (
		mostScans = 1000
		reach     = 8 // m; longer beams mostly show the drift, and hide the walls
	)
	plot := floorplot.Plot{Title: title, Unit: "m"}
	var byLaser, byWheels []spatial.Vec2
	for i, record := range log {
		byLaser = append(byLaser, poses[i].Position())
		if wheels {
			byWheels = append(byWheels, log[0].Wheels.Local(record.Wheels.Position()))
		}
		if i%(1+len(log)/mostScans) == 0 {
			record.Scan.MaxRange = min(record.Scan.MaxRange, reach)
			plot.Returns = scanmatch.Returns(plot.Returns, record.Scan, poses[i].At(0))
		}
	}
	plot.Tracks = []floorplot.Track{{Name: "laser", Points: byLaser}, {Name: "wheels", Points: byWheels}, {Name: "start", Points: byLaser[:1], Dots: true}}
	return plot
}
