package humanoid

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/svr"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

const (
	regressionFormat  = "tactus-humanoid-regression"
	regressionVersion = 1
	featureCount      = 6
	retrain           = "train it again with tactus arm reach train"
)

// A Regression gives a body's chest angles for the positions of its hands. Goroutines may share it.
type Regression struct {
	body       *Body
	pitch, yaw *svr.Model
}

// regressionFile is a regression as it is stored, in JSON.
type regressionFile struct {
	Format    string     `json:"format"`
	Version   int        `json:"version"`
	Robot     string     `json:"robot"`
	Signature []float64  `json:"signature"`
	Pitch     *svr.Model `json:"pitch"`
	Yaw       *svr.Model `json:"yaw"`
}

// Body is the one that the regression is for.
func (r *Regression) Body() *Body { return r.body }

// Chest returns the chest's angles, within their limits. A hand outside the workspace counts as at
// its nearest point.
func (r *Regression) Chest(left, right spatial.Vec3) (pitch, yaw float64) {
	b := r.body
	x := b.features(left, right)
	return r.predict(r.pitch, b.pitch, x[:]), r.predict(r.yaw, b.yaw, x[:])
}

func (r *Regression) predict(m *svr.Model, joint int, x []float64) float64 {
	return max(r.body.soft.lower[joint], min(r.body.soft.upper[joint], m.Predict(x)))
}

// Error returns the root mean square errors of the angles over a dataset, in radians.
func (r *Regression) Error(data Dataset) (pitch, yaw float64) {
	for i, x := range data.Inputs {
		pitch = math.Hypot(pitch, r.predict(r.pitch, r.body.pitch, x)-data.Pitch[i])
		yaw = math.Hypot(yaw, r.predict(r.yaw, r.body.yaw, x)-data.Yaw[i])
	}
	count := math.Sqrt(float64(len(data.Inputs)))
	return pitch / count, yaw / count
}

func (b *Body) features(left, right spatial.Vec3) (x [featureCount]float64) {
	middle, half := b.Workspace[0].Lerp(b.Workspace[1], 0.5), b.Workspace[1].Sub(b.Workspace[0]).Scale(0.5)
	for side, hand := range [...]spatial.Vec3{left, mirrored(right)} {
		v := hand.Sub(middle)
		x[3*side], x[3*side+1], x[3*side+2] = spatial.Clamp(v.X/half.X, 1), spatial.Clamp(v.Y/half.Y, 1), spatial.Clamp(v.Z/half.Z, 1)
	}
	return x
}

// signature tells bodies apart by what their regression depends on: the workspace, the chest's
// joints and limits, and where the hands and the mass rest. Unlike a hash it allows for rounding.
func (b *Body) signature() (numbers []float64) {
	rest := b.Rest()
	for _, v := range []spatial.Vec3{b.Workspace[0], b.Workspace[1], rest.Hands.Left.Position, rest.Hands.Right.Position, rest.CenterOfMass} {
		numbers = append(numbers, v.X, v.Y, v.Z)
	}
	for _, j := range []int{b.pitch, b.yaw} {
		numbers = append(numbers, float64(j), b.soft.lower[j], b.soft.upper[j])
	}
	return numbers
}

// Write stores the regression, replacing a file atomically.
func (r *Regression) Write(path string) error {
	data, err := json.Marshal(regressionFile{regressionFormat, regressionVersion, r.body.Model.Name, r.body.signature(), r.pitch, r.yaw})
	if err != nil {
		return err
	}
	return userfile.Write(path, append(data, '\n'))
}

// Regression reads the file at a path, or for "" the one that the configuration names. If there is
// neither it trains with the defaults.
func (b *Body) Regression(ctx context.Context, path string) (*Regression, error) {
	if path == "" {
		path = b.RegressionFile
	}
	if path == "" {
		return b.Train(ctx, Training{})
	}
	text, err := userfile.ReadText(path)
	if err != nil {
		return nil, err
	}
	return b.parseRegression(path, text)
}

func (b *Body) parseRegression(path string, text []byte) (*Regression, error) {
	const sameWithin = 1e-3
	var f regressionFile
	err := json.Unmarshal(text, &f)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte("\n"))
		return nil, userfile.Errorf(path, line, "this is not a whole regression: %v; %s", err, retrain)
	}
	switch {
	case f.Format != regressionFormat:
		return nil, userfile.Errorf(path, 0, "this is not a humanoid's regression; make one with tactus arm reach train")
	case f.Version > regressionVersion:
		return nil, userfile.Errorf(path, 0, "it has version %d, and this Tactus reads up to %d; update Tactus, or %s", f.Version, regressionVersion, retrain)
	case err == nil && (f.Version < 1 || f.Pitch == nil || f.Yaw == nil):
		err = errors.New("version, pitch or yaw is missing")
	case err == nil:
		if err = f.Pitch.Check(featureCount); err == nil {
			err = f.Yaw.Check(featureCount)
		}
	}
	if err != nil {
		return nil, userfile.Errorf(path, 0, "the regression is damaged: %v; %s", err, retrain)
	}
	if !slices.EqualFunc(f.Signature, b.signature(), func(x, y float64) bool { return math.Abs(x-y) < sameWithin }) {
		return nil, userfile.Errorf(path, 0, "it was trained for %q with another model, rest or workspace than this; %s", f.Robot, retrain)
	}
	return &Regression{b, f.Pitch, f.Yaw}, nil
}
