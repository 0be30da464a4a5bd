package humanoid

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestTheChestLeansAndTurnsTowardTheHands(t *testing.T) {
	forBoth(t, func(t *testing.T, p *Planner) {
		r, box := p.regression, p.body.Workspace
		near, far := box[0].Lerp(box[1], 0.5), box[0].Lerp(box[1], 0.5)
		near.X, far.X = box[0].X, box[1].X
		upright, _ := r.Chest(near, mirrored(near))
		leaning, straight := r.Chest(far, mirrored(far))
		_, turned := r.Chest(far, mirrored(near))
		if leaning < upright+0.2 || math.Abs(straight) > 0.05 || turned > -0.15 {
			t.Errorf("pitch %g near and %g far; yaw %g with both far and %g with the left", upright, leaning, straight, turned)
		}
		if pitch, yaw := r.Error(must(p.body.Sample(t.Context(), Training{Samples: 100, Seed: 1}))); pitch > 0.1 || yaw > 0.1 {
			t.Errorf("errors of %g and %g rad on new samples", pitch, yaw)
		}
	})
}

func TestARegressionSurvivesItsFile(t *testing.T) {
	config := edited(t, `camera: camera`, `regression: chest.json`)
	b, path := must(Load(config, "")), filepath.Join(filepath.Dir(config), "chest.json")
	var shares []float64
	trained := must(b.Train(t.Context(), Training{Samples: 50, Progress: func(share float64) { shares = append(shares, share) }}))
	if err := trained.Write(path); err != nil || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Fatal(err, shares)
	}
	hand := spatial.Vec3{X: 0.5, Y: 0.1, Z: 0.8}
	pitch, yaw := trained.Chest(hand, mirrored(hand))
	if readPitch, readYaw := must(b.Regression(t.Context(), "")).Chest(hand, mirrored(hand)); readPitch != pitch || readYaw != yaw {
		t.Errorf("read back: %g, %g, not %g, %g", readPitch, readYaw, pitch, yaw)
	}

	text := string(must(os.ReadFile(path)))
	for want, damaged := range map[string]string{
		"not a whole":      text[:len(text)/2],
		"not a humanoid's": `{"version": 1}`,
		"update Tactus":    strings.Replace(text, `"version":1`, `"version":2`, 1),
		"yaw is missing":   strings.Replace(text, `"yaw"`, `"roll"`, 1),
		"weights for":      strings.Replace(text, `"weights":[`, `"weights":[1,`, 1),
		"vector 1":         strings.Replace(text, `"vectors":[[`, `"vectors":[[1,`, 1),
	} {
		if _, err := b.parseRegression(path, []byte(damaged)); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if _, err := must(Load(edited(t, `"0 0 -0.26"`, `"0 0 -0.28"`), "")).Regression(t.Context(), path); err == nil || !strings.Contains(err.Error(), "another model") {
		t.Errorf("for longer arms: %v", err)
	}
}

func FuzzRegression(f *testing.F) {
	b, path := must(Load(Builtin, "")), filepath.Join(f.TempDir(), "chest.json")
	if err := must(b.Train(f.Context(), Training{Samples: leastSamples})).Write(path); err != nil {
		f.Fatal(err)
	}
	f.Add(must(os.ReadFile(path)))
	f.Fuzz(func(t *testing.T, text []byte) {
		if r, err := b.parseRegression("fuzz", text); err == nil {
			if pitch, yaw := r.Chest(b.Workspace[0], b.Workspace[1]); math.IsNaN(pitch + yaw) {
				t.Errorf("it predicts %g, %g", pitch, yaw)
			}
		}
	})
}
