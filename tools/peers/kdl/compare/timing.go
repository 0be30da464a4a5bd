package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

type spline struct {
	Knots, Vmax, Amax []float64
	Waypoints         [][]float64
	Duration          float64 // by toppra, on 20,000 intervals
}

func (s spline) solve() (*timing.Trajectory, error) {
	path, err := timing.Spline(s.Knots, s.Waypoints)
	if err != nil {
		return nil, err
	}
	return timing.Fastest(path, timing.Limits{Speed: s.Vmax, Acceleration: s.Amax})
}

// excess is the greatest share by which a motion passes a limit, from differences of its positions.
func (s spline) excess(motion *timing.Trajectory) (excess float64, err error) {
	const dt = 1e-3
	q, err := motion.Sample(dt)
	for i := 1; i+1 < len(q); i++ {
		for j := range q[i] {
			excess = max(excess, math.Abs(q[i+1][j]-q[i][j])/dt/s.Vmax[j]-1, math.Abs(q[i+1][j]-2*q[i][j]+q[i-1][j])/(dt*dt)/s.Amax[j]-1)
		}
	}
	return excess, err
}

func compareTiming(out io.Writer, datasets string) error {
	var file struct{ Cases []spline }
	if err := readJSON(filepath.Join(datasets, "planning", "topp_splines.json"), &file); err != nil {
		return err
	}
	var times []float64
	off, excess := 0.0, 0.0
	for _, s := range file.Cases {
		var motion *timing.Trajectory
		var err error
		if times = append(times, kdl.Nanos(20, 1, func(int) { motion, err = s.solve() })); err != nil {
			return err
		}
		beyond, err := s.excess(motion)
		if err != nil {
			return err
		}
		off, excess = max(off, math.Abs(motion.Duration()/s.Duration-1)), max(excess, beyond)
	}
	unit, err := kdl.UnitNanos()
	if err != nil {
		return err
	}
	if len(times) == 0 || !(off < 0.005 && excess < 0.01) {
		return errors.New("a duration or a limit of the splines is missed")
	}
	slices.Sort(times)
	median := times[len(times)/2]
	fmt.Fprintln(out, "Timing\tgreatest difference from toppra\tgreatest excess at 1 ms\tmedian")
	fmt.Fprintf(out, "%d splines\t%.2f%%\t%.2f%%\t%.0f µs = %.0f KDL FK of %.0f ns\n", len(times), 100*off, 100*excess, median/1e3, median/unit, unit)
	return nil
}
