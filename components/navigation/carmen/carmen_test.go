package carmen

import (
	"bytes"
	"compress/gzip"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const twoScans = `# a comment
PARAM robot_length 0.5 host 0
FLASER 4 1 2 3 81.83 1.2 0 0 1 0 0 10.0 host 0.1
ODOM 1 0 0 0 0 0 10.1 host 0.2
FLASER 3 nan -nan inf 2.2 0 0 2 0 0 10.5 host 0.6
`

func packed(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestParse(t *testing.T) {
	for _, text := range []string{twoScans, packed(twoScans), "\uFEFF" + strings.ReplaceAll(twoScans, "\n", " \r\n")} {
		r, err := Parse("a.log", []byte(text))
		if err != nil || len(r) != 2 {
			t.Fatal(r, err)
		}
		if r[0].Scan.FirstAngle != -math.Pi/2 || r[0].Scan.AngleStep != math.Pi/4 || r[1].Scan.AngleStep != math.Pi/2 ||
			r[0].Scan.Ranges[2] != 3 || r[0].Scan.MaxRange > 81 || r[1].Scan.Stamp != time.Second/2 || r[1].Pose.X != 2.2 {
			t.Errorf("%+v", r)
		}
	}
	r, err := Parse("a.log", []byte("ROBOTLASER1 0 -2 4 1 30 0.01 0 5 1 2 3 4 30 1 9 1 2 0.5 1 2 0.5 0 0 0 0 0 7.5 host 7.5"))
	if err != nil || r[0].Scan.FirstAngle != -2 || r[0].Scan.AngleStep != 1 || r[0].Scan.MaxRange >= 30 || r[0].Wheels != (spatial.Pose2{X: 1, Y: 2, Yaw: 0.5}) {
		t.Error(r, err)
	}
}

func TestWheels(t *testing.T) {
	for poses, want := range map[string]float64{
		"2.2 0 0 2 0 0": 2.2, // raw, with the laser 20 cm ahead
		"2.5 0 0 2 0 0": 2,   // corrected, beside the raw odometry
		"2.5 0 0 1 0 0": 2.5, // without the base's pose
	} {
		r, err := Parse("a.log", []byte(strings.Replace(twoScans, "2.2 0 0 2 0 0", poses, 1)))
		if err != nil || r[1].Wheels.X != want {
			t.Errorf("%s: %+v, %v", poses, r, err)
		}
	}
}

func TestBadLogs(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "is it a CARMEN log?",
		twoScans + "FLASER 4 1 2 3 4 0 0":      "a.log:6: FLASER: the line is cut short",
		"FLASER 99999999999 1 2":               "a.log:1: FLASER: the line claims 99999999999 ranges",
		"FLASER -1 0 0 0 0 0 0":                "claims -1 ranges",
		"FLASER 2 1,5 2 0 0 0 0 0 0":           `"1,5" is not a number`,
		"FLASER 2 1 2 0 nan 0 0 0 0":           "a pose, angle or time is NaN",
		"FLASER 1 1 2 0 0 0 0 0 0 1 host 1":    "1 values too many",
		packed(twoScans)[:len(twoScans)/3]:     "cannot unpack",
		"ROBOTLASER1 0 -2 4 1 30 0.01 0 2 1 2": "cut short",
	} {
		if _, err := Parse("a.log", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(twoScans)
	f.Add("ROBOTLASER1 0 -2 4 1 30 0.01 0 2 1 2 0 1 2 0.5 1 2 0.5")
	f.Fuzz(func(t *testing.T, text string) {
		records, _ := Parse("a.log", []byte(text))
		for _, r := range records {
			if !r.Pose.Finite() || !r.Wheels.Finite() {
				t.Errorf("%+v", r)
			}
		}
	})
}
