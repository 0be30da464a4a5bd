package movingai

import (
	"math"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

const (
	smallMap = "type octile\nheight 3\nwidth 5\nmap\n.T.W.\nGS.@.\n...O.\n"
	scenario = "version 1\n0\tmy maps/a.map\t5\t3\t0\t0\t2\t0\t4\n"
)

// make trial-paths solves all 1,900.
func TestPublishedLengths(t *testing.T) {
	m, err := ReadMap(datasets.Path(t, "maps/movingai/32room_000.map"))
	if err != nil {
		t.Fatal(err)
	}
	problems, err := ReadScenario(datasets.Path(t, "maps/movingai/32room_000.map.scen"), m.Lattice)
	if err != nil || len(problems) != 1900 {
		t.Fatal(len(problems), err)
	}
	for i := 0; i < len(problems); i += 50 {
		if _, got := problems[i].Solve(t.Context(), m); math.Abs(got-problems[i].Optimal) > 1e-3 {
			t.Errorf("problem %d: %v, want %v", i, got, problems[i].Optimal)
		}
	}
}

func TestSolve(t *testing.T) {
	m, err := parseMap("a.map", smallMap)
	if err != nil {
		t.Fatal(err)
	}
	// No corner is cut; a diagonal; no move; beyond the wall; from inside a tree.
	rows := scenario + "0 a 5 3 0 1 1 2 1.41\n0 a 5 3 2 2 2 2 0\n0 a 5 3 0 0 4 0 0\n0 a 5 3 1 0 0 0 0\n"
	problems, err := parseScenario("a.scen", rows, m.Lattice)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{4, math.Sqrt2, 0, math.Inf(1), math.Inf(1)} {
		if path, got := problems[i].Solve(t.Context(), m); got != want || (path != nil) != (i < 3) || problems[i].Agrees(got) != (i < 3) {
			t.Errorf("problem %d: %v along %v, want %v", i, got, path, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"height 3", "height 999999999999", "a.map:7: the map ends after 3 of its 999999999999 rows"},
		{"width 5", "width 999999999999", "a.map:5: the row has 5 cells"},
		{"height 3", "height 2", "a.map:7: the map has more rows"},
		{"height 3", "height -3", "a.map:4: the header lacks"},
		{"octile", "hex", "a.map:1:"},
		{"GS", "G?", "a.map:6: column 2 holds '?'"},
		{smallMap, "", "is it a MovingAI map?"},
		{"\t5\t3", "\t6\t3", "a.scen:2: the row is for a map of 6 × 3"},
		{"\t2\t0", "\t2\t3", "a.scen:2: 2, 3 is off the map"},
		{"\t2\t0\t4", "", "a.scen:2: the row has 7 of its 9 values"},
		{"\t2\t0", "\t2.5\t0", `a.scen:2: "2.5" is not a whole number`},
		{"\t4\n", "\t4,5\n", "a.scen:2: the length"},
		{scenario, "version 1", "there is no problem"},
	} {
		m, err := parseMap("a.map", strings.Replace(smallMap, c[0], c[1], 1))
		if err == nil {
			_, err = parseScenario("a.scen", strings.Replace(scenario, c[0], c[1], 1), m.Lattice)
		}
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: %v", c, err)
		}
	}
}

func FuzzMapAndScenario(f *testing.F) {
	f.Add(smallMap, scenario)
	f.Fuzz(func(t *testing.T, mapText, scenarioText string) {
		m, err := parseMap("a.map", mapText)
		if err != nil {
			return
		}
		problems, _ := parseScenario("a.scen", scenarioText, m.Lattice)
		for _, p := range problems {
			if path, length := p.Solve(t.Context(), m); path != nil && (path[0] != p.Start || length < float64(len(path)-1)) {
				t.Errorf("%+v: %v is %v long", p, path, length)
			}
		}
	})
}
