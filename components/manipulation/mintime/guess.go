package mintime

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
)

// round returns a planned path with its corners rounded as widely as stays clear.
func (s *search) round(path plan.Path) timing.Path {
	const widest, narrowest = 0.4, 0.001 // rad
	for deviation := widest; len(path) > 2 && deviation > narrowest; deviation /= 2 {
		if blend, err := timing.Blend(path, deviation); err == nil && s.isClear(blend) {
			return blend
		}
	}
	lines, _ := timing.Blend(path, 0) // the planner's waypoints are sound, and the ends differ
	return lines
}

// guesses returns the shortest of some paths that differ from each other, so that they pass obstacles
// on different sides, or bend the arm different ways.
func (s *search) guesses(request plan.Problem, first plan.Path) []plan.Path {
	const (
		drawsPerGuess = 8
		alike         = 0.2 // of a path's length
		longest       = 2   // times the shortest
	)
	wanted, paths := cmp.Or(s.Guesses, DefaultGuesses), []plan.Path{first}
	random := rand.New(rand.NewPCG(s.Seed, 1))
	request.Iterations = 1000 + 4*s.planner.Iterations()
	for draw := 0; draw < drawsPerGuess*(wanted-1) && s.going(); draw++ {
		if request.Seed = random.Uint64(); len(first) == 2 {
			if via := s.detour(random); s.checker.ClearMotion(s.Start, via) && s.checker.ClearMotion(via, s.Goal) {
				paths = append(paths, plan.Path{s.Start, via, s.Goal})
			}
		} else if path, err := s.planner.Plan(s.ctx, request); err == nil {
			paths = append(paths, path)
		}
	}
	slices.SortStableFunc(paths, func(a, b plan.Path) int { return cmp.Compare(a.Length(), b.Length()) })
	var chosen []plan.Path
	for _, path := range paths {
		like := func(other plan.Path) bool { return separation(path, other) < alike*other.Length() }
		if len(chosen) < wanted && path.Length() < longest*paths[0].Length() && !slices.ContainsFunc(chosen, like) {
			chosen = append(chosen, path)
		}
	}
	return chosen
}

// detour returns a random posture beside the middle of the straight line.
func (s *search) detour(random *rand.Rand) []float64 {
	via, size := make([]float64, len(s.Start)), distance(s.Start, s.Goal)
	for j := range via {
		via[j] = max(s.lower[j], min((s.Start[j]+s.Goal[j]+size*(2*random.Float64()-1))/2, s.upper[j]))
	}
	return via
}

// separation returns the greatest distance between two paths at equal shares of their lengths.
func separation(a, b plan.Path) (most float64) {
	const samples = 8
	for i := 1.0; i < samples; i++ {
		most = max(most, distance(along(a, i/samples), along(b, i/samples)))
	}
	return most
}

func along(path plan.Path, share float64) []float64 {
	left := share * path.Length()
	for len(path) > 2 && left > path[:2].Length() {
		left, path = left-path[:2].Length(), path[1:]
	}
	q := slices.Clone(path[0])
	for j := range q {
		q[j] += (path[1][j] - q[j]) * left / path[:2].Length()
	}
	return q
}
