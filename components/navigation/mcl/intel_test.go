package mcl

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// A survey is a real log, with a map made from a part of it.
type survey struct {
	raw, corrected []carmen.Record // of the other part
	floor          *grid.Map
	model          *Model
}

func readLog(t testing.TB, name string) []carmen.Record {
	records, err := carmen.Read(datasets.Path(t, "laser/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return records
}

// intel maps the first half of the Intel log, and keeps the second to localize along.
func intel(t testing.TB) survey {
	raw, corrected := readLog(t, "intel-raw.clf"), readLog(t, "intel-corrected.log.gz")
	half := len(raw) / 2
	floor := mapOf(corrected[:half])
	return survey{raw[half:], corrected[half:], floor, NewModel(floor, nil)}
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
func (s survey) mapped(i int) bool {
	index, inside := s.floor.Index(s.corrected[i].Pose.Position())
	return inside && s.floor.Cells[index] == grid.Free
}

// A drive is a localizer on laser odometry, as the components join them.
type drive struct {
	*Localizer
	odometry scanmatch.Odometry
}

func (s survey) drive(from int, seed uint64) *drive {
	return &drive{Localizer: New(s.model, s.raw[from].Pose, rand.New(rand.NewPCG(seed, 1)))}
}

func (d *drive) see(t testing.TB, scan Scan, wheels spatial.Pose2) {
	match := d.odometry.Update(scan.Points, wheels)
	d.Update(scan, d.odometry.Pose(), match.Matched && !match.Corridor)
	if search, wanted := d.Search(); wanted {
		d.Consider(search.Run(t.Context()))
	}
}

func (s survey) scan(i int) Scan {
	return Scan{Points: scanmatch.Returns(nil, s.raw[i].Scan, spatial.Identity())}
}

func (s survey) miss(d *drive, i int) float64 {
	return d.Pose().Position().Distance(s.corrected[i].Pose.Position())
}

func TestTrackingAlongIntel(t *testing.T) {
	s := intel(t)
	d := s.drive(0, 1)
	d.SetPose(s.corrected[0].Pose)
	var misses []float64
	within, fewest, most := 0, mostParticles, 0
	for i := range s.raw {
		if d.see(t, s.scan(i), s.raw[i].Pose); d.Lost() {
			t.Errorf("lost at scan %d", i)
		}
		fewest, most = min(fewest, d.Particles()), max(most, d.Particles())
		if s.mapped(i) {
			if misses = append(misses, s.miss(d, i)); s.miss(d, i) < 0.15 {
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
func (s survey) recoveries(t testing.TB, every int, carried bool) (took []int, tries, deluded int) {
	const scans = 20
	for first := 0; first+scans < len(s.raw); first += every {
		if !s.mapped(first) {
			continue
		}
		d, wheels := s.drive(first, uint64(first)), spatial.Pose2{}
		if carried { // from where it has been tracking, without the wheels turning
			from := (first + 150) % 280
			d = s.drive(from, uint64(first))
			d.SetPose(s.corrected[from].Pose)
			for i := from; i <= from+5; i++ {
				d.see(t, s.scan(i), s.raw[i].Pose)
			}
			for range 4 {
				d.see(t, s.scan(first), s.raw[from+5].Pose)
			}
			wheels = s.raw[from+5].Pose.Mul(s.raw[first].Pose.Inverse())
		}
		found := -1
		for i := first; i < first+scans; i++ {
			d.see(t, s.scan(i), wheels.Mul(s.raw[i].Pose))
			if d.Lost() || s.miss(d, i) > 0.5 {
				found = -1
			} else if found < 0 {
				found = i - first
			}
		}
		if tries++; found >= 0 {
			took = append(took, found+1)
		} else if !d.Lost() {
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
				took, tries, deluded := s.recoveries(b, 5, carried)
				b.ReportMetric(float64(tries), "tries")
				b.ReportMetric(float64(len(took)), "found")
				b.ReportMetric(float64(deluded), "deluded")
				b.ReportMetric(float64(took[len(took)/2]), "median-scans")
			}
		})
	}
}
