// Package arrange gives a drawing the positions that its spec lacks.
package arrange

import (
	"maps"
	"slices"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/fsmgen/layout"
)

// Complete returns a position for every state and outcome, keeping those that the spec gives.
func Complete(doc edit.Document) []edit.Position {
	given := doc.Layout
	// With few positions, the others are where they would be with none. Otherwise dragging one state
	// of a spec without a layout would rearrange the rest the next time that it is opened.
	if 2*len(given) < len(doc.States) {
		doc.Layout = nil
	}
	places := layout.Arrange(doc)
	for _, p := range given {
		places[p.Name] = [2]float64{p.X, p.Y}
	}
	positions := []edit.Position{}
	for _, name := range slices.Sorted(maps.Keys(places)) {
		positions = append(positions, edit.Position{Name: name, X: places[name][0], Y: places[name][1]})
	}
	return positions
}
