package segment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/perception/cloud/pcd"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// A table is a real frame. The publisher's labels, where it has them, are kept apart from the cloud.
type table struct {
	File    string
	Plane   [4]float64 `json:"table_plane"`
	Objects []struct{ Centroid [3]float64 }
	cloud   *cloud.Cloud
	labels  []int // each point's object, or 0
}

func tables(t testing.TB) (all []table) {
	datasets.JSON(t, "clouds/truth.json", &all)
	for i := range all {
		file, err := pcd.Read(datasets.Path(t, "clouds/"+all[i].File))
		if err == nil {
			all[i].cloud, err = file.Cloud()
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, label := range file.Field("label") {
			if label < 20 { // the table
				label = 0
			}
			all[i].labels = append(all[i].labels, int(label)/10)
		}
	}
	return all
}

// score counts the labelled objects with which some object has an intersection over union of a half or more.
func score(scene *Scene, labels []int) (found int, overlaps []float64) {
	sizes := make([]int, slices.Max(labels)+1)
	for _, label := range labels {
		sizes[label]++
	}
	best := make([]float64, len(sizes))
	for _, o := range scene.Objects {
		shared := make([]int, len(sizes))
		for _, point := range o.Indices {
			shared[labels[point]]++
		}
		for label, count := range shared {
			best[label] = max(best[label], float64(count)/float64(sizes[label]+len(o.Indices)-count))
		}
	}
	for label := 1; label < len(sizes); label++ {
		if sizes[label] > 0 {
			overlaps = append(overlaps, best[label])
		}
		if best[label] >= 0.5 {
			found++
		}
	}
	return found, overlaps
}

func vec(v []float64) spatial.Vec3 { return spatial.Vec3{X: v[0], Y: v[1], Z: v[2]} }

func TestRealTables(t *testing.T) {
	found, reported := 0, 0
	for _, table := range tables(t) {
		scene, err := Cloud(table.cloud, Options{})
		if err != nil || len(scene.Supports) == 0 {
			t.Fatal(table.File, scene, err)
		}
		plane := scene.Supports[0].Plane
		angle, offset := math.Asin(plane.Normal.Cross(vec(table.Plane[:])).Norm())*180/math.Pi, math.Abs(plane.Offset-table.Plane[3])
		if angle > 0.5 || offset > 0.005 {
			t.Errorf("%s: the plane is %.4f, want %v", table.File, plane, table.Plane)
		}
		if table.labels == nil {
			t.Logf("%s: plane within %.2f° and %.1f mm; %d reported", table.File, angle, 1000*offset, len(scene.Objects))
			if o := scene.Objects; len(o) != 1 || o[0].Centroid.Distance(vec(table.Objects[0].Centroid[:])) > 0.01 {
				t.Errorf("%s: %d objects, want the mug alone", table.File, len(o))
			}
			continue
		}
		hits, overlaps := score(scene, table.labels)
		found, reported = found+hits, reported+len(scene.Objects)
		t.Logf("%s: plane within %.2f° and %.1f mm; %d of %d found, %d reported; overlaps %.2f", table.File, angle, 1000*offset, hits, len(overlaps), len(scene.Objects), overlaps)
	}
	if t.Logf("%d of 42 found, %d reported", found, reported); found < 36 || reported > 46 {
		t.Error("want 36 or more found, and 46 or fewer reported")
	}
}

// BenchmarkAlteredTables shows how far the score depends on the very frames that it was reached on.
func BenchmarkAlteredTables(b *testing.B) {
	all, random := tables(b), rand.New(rand.NewPCG(1, 1))
	for _, change := range []struct {
		name  string
		alter func(v spatial.Vec3) spatial.Vec3
	}{
		{"mirrored", func(v spatial.Vec3) spatial.Vec3 { v.X = -v.X; return v }},
		{"rolled by 0.3 rad", spatial.Yaw(0.3).Apply},
		{"5 mm more noise at 1 m", func(v spatial.Vec3) spatial.Vec3 { return v.Scale(1 + 0.005*v.Z*random.NormFloat64()) }},
		{"half of the points lost", func(v spatial.Vec3) spatial.Vec3 { return v.Scale(float64(random.IntN(2))) }},
		{"0.75 times the size", func(v spatial.Vec3) spatial.Vec3 { return v.Scale(0.75) }},
		{"1.3 times the size", func(v spatial.Vec3) spatial.Vec3 { return v.Scale(1.3) }},
	} {
		found, reported := 0, 0
		for _, table := range all {
			if table.labels == nil {
				continue
			}
			altered, labels := &cloud.Cloud{RGB: table.cloud.RGB}, slices.Clone(table.labels)
			for i, p := range table.cloud.Points {
				v := change.alter(p.Vec())
				if altered.Points = append(altered.Points, cloud.Point{X: float32(v.X), Y: float32(v.Y), Z: float32(v.Z)}); v.Z == 0 {
					labels[i] = 0
				}
			}
			scene, err := Cloud(altered, Options{})
			if err != nil {
				b.Fatal(err)
			}
			hits, _ := score(scene, labels)
			found, reported = found+hits, reported+len(scene.Objects)
		}
		b.Logf("%s: %d of 42 found, %d reported", change.name, found, reported)
	}
	b.ReportMetric(0, "ns/op")
}
