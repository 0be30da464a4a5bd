package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/manipulation/timing"
)

type timeProblem struct {
	Knots     []float64   `json:"knots"`
	Waypoints [][]float64 `json:"waypoints"`
	Blend     float64     `json:"blend"`
	Speed     []float64   `json:"vmax"`
	Accel     []float64   `json:"amax"`
}

func armTimeCommand() *cobra.Command {
	var dt float64
	cmd := &cobra.Command{
		Use:   "time [--dt SECONDS]",
		Short: "The fastest motion along a path, from rest to rest",
		Long: `Reads JSON lines with knots, waypoints, and each joint's limits vmax and amax. The path is the
natural cubic spline that passes each waypoint at its knot. Without knots it is the straight lines
between the waypoints, as a planner gives them: the motion stops at each corner, unless blend
says how far it may cut it. Answers with duration, and with --dt also with samples, the positions
at 0, dt, 2 dt and so on. The last sample is the first that is not before the end.`,
		Example: `  echo '{"waypoints": [[0, 0], [1, 2]], "vmax": [1, 1], "amax": [2, 2]}' | tactus arm time --dt 0.5`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("dt") && (!(dt > 0) || math.IsInf(dt, 0)) {
				return fmt.Errorf("--dt is %v; give a positive number of seconds", dt)
			}
			return answerLines(cmd, func(p *timeProblem, a *answer) (err error) {
				var motion *timing.Trajectory
				if a.timed(func() { motion, err = p.solve() }); err != nil {
					return err
				}
				if a.set("duration", motion.Duration()); dt == 0 {
					return nil
				}
				samples, err := motion.Sample(dt)
				if err == nil {
					a.set("samples", samples)
				}
				return err
			})
		},
	}
	cmd.Flags().Float64Var(&dt, "dt", 0, "also answer with the positions at this interval")
	return cmd
}

func (p *timeProblem) solve() (*timing.Trajectory, error) {
	var path timing.Path
	var err error
	switch {
	case p.Speed == nil || p.Accel == nil:
		err = errors.New("a limit is missing; give vmax and amax, each with a value for every joint")
	case p.Knots == nil:
		path, err = timing.Blend(p.Waypoints, p.Blend)
	case p.Blend != 0:
		err = errors.New("a spline has no corners to blend; leave out either knots or blend")
	default:
		path, err = timing.Spline(p.Knots, p.Waypoints)
	}
	if err != nil {
		return nil, err
	}
	return timing.Fastest(path, timing.Limits{Speed: p.Speed, Acceleration: p.Accel})
}
