// Command compare runs Tactus's kinematics beside Orocos KDL, and prints the ratios. It fails if the two
// disagree, or if Tactus misses a goal or a limit. "make bench-kdl" runs it.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

type arm struct {
	name  string
	chain *model.Chain
}

func main() {
	if err := run(os.Getenv("TACTUS_DATASETS")); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(datasets string) error {
	if datasets == "" {
		return errors.New("set TACTUS_DATASETS to the folder of public data")
	}
	var arms []arm
	for _, a := range [][4]string{
		{"Panda", "panda/panda.urdf", "panda_link0", "panda_hand"},
		{"UR5", "ur5/ur5.urdf", "base_link", "tool0"},
		{"TIAGo", "tiago/tiago_torso_arm.urdf", "base_link", "arm_tool_link"},
		{"HSR arm", "hsr/hsrb4s.urdf", "base_footprint", "hand_palm_link"},
		{"JVRC-1 waist and arm", "jvrc1/jvrc1.urdf", "PELVIS_S", "l_wrist"},
		{"JVRC-1 leg", "jvrc1/jvrc1.urdf", "PELVIS_S", "l_ankle"},
	} {
		m, err := model.ReadURDF(filepath.Join(datasets, "robots", a[1]))
		if err != nil {
			return err
		}
		chain, err := m.Chain(a[2], a[3])
		if err != nil {
			return err
		}
		arms = append(arms, arm{a[0], chain})
	}
	for _, table := range []func(io.Writer) error{
		func(out io.Writer) error { return compareKernels(out, arms) },
		func(out io.Writer) error { return compareIK(out, arms) },
		compareFloorArms,
		func(out io.Writer) error { return compareTiming(out, datasets) },
	} {
		out := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
		if err := errors.Join(table(out), out.Flush()); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

// A race is the least time of each side, in nanoseconds a problem, with KDL's answers.
type race struct {
	ours float64
	peer kdl.Result
}

// runRace lets the two sides take turns, so that both meet the machine in its best mood.
func runRace(turns int, ours func() float64, peer func() (kdl.Result, error)) (race, error) {
	r := race{math.Inf(1), kdl.Result{Nanos: math.Inf(1)}}
	for range turns {
		result, err := peer()
		if err != nil {
			return r, err
		}
		r.ours, r.peer = min(r.ours, ours()), kdl.Result{Answers: result.Answers, Nanos: min(r.peer.Nanos, result.Nanos)}
	}
	return r, nil
}

func (r race) String() string {
	if r.peer.Nanos > 10_000 {
		return fmt.Sprintf("%.2f / %.0f µs = %.0f×", r.ours/1e3, r.peer.Nanos/1e3, r.peer.Nanos/r.ours)
	}
	return fmt.Sprintf("%.0f / %.0f ns = %.1f×", r.ours, r.peer.Nanos, r.peer.Nanos/r.ours)
}

func readJSON(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
