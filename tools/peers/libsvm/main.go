// Command libsvm trains the built-in humanoid's regressions with package svr and with libsvm's
// svm-train, on the same samples, and fails unless their predictions on others agree.
package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/manipulation/svr"
)

const (
	rounds = 3 // of which the fastest counts
	// Each fit stops within the tolerance of optimal, so two may differ by a small multiple of it.
	agreement = 3
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	body, err := humanoid.Load(humanoid.Builtin, "")
	if err != nil {
		return err
	}
	train, trainErr := body.Sample(ctx, humanoid.Training{Samples: 3000})
	test, testErr := body.Sample(ctx, humanoid.Training{Seed: 1})
	dir, dirErr := os.MkdirTemp("", "libsvm")
	defer func() { _ = os.RemoveAll(dir) }()
	if err := cmp.Or(trainErr, testErr, dirErr); err != nil {
		return err
	}
	fmt.Printf("%d samples, and %d others to predict\n%-6s %9s %15s %18s %19s %24s\n", len(train.Inputs), len(test.Inputs),
		"", "tolerance", "differ at most", "vectors, libsvm's", "RMS error, libsvm's", "training, libsvm's")
	for _, tolerance := range []float64{1e-3, 1e-5} {
		o := svr.Options{Gamma: humanoid.DefaultGamma, C: humanoid.DefaultC, Epsilon: humanoid.DefaultEpsilon, Tolerance: tolerance}
		for _, c := range []comparison{
			{"pitch", dir, o, samples{train.Inputs, train.Pitch}, samples{test.Inputs, test.Pitch}},
			{"yaw", dir, o, samples{train.Inputs, train.Yaw}, samples{test.Inputs, test.Yaw}},
		} {
			if err := c.run(ctx); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}
	return nil
}

type samples struct {
	x [][]float64
	y []float64
}

func (s samples) write(path string) error {
	var text bytes.Buffer
	for i, x := range s.x {
		fmt.Fprint(&text, s.y[i])
		for k, value := range x {
			fmt.Fprintf(&text, " %d:%v", k+1, value)
		}
		fmt.Fprintln(&text)
	}
	return os.WriteFile(path, text.Bytes(), 0o600)
}

type comparison struct {
	name, dir   string
	options     svr.Options
	train, test samples
}

func (c comparison) path(name string) string { return filepath.Join(c.dir, name) }

// peer runs one of libsvm's commands in the folder, and returns how long it took.
func (c comparison) peer(ctx context.Context, line string) (time.Duration, error) {
	words, start := strings.Fields(line), time.Now()
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir = c.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%s, of Debian's libsvm-tools: %w %s", words[0], err, out)
	}
	return time.Since(start), nil
}

func (c comparison) run(ctx context.Context) error {
	if err := cmp.Or(c.train.write(c.path("train")), c.test.write(c.path("test"))); err != nil {
		return err
	}
	var ours *svr.Model
	o, ourTime, theirTime := c.options, time.Hour, time.Hour
	for range rounds {
		took, err := c.peer(ctx, fmt.Sprintf("svm-train -q -s 3 -t 2 -g %v -c %v -p %v -e %v train model", o.Gamma, o.C, o.Epsilon, o.Tolerance))
		if err != nil {
			return err
		}
		start := time.Now()
		if ours, err = svr.Train(ctx, c.train.x, c.train.y, o); err != nil {
			return err
		}
		ourTime, theirTime = min(ourTime, time.Since(start)), min(theirTime, took)
	}
	theirs, vectors, err := c.predictions(ctx)
	if err != nil {
		return err
	}
	var differ, ourError, theirError float64
	for i, x := range c.test.x {
		got := ours.Predict(x)
		differ, ourError, theirError = max(differ, math.Abs(got-theirs[i])), math.Hypot(ourError, got-c.test.y[i]), math.Hypot(theirError, theirs[i]-c.test.y[i])
	}
	count := math.Sqrt(float64(len(theirs)))
	fmt.Printf("%-6s %9.0e %11.1e rad %12d %5d %11.5f %7.5f %15v %8v\n", c.name, o.Tolerance, differ, len(ours.Vectors), vectors,
		ourError/count, theirError/count, ourTime.Round(time.Millisecond), theirTime.Round(time.Millisecond))
	if !(differ <= agreement*o.Tolerance) {
		return fmt.Errorf("the predictions differ by %g rad", differ)
	}
	return nil
}

// predictions returns libsvm's, and the number of its support vectors.
func (c comparison) predictions(ctx context.Context) (values []float64, vectors int, err error) {
	_, err = c.peer(ctx, "svm-predict -q test model predicted")
	text, textErr := os.ReadFile(c.path("predicted"))
	model, modelErr := os.ReadFile(c.path("model"))
	if err := cmp.Or(err, textErr, modelErr); err != nil {
		return nil, 0, err
	}
	for word := range strings.FieldsSeq(string(text)) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, 0, err
		}
		values = append(values, value)
	}
	if len(values) != len(c.test.x) {
		return nil, 0, fmt.Errorf("svm-predict gave %d values for %d samples", len(values), len(c.test.x))
	}
	_, listed, _ := bytes.Cut(model, []byte("\nSV\n"))
	return values, bytes.Count(listed, []byte("\n")), nil
}
