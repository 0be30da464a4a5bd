package cloud

import (
	"image"
	"image/color"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
)

func save(t *testing.T, picture image.Image) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.png")
	if err := userfile.WritePNG(path, picture); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestImages(t *testing.T) {
	depths, colors := image.NewGray16(image.Rect(0, 0, 8, 6)), image.NewRGBA(image.Rect(0, 0, 8, 6))
	for x, value := range []uint16{0, 5000, 7502, 65535} {
		depths.SetGray16(x, 0, color.Gray16{Y: value})
	}
	colors.SetRGBA(1, 0, color.RGBA{1, 2, 3, 255})
	depth, rgb := save(t, depths), save(t, colors)
	frame, err := Images{Depth: depth, Color: rgb, PerMetre: 5000}.Read()
	if err != nil || !slices.Equal(frame.Depth[:4], []uint16{0, 1000, 1500, 0}) || !slices.Equal(frame.RGB[3:6], []uint8{1, 2, 3}) || frame.Cx != 3.5 {
		t.Fatal(frame, err)
	}
	for want, files := range map[string]Images{
		"PNG of 16-bit grey":       {Depth: rgb},
		"registered to the depths": {Depth: depth, Color: save(t, image.NewGray(image.Rect(0, 0, 4, 3)))},
		"use 1000 for millimetres": {Depth: depth, PerMetre: 0.001},
		"give them in pixels":      {Depth: depth, Camera: device.Intrinsics{Fx: 0.004, Fy: 0.004}},
	} {
		if _, err := files.Read(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// slope is a frame of a slanting wall, with a post before it.
func slope() device.Frame {
	frame := device.Frame{Intrinsics: device.Intrinsics{Width: 120, Height: 90, Fx: 200, Fy: 200, Cx: 59.5, Cy: 44.5}}
	for pixel := range frame.Width * frame.Height {
		if frame.Depth = append(frame.Depth, uint16(1500+pixel/frame.Width)); pixel%frame.Width == 31 {
			frame.Depth[pixel] = 800
		}
	}
	return frame
}

func TestAViewShowsEachPointWhereItIs(t *testing.T) {
	for _, pose := range []spatial.Pose{spatial.Identity(), {Position: spatial.Vec3{X: 3, Z: 1}, Rotation: spatial.AxisAngle(spatial.Vec3{Y: 1}, 2)}} {
		c := FromFrame(slope())
		for i, p := range c.Points {
			v := pose.Apply(p.Vec())
			c.Points[i], c.Viewpoint = Point{float32(v.X), float32(v.Y), float32(v.Z)}, pose.Position
		}
		view, err := c.View(500)
		if err != nil || view.Hidden > 0.01 {
			t.Fatal(err, view.Hidden)
		}
		shown := FromFrame(view.Frame)
		for i, pixel := range view.Pixels {
			if pixel >= 0 && view.Pose.Apply(shown.Points[pixel].Vec()).Distance(c.Points[i].Vec()) > 0.01 {
				t.Fatalf("point %v is shown at %v", c.Points[i], view.Pose.Apply(shown.Points[pixel].Vec()))
			}
		}
	}
}

func TestShrinkDoesNotBlendAcrossAnEdge(t *testing.T) {
	if small := Shrink(slope(), 2); small.Width != 60 || small.Depth[15] != 800 || small.Depth[16] != 1501 || small.Pixels[30] != -1 || small.Pixels[31] != 15 {
		t.Error(small.Intrinsics, small.Depth[:20])
	}
}

func TestViewRefusesWhatIsNoView(t *testing.T) {
	for want, c := range map[string]*Cloud{
		"give them in metres": {Points: []Point{{Z: 900}, {X: 10, Z: 950}}},
		"all around":          {Points: []Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}}},
		"three a point":       {Points: []Point{{Z: 1}}, RGB: []uint8{1}},
	} {
		if _, err := c.View(500); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
