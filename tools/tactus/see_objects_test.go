package main

import (
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// tabletop saves a red can and a green box on a table, as a Kinect sees them from 0.5 m above it and
// looking 0.6 rad down: as a cloud, a depth image and a colour image.
func tabletop(t *testing.T) (points, depth, colors string) {
	t.Helper()
	const width, height, focal = 160, 120, 131.25
	bodies := []spatial.Prism{
		spatial.Box(spatial.Pose2{X: 0.8}, spatial.Vec2{X: 0.8, Y: 1}, -0.03, 0),
		spatial.Cylinder(spatial.Vec2{X: 0.6, Y: 0.1}, 0.04, 0, 0.12),
		spatial.Box(spatial.Pose2{X: 0.8, Y: -0.15, Yaw: 0.7}, spatial.Vec2{X: 0.16, Y: 0.08}, 0, 0.2),
	}
	paints := []color.RGBA{{180, 150, 110, 255}, {200, 30, 30, 255}, {30, 170, 60, 255}}
	depths, picture := image.NewGray16(image.Rect(0, 0, width, height)), image.NewRGBA(image.Rect(0, 0, width, height))
	text := fmt.Appendf(nil, "FIELDS x y z rgb\nWIDTH %d\nHEIGHT %d\nDATA ascii\n", width, height)
	sin, cos := math.Sincos(0.6)
	for pixel := range width * height {
		column, row := pixel%width, pixel/width
		x, y, z, paint := (float64(column)-79.5)/focal, (float64(row)-59.5)/focal, math.Inf(1), color.RGBA{A: 255}
		for i := range bodies {
			if d := bodies[i].Ray(spatial.Vec3{Z: 0.5}, spatial.Vec3{X: cos - y*sin, Y: -x, Z: -sin - y*cos}); d < z {
				z, paint = d, paints[i]
				depths.SetGray16(column, row, color.Gray16{Y: uint16(1000*z + 0.5)})
			}
		}
		picture.SetRGBA(column, row, paint)
		text = fmt.Appendf(text, "%.4f %.4f %.4f %d\n", x*z, y*z, z, int(paint.R)<<16|int(paint.G)<<8|int(paint.B))
	}
	dir := t.TempDir()
	points, depth, colors = filepath.Join(dir, "table.pcd"), filepath.Join(dir, "depth.png"), filepath.Join(dir, "color.png")
	if os.WriteFile(points, text, 0o644) != nil || userfile.WritePNG(depth, depths) != nil || userfile.WritePNG(colors, picture) != nil {
		t.Fatal("cannot save the tabletop")
	}
	return points, depth, colors
}

func TestSeeObjectsNamesInAnImageWhatACloudTaught(t *testing.T) {
	points, depth, colors := tabletop(t)
	taught, drawn := filepath.Join(t.TempDir(), "objects.yaml"), filepath.Join(t.TempDir(), "found.png")
	invokeJSON(t, 0, "name file examples", "see", "teach", "green tea", points, "--object", "1", "--taught", taught)
	for _, input := range [][]string{{points}, {depth, "--color", colors, "-o", drawn}} {
		status, stdout, stderr := invoke(t, append([]string{"see", "objects", "--json", "--taught", taught}, input...)...)
		var result seenObjects
		if err := json.Unmarshal([]byte(stdout), &result); err != nil || status != 0 || len(result.Objects) != 2 {
			t.Fatalf("%v: status %d, %v\n%.300s%s", input, status, err, stdout, stderr)
		}
		for i, want := range []float64{0, -math.Cos(0.6), -math.Sin(0.6), 0.5} {
			if math.Abs(result.Plane[i]-want) > 0.005 {
				t.Errorf("%v: plane %.3f", input, *result.Plane)
			}
		}
		can, box := result.Objects[0], result.Objects[1]
		if can.Name != "" || !can.Round || box.Name != "green tea" || math.Abs(box.Box.Size[2]-0.2) > 0.01 || math.Abs(can.Centroid[0]+0.1) > 0.01 {
			t.Errorf("%v:\n%s", input, result)
		}
		picture, _ := userfile.ReadImage(colors)
		for _, i := range can.Indices {
			if red, _, _, _ := picture.At(i%160, i/160).RGBA(); red>>8 != 200 {
				t.Fatalf("%v: point %d is not of the can", input, i)
			}
		}
	}
	if _, err := userfile.ReadImage(drawn); err != nil {
		t.Error(err)
	}
}

func TestSeeObjectsInAnEmptyCloud(t *testing.T) {
	path := filepath.Join(t.TempDir(), "empty.pcd")
	if err := os.WriteFile(path, []byte("FIELDS x y z\nPOINTS 0\nDATA ascii\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if result := invokeJSON(t, 0, "supports objects micros", "see", "objects", path); result["plane"] != nil || len(result["objects"].([]any)) > 0 {
		t.Error(result)
	}
}

func TestSeeObjectsRefusesBadInput(t *testing.T) {
	points, depth, colors := tabletop(t)
	taught := filepath.Join(t.TempDir(), "objects.yaml")
	for want, args := range map[string][]string{
		"takes one cloud":       {"objects"},
		"gone.pcd: cannot read": {"objects", "gone.pcd"},
		"is it the right file":  {"objects", "main.go"},
		"no depth image":        {"objects", colors},
		"would be lost":         {"objects", depth, "--color", colors, "-o", colors},
		"is for a depth image":  {"objects", points, "--color", colors},
		"four numbers":          {"objects", depth, "--camera", "500,500"},
		"takes a direction":     {"objects", depth, "--up", "0,0,0"},
		"above 0":               {"objects", depth, "--max-depth", "-1"},
		"takes a name":          {"teach", points},
		"pick one of these":     {"teach", "can", depth, "--taught", taught},
		"one at a time":         {"teach", "can", depth, points, "--object", "0", "--taught", taught},
		"no object is wholly":   {"teach", "can", depth, "--max-depth", "0.1", "--taught", taught},
	} {
		if status, stdout, stderr := invoke(t, append([]string{"see"}, args...)...); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%v: status %d, %q, %q", args, status, stdout, stderr)
		}
	}
	if _, err := os.Stat(taught); err == nil {
		t.Error("a refused lesson was saved")
	}
}
