package sim

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A facet is one of a box's six planes as a camera sees it. The inverse of the depth at which a pixel's
// ray meets a plane is linear in the pixel: at + perColumn·column + perRow·row.
type facet struct {
	at, perColumn, perRow float64
	index                 uint8
}

// boxNormals returns the outward directions of a box's faces.
func boxNormals(box *spatial.Prism) [6]spatial.Vec3 {
	x, y := box.Axis.At(0), spatial.Vec3{X: -box.Axis.Y, Y: box.Axis.X}
	return [6]spatial.Vec3{x, x.Scale(-1), y, y.Scale(-1), {Z: 1}, {Z: -1}}
}

// facets returns the planes of a box that face the camera, and those that face away.
func (v *view) facets(box *spatial.Prism, front, back []facet) (_, _ []facet) {
	const edgeOn = 1e-9 // m; a plane through the eye is taken to be this far from it
	rotation, corner, half := v.pose.Rotation, v.pose.Rotation.Apply(v.Ray(0, 0)), (box.Top-box.Bottom)/2
	halves := [6]float64{box.Half.X, box.Half.X, box.Half.Y, box.Half.Y, half, half}
	for i, normal := range boxNormals(box) {
		distance := normal.Dot(box.Middle().Sub(v.pose.Position)) + halves[i]
		distance = math.Copysign(max(math.Abs(distance), edgeOn), distance)
		f := facet{normal.Dot(corner) / distance, normal.Dot(rotation.X) / v.Fx / distance, normal.Dot(rotation.Y) / v.Fy / distance, uint8(i)}
		if distance < 0 {
			front = append(front, f)
		} else {
			back = append(back, f)
		}
	}
	return front, back
}

// fillBox draws a box row by row, several times faster than by casting rays. A ray meets a face where
// that is the last plane that it enters, ahead of the camera, and before any plane that it leaves. Each
// of those conditions is linear, so each face takes one span of a row.
func (v *view) fillBox(index int) {
	s := &v.shapes[index]
	s.normals = boxNormals(&s.body.Prism)
	front, back := v.facets(&s.body.Prism, make([]facet, 0, 6), make([]facet, 0, 6))
	for row := s.pixels.Min.Y; row < s.pixels.Max.Y; row++ {
		y := float64(row)
		for _, face := range front {
			left, right, at := float64(s.pixels.Min.X), float64(s.pixels.Max.X-1), face.at+face.perRow*y
			// atLeastZero narrows the span to where a + b·column is not negative.
			atLeastZero := func(a, b float64) {
				switch {
				case a+b*left >= 0 && a+b*right >= 0:
				case b > 0 && a+b*right >= 0:
					left = -a / b
				case b < 0 && a+b*left >= 0:
					right = -a / b
				default:
					right = left - 1
				}
			}
			atLeastZero(at, face.perColumn)
			for _, other := range front {
				if other.index != face.index && left <= right {
					atLeastZero(other.at+other.perRow*y-at, other.perColumn-face.perColumn)
				}
			}
			for _, other := range back {
				if left <= right {
					atLeastZero(at-(other.at+other.perRow*y), face.perColumn-other.perColumn)
				}
			}
			for column := int(math.Ceil(left)); float64(column) <= right; column++ {
				pixel := row*v.Width + column
				if inverse := at + face.perColumn*float64(column); inverse*v.depths[pixel] > 1 {
					v.depths[pixel], v.hits[pixel], v.faces[pixel] = 1/inverse, int32(index), face.index
				}
			}
		}
	}
}
