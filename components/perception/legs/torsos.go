package legs

import (
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A torso is what lies between hip and chest height, in metres, and reaches above the ribs: so it is
// higher than a counter and what stands on one.
const (
	hipHeight      = 0.9
	ribHeight      = 1.2
	chestHeight    = 1.4
	narrowestTorso = 0.22
	widestTorso    = 0.65
	torsoDepth     = 0.13 // from the mean of its near side to its middle
)

// Torsos returns the middles of the things of a torso's size among the points of a depth image, which was
// taken from eye. Explained says whether a point belongs to something that is known.
func Torsos(points []spatial.Vec3, eye spatial.Vec2, explained func(spatial.Vec2) bool) (torsos []spatial.Vec2) {
	const fewestPoints, link = 12, 0.12 // m between neighbours
	var rest []spatial.Vec3
	for _, p := range points {
		if p.Z > hipHeight && p.Z < chestHeight && !explained(p.XY()) {
			rest = append(rest, p)
		}
	}
	for len(rest) > 0 {
		// The cluster grows at the front of the slice.
		size := 1
		for i := 0; i < size; i++ {
			for j := size; j < len(rest); j++ {
				if d := rest[j].XY().Sub(rest[i].XY()); d.Dot(d) < link*link {
					rest[size], rest[j] = rest[j], rest[size]
					size++
				}
			}
		}
		cluster := rest[:size]
		rest = rest[size:]
		if middle, width := extent(cluster, eye); size >= fewestPoints && width > narrowestTorso && width < widestTorso &&
			slices.ContainsFunc(cluster, func(p spatial.Vec3) bool { return p.Z > ribHeight }) {
			torsos = append(torsos, middle.Add(middle.Sub(eye).Unit().Scale(torsoDepth)))
		}
	}
	return torsos
}

// extent returns the mean of points on the floor, and their spread along or across the line of sight,
// whichever is larger.
func extent(points []spatial.Vec3, eye spatial.Vec2) (mean spatial.Vec2, width float64) {
	for _, p := range points {
		mean = mean.Add(p.XY().Scale(1 / float64(len(points))))
	}
	sight := mean.Sub(eye).Unit()
	for _, axis := range [...]spatial.Vec2{sight, {X: -sight.Y, Y: sight.X}} {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			low, high = min(low, axis.Dot(p.XY())), max(high, axis.Dot(p.XY()))
		}
		width = max(width, high-low)
	}
	return mean, width
}
