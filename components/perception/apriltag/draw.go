package apriltag

import (
	"image"
	"image/color"
	"strconv"

	"golang.org/x/image/draw"

	"github.com/tactus-robotics/tactus/components/perception/internal/sketch"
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
			sketch.Line(canvas, from, corners[(i+1)%4], pen, ink)
		}
		sketch.Label(canvas, strconv.Itoa(marker.ID), image.Pt(int(corners.center().X), int(top)-3*pen), pen, labelColor)
	}
	return canvas
}
