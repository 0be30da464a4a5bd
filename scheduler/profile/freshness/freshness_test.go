package freshness

import (
	"bytes"
	"image/png"
	"strings"
	"testing"
	"time"
)

// Only what holds on any machine is tested here. The figures are benchmarks.
func TestEveryWayMeasuresEveryEdge(t *testing.T) {
	var rows []Row
	for _, way := range Ways {
		result, err := way.Measure(t.Context(), Options{Rates: [6]float64{40, 20, 20, 20, 20, 20}, Duration: 600 * time.Millisecond})
		if err != nil || len(result.Edges) != len(Edges) || result.Steps == 0 {
			t.Fatalf("%s: %+v, %v", way.Name, result, err)
		}
		// C's work lies between a source and F. On one thread, four steps do.
		if least := map[bool]float64{true: 4, false: 1}[way.Name == "scheduler"]; result.EndToEnd.P50 < least {
			t.Errorf("%s: %v ms is fresher than is possible", way.Name, result.EndToEnd.P50)
		}
		rows = append(rows, Row{way.Name, result})
	}
	picture, err := Plot(rows, "png")
	if err == nil {
		_, err = png.Decode(bytes.NewReader(picture))
	}
	if err != nil || strings.Count(Table(rows), "\n") != 4 {
		t.Error(err, Table(rows))
	}
}

func TestAgesOfOneStep(t *testing.T) {
	g := &graph{zero: time.Now().Add(-time.Hour)}
	g.measuring.Store(true)
	p := part{graph: g, ages: make([][]float64, 2)}
	out := p.step([]output{{50 * time.Minute, 10 * time.Minute}, {30 * time.Minute, 20 * time.Minute}})
	minutes := func(ms float64) int { return int(ms / 60_000) }
	if out.source != 10*time.Minute || minutes(p.endToEnd[0]) != 50 || minutes(p.ages[0][0]) != 10 || minutes(p.ages[1][0]) != 30 {
		t.Error(out, p.endToEnd, p.ages)
	}
}

func TestImpossibleOptions(t *testing.T) {
	for want, o := range map[string]Options{
		"rate of A": {Duration: time.Second},
		"of a core": {Rates: [6]float64{500, 500, 1, 1, 1, 1}, Duration: time.Hour},
		"too short": {Rates: [6]float64{1, 1, 1, 1, 1, 1}, Duration: time.Second},
	} {
		if _, err := Timers.Measure(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
