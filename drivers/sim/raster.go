package sim

import (
	"math"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A facet is a plane as a camera sees it. The inverse of the depth at which a pixel's ray meets a plane
// is linear in the pixel: at + perColumn·column + perRow·row.
type facet struct {
	at, perColumn, perRow float64
	plane                 float32 // its distance from the eye
	color                 [4]uint8
}

// facet returns the plane that lies a signed distance from the eye, along its normal.
func (v *view) facet(normal spatial.Vec3, distance float64, color home.Color) facet {
	const edgeOn = 1e-9 // m; a plane through the eye is taken to be this far from it
	distance = math.Copysign(max(math.Abs(distance), edgeOn), distance)
	n := v.worldInCamera.Rotation.Apply(normal).Scale(1 / distance)
	return facet{n.Dot(v.Ray(0, 0)), n.X / v.Fx, n.Y / v.Fy, float32(math.Abs(distance)), lit(color, normal)}
}

// addFacets returns the planes of a box that face the camera, and those that face away.
func (v *view) addFacets(box *body) (front, back []facet) {
	x, y, half := box.Axis.At(0), spatial.Vec3{X: -box.Axis.Y, Y: box.Axis.X}, (box.Top-box.Bottom)/2
	halves := [6]float64{box.Half.X, box.Half.X, box.Half.Y, box.Half.Y, half, half}
	var planes [6]facet
	fronts, backs := 0, len(planes)
	for i, normal := range [6]spatial.Vec3{x, x.Scale(-1), y, y.Scale(-1), {Z: 1}, {Z: -1}} {
		distance := normal.Dot(box.Middle().Sub(v.pose.Position)) + halves[i]
		if f := v.facet(normal, distance, box.color); math.Signbit(distance) {
			planes[fronts], fronts = f, fronts+1
		} else {
			planes[backs-1], backs = f, backs-1
		}
	}
	v.facets = append(v.facets, planes[:]...)
	added := v.facets[len(v.facets)-len(planes):]
	return added[:fronts], added[fronts:]
}

// A span is a run of columns, ends included. It is empty if left is above right.
type span struct{ left, right float64 }

// where narrows a span to where a + b·column is not negative.
func (s span) where(a, b float64) span {
	switch atLeft, atRight := a+b*s.left >= 0, a+b*s.right >= 0; {
	case s.left > s.right || atLeft && atRight:
		return s
	case atRight:
		return span{-a / b, s.right}
	case atLeft:
		return span{s.left, -a / b}
	}
	return span{1, 0}
}

// fillFloor starts a row.
func (v *view) fillFloor(row int) {
	v.sights[0] = sight{color: [4]uint8{beyondColor.R, beyondColor.G, beyondColor.B}}
	for filled := 1; filled < len(v.sights); filled *= 2 {
		copy(v.sights[filled:], v.sights[:filled])
	}
	at := v.floor.at + v.floor.perRow*float64(row)
	v.fill(&v.floor, at, span{0, float64(v.Width - 1)}.where(at, v.floor.perColumn))
}

// fillBox draws a row of a box, several times faster than by casting rays. A ray meets a face where
// that is the last plane that it enters, ahead of the camera, and before any plane that it leaves. Each
// of those conditions is linear, so each face takes one span.
func (v *view) fillBox(s *shape, row int) {
	y := float64(row)
	for i := range s.front {
		face := &s.front[i]
		at := face.at + face.perRow*y
		columns := span{float64(s.pixels.Min.X), float64(s.pixels.Max.X - 1)}.where(at, face.perColumn)
		for j := 0; j < len(s.front) && columns.left <= columns.right; j++ {
			if other := &s.front[j]; j != i {
				columns = columns.where(other.at+other.perRow*y-at, other.perColumn-face.perColumn)
			}
		}
		for j := 0; j < len(s.back) && columns.left <= columns.right; j++ {
			other := &s.back[j]
			columns = columns.where(at-(other.at+other.perRow*y), face.perColumn-other.perColumn)
		}
		v.fill(face, at, columns)
	}
}

// fill draws the part of a span that nothing nearer hides. At is the plane's inverse depth in column 0.
func (v *view) fill(face *facet, at float64, columns span) {
	if columns.left > columns.right {
		return
	}
	first := math.Ceil(columns.left)
	sights := v.sights[int(first) : int(columns.right)+1]
	inverse, slope, plane, color := at+face.perColumn*first, face.perColumn, face.plane, face.color
	for i := range sights {
		if seen := &sights[i]; float32(inverse) > seen.inverse {
			seen.inverse, seen.plane, seen.color = float32(inverse), plane, color
		}
		inverse += slope
	}
}
