// Package legs finds people's legs in a planar scan.
package legs

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	jump       = 0.06 // m between neighbouring points, beyond the beams' spacing, that parts two things
	thinnest   = 0.07 // m, of a leg; a table's is thinner
	thickest   = 0.17 // m, of one leg
	widestPair = 0.36 // m, of two legs that overlap in view
	stride     = 0.45 // m between a person's legs at the most
	legRadius  = 0.06 // m
	farthest   = 5.0  // m, where a leg is hit by only three beams
)

// A Candidate is something that may be a person.
type Candidate struct {
	Position spatial.Vec2
	// Certain means a thing of a leg's size that stands free, or two side by side. The others are
	// partly hidden or too wide: enough to keep track of a person, but not to find a new one.
	Certain bool
}

// Find returns the candidates among a scan's points, which are in the order of its beams.
// Explained says whether a point belongs to something that is known, such as a wall.
func Find(points []spatial.Vec2, origin spatial.Vec2, angleStep float64, explained func(spatial.Vec2) bool) []Candidate {
	angleStep = math.Abs(angleStep)
	count := len(points)
	at := func(i int) spatial.Vec2 { return points[(i+count)%count] } // a full turn closes on itself
	startsCluster := func(i int) bool { return at(i).Distance(at(i-1)) > jump+2*angleStep*at(i).Distance(origin) }
	// hidden reports whether the beam beside an end hit something in front.
	hidden := func(end, beside int) bool {
		a, b := at(end).Sub(origin), at(beside).Sub(origin)
		return b.Norm() < a.Norm() && a.Unit().Distance(b.Unit()) < 2*angleStep
	}

	var found []Candidate
	var paired []bool
	for first := range count {
		if !startsCluster(first) {
			continue
		}
		last, sum := first, at(first)
		for last+1 < first+count && !startsCluster(last+1) {
			last++
			sum = sum.Add(at(last))
		}
		mean := sum.Scale(1 / float64(last-first+1))
		sight := mean.Sub(origin)
		chord := at(last).Sub(at(first))
		width := math.Abs(sight.Unit().Cross(chord)) + angleStep*sight.Norm()
		if last == first || sight.Norm() > farthest || width < thinnest/2 || chord.Norm() > widestPair || explained(mean) {
			continue
		}
		legSized := width >= thinnest && chord.Norm() <= thickest
		leg := Candidate{
			Position: mean.Add(sight.Unit().Scale(legRadius * math.Pi / 4)), // from the mean of its near side
			Certain:  legSized && !hidden(first, first-1) && !hidden(last, last+1),
		}
		if other := partner(found, paired, leg); other >= 0 {
			found[other] = Candidate{found[other].Position.Lerp(leg.Position, 0.5), found[other].Certain || leg.Certain}
			paired[other] = true
		} else {
			found, paired = append(found, leg), append(paired, false)
		}
	}
	return found
}

// partner returns the single leg nearest to one, if it is within a stride, or -1.
func partner(found []Candidate, paired []bool, leg Candidate) int {
	nearest, least := -1, stride
	for i, other := range found {
		if d := other.Position.Distance(leg.Position); !paired[i] && d < least {
			nearest, least = i, d
		}
	}
	return nearest
}
