package world

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/apriltag/family"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// A Marker is an AprilTag 36h11 that is stuck on a piece of furniture.
type Marker struct {
	ID        int        `yaml:"id,required" check:"nonnegative"`
	Size      float64    `yaml:"size,required" check:"positive"` // the side of its black square
	Furniture string     `yaml:"furniture,required"`
	Face      string     `yaml:"face,omitempty"`   // a cabinet's front, or another piece's top, unless given
	Offset    [2]float64 `yaml:"offset,omitempty"` // to the right of and above the face's middle
}

// faces are a piece's own sides, counter-clockwise, and its top.
var faces = []string{"front", "left", "back", "right", "top"}

// paper is the side of the marker with its white margin.
func (m Marker) paper() float64 { return m.Size * (family.Cells + 2) / family.Cells }

func (m Marker) face(piece Furniture) string {
	if piece.Kind == Cabinet {
		return cmp.Or(m.Face, "front")
	}
	return cmp.Or(m.Face, "top")
}

// inPiece returns the marker in the piece's frame, and half the width and height of its face. On
// the top it is upright for someone who stands in front.
func (m Marker) inPiece(piece Furniture) (pose spatial.Pose, room spatial.Vec2) {
	solid := piece.Outline()
	right, down := spatial.Vec3{Y: 1}, spatial.Vec3{X: 1}
	pose.Position, room = spatial.Vec3{Z: solid.Top}, spatial.Vec2{X: solid.Half.Y, Y: solid.Half.X}
	if side := slices.Index(faces[:4], m.face(piece)); side >= 0 {
		half, turn := [2]float64{solid.Half.X, solid.Half.Y}, spatial.Yaw(float64(side)*math.Pi/2)
		right, down = turn.Y, spatial.Vec3{Z: -1}
		pose.Position, room = turn.X.XY().Scale(half[side%2]).At(solid.Top/2), spatial.Vec2{X: half[1-side%2], Y: solid.Top / 2}
	}
	pose.Rotation = spatial.Rotation{X: right, Y: down, Z: right.Cross(down)}
	pose.Position = pose.Apply(spatial.Vec3{X: m.Offset[0], Y: -m.Offset[1]})
	return pose, room
}

// MarkerPose returns one of the world's markers in the map. Its frame is as in [home.Marker].
func (w *World) MarkerPose(m Marker) spatial.Pose {
	piece := w.Furniture[w.furniture(m.Furniture)]
	pose, _ := m.inPiece(piece)
	return piece.At.Pose().At(0).Mul(pose)
}

// knownMarkers say where each marker is on its piece, and not where the piece is.
func (w *World) knownMarkers() (known []home.Marker) {
	for _, m := range w.Markers {
		pose, _ := m.inPiece(w.Furniture[w.furniture(m.Furniture)])
		known = append(known, home.Marker{ID: m.ID, Size: m.Size, Object: m.Furniture, ObjectInMarker: pose.Inverse()})
	}
	return known
}

func (w *World) checkMarkers() {
	doc := w.doc
	for i, m := range w.Markers {
		if m.ID >= family.Count {
			doc.Errorf(doc.At("markers", i, "id"), "the family 36h11 has no marker %d; use an id from 0 to %d", m.ID, family.Count-1)
		} else if slices.ContainsFunc(w.Markers[:i], func(other Marker) bool { return other.ID == m.ID }) {
			doc.Errorf(doc.At("markers", i, "id"), "two markers have the id %d; change one", m.ID)
		}
		index := w.furniture(m.Furniture)
		if index < 0 {
			doc.Errorf(doc.At("markers", i, "furniture"), "there is no furniture called %s; %s", m.Furniture, userfile.Suggest(m.Furniture, w.unique("furniture")))
			continue
		}
		piece := w.Furniture[index]
		switch face := m.face(piece); {
		case !slices.Contains(faces, face):
			doc.Errorf(doc.At("markers", i, "face"), "furniture has no face called %s; %s", face, userfile.Suggest(face, faces))
		case face != "top" && piece.Kind != Cabinet:
			doc.Errorf(doc.At("markers", i, "face"), "a %s has no flat side; put the marker on its top", piece.Kind)
		case !m.fits(piece):
			doc.Errorf(doc.At("markers", i), "with its margin, marker %d is %.3g m wide, and sticks out of the %s of %s; make its size or offset smaller",
				m.ID, m.paper(), face, piece.Name)
		case slices.ContainsFunc(w.Markers[:i], func(other Marker) bool { return m.overlaps(other, piece) }):
			doc.Errorf(doc.At("markers", i), "marker %d covers another on the %s of %s; change its offset", m.ID, face, piece.Name)
		}
	}
}

// touching is how far, in metres, edges may cross that are meant to meet.
const touching = 1e-9

func (m Marker) fits(piece Furniture) bool {
	_, room := m.inPiece(piece)
	corner := spatial.Vec2{X: math.Abs(m.Offset[0]) + m.paper()/2 - touching, Y: math.Abs(m.Offset[1]) + m.paper()/2 - touching}
	if piece.Kind == Bin {
		return corner.Norm() <= room.X
	}
	return corner.X <= room.X && corner.Y <= room.Y
}

func (m Marker) overlaps(other Marker, piece Furniture) bool {
	apart := max(math.Abs(m.Offset[0]-other.Offset[0]), math.Abs(m.Offset[1]-other.Offset[1]))
	return other.Furniture == m.Furniture && other.face(piece) == m.face(piece) && apart+touching < (m.paper()+other.paper())/2
}
