package apriltag

import (
	"fmt"
	"image"
	"image/draw"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-robotics/tactus/components/perception/apriltag/family"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func ExampleDetect() {
	for _, marker := range Detect(family.Of(7).Draw(10)) {
		fmt.Printf("%d %.0f\n", marker.ID, marker.Corners)
	}
	// Output: 7 [{10 90} {90 90} {90 10} {10 10}]
}

func TestEveryMarkerIsReadOnOneSheet(t *testing.T) {
	const across, side = 25, 30
	sheet := image.NewGray(image.Rect(-7, -3, across*side, across*side))
	for id := range family.Count {
		at := image.Pt(id%across, id/across).Mul(side)
		draw.Draw(sheet, image.Rect(0, 0, side, side).Add(at), family.Of(id).Draw(3), image.Point{}, draw.Src)
	}
	found := Detect(sheet.SubImage(image.Rect(0, 0, across*side, across*side)).(*image.Gray))
	if len(found) != family.Count {
		t.Fatalf("found %d", len(found))
	}
	for id, d := range found {
		if want := (spatial.Vec2{X: float64(id%across*side + side/2), Y: float64(id/across*side + side/2)}); d.ID != id || d.Corrected > 0 || d.Center().Distance(want) > 0.1 {
			t.Fatalf("marker %d at %v: %+v", id, want, d)
		}
	}
}

func TestCornersOfRenderedMarkers(t *testing.T) {
	plain := look{black: 30, white: 220, behind: 120, noise: 2}
	for name, c := range map[string]struct {
		pixels, tilt float64
		look
		tolerance float64 // pixels
	}{
		"plain":          {60, 0.6, plain, 0.15},
		"small":          {15, 0.3, plain, 0.5},
		"steep":          {70, 1.2, plain, 0.5},
		"dim":            {50, 0.5, look{black: 6, white: 18, behind: 10, noise: 0.7}, 0.6},
		"glare":          {50, 0.5, look{black: 215, white: 245, behind: 255, noise: 1}, 0.5},
		"on black":       {22, 0.5, look{black: 30, white: 200, noise: 2}, 0.4},
		"in a shadow":    {70, 0.5, look{black: 40, white: 250, behind: 90, noise: 2, shadow: 0.95}, 0.3},
		"noisy":          {60, 0.5, look{black: 60, white: 190, behind: 120, noise: 20}, 0.9},
		"blurred, noisy": {75, 0.4, look{black: 40, white: 200, behind: 120, noise: 6, blur: 4}, 1},
	} {
		random := rand.New(rand.NewPCG(2, uint64(len(name))))
		for range 6 {
			m := somewhere(random, c.pixels, c.tilt)
			found, want := Detect(m.render(random, c.look)), m.seen(random, 0)
			if len(found) != 1 || found[0].ID != m.id || apart(found[0], want) > c.tolerance {
				t.Errorf("%s: found %.2v, want %.2v", name, found, want)
			}
		}
	}
}

func TestTwoWrongCellsAreCorrectedAndMoreAreRefused(t *testing.T) {
	code := family.Of(300)
	for wrong := range 7 {
		if found := Detect(code.Draw(6)); wrong > 2 && len(found) > 0 || wrong <= 2 && (len(found) != 1 || found[0].ID != 300 || found[0].Corrected != wrong) {
			t.Errorf("with %d wrong cells: %v", wrong, found)
		}
		code ^= family.Cell(1+wrong%6, 1+wrong/2)
	}
}

func TestSmallMarkerInsideALargeOne(t *testing.T) {
	picture := family.Of(1).Draw(40)
	draw.Draw(picture, image.Rect(185, 185, 215, 215), family.Of(2).Draw(3), image.Point{}, draw.Src)
	if found := Detect(picture); len(found) != 2 || found[0].ID != 1 || found[1].ID != 2 {
		t.Error(found)
	}
}

func TestWhatOnlyLooksLikeAMarker(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	noise, mirrored, negative := image.NewGray(image.Rect(0, 0, 400, 400)), family.Of(5).Draw(6), family.Of(5).Draw(6)
	for i := range noise.Pix {
		noise.Pix[i] = uint8(random.Uint32())
	}
	for row := range slices.Chunk(mirrored.Pix, mirrored.Stride) {
		slices.Reverse(row)
	}
	for i := range negative.Pix {
		negative.Pix[i] ^= 255
	}
	pictures := []*image.Gray{noise, mirrored, negative, {}, image.NewGray(image.Rect(0, 0, 1, 900)), image.NewGray(image.Rect(0, 0, 64, 64))}
	for range 300 {
		pictures = append(pictures, family.Code(random.Uint64()>>28).Draw(3))
	}
	for i, picture := range pictures {
		if found := Detect(picture); len(found) > 0 {
			t.Errorf("picture %d: %v", i, found)
		}
	}
}

// FuzzDetect writes over a marker, and crops it.
func FuzzDetect(f *testing.F) {
	f.Add([]byte{}, uint8(0), uint8(0))
	f.Add([]byte("\x00\xff\x80\x00\x00\xff"), uint8(3), uint8(4))
	f.Fuzz(func(t *testing.T, scribble []byte, left, bottom uint8) {
		picture := family.Of(9).Draw(4)
		for i, value := range scribble {
			picture.Pix[i*7%len(picture.Pix)] = value
		}
		picture = picture.SubImage(image.Rect(int(left), 0, 40, 40-int(bottom))).(*image.Gray)
		found := Detect(picture)
		for _, d := range found {
			if _, ok := d.Locate(lens, 0.1); !ok {
				t.Errorf("%v has no pose", d)
			}
		}
	})
}
