package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// floor draws the robot's map, its named places and its track.
func (r *Run) floor() *figure {
	if r.Home == nil {
		return nil
	}
	const size = 520.0 // of the longer side
	m := r.Home.Map
	picture := image.NewPaletted(image.Rect(0, 0, m.Width, m.Height), color.Palette{
		color.NRGBA{}, color.NRGBA{110, 118, 130, 255}, color.NRGBA{110, 118, 130, 50}, // visible on light and dark
	})
	shades := map[grid.Cell]uint8{grid.Occupied: 1, grid.Unknown: 2}
	for i, cell := range m.Cells {
		picture.SetColorIndex(i%m.Width, m.Height-1-i/m.Width, shades[cell])
	}
	var encoded bytes.Buffer
	if png.Encode(&encoded, picture) != nil {
		return nil
	}
	scale := size / float64(max(m.Width, m.Height))
	f := &figure{
		Width: scale * float64(m.Width), Height: scale * float64(m.Height),
		Image: template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes())), // our own bytes
	}
	place := func(p spatial.Vec2) (x, y float64) {
		p = m.Origin.Local(p).Scale(scale / m.Resolution)
		return p.X, f.Height - p.Y
	}
	var track strings.Builder
	for i, point := range r.Track {
		x, y := place(point)
		fmt.Fprintf(&track, "%c%.1f %.1f", "ML"[min(i, 1)], x, y)
	}
	f.Paths = append(f.Paths, path{Class: "track", D: track.String()})
	for _, name := range slices.Sorted(maps.Keys(r.Home.Places)) {
		x, y := place(r.Home.Places[name].Position())
		f.Boxes = append(f.Boxes, box{"place", x - 4, y - 4, 8, 8, name})
		f.label("inside halo", x, y-8, fit(name, 120))
	}
	return f
}
