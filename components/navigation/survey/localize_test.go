package survey

import (
	"math"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/navigation/mcl"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// A site is a real log, with a map made from a part of it.
type site struct {
	raw, corrected []carmen.Record // of the other part
	floor          *grid.Map
	model          *mcl.Model
}

func readLog(t testing.TB, name string) []carmen.Record {
	records, err := carmen.Read(datasets.Path(t, "laser/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return records
}

// intel maps the first half of the Intel log, and keeps the second to localize along.
func intel(t testing.TB) site {
	raw, corrected := readLog(t, "intel-raw.clf"), readLog(t, "intel-corrected.log.gz")
	half := len(raw) / 2
	floor := mapOf(corrected[:half])
	return site{raw[half:], corrected[half:], floor, mcl.NewModel(floor, nil)}
}

// mapOf makes a 5 cm grid as gmapping does: a cell is occupied if a quarter of the beams that reach it end there.
func mapOf(records []carmen.Record) *grid.Map {
	m := grid.New(grid.Lattice{Width: 1200, Height: 1200, Resolution: 0.05, Origin: spatial.Pose2{X: -30, Y: -35}})
	hits, visits := make([]int32, len(m.Cells)), make([]int32, len(m.Cells))
	for _, r := range records {
		for _, end := range scanmatch.Returns(nil, r.Scan, r.Pose.At(0)) {
			from, last := r.Pose.Position().Sub(m.Origin.Position()).Scale(1/m.Resolution), -1
			index, inside := m.Index(end)
			if !inside {
				continue
			}
			to := end.Sub(m.Origin.Position()).Scale(1 / m.Resolution)
			for along, length := 0.0, from.Distance(to); along < length; along += 0.5 {
				if c := from.Lerp(to, along/length); int(c.Y)*m.Width+int(c.X) != last {
					if last = int(c.Y)*m.Width + int(c.X); last != index {
						visits[last]++
					}
				}
			}
			hits[index]++
			visits[index]++
		}
	}
	for i := range m.Cells {
		if visits[i] == 0 {
			m.Cells[i] = grid.Unknown
		} else if 4*hits[i] > visits[i] {
			m.Cells[i] = grid.Occupied
		}
	}
	return m.Resampled(m.Resolution)
}

// mapped reports whether the map knows the spot from which a scan was taken to be free.
func (s site) mapped(i int) bool {
	index, inside := s.floor.Index(s.corrected[i].Pose.Position())
	return inside && s.floor.Cells[index] == grid.Free
}

func (s site) miss(fix Fix, i int) float64 {
	return fix.Pose.Position().Distance(s.corrected[i].Pose.Position())
}

func TestTrackingAlongIntel(t *testing.T) {
	s := intel(t)
	var misses []float64
	within, fewest, most := 0, math.MaxInt, 0
	for i, fix := range Localize(t.Context(), s.model, s.raw, &s.corrected[0].Pose, 1) {
		if fix.Lost {
			t.Errorf("lost at scan %d", i)
		}
		fewest, most = min(fewest, fix.Particles), max(most, fix.Particles)
		if s.mapped(i) {
			if misses = append(misses, s.miss(fix, i)); s.miss(fix, i) < 0.15 {
				within++
			}
		}
	}
	slices.Sort(misses)
	t.Logf("%d of the %d scans in mapped space are within 15 cm, the median %.1f cm; %d to %d particles",
		within, len(misses), 100*misses[len(misses)/2], fewest, most)
	if 100*within < 95*len(misses) || most < 3*fewest {
		t.Error("want 95%, and more particles where the map says less")
	}
}

// recoveries sets the base down at every so many scans in mapped space, and follows it for 20 scans.
// It returns how many scans each recovery took, the number of tries, and of those that ended sure
// of a wrong place.
func (s site) recoveries(t testing.TB, every int, carried bool) (took []int, tries, deluded int) {
	const scans = 20
	for first := 0; first+scans < len(s.raw); first += every {
		if !s.mapped(first) {
			continue
		}
		var log []carmen.Record
		var start *spatial.Pose2
		var wheels spatial.Pose2
		if carried { // from where it has been tracking, without the wheels turning
			from := (first + 150) % 280
			log, start = slices.Clone(s.raw[from:from+6]), &s.corrected[from].Pose
			log = append(log, slices.Repeat([]carmen.Record{{Scan: s.raw[first].Scan, Wheels: log[5].Wheels}}, 4)...)
			wheels = log[5].Wheels.Mul(s.raw[first].Wheels.Inverse())
		}
		before, found, lost := len(log), -1, false
		for _, r := range s.raw[first : first+scans] {
			log = append(log, carmen.Record{Scan: r.Scan, Wheels: wheels.Mul(r.Wheels)})
		}
		for i, fix := range Localize(t.Context(), s.model, log, start, uint64(first)) {
			if i, lost = i-before, fix.Lost; i < 0 || lost || s.miss(fix, first+i) > 0.5 {
				found = -1
			} else if found < 0 {
				found = i
			}
		}
		if tries++; found >= 0 {
			took = append(took, found+1)
		} else if !lost {
			deluded++
		}
	}
	slices.Sort(took)
	return took, tries, deluded
}

func TestFindingThePoseOnIntel(t *testing.T) {
	s := intel(t)
	for _, carried := range []bool{false, true} {
		if took, tries, _ := s.recoveries(t, 90, carried); len(took) < tries-1 || tries < 4 {
			t.Errorf("carried %v: found in %d of %d tries", carried, len(took), tries)
		}
	}
}

func BenchmarkFindingThePoseOnIntel(b *testing.B) {
	s := intel(b)
	for name, carried := range map[string]bool{"unknown start": false, "carried away": true} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				took, tries, deluded := s.recoveries(b, 10, carried)
				b.ReportMetric(float64(tries), "tries")
				b.ReportMetric(float64(len(took)), "found")
				b.ReportMetric(float64(deluded), "deluded")
				b.ReportMetric(float64(took[len(took)/2]), "median-scans")
			}
		})
	}
}
