package apriltag

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// A photograph comes with libapriltag's answers.
type photograph struct {
	Image  string
	Camera struct {
		Fx, Fy, Cx, Cy float64
		Size           float64 `json:"tag_size_m"`
	}
	Turned    *float64 `json:"publisher_rotation_deg"`
	Decimate1 struct{ Detections []reference }
	gray      *image.Gray
}

type reference struct {
	ID      int
	Corners [4][2]float64
	T       [3]float64 `json:"pose_t"`
	R       [9]float64 `json:"pose_R"`
}

func photographs(t testing.TB) (all []photograph) {
	datasets.JSON(t, "markers/detections.json", &all)
	for i := range all {
		picture, err := userfile.ReadImage(datasets.Path(t, "markers/"+all[i].Image))
		if err != nil {
			t.Fatal(err)
		}
		all[i].gray = Gray(picture)
	}
	return all
}

// among returns the index of the detection whose corners are within a pixel, or -1.
func (r reference) among(found []Detection) int {
	var want Detection
	for i, corner := range r.Corners {
		want.Corners[i] = spatial.Vec2{X: corner[0], Y: corner[1]}
	}
	return slices.IndexFunc(found, func(d Detection) bool { return d.ID == r.ID && apart(d, want) <= 1 })
}

func TestPhotographs(t *testing.T) {
	present := map[string][]int{"nasa": {0}, "duckietown_multiple": {22, 24, 58, 85, 144, 198}, "duckietown_rotation": {76}}
	theirs, matched, ours := 0, 0, 0
	for _, photo := range photographs(t) {
		found := Detect(photo.gray)
		ours += len(found)
		for _, d := range found {
			if !slices.Contains(present[photo.Image[:strings.LastIndex(photo.Image, "_")]], d.ID) {
				t.Errorf("%s has no marker %d", photo.Image, d.ID)
			}
		}
		for _, want := range photo.Decimate1.Detections {
			if theirs++; want.among(found) >= 0 {
				matched++
			}
		}
	}
	t.Logf("%d of libapriltag's %d markers within 1 px, and %d in all", matched, theirs, ours)
	if theirs != 73 || 100*matched < 95*theirs {
		t.Error("that is under 95%")
	}
}

func TestPosesInPhotographs(t *testing.T) {
	compared := 0
	for _, photo := range photographs(t) {
		found, c := Detect(photo.gray), photo.Camera
		for _, want := range photo.Decimate1.Detections {
			i := want.among(found)
			if i < 0 || c.Size == 0 || found[i].Corners[0].Distance(found[i].Corners[3]) < 25 {
				continue
			}
			compared++
			// libapriltag took the calibration's centre to be in its own coordinates.
			location, _ := found[i].Locate(device.Intrinsics{Fx: c.Fx, Fy: c.Fy, Cx: c.Cx - 0.5, Cy: c.Cy - 0.5}, c.Size)
			axis := func(i int) spatial.Vec3 { return spatial.Vec3{X: want.R[i], Y: want.R[3+i], Z: want.R[6+i]} }
			pose := spatial.Pose{Position: spatial.Vec3{X: want.T[0], Y: want.T[1], Z: want.T[2]}, Rotation: spatial.Rotation{X: axis(0), Y: axis(1), Z: axis(2)}}
			share, angle := off(location.MarkerInCamera, pose)
			if _, other := off(location.Mirrored, pose); location.Ambiguous {
				angle = min(angle, other)
			}
			t.Logf("%s, marker %d: %.1f%% and %.1f° from libapriltag's pose", photo.Image, want.ID, 100*share, angle*180/math.Pi)
			if share > 0.02 || angle > 0.06 {
				t.Fail()
			}
			if z := location.MarkerInCamera.Rotation.Z; photo.Turned != nil && math.Abs(-math.Atan2(z.X, z.Z)*180/math.Pi-*photo.Turned) > 4 {
				t.Errorf("%s: the marker faces along %.2f", photo.Image, z)
			}
		}
	}
	if compared != 14 {
		t.Errorf("compared %d poses", compared)
	}
}

func BenchmarkPhotographs(b *testing.B) {
	all := photographs(b)
	b.ReportAllocs()
	for b.Loop() {
		for _, photo := range all {
			Detect(photo.gray)
		}
	}
}
