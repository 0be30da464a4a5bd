package workspace

import (
	"bytes"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Draw returns a picture of the map from above, in a format such as png, svg or pdf. Colour is
// manipulability, the outlines are translational ellipsoids to one scale, the cross is the chain's
// base, and rings are the marks.
func (m *Map) Draw(title, format string, marks ...spatial.Vec2) ([]byte, error) {
	const side, barWidth = 15 * vg.Centimeter, 2.4 * vg.Centimeter
	canvas, err := draw.NewFormattedCanvas(side+barWidth, side, format)
	if err != nil {
		return nil, fmt.Errorf("%w; name a .png, .svg or .pdf file", err)
	}
	colors, err := moreland.NewLuminance([]color.Color{color.RGBA{40, 50, 130, 255}, color.RGBA{30, 160, 140, 255}, color.RGBA{250, 235, 110, 255}})
	if err != nil {
		return nil, err
	}
	colors.SetMax(1e-9)
	if best := m.Best(); best >= 0 {
		colors.SetMax(max(1e-9, m.Cells[best].Manipulability))
	}
	p, bar := plot.New(), plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, "x, m", "y, m"
	p.Add(layer{m, colors, marks})
	p.X.Min, p.Y.Min = m.Corner.X, m.Corner.Y
	p.X.Max, p.Y.Max = m.Point(len(m.Cells)-1).X, m.Point(len(m.Cells)-1).Y
	bar.Add(&plotter.ColorBar{ColorMap: colors, Vertical: true})
	bar.HideX()
	bar.Y.Label.Text = "manipulability"
	whole := draw.New(canvas)
	p.Draw(draw.Crop(whole, 4, -barWidth-8, 4, -4))
	bar.Draw(draw.Crop(whole, side, -8, 42, -22))
	var picture bytes.Buffer
	_, err = canvas.WriteTo(&picture)
	return picture.Bytes(), err
}

// A layer plots a map.
type layer struct {
	*Map
	colors palette.ColorMap
	marks  []spatial.Vec2
}

func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := func(v spatial.Vec2) vg.Point { return vg.Point{X: x(v.X), Y: y(v.Y)} }
	for i, cell := range l.Cells {
		if shade, err := l.colors.At(cell.Manipulability); cell.Q != nil && err == nil {
			var corners []vg.Point
			for k := range 4 { // a little too large, which hides the seams
				corners = append(corners, at(l.Point(i).XY().Add(spatial.Polar(0.78*l.Step, math.Pi/4+float64(k)*math.Pi/2))))
			}
			c.FillPolygon(shade, corners)
		}
	}
	for _, outline := range l.outlines() {
		var points []vg.Point
		for _, v := range outline {
			points = append(points, at(v))
		}
		c.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.5}, points)
	}
	red := color.RGBA{215, 30, 40, 255}
	c.DrawGlyph(draw.GlyphStyle{Color: red, Radius: 7, Shape: draw.PlusGlyph{}}, at(spatial.Vec2{}))
	for _, mark := range l.marks {
		c.DrawGlyph(draw.GlyphStyle{Color: red, Radius: 2.5, Shape: draw.CircleGlyph{}}, at(mark))
		c.DrawGlyph(draw.GlyphStyle{Color: red, Radius: 7, Shape: draw.RingGlyph{}}, at(mark))
	}
}

// outlines returns the shadows of the translational ellipsoids at some of the cells, scaled so that none touch.
func (m *Map) outlines() (outlines [][]spatial.Vec2) {
	const across, corners = 15, 32
	every, largest := max(1, m.Size/across), 1e-9
	columns := make([]model.Twist, len(m.chain.Joints))
	var cells []int
	var ellipsoids []Ellipsoid
	for i, cell := range m.Cells {
		if cell.Q != nil && i%m.Size%every == 0 && i/m.Size%every == 0 {
			m.chain.Jacobian(cell.Q, columns)
			e, _ := Ellipsoids(columns)
			cells, ellipsoids, largest = append(cells, i), append(ellipsoids, e), max(largest, e.Radii[0])
		}
	}
	for i, e := range ellipsoids {
		outline := make([]spatial.Vec2, corners+1)
		for k := range outline {
			velocity := e.Farthest(spatial.Polar(1, 2*math.Pi*float64(k)/corners).At(0))
			outline[k] = m.Point(cells[i]).Add(velocity.Scale(0.48 * float64(every) * m.Step / largest)).XY()
		}
		outlines = append(outlines, outline)
	}
	return outlines
}
