package main

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/perception/apriltag/family"
	"github.com/tactus-robotics/tactus/components/userfile"
)

// markerFile saves marker 42, whose black square runs from 8 to 72, in the canvas's kind of pixel.
func markerFile(t *testing.T, name string, canvas draw.Image, black, white color.Color) string {
	t.Helper()
	for i, pixel := range family.Of(42).Draw(8).Pix {
		canvas.Set(i%80, i/80, map[uint8]color.Color{0: black, 255: white}[pixel])
	}
	var data bytes.Buffer
	err := png.Encode(&data, canvas)
	if strings.HasSuffix(name, ".jpg") {
		data.Reset()
		err = jpeg.Encode(&data, canvas, nil)
	}
	path := filepath.Join(t.TempDir(), name)
	if err != nil || os.WriteFile(path, data.Bytes(), 0o644) != nil {
		t.Fatal("cannot save ", name, err)
	}
	return path
}

var markerBox = image.Rect(0, 0, 80, 80)

func TestSeeMarkersInEveryKindOfImage(t *testing.T) {
	navy, cream := color.RGBA{20, 30, 90, 255}, color.RGBA{250, 235, 190, 255}
	for _, path := range []string{
		markerFile(t, "grey.png", image.NewGray(markerBox), navy, cream),
		markerFile(t, "colour.png", image.NewRGBA(markerBox), navy, cream),
		markerFile(t, "16-bit grey.png", image.NewGray16(markerBox), navy, cream),
		markerFile(t, "10 bits in 16.png", image.NewGray16(markerBox), color.Gray16{Y: 90}, color.Gray16{Y: 700}),
		markerFile(t, "16-bit colour.png", image.NewRGBA64(markerBox), navy, cream),
		markerFile(t, "palette.png", image.NewPaletted(markerBox, palette.Plan9), navy, cream),
		markerFile(t, "one bit.png", image.NewPaletted(markerBox, color.Palette{cream, navy}), navy, cream),
		markerFile(t, "transparent.png", image.NewNRGBA(markerBox), color.Black, color.Transparent),
		markerFile(t, "grey.jpg", image.NewGray(markerBox), navy, cream),
		markerFile(t, "colour.jpg", image.NewRGBA(markerBox), navy, cream),
	} {
		status, stdout, stderr := invoke(t, "see", "markers", path, "--json")
		var result seenMarkers
		if err := json.Unmarshal([]byte(stdout), &result); err != nil || status != 0 || len(result.Markers) != 1 || result.Markers[0].ID != 42 {
			t.Fatalf("%s: status %d, %v\n%s%s", path, status, err, stdout, stderr)
		}
		for i, want := range [][2]float64{{8, 72}, {72, 72}, {72, 8}, {8, 8}} {
			if got := result.Markers[0].Corners[i]; math.Hypot(got[0]-want[0], got[1]-want[1]) > 0.1 {
				t.Errorf("%s: corner %.2f, want %v", path, got, want)
			}
		}
	}
}

func TestSeeMarkersGivesPosesAndDraws(t *testing.T) {
	photo, drawn := markerFile(t, "a.png", image.NewGray(markerBox), color.Black, color.White), filepath.Join(t.TempDir(), "found.png")
	// 10 cm fill 64 pixels at a focal length of 320 pixels when they are half a metre away.
	status, stdout, _ := invoke(t, "see", "markers", photo, "--camera", "320,320,7.5,7.5", "--size", "0.1", "-o", drawn)
	if status != 0 || !strings.Contains(stdout, "id  42") || !strings.Contains(stdout, "position [ 0.050  0.050  0.500]") {
		t.Errorf("status %d: %s", status, stdout)
	}
	picture, err := userfile.ReadImage(drawn)
	if err != nil {
		t.Fatal(err)
	}
	side := picture.Bounds().Dx()
	if r, g, _, _ := picture.At(side/2, side*72/80).RGBA(); r < 2*g || r == 0 {
		t.Error("the bottom side is not red")
	}
}

func TestSeeNoMarkersIsAnEmptyList(t *testing.T) {
	result := invokeJSON(t, 0, "markers micros", "see", "markers", markerFile(t, "blank.png", image.NewGray(markerBox), color.White, color.White))
	if len(result["markers"].([]any)) > 0 {
		t.Error(result)
	}
}

func TestSeeMarkersRefusesBadInput(t *testing.T) {
	photo := markerFile(t, "a.png", image.NewGray(markerBox), color.Black, color.White)
	short := markerFile(t, "short.png", image.NewGray(markerBox), color.Black, color.White)
	if err := os.Truncate(short, 100); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"takes one image":       {},
		"gone.png: cannot read": {"gone.png"},
		"not a PNG, JPEG":       {"main.go"},
		"cut short":             {short},
		"would be lost":         {photo, "-o", photo},
		"need --camera":         {photo, "--size", "0.1"},
		"four numbers":          {photo, "--size", "0.1", "--camera", "500,500,NaN,0"},
		"need --size":           {photo, "--camera", "500,500,40,40"},
	} {
		if status, stdout, stderr := invoke(t, append([]string{"see", "markers"}, args...)...); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%v: status %d, %q, %q", args, status, stdout, stderr)
		}
	}
}
