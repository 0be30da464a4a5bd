package survey

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
)

func TestStepsOnRealLogs(t *testing.T) {
	raw, corrected := readLog(t, "intel-raw.clf"), readLog(t, "intel-corrected.log.gz")
	freiburg := readLog(t, "freiburg-079-corrected.log.gz")
	backward := func(log []carmen.Record) []carmen.Record {
		log = slices.Clone(log)
		slices.Reverse(log)
		return log
	}
	for _, c := range []struct {
		name           string
		log, reference []carmen.Record
		wheels         bool
		least          float64 // CSM's share, where it is known
	}{
		{"Intel", raw, corrected, true, 0.969},
		{"Intel backward", backward(raw), backward(corrected), true, 0.969},
		{"Intel without the wheels", raw, corrected, false, 0.92},
		{"Freiburg", freiburg, freiburg, false, 0.972},
	} {
		good := 0.0
		for i, step := range Steps(c.log, c.wheels) {
			off := c.reference[i-1].Pose.Inverse().Mul(c.reference[i].Pose).Inverse().Mul(step.Motion)
			if off.Position().Norm() < 0.1 && math.Abs(off.Yaw) < 2*math.Pi/180 {
				good++
			}
		}
		if share := good / float64(len(c.log)-1); share < c.least {
			t.Errorf("%s: %.3f of the steps are within 10 cm and 2°, want %.3f", c.name, share, c.least)
		}
	}
}

func TestStepsWithoutWheelsReadOnlyRanges(t *testing.T) {
	log := readLog(t, "intel-corrected.log.gz")[:20]
	bare := make([]carmen.Record, len(log))
	for i := range log {
		bare[i].Scan = log[i].Scan
	}
	for i, step := range Steps(log, false) {
		for _, alone := range Steps(bare[i-1:i+1], false) {
			if alone != step {
				t.Errorf("scan %d: %+v, and from the two scans alone %+v", i, step, alone)
			}
		}
	}
}
