// Package movingai reads the maps and scenarios of the MovingAI pathfinding benchmarks (Sturtevant 2012).
package movingai

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// ReadMap reads a .map file. The cells are 1 wide, and the file's first row is the map's top one.
// Ground (. G) and swamp (S) are free. Walls (@ O), trees (T) and water (W) are occupied.
func ReadMap(path string) (*grid.Map, error) {
	text, err := userfile.ReadText(path)
	if err != nil {
		return nil, err
	}
	return parseMap(path, string(text))
}

func parseMap(name, text string) (*grid.Map, error) {
	l, inHeader, number := grid.Lattice{Resolution: 1}, true, 0
	var rows [][]grid.Cell
	for line := range strings.Lines(text) {
		number++
		switch line = strings.TrimSpace(line); {
		case line == "":
		case inHeader && strings.EqualFold(line, "map"):
			if inHeader = false; l.Width < 1 || l.Height < 1 {
				return nil, userfile.Errorf(name, number, "the header lacks a height or a width above 0; add a line such as: height 512")
			}
		case inHeader:
			if !readHeader(&l, strings.ToLower(line)) {
				return nil, userfile.Errorf(name, number, "%.30q is not in a MovingAI map's header, whose lines are: type octile, height N, width N, map", line)
			}
		case len(rows) == l.Height:
			return nil, userfile.Errorf(name, number, "the map has more rows than its height of %d; mend the header", l.Height)
		default:
			row, err := readRow(name, number, line, l.Width)
			if err != nil {
				return nil, err
			}
			rows = append(rows, row)
		}
	}
	if inHeader {
		return nil, userfile.Errorf(name, number, "there is no line that says map; is it a MovingAI map?")
	}
	if len(rows) < l.Height {
		return nil, userfile.Errorf(name, number, "the map ends after %d of its %d rows; copy it again, or mend the header", len(rows), l.Height)
	}
	slices.Reverse(rows)
	return &grid.Map{Lattice: l, Cells: slices.Concat(rows...)}, nil
}

func readHeader(l *grid.Lattice, line string) (ok bool) {
	words := strings.Fields(line)
	if len(words) != 2 {
		return false
	}
	size, err := strconv.Atoi(words[1])
	switch words[0] {
	case "height":
		l.Height = size
	case "width":
		l.Width = size
	default:
		return words[0] == "type" && words[1] == "octile"
	}
	return err == nil
}

func readRow(name string, number int, line string, width int) ([]grid.Cell, error) {
	row := make([]grid.Cell, 0, len(line))
	for _, terrain := range line {
		switch terrain {
		case '.', 'G', 'S':
			row = append(row, grid.Free)
		case '@', 'O', 'T', 'W':
			row = append(row, grid.Occupied)
		default:
			return nil, userfile.Errorf(name, number, "column %d holds %q; use one of . G S @ O T W", len(row)+1, terrain)
		}
	}
	if len(row) != width {
		return nil, userfile.Errorf(name, number, "the row has %d cells, and the header says %d; copy the map again, or mend the row", len(row), width)
	}
	return row, nil
}

// A Problem is one row of a scenario.
type Problem struct {
	Start, Goal int     // indexes of cells
	Optimal     float64 // the published length
}

// ReadScenario reads a .scen file whose problems are all on one map. The names of maps in it are not used.
func ReadScenario(path string, on grid.Lattice) ([]Problem, error) {
	text, err := userfile.ReadText(path)
	if err != nil {
		return nil, err
	}
	return parseScenario(path, string(text), on)
}

func parseScenario(name, text string, on grid.Lattice) (problems []Problem, err error) {
	const numbers = 7 // at a row's end; the map's name before them may hold spaces
	number := 0
	for line := range strings.Lines(text) {
		number++
		words := strings.Fields(line)
		if len(words) == 0 || len(words) == 2 && strings.EqualFold(words[0], "version") {
			continue
		}
		if len(words) < 2+numbers {
			return nil, userfile.Errorf(name, number, "the row has %d of its 9 values: bucket, map, width, height, start x, y, goal x, y and length", len(words))
		}
		words = words[len(words)-numbers:]
		var whole [numbers - 1]int
		for i := range whole {
			if whole[i], err = strconv.Atoi(words[i]); err != nil {
				return nil, userfile.Errorf(name, number, "%.20q is not a whole number; give sizes and places in cells", words[i])
			}
		}
		optimal, err := strconv.ParseFloat(words[numbers-1], 64)
		if err != nil || math.IsNaN(optimal) || math.IsInf(optimal, 0) {
			return nil, userfile.Errorf(name, number, "the length %.20q is not a number such as 4.82843; give 0 if it is unknown", words[numbers-1])
		}
		if whole[0] != on.Width || whole[1] != on.Height {
			return nil, userfile.Errorf(name, number, "the row is for a map of %d × %d cells, and this one has %d × %d; give the scenario's own map",
				whole[0], whole[1], on.Width, on.Height)
		}
		var ends [2]int
		for i := range ends {
			x, y := whole[2+2*i], whole[3+2*i]
			if x < 0 || y < 0 || x >= on.Width || y >= on.Height {
				return nil, userfile.Errorf(name, number, "%d, %d is off the map; count from 0, 0 at the top left", x, y)
			}
			ends[i] = (on.Height-1-y)*on.Width + x
		}
		problems = append(problems, Problem{ends[0], ends[1], optimal})
	}
	if len(problems) == 0 {
		return nil, userfile.Errorf(name, 0, "there is no problem in it; is it a MovingAI scenario?")
	}
	return problems, nil
}

// Solve finds the shortest path, with the search that the navigators use. The path is nil if there is none.
func (p Problem) Solve(ctx context.Context, m *grid.Map) (path []int, length float64) {
	blocked := math.Inf(1)
	if m.Cells[p.Start] != grid.Free || m.Cells[p.Goal] != grid.Free {
		return nil, blocked
	}
	return m.ShortestPath(ctx, p.Start, p.Goal, func(index int) float64 {
		if m.Cells[index] == grid.Free {
			return 1
		}
		return blocked
	})
}

// Agrees reports whether a length is the published one, which has six digits, or in older files two decimals.
func (p Problem) Agrees(length float64) bool {
	const twoDecimals, sixDigits = 0.005, 5e-6
	return math.Abs(length-p.Optimal) <= twoDecimals+sixDigits*p.Optimal
}
