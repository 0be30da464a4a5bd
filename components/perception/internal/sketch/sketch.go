// Package sketch marks up pictures with what was found in them.
package sketch

import (
	"image"
	"image/color"
	"unicode/utf8"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// Line draws a line with a square pen. Its ends should be near the canvas.
func Line(canvas *image.RGBA, from, to spatial.Vec2, halfWidth int, ink color.RGBA) {
	source, steps := image.NewUniform(ink), 1+int(from.Distance(to))
	for i := range steps + 1 {
		p := from.Lerp(to, float64(i)/float64(steps))
		dot := image.Pt(int(p.X+0.5), int(p.Y+0.5))
		draw.Draw(canvas, image.Rectangle{Min: dot, Max: dot}.Inset(-halfWidth), source, image.Point{}, draw.Src)
	}
}

// Label writes a text on a plate that stands on a point, or as near as the canvas allows.
func Label(canvas *image.RGBA, text string, foot image.Point, zoom int, paper color.RGBA) {
	face := basicfont.Face7x13
	plate := image.NewRGBA(image.Rect(0, 0, face.Advance*utf8.RuneCountInString(text)+3, face.Height))
	draw.Draw(plate, plate.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	(&font.Drawer{Dst: plate, Src: image.Black, Face: face, Dot: fixed.P(2, face.Ascent)}).DrawString(text)
	size := plate.Rect.Size().Mul(zoom)
	corner := image.Pt(max(0, min(foot.X-size.X/2, canvas.Rect.Dx()-size.X)), max(0, foot.Y-size.Y))
	draw.NearestNeighbor.Scale(canvas, image.Rectangle{Min: corner, Max: corner.Add(size)}, plate, plate.Rect, draw.Src, nil)
}
