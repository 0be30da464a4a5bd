package robotfile

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestSlipAndNoiseAreOnUnlessTurnedOff(t *testing.T) {
	good, _ := builtin.ReadFile("builtin/rockin.yaml")
	for line, want := range map[string][3]float64{"": {0.02, 0.01, 0.002}, "  $1: 0\n": {}} {
		path := filepath.Join(t.TempDir(), "r.yaml")
		if err := os.WriteFile(path, regexp.MustCompile(`  (slip|noise):.*\n`).ReplaceAll(good, []byte(line)), 0o644); err != nil {
			t.Fatal(err)
		}
		if r, err := Load(path); err != nil || [3]float64{r.Base.Slip, r.Lidar.Noise, r.Camera.Noise} != want {
			t.Errorf("%q: %+v, %v", line, r, err)
		}
	}
}
