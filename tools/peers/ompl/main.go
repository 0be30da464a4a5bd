// Command ompl solves the MotionBenchMaker problems for the Panda with tactus arm plan and with OMPL's
// RRTConnect, rechecks every path, and prints times, lengths and ratios. It fails if Tactus leaves a
// problem unsolved, or gives a path that collides. Run it by "make bench-ompl".
package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/tools/peers/kdl"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

const (
	recheckPerRadian = 100
	recheckTolerance = 1e-3 // metres
)

// An answer has no path if the problem was not solved.
type answer struct {
	Path     plan.Path
	Plan     float64 `json:"plan_micros"`
	Simplify float64 `json:"simplify_micros"`
}

// A score sums up a planner's answers.
type score struct {
	name                    string
	plan, simplify, lengths []float64
	clear                   int
	leastGap                float64
}

func (s *score) add(arm suite.Arm, problems []suite.Problem, answers []answer) error {
	if len(answers) != len(problems) {
		return fmt.Errorf("%s gave %d answers to %d problems", s.name, len(answers), len(problems))
	}
	for i, a := range answers {
		p := &problems[i]
		if s.plan = append(s.plan, a.Plan); len(a.Path) == 0 || !slices.Equal(a.Path[0], p.Start) || !slices.Equal(a.Path[len(a.Path)-1], p.Goal) {
			continue
		}
		s.simplify, s.lengths = append(s.simplify, a.Simplify), append(s.lengths, a.Path.Length())
		gap := arm.Recheck(a.Path, p.Obstacles, recheckPerRadian)
		if s.leastGap = min(s.leastGap, gap); gap >= -recheckTolerance {
			s.clear++
		}
	}
	return nil
}

func quantile(share float64, values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return stat.Quantile(share, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

func main() {
	tactus := flag.String("tactus", "bin/tactus", "the command")
	peer := flag.String("peer", "bin/ompl-peer", "OMPL's side, or nothing to leave it out")
	reach := flag.Float64("range", 1, "RRTConnect's range in radians, or 0 for OMPL's default")
	seeds := flag.Int("seeds", 3, "how often Tactus solves each problem")
	flag.Parse()
	if err := compare(os.Getenv("TACTUS_DATASETS"), *tactus, *peer, *reach, max(*seeds, 1)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compare(datasets, tactus, peer string, reach float64, seeds int) error {
	if datasets == "" {
		return errors.New("set TACTUS_DATASETS to the folder of public data")
	}
	problems, err := suite.Problems(datasets)
	if err != nil {
		return err
	}
	problems = suite.Valid(problems)
	arm, err := suite.Spherized(datasets, "panda")
	if err != nil {
		return err
	}
	scores, unit := []score{{name: "Tactus", leastGap: math.Inf(1)}}, math.Inf(1)
	for seed := range seeds {
		nanos, err := kdl.UnitNanos()
		if err != nil {
			return err
		}
		unit = min(unit, nanos/1e3)
		answers, err := runTactus(tactus, arm, problems, seed)
		if err == nil {
			err = scores[0].add(arm, problems, answers)
		}
		if err != nil {
			return err
		}
	}
	if peer != "" {
		scores = append(scores, score{name: "OMPL RRTConnect", leastGap: math.Inf(1)})
		answers, err := runOMPL(peer, reach, arm, problems)
		if err == nil {
			err = scores[1].add(arm, problems, answers)
		}
		if err != nil {
			return err
		}
	}
	return report(scores, unit)
}

func report(scores []score, unit float64) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\tsolved\tclear\tleast gap\tmean length\tmedian plan\t95th percentile\tmedian simplify")
	for _, s := range scores {
		median := quantile(0.5, s.plan)
		fmt.Fprintf(table, "%s\t%d of %d\t%d\t%.3f mm\t%.2f\t%.1f µs, %.0f KDL FK\t%.0f µs\t%.0f µs\n", s.name, len(s.lengths), len(s.plan), s.clear,
			1e3*s.leastGap, stat.Mean(s.lengths, nil), median, median/unit, quantile(0.95, s.plan), quantile(0.5, s.simplify))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	ours := scores[0]
	fmt.Printf("\nA KDL FK takes %.3f µs.\n", unit)
	for _, s := range scores[1:] {
		fmt.Printf("At the median Tactus plans %.0f times faster than %s.\n", quantile(0.5, s.plan)/quantile(0.5, ours.plan), s.name)
	}
	if ours.clear < len(ours.plan) {
		return fmt.Errorf("%d answers of Tactus have no clear path", len(ours.plan)-ours.clear)
	}
	return nil
}
