// Package floorplot draws maps and tracks from above, to scale and with axes.
package floorplot

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	longSide    = 25 * vg.Centimeter
	dotsPerInch = 120
	farthest    = 1e9 // from the origin, beyond which a point is left out
)

var (
	cellColors = map[grid.Cell]color.RGBA{
		grid.Free: {255, 255, 255, 255}, grid.Unknown: {218, 221, 226, 255}, grid.Occupied: {45, 50, 60, 255},
	}
	inks = []color.RGBA{{30, 110, 210, 255}, {235, 110, 20, 255}, {20, 150, 90, 255}}
)

// A Plot is what to draw. Any part may be left out.
type Plot struct {
	Title string
	Unit  string // of the axes
	// Map is drawn white where it is free, dark where it is occupied, and grey where it is unknown.
	Map *grid.Map
	// FromTop counts y downward from the map's top edge, as the rows of a text are.
	FromTop bool
	Returns []spatial.Vec2 // drawn as occupied cells are
	Tracks  []Track
}

// A Track is a line, or single dots, with its name in the legend.
type Track struct {
	Name   string
	Points []spatial.Vec2
	Dots   bool
}

// Draw returns the picture, which covers the known cells, the returns and the tracks.
func (p Plot) Draw() image.Image {
	figure := plot.New()
	figure.Title.Text, figure.X.Label.Text, figure.Y.Label.Text = p.Title, "x, "+p.Unit, "y, "+p.Unit
	figure.Legend.Top = true
	floor := floor{shown: p, dark: p.Returns[:len(p.Returns):len(p.Returns)]}
	box := floor.survey()
	figure.Add(floor)
	for i, track := range p.Tracks {
		var points plotter.XYs
		for _, point := range track.Points {
			if point = floor.flip(point); box.add(point) {
				points = append(points, plotter.XY{X: point.X, Y: point.Y})
			}
		}
		var drawn interface {
			plot.Plotter
			plot.Thumbnailer
		}
		ink := inks[i%len(inks)]
		if drawn = (&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 1.2}}); track.Dots {
			drawn = &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 3.5, Shape: draw.CircleGlyph{}}}
		}
		if len(points) > 0 {
			figure.Add(drawn)
			figure.Legend.Add(track.Name, drawn)
		}
	}
	if p.FromTop {
		figure.Y.Scale = plot.InvertedScale{Normalizer: figure.Y.Scale}
	}

	const margin, leastSize = 1.12, 1.0
	middle, size := box.low.Lerp(box.high, 0.5), box.high.Sub(box.low).Scale(margin)
	size = spatial.Vec2{X: max(size.X, size.Y/1.5, leastSize), Y: max(size.Y, size.X/2.5, leastSize)}
	longer := max(size.X, size.Y)
	picture := vgimg.NewWith(vgimg.UseWH(longSide*vg.Length(size.X/longer), longSide*vg.Length(size.Y/longer)), vgimg.UseDPI(dotsPerInch))
	const edge = 3 * vg.Millimeter
	canvas := draw.Crop(draw.New(picture), edge, -edge, edge, -edge)
	// The axes' labels take room that depends on their range, so the scale is found in a second round.
	for round, shown := 0, size; round < 2; round++ {
		if round > 0 {
			room := figure.DataCanvas(canvas).Size()
			shown = spatial.Vec2{X: float64(room.X), Y: float64(room.Y)}
			shown = shown.Scale(max(size.X/shown.X, size.Y/shown.Y))
		}
		figure.X.Tick.Marker = roundTicks(max(shown.X, shown.Y))
		figure.Y.Tick.Marker = figure.X.Tick.Marker
		figure.X.Min, figure.X.Max = middle.X-shown.X/2, middle.X+shown.X/2
		figure.Y.Min, figure.Y.Max = middle.Y-shown.Y/2, middle.Y+shown.Y/2
	}
	figure.Draw(canvas)
	return picture.Image()
}

// roundTicks labels about ten round numbers over a span, so that coordinates can be read off.
func roundTicks(span float64) plot.TickerFunc {
	decade := math.Pow(10, math.Floor(math.Log10(span/12)))
	step := 10 * decade
	for _, times := range []float64{5, 2} {
		if span/(times*decade) <= 12 {
			step = times * decade
		}
	}
	return func(low, high float64) (ticks []plot.Tick) {
		for i := int64(math.Ceil(low / step)); float64(i)*step <= high; i++ {
			ticks = append(ticks, plot.Tick{Value: float64(i) * step, Label: strconv.FormatFloat(float64(i)*step, 'g', 10, 64)})
		}
		return ticks
	}
}

// bounds are those of some points. The zero value holds none.
type bounds struct {
	low, high spatial.Vec2
	filled    bool
}

// add reports whether the point can be drawn.
func (b *bounds) add(p spatial.Vec2) bool {
	if !(math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest) {
		return false
	}
	if !b.filled {
		*b = bounds{p, p, true}
	}
	b.low, b.high = spatial.Vec2{X: min(b.low.X, p.X), Y: min(b.low.Y, p.Y)}, spatial.Vec2{X: max(b.high.X, p.X), Y: max(b.high.Y, p.Y)}
	return true
}

// A floor plots the map and the returns, pixel by pixel.
type floor struct {
	shown Plot
	dark  []spatial.Vec2 // each gets a pixel, so that a thin wall shows at any scale
}

// flip takes a point from the map's frame to the axes', or back.
func (f floor) flip(p spatial.Vec2) spatial.Vec2 {
	if f.shown.FromTop && f.shown.Map != nil {
		p.Y = float64(f.shown.Map.Height)*f.shown.Map.Resolution - p.Y
	}
	return p
}

// survey collects the occupied cells, and returns the bounds of all that is known.
func (f *floor) survey() (box bounds) {
	for _, point := range f.shown.Returns {
		box.add(f.flip(point))
	}
	if f.shown.Map == nil {
		return box
	}
	for index, cell := range f.shown.Map.Cells {
		if cell == grid.Unknown {
			continue
		}
		center := f.shown.Map.Center(index)
		if box.add(f.flip(center)); cell == grid.Occupied {
			f.dark = append(f.dark, center)
		}
	}
	return box
}

func (f floor) Plot(canvas draw.Canvas, figure *plot.Plot) {
	size := canvas.Size()
	pixels := grid.Lattice{
		Width: max(1, int(size.X.Dots(dotsPerInch))), Height: max(1, int(size.Y.Dots(dotsPerInch))),
		Origin: spatial.Pose2{X: figure.X.Min, Y: figure.Y.Min},
	}
	pixels.Resolution = (figure.X.Max - figure.X.Min) / float64(pixels.Width)
	picture := image.NewRGBA(image.Rect(0, 0, pixels.Width, pixels.Height))
	set := func(pixel int, cell grid.Cell) {
		row := pixel / pixels.Width
		if !f.shown.FromTop {
			row = pixels.Height - 1 - row
		}
		picture.SetRGBA(pixel%pixels.Width, row, cellColors[cell])
	}
	for pixel := range pixels.Width * pixels.Height {
		cell := grid.Free
		if f.shown.Map != nil {
			cell = grid.Unknown
			if index, inside := f.shown.Map.Index(f.flip(pixels.Center(pixel))); inside {
				cell = f.shown.Map.Cells[index]
			}
		}
		set(pixel, cell)
	}
	for _, point := range f.dark {
		if pixel, inside := pixels.Index(f.flip(point)); inside {
			set(pixel, grid.Occupied)
		}
	}
	canvas.DrawImage(canvas.Rectangle, picture)
}
