package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/navigation/movingai"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/tools/floorplot"
)

// solvedPath is a line of nav path.
type solvedPath struct {
	Problem   int      `json:"problem"` // counted from 1
	OK        bool     `json:"ok"`
	Length    *float64 `json:"length"` // null without a path
	Published float64  `json:"published"`
	Micros    float64  `json:"micros"`
}

func (s solvedPath) String() string {
	length := "no path"
	if s.OK {
		length = fmt.Sprintf("%.4f", *s.Length)
	}
	return fmt.Sprintf("%7d %11s %11.4f %9.0f", s.Problem, length, s.Published, s.Micros)
}

func navPathCommand() *cobra.Command {
	var picture drawing
	var scenario string
	var check bool
	cmd := &cobra.Command{
		Use:   "path FILE.map --scen FILE.scen",
		Short: "Find the shortest path for each problem of a MovingAI benchmark",
		Long: `Find the shortest path for each problem of a MovingAI benchmark.

A step goes to one of a cell's eight neighbours, and cuts no corner. Lengths are in cells.`,
		Example: "  tactus nav path 32room_000.map --scen 32room_000.map.scen --check -o longest.png",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if scenario == "" {
				return errors.New("name the problems with --scen FILE.scen")
			}
			m, err := movingai.ReadMap(args[0])
			if err = errors.Join(err, picture.check(args[0], scenario)); err != nil {
				return err
			}
			problems, err := movingai.ReadScenario(scenario, m.Lattice)
			if err != nil {
				return err
			}
			longest, agreeing, err := solvePaths(cmd, m, problems)
			if err == nil {
				err = picture.save(plotPath(args[0], m, longest))
			}
			if err == nil && check && agreeing < len(problems) {
				fmt.Fprintln(cmd.ErrOrStderr(), userfile.Errorf(scenario, 0, "%d lengths differ from the published ones", len(problems)-agreeing))
				return errFailed
			}
			return err
		},
	}
	cmd.Flags().StringVar(&scenario, "scen", "", "the scenario file")
	cmd.Flags().BoolVar(&check, "check", false, "fail unless every length is the published one")
	picture.flag(cmd, "the longest path")
	return cmd
}

// solvePaths prints each answer, and counts those that are the published one.
func solvePaths(cmd *cobra.Command, m *grid.Map, problems []movingai.Problem) (longest []int, agreeing int, err error) {
	printNote(cmd, "problem      length   published        µs")
	most, total := -1.0, 0.0
	for i, problem := range problems {
		start := time.Now()
		path, length := problem.Solve(cmd.Context(), m)
		row := solvedPath{Problem: i + 1, OK: path != nil, Published: problem.Optimal, Micros: microsSince(start)}
		if total += row.Micros; row.OK {
			if row.Length = &length; length > most {
				longest, most = path, length
			}
		}
		if problem.Agrees(length) {
			agreeing++
		}
		if err := printRow(cmd, row); err != nil {
			return nil, 0, err
		}
	}
	printNote(cmd, "%d of %d lengths are the published ones, in %.2f ms each", agreeing, len(problems), total/1000/float64(len(problems)))
	return longest, agreeing, nil
}

func plotPath(title string, m *grid.Map, path []int) floorplot.Plot {
	plot := floorplot.Plot{Title: title, Unit: "cells", Map: m, FromTop: true}
	var points []spatial.Vec2
	for _, cell := range path {
		points = append(points, m.Center(cell))
	}
	if points != nil {
		plot.Tracks = []floorplot.Track{{Name: "longest path", Points: points}, {Name: "start", Points: points[:1], Dots: true}}
	}
	return plot
}
