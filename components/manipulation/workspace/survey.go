package workspace

import (
	"context"
	"fmt"
	"math"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Map is the best posture for each point of a square grid on a level plane, in the chain's base.
type Map struct {
	Corner spatial.Vec3 // the point of the least x and y
	Step   float64
	Size   int       // points along a side
	Cells  []Posture // row by row
	chain  *model.Chain
}

// Survey maps the plane at a height above the chain's base. A step of 0 gives 60 points along a side,
// which take about a second.
func (s Study) Survey(ctx context.Context, z, step float64) (*Map, error) {
	const defaultSize, largestSize, randomStarts, iterations, leastGain = 60, 500, 2, 300, 1e-4
	search, err := s.newSearch()
	if err != nil {
		return nil, err
	}
	around := search.around
	if step == 0 {
		step = max(0.001, math.Round(2000*around.Radius/defaultSize)/1000)
	}
	if least := 2 * around.Radius / largestSize; !(step >= least) || (z+step)*0 != 0 {
		return nil, fmt.Errorf("cannot survey the plane at %v in steps of %v; give finite numbers, and a step of at least %.2g m", z, step, 1.1*least)
	}
	half := math.Ceil(around.Radius / step)
	m := &Map{Step: step, Size: 2*int(half) + 1, chain: s.Chain}
	m.Corner = spatial.Vec3{X: (math.Round(around.Center.X/step) - half) * step, Y: (math.Round(around.Center.Y/step) - half) * step, Z: z}
	m.Cells = make([]Posture, m.Size*m.Size)
	// One sweep forward and one back carry a good posture from each point to its neighbours.
	for visit := range 2 * len(m.Cells) {
		i, behind, starts := visit, -1, randomStarts
		if visit >= len(m.Cells) {
			i, behind, starts = 2*len(m.Cells)-1-visit, 1, 0
		}
		if search.goal.Pose.Position = m.Point(i); m.Point(i).Distance(around.Center) > around.Radius {
			continue
		}
		best := m.Cells[i]
		for _, j := range [2]int{i + behind, i + behind*m.Size} {
			if j >= 0 && j < len(m.Cells) && m.Cells[j].Q != nil {
				best = better(best, search.meet(m.Cells[j].Q, 0))
			}
		}
		best = search.climb(best, leastGain)
		for range starts {
			if best = better(best, search.climb(search.meet(search.randomPosture(), iterations), leastGain)); best.Q == nil {
				break
			}
		}
		if m.Cells[i] = best; ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return m, nil
}

// Point returns where a cell is.
func (m *Map) Point(cell int) spatial.Vec3 {
	return m.Corner.Add(spatial.Vec3{X: float64(cell%m.Size) * m.Step, Y: float64(cell/m.Size) * m.Step})
}

// Area is that of the cells that are reached, in square metres.
func (m *Map) Area() (area float64) {
	for _, cell := range m.Cells {
		if cell.Q != nil {
			area += m.Step * m.Step
		}
	}
	return area
}

// Best returns the cell of the greatest manipulability, or -1 if none is reached.
func (m *Map) Best() int {
	best := -1
	for i, cell := range m.Cells {
		if cell.Q != nil && (best < 0 || cell.Manipulability > m.Cells[best].Manipulability) {
			best = i
		}
	}
	return best
}
