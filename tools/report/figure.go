package report

import (
	"fmt"
	"html/template"
	"math"
	"time"
	"unicode/utf8"
)

// Lengths are in the units of the figures' view boxes, which are about a pixel.
const (
	pageWidth  = 1100
	labelWidth = 150 // of the names left of a chart's lanes
	laneHeight = 22
	letter     = 7.4 // the mean width of one
)

// A figure is an SVG drawing. Classes name the styles of page.html.
type figure struct {
	Width, Height float64
	Image         template.URL // behind all else, and as large as the figure
	Paths         []path
	Boxes         []box
	Labels        []label
}

type path struct{ Class, D, Title string }

type box struct {
	Class      string
	X, Y, W, H float64
	Title      string
}

type label struct {
	Class string
	X, Y  float64
	Text  string
}

func (f *figure) line(class string, x0, y0, x1, y1 float64) {
	f.Paths = append(f.Paths, path{Class: class, D: fmt.Sprintf("M%.1f %.1fL%.1f %.1f", x0, y0, x1, y1)})
}

func (f *figure) label(class string, x, y float64, text string) {
	f.Labels = append(f.Labels, label{class, x, y, text})
}

// fit shortens text to a width. If too little of it would be left, it returns nothing.
func fit(text string, width float64) string {
	switch room := int(width / letter); {
	case utf8.RuneCountInString(text) <= room:
		return text
	case room < 5:
		return ""
	default:
		return string([]rune(text)[:room-1]) + "…"
	}
}

// A chart is a figure of named lanes along a time axis.
type chart struct {
	figure
	from, to time.Duration
}

func newChart(from, to time.Duration) *chart {
	return &chart{figure: figure{Width: pageWidth, Height: 4}, from: from, to: max(to, from+time.Microsecond)}
}

func (c *chart) x(at time.Duration) float64 {
	return labelWidth + (pageWidth-labelWidth-20)*max(0, min(1, float64(at-c.from)/float64(c.to-c.from)))
}

// lane adds a lane and returns its top.
func (c *chart) lane(name string) float64 {
	top := c.Height
	c.Height += laneHeight
	c.label("name", labelWidth-8, top+15, fit(name, labelWidth-10))
	c.line("rule", labelWidth, c.Height, c.x(c.to), c.Height)
	return top
}

// heading adds a line that names the lanes below it.
func (c *chart) heading(text string) {
	c.Height += laneHeight + 4
	c.label("heading", 0, c.Height-6, text)
}

// bar draws a stretch of a lane, wide enough to be seen.
func (c *chart) bar(class string, top float64, from, to time.Duration, title string) box {
	b := box{class, c.x(from), top + 3, max(1.5, c.x(to)-c.x(from)), laneHeight - 6, title}
	c.Boxes = append(c.Boxes, b)
	return b
}

// finish adds the axis, with marks at round times from zero.
func (c *chart) finish(zero time.Duration, text func(time.Duration) string) *figure {
	rough := float64(c.to-c.from) / 9
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	for at := math.Ceil(float64(c.from-zero)/step) * step; at <= float64(c.to-zero); at += step {
		x := c.x(zero + time.Duration(at))
		c.line("rule", x, 4, x, c.Height+4)
		c.label("mark", x, c.Height+17, text(time.Duration(at)))
	}
	c.Height += laneHeight
	return &c.figure
}
