// Package armplot draws an arm's motion from above, beside its joints' speeds and torques.
package armplot

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/timing"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Figure is a motion with what it is drawn against.
type Figure struct {
	Chain    *model.Chain
	Dynamics *model.Dynamics
	// Obstacles are cut at the height of the hand's start.
	Obstacles []collision.Obstacle
	// Fastest is drawn in full. Of First, the motion that it improves on, only the hand's path is.
	Fastest, First *timing.Trajectory
}

const (
	width, height = 30 * vg.Centimeter, 13 * vg.Centimeter
	mapShare      = 0.45 // of the width
	samples       = 400
	postures      = 12
)

var (
	jointInks = []color.NRGBA{{31, 98, 176, 255}, {200, 90, 15, 255}, {44, 122, 75, 255}, {130, 70, 160, 255}, {170, 40, 60, 255}, {0, 140, 150, 255}, {90, 90, 90, 255}}
	ink, grey = color.Gray{Y: 30}, color.Gray{Y: 195}
)

// PNG draws the figure.
func (f Figure) PNG() ([]byte, error) {
	image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(100))
	page := draw.Crop(draw.New(image), 4, -10, 4, -4)
	f.fromAbove().Draw(draw.Crop(page, 0, -(1-mapShare)*width, 0, 0))
	speeds, torques := f.series()
	panels := plot.Align([][]*plot.Plot{{speeds}, {torques}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 8}, draw.Crop(page, mapShare*width, 0, 0, 0))
	speeds.Draw(panels[0][0])
	torques.Draw(panels[1][0])
	var out bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: image}.WriteTo(&out)
	return out.Bytes(), err
}

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs = true, 30, 4
	return p
}

func addLine(p *plot.Plot, points plotter.XYs, c color.Color, thickness vg.Length) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: c, Width: thickness}}
	p.Add(line)
	return line
}

func (f Figure) series() (speeds, torques *plot.Plot) {
	n := len(f.Chain.Joints)
	q, qd, qdd, torque := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	speedLines, torqueLines := make([]plotter.XYs, n), make([]plotter.XYs, n)
	for i := range samples + 1 {
		at := f.Fastest.Duration() * float64(i) / samples
		f.Fastest.At(at, q, qd, qdd)
		f.Dynamics.Torques(q, qd, qdd, torque)
		for j := range q {
			speedLines[j], torqueLines[j] = append(speedLines[j], plotter.XY{X: at, Y: qd[j]}), append(torqueLines[j], plotter.XY{X: at, Y: torque[j]})
		}
	}
	speeds, torques = newPlot("", "speed (rad/s)"), newPlot("time (s)", "torque (N m)")
	torques.Legend.Top = true
	for j, joint := range f.Chain.Joints {
		addLine(speeds, speedLines[j], jointInks[j%len(jointInks)], 1.5)
		torques.Legend.Add(joint.Name, addLine(torques, torqueLines[j], jointInks[j%len(jointInks)], 1.5))
	}
	return speeds, torques
}

// skeleton returns the origins of the links from the tip toward the base.
func (f Figure) skeleton(m *timing.Trajectory, share float64) (points []spatial.Vec3) {
	q, tree := make([]float64, len(f.Chain.Joints)), f.Chain.Tree()
	m.At(share*m.Duration(), q, nil, nil)
	poses := tree.Poses(q, nil)
	for link := f.Chain.Tip(); link >= 0 && link != tree.Base(); link = tree.Model().Links[link].Parent {
		points = append(points, poses[link].Position)
	}
	return points
}

func flat(points []spatial.Vec3) (xys plotter.XYs) {
	for _, p := range points {
		xys = append(xys, plotter.XY{X: p.X, Y: p.Y})
	}
	return xys
}

func (f Figure) fromAbove() *plot.Plot {
	p := newPlot("x (m)", "y (m)")
	p.Legend.XOffs = 4
	p.Add(section{f.Obstacles, f.skeleton(f.Fastest, 0)[0].Z})
	for i := range postures + 1 {
		shade, thickness := jointInks[0], vg.Length(2.5)
		if i%postures != 0 {
			shade.A, thickness = 90, 1
		}
		addLine(p, flat(f.skeleton(f.Fastest, float64(i)/postures)), shade, thickness)
	}
	for i, m := range []*timing.Trajectory{f.First, f.Fastest} {
		var hand []spatial.Vec3
		for k := range samples + 1 {
			hand = append(hand, f.skeleton(m, float64(k)/samples)[0])
		}
		line := addLine(p, flat(hand), []color.Color{ink, jointInks[1]}[i], 1.5)
		line.Dashes = [][]vg.Length{{3, 3}, nil}[i]
		p.Legend.Add(fmt.Sprintf("%s, %.4g s", []string{"planned, then timed", "fastest"}[i], m.Duration()), line)
	}
	half := 0.7 * math.Max(math.Max(p.X.Max-p.X.Min, p.Y.Max-p.Y.Min), 0.01) // the panel is square
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		middle := (axis.Min + axis.Max) / 2
		axis.Min, axis.Max = middle-half, middle+half
	}
	return p
}

// A section fills what is inside obstacles at a height.
type section struct {
	obstacles []collision.Obstacle
	z         float64
}

func (s section) Plot(c draw.Canvas, p *plot.Plot) {
	const cells = 500
	x, y := p.Transforms(&c)
	at := func(axis plot.Axis, i int) float64 { return axis.Min + (axis.Max-axis.Min)*float64(i)/cells }
	for row := range cells {
		first := 0
		for column := range cells + 1 {
			point := spatial.Vec3{X: at(p.X, column), Y: at(p.Y, row), Z: s.z}
			if column < cells && slices.ContainsFunc(s.obstacles, func(o collision.Obstacle) bool { return o.Distance(point) <= 0 }) {
				continue
			}
			if first < column {
				run := vg.Rectangle{Min: vg.Point{X: x(at(p.X, first)), Y: y(at(p.Y, row-1))}, Max: vg.Point{X: x(at(p.X, column-1)), Y: y(at(p.Y, row+1))}}
				c.SetColor(grey)
				c.Fill(run.Path())
			}
			first = column + 1
		}
	}
}
