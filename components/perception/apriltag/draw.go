package apriltag

import (
	"image"
	"image/color"
	"strconv"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/tactus-robotics/tactus/components/spatial"
)

var (
	outlineColor = color.RGBA{0, 230, 90, 255}
	bottomColor  = color.RGBA{255, 50, 50, 255}
	labelColor   = color.RGBA{255, 220, 0, 255}
)

// Draw returns a picture with each marker outlined, its bottom side in red, and its id above it.
// A small picture is enlarged by a whole factor, so that the lines do not hide the markers.
func Draw(picture *image.Gray, markers []Detection) image.Image {
	const enlargeTo = 1600 // pixels along the longer side
	size := picture.Rect.Size()
	longer := max(1, size.X, size.Y)
	zoom, pen := max(1, enlargeTo/longer), max(1, longer/enlargeTo)
	canvas := image.NewRGBA(image.Rectangle{Max: size.Mul(zoom)})
	draw.NearestNeighbor.Scale(canvas, canvas.Rect, picture, picture.Rect, draw.Src, nil)
	for _, marker := range markers {
		corners := (*quad)(&marker.Corners).scaled(float64(zoom))
		top := corners[0].Y
		for i, from := range corners {
			ink := outlineColor
			if top = min(top, from.Y); i == 0 {
				ink = bottomColor
			}
			stroke(canvas, from, corners[(i+1)%4], pen, ink)
		}
		label(canvas, strconv.Itoa(marker.ID), image.Pt(int(corners.center().X), int(top)-3*pen), pen)
	}
	return canvas
}

func stroke(canvas *image.RGBA, from, to spatial.Vec2, halfWidth int, ink color.RGBA) {
	source, steps := image.NewUniform(ink), 1+int(from.Distance(to))
	for i := range steps + 1 {
		p := from.Lerp(to, float64(i)/float64(steps))
		dot := image.Pt(int(p.X+0.5), int(p.Y+0.5))
		draw.Draw(canvas, image.Rectangle{Min: dot, Max: dot}.Inset(-halfWidth), source, image.Point{}, draw.Src)
	}
}

// label writes a text on a plate that stands on a point, or as near as the canvas allows.
func label(canvas *image.RGBA, text string, foot image.Point, zoom int) {
	face := basicfont.Face7x13
	plate := image.NewRGBA(image.Rect(0, 0, face.Advance*len(text)+3, face.Height))
	draw.Draw(plate, plate.Rect, image.NewUniform(labelColor), image.Point{}, draw.Src)
	(&font.Drawer{Dst: plate, Src: image.Black, Face: face, Dot: fixed.P(2, face.Ascent)}).DrawString(text)
	size := plate.Rect.Size().Mul(zoom)
	corner := image.Pt(max(0, min(foot.X-size.X/2, canvas.Rect.Dx()-size.X)), max(0, foot.Y-size.Y))
	draw.NearestNeighbor.Scale(canvas, image.Rectangle{Min: corner, Max: corner.Add(size)}, plate, plate.Rect, draw.Src, nil)
}
