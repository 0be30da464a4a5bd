// Package balance draws a humanoid's motion: the robot from its right, and its ZMP between heel and
// toe, as figures 9 and 11 of Tsuichihara et al. do.
package balance

import (
	"errors"
	"image"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
)

const width, height, sideWidth = 720, 300, 230 // points

var (
	blue   = color.RGBA{30, 110, 210, 255}
	orange = color.RGBA{235, 130, 40, 255}
	grey   = color.RGBA{175, 180, 190, 255}
	dark   = color.RGBA{40, 45, 55, 255}
)

// A panel is a plot that keeps its first error.
type panel struct {
	*plot.Plot
	err error
}

func (p *panel) line(legend string, shade color.Color, thickness vg.Length, points plotter.XYs) {
	line, err := plotter.NewLine(points)
	if p.err = errors.Join(p.err, err); err != nil {
		return
	}
	line.Color, line.Width = shade, thickness
	if p.Add(line); legend != "" {
		p.Legend.Add(legend, line)
	}
}

// Draw returns the picture of samples that are a humanoid.Period apart.
func Draw(body *humanoid.Body, samples []humanoid.Sample) (image.Image, error) {
	if len(samples) == 0 {
		return nil, errors.New("there is no motion to draw")
	}
	side, zmp := sideView(body, samples), overTime(body, samples)
	if err := errors.Join(side.err, zmp.err); err != nil {
		return nil, err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(110))
	whole := draw.Crop(draw.New(canvas), 6, -8, 4, -4)
	side.Draw(draw.Crop(whole, 0, sideWidth-width, 0, 0))
	zmp.Draw(draw.Crop(whole, sideWidth+10, 0, 0, 0))
	return canvas.Image(), nil
}

// sideView shows the first posture, the one whose hands are furthest from it, and the hands' paths.
func sideView(body *humanoid.Body, samples []humanoid.Sample) *panel {
	p := &panel{Plot: plot.New()}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "At the start and at full reach", "ahead, m", "up, m"
	var left, right plotter.XYs
	start, furthest, reach := body.Posture(samples[0].Joints), samples[0].Joints, 0.0
	for _, sample := range samples {
		hands := body.Posture(sample.Joints).Hands
		l, r := hands.Left.Position, hands.Right.Position
		left, right = append(left, plotter.XY{X: l.X, Y: l.Z}), append(right, plotter.XY{X: r.X, Y: r.Z})
		if away := l.Distance(start.Hands.Left.Position) + r.Distance(start.Hands.Right.Position); away > reach {
			furthest, reach = sample.Joints, away
		}
	}
	p.figure(body, start.Joints, grey)
	p.figure(body, furthest, dark)
	p.line("left hand", blue, 1, left)
	p.line("right hand", orange, 1, right)
	p.Legend.Top = false
	const shape = 0.72 // the plotted area's width over its height, so that both axes have one scale
	p.Y.Min, p.Y.Max = 0, 1.05*p.Y.Max
	spare := (shape*p.Y.Max - (p.X.Max - p.X.Min)) / 2
	p.X.Min, p.X.Max = p.X.Min-max(0, spare), p.X.Max+max(0, spare)
	return p
}

// figure draws a line from each link to its parent, and the sole.
func (p *panel) figure(body *humanoid.Body, joints []float64, shade color.Color) {
	var names []string
	for _, joint := range body.Joints {
		names = append(names, joint.Name)
	}
	tree, err := body.Model.Tree(body.Links.LeftFoot, names...)
	if p.err = errors.Join(p.err, err); err != nil {
		return
	}
	poses := tree.Poses(joints, nil)
	for i, link := range body.Model.Links[1:] {
		from, to := body.LeftFoot.Apply(poses[link.Parent].Position), body.LeftFoot.Apply(poses[i+1].Position)
		p.line("", shade, 2, plotter.XYs{{X: from.X, Y: from.Z}, {X: to.X, Y: to.Z}})
	}
	heel, toe := soleEnds(body)
	p.line("", shade, 2, plotter.XYs{{X: heel}, {Y: body.LeftFoot.Position.Z}, {X: toe}, {X: heel}})
}

func soleEnds(body *humanoid.Body) (heel, toe float64) {
	return body.Support.Center.X - body.Support.Half.X, body.Support.Center.X + body.Support.Half.X
}

func overTime(body *humanoid.Body, samples []humanoid.Sample) *panel {
	p := &panel{Plot: plot.New()}
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "Balance", "time, s", "ahead of the ankles, m"
	var zmp, center plotter.XYs
	for i, sample := range samples {
		t := float64(i) * humanoid.Period.Seconds()
		zmp, center = append(zmp, plotter.XY{X: t, Y: sample.ZMP.X}), append(center, plotter.XY{X: t, Y: sample.CenterOfMass.X})
	}
	heel, toe := soleEnds(body)
	end := zmp[len(zmp)-1].X
	p.line("toe and heel", dark, 2, plotter.XYs{{Y: toe}, {X: end, Y: toe}})
	p.line("", dark, 2, plotter.XYs{{Y: heel}, {X: end, Y: heel}})
	p.line("centre of mass", orange, 2, center)
	p.line("ZMP", blue, 1, zmp)
	p.Legend.YOffs = 22
	p.Y.Min, p.Y.Max = p.Y.Min-0.01, p.Y.Max+0.01
	return p
}
