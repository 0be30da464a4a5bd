// Command csm holds laser odometry against the reference poses of two real logs, beside the recorded
// answers of Censi's CSM, and times it in KDL FK. "make bench-csm" builds what it needs.
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/survey"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
)

// A trial is a log, its corrected poses, and CSM's answers.
type trial struct {
	name, log, reference, csm string
	wheels                    bool
}

var trials = []trial{
	{"Intel, from the wheels", "intel-raw.clf", "intel-corrected.log.gz", "intel-csm.tsv", true},
	{"Freiburg 079, no prior", "freiburg-079-corrected.log.gz", "freiburg-079-corrected.log.gz", "freiburg-079-csm.tsv", false},
}

func main() {
	data := os.Getenv("TACTUS_DATASETS")
	if data == "" {
		fmt.Fprintln(os.Stderr, "set TACTUS_DATASETS to the folder of public data")
		os.Exit(2)
	}
	fmt.Println("| Log | Pairs | Good steps | Median error | Drift | CSM: good steps | Median error | Drift | A match |")
	fmt.Println("|---|---|---|---|---|---|---|---|---|")
	for _, t := range trials {
		if err := t.run(filepath.Join(data, "laser")); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

func (t trial) run(folder string) error {
	log, logErr := carmen.Read(filepath.Join(folder, t.log))
	reference, referenceErr := carmen.Read(filepath.Join(folder, t.reference))
	theirs, csmErr := readCSM(filepath.Join(folder, t.csm))
	if err := errors.Join(logErr, referenceErr, csmErr); err != nil {
		return err
	}
	if len(reference) != len(log) || len(theirs) != len(log)-1 {
		return fmt.Errorf("%s: the files differ in length; copy them again", t.name)
	}
	const rounds = 5 // taken in turns with KDL, and the fastest of each counts
	ours, nanos, unit := make([]spatial.Pose2, len(theirs)), math.Inf(1), math.Inf(1)
	for range rounds {
		fk, err := kdl.UnitNanos()
		if err != nil {
			return err
		}
		unit, nanos = min(unit, fk), min(nanos, kdl.Nanos(1, 1, func(int) {
			for i, step := range survey.Steps(log, t.wheels) {
				ours[i-1] = step.Motion
			}
		})/float64(len(ours)))
	}
	fmt.Printf("| %s | %d | %s | %s | %.0f µs, or %.0f KDL FK |\n", t.name, len(ours), score(ours, reference), score(theirs, reference), nanos/1000, nanos/unit)
	return nil
}

// score gives the share of steps within 10 cm and 2° of the reference, the median errors, and
// the root mean square distance from it when the steps are chained.
func score(steps []spatial.Pose2, reference []carmen.Record) string {
	var shifts, turns []float64
	good, squares, pose := 0.0, 0.0, reference[0].Pose
	for i, step := range steps {
		off := reference[i].Pose.Inverse().Mul(reference[i+1].Pose).Inverse().Mul(step)
		shifts, turns = append(shifts, 100*off.Position().Norm()), append(turns, math.Abs(off.Yaw)*180/math.Pi)
		pose = pose.Mul(step)
		drift := pose.Position().Sub(reference[i+1].Pose.Position())
		if squares += drift.Dot(drift); shifts[i] < 10 && turns[i] < 2 {
			good++
		}
	}
	slices.Sort(shifts)
	slices.Sort(turns)
	count := float64(len(steps))
	return fmt.Sprintf("%.1f%% | %.2f cm, %.2f° | %.1f m", 100*good/count, shifts[len(steps)/2], turns[len(steps)/2], math.Sqrt(squares/count))
}

// readCSM reads a header, then rows of: from, to, dx, dy, dtheta.
func readCSM(path string) (steps []spatial.Pose2, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	_, rows, _ := strings.Cut(string(text), "\n")
	for row := range strings.Lines(rows) {
		var from, to int
		var step spatial.Pose2
		if _, err := fmt.Sscan(row, &from, &to, &step.X, &step.Y, &step.Yaw); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, len(steps)+2, err)
		}
		steps = append(steps, step)
	}
	return steps, nil
}
