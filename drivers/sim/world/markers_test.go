package world

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// loadMarkers loads a world with a cabinet that faces north, a table and a bin.
func loadMarkers(t *testing.T, markers string) (*World, error) {
	path := filepath.Join(t.TempDir(), "w.yaml")
	text := `version: 1
places: {start: [0, 0, 0]}
furniture:
  - {name: chest, kind: cabinet, at: [3, 1, 1.57079632679], size: [0.4, 1, 0.8]}
  - {name: desk, kind: table, at: [6, 1, 0], size: [0.8, 1.2, 0.7]}
  - {name: bin, kind: bin, at: [3, 4, 0], size: [0.3, 0.3, 0.5]}
markers: [` + markers + "]\n"
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestMarkerOnEachFace(t *testing.T) {
	type vec = spatial.Vec3
	for where, want := range map[string]struct{ at, right, into vec }{
		"furniture: chest":              {vec{X: 2.9, Y: 1.2, Z: 0.45}, vec{X: -1}, vec{Y: -1}},
		"furniture: chest, face: left":  {vec{X: 2.5, Y: 0.9, Z: 0.45}, vec{Y: -1}, vec{X: 1}},
		"furniture: chest, face: back":  {vec{X: 3.1, Y: 0.8, Z: 0.45}, vec{X: 1}, vec{Y: 1}},
		"furniture: chest, face: right": {vec{X: 3.5, Y: 1.1, Z: 0.45}, vec{Y: 1}, vec{X: -1}},
		"furniture: chest, face: top":   {vec{X: 2.9, Y: 0.95, Z: 0.8}, vec{X: -1}, vec{Z: -1}},
		"furniture: desk":               {vec{X: 5.95, Y: 1.1, Z: 0.7}, vec{Y: 1}, vec{Z: -1}},
	} {
		w, err := loadMarkers(t, "{id: 0, size: 0.16, offset: [0.1, 0.05], "+where+"}")
		if err != nil {
			t.Fatal(err)
		}
		got := w.MarkerPose(w.Markers[0])
		if got.Position.Distance(want.at)+got.Rotation.X.Distance(want.right)+got.Rotation.Z.Distance(want.into) > 1e-9 {
			t.Errorf("%s: %.2f", where, got)
		}
		known := w.Home().Markers[0]
		if piece := w.Furniture[w.furniture(known.Object)]; got.Mul(known.ObjectInMarker).Position.Distance(piece.At.Pose().At(0).Position) > 1e-9 {
			t.Errorf("%s: the robot is told %+v", where, known)
		}
	}
}

func TestBadMarkers(t *testing.T) {
	const first = "{id: 1, size: 0.1, furniture: chest}, "
	for markers, want := range map[string]string{
		"{id: 587, size: 0.1, furniture: chest}":                         "w.yaml:7:16: the family 36h11 has no marker 587",
		"{id: -1, size: 0.1, furniture: chest}":                          "w.yaml:7:16:",
		"{id: 1, furniture: chest}":                                      "size",
		"{id: 1, size: 0.1, furniture: chets}":                           "did you mean chest?",
		"{id: 1, size: 0.1, furniture: chest, face: fornt}":              "did you mean front?",
		"{id: 1, size: 0.1, furniture: desk, face: left}":                "a table has no flat side",
		"{id: 1, size: 65, furniture: chest}":                            "sticks out of the front of chest",
		"{id: 1, size: 0.1, furniture: chest, offset: [0, -0.35]}":       "sticks out",
		"{id: 1, size: 0.2, furniture: bin}":                             "sticks out of the top of bin",
		first + "{id: 1, size: 0.1, furniture: desk}":                    "two markers have the id 1",
		first + "{id: 2, size: 0.1, furniture: chest, offset: [0.1, 0]}": "marker 2 covers another",
	} {
		if _, err := loadMarkers(t, markers); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", markers, err, want)
		}
	}
}
