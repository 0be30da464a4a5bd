// Package kdl runs Orocos KDL beside Tactus, for benchmarks. "make bin/kdl-peer" builds the C++
// side from Debian's packages.
//
// Times are the thread's CPU time for one problem, in the fastest of several rounds.
package kdl

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Result is KDL's answer to each problem, and its mean time for one.
type Result struct {
	Answers [][]float64
	Nanos   float64
}

// quickRounds is how often a task of about a microsecond is repeated.
const quickRounds = 30

// Poses runs forward kinematics. An answer is as [Flatten] gives it.
func Poses(chain *model.Chain, q [][]float64) (Result, error) {
	return run("pose", quickRounds, chain, q)
}

// Jacobians answers with the columns, one after the other.
func Jacobians(chain *model.Chain, q [][]float64) (Result, error) {
	return run("jacobian", quickRounds, chain, q)
}

// Torques runs inverse dynamics, which counts only the links from base to tip. A state is q, qd
// and qdd in one slice.
func Torques(chain *model.Chain, states [][]float64) (Result, error) {
	return run("torques", quickRounds, chain, states)
}

// LMA runs Levenberg-Marquardt IK from one start, with unit weights and KDL's default tolerance of
// 1e-5. It knows no limits, and answers with where it ended even if it failed: check the answers.
func LMA(chain *model.Chain, start []float64, goals []spatial.Pose) (Result, error) {
	problems := make([][]float64, len(goals))
	for i, goal := range goals {
		problems[i] = slices.Concat(start, Flatten(goal))
	}
	return run("lma", 2, chain, problems)
}

// Flatten returns a pose's position, then its x, y and z axes.
func Flatten(p spatial.Pose) []float64 {
	return flatten(p.Position, p.Rotation.X, p.Rotation.Y, p.Rotation.Z)
}

func flatten(vectors ...spatial.Vec3) (values []float64) {
	for _, v := range vectors {
		values = append(values, v.X, v.Y, v.Z)
	}
	return values
}

// segments describes the links from below the base to the tip.
func segments(chain *model.Chain) (rows [][]float64, err error) {
	tree := chain.Tree()
	for i := chain.Tip(); i != tree.Base(); i = tree.Model().Links[i].Parent {
		link := tree.Model().Links[i]
		if i == 0 || link.Joint.Mimic != nil {
			return nil, errors.New("KDL takes only chains that lead down the tree, without mimic joints")
		}
		t := link.Inertia.Tensor
		rows = append(rows, slices.Concat([]float64{float64(link.Joint.Type)}, Flatten(link.Joint.Origin), flatten(link.Joint.Axis),
			[]float64{link.Inertia.Mass}, flatten(link.Inertia.Center), []float64{t.XX, t.YY, t.ZZ, t.XY, t.XZ, t.YZ}))
	}
	slices.Reverse(rows)
	return rows, nil
}

// program finds the C++ side from any folder of the checkout.
func program() (string, error) {
	folder, err := os.Getwd()
	for ; err == nil && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if path, err := exec.LookPath(filepath.Join(folder, "bin", "kdl-peer")); err == nil {
			return path, nil
		}
	}
	return "", errors.New("KDL's side is not built; run make bin/kdl-peer")
}

func run(task string, rounds int, chain *model.Chain, problems [][]float64) (Result, error) {
	links, err := segments(chain)
	if err != nil {
		return Result{}, err
	}
	path, err := program()
	if err != nil {
		return Result{}, err
	}
	var input bytes.Buffer
	fmt.Fprintln(&input, task, rounds, len(links), len(problems))
	for _, row := range slices.Concat(links, problems) {
		fmt.Fprintln(&input, strings.Trim(fmt.Sprint(row), "[]"))
	}
	cmd := exec.Command(path)
	cmd.Stdin, cmd.Stderr = &input, os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", path, err)
	}
	var rows [][]float64
	for line := range strings.Lines(string(output)) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			x, err := strconv.ParseFloat(strings.Replace(field, "-nan", "nan", 1), 64)
			if err != nil {
				return Result{}, fmt.Errorf("%s: %w", path, err)
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	if len(rows) != len(problems)+1 || len(rows[len(problems)]) != 1 {
		return Result{}, fmt.Errorf("%s gave %d lines for %d problems; build it again", path, len(rows), len(problems))
	}
	return Result{Answers: rows[:len(problems)], Nanos: rows[len(problems)][0]}, nil
}
