package plan_test

import (
	"flag"
	"image/color"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tactus-robotics/tactus/components/manipulation/plan"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/tools/peers/ompl/suite"
)

var plotFile = flag.String("plot", "", "the PNG file in which to draw the drawer, the door and the cup")

var (
	grey   = color.Gray{Y: 150}
	pale   = color.NRGBA{R: 120, G: 120, B: 120, A: 110}
	blue   = color.NRGBA{G: 114, B: 178, A: 255}
	green  = color.NRGBA{G: 158, B: 115, A: 255}
	orange = color.NRGBA{R: 213, G: 94, A: 255}
)

func addLine(p *plot.Plot, name string, c color.Color, width vg.Length, points plotter.XYs) {
	line := must(plotter.NewLine(points))
	line.Color, line.Width = c, width
	if p.Add(line); name != "" {
		p.Legend.Add(name, line)
	}
}

// fromAbove draws the obstacles, the links at a few moments, and the ways of hand and base.
func fromAbove(title string, b *bench, path plan.Path, center spatial.Vec2, half float64) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Left = title, "x (m)", "y (m)", true, true
	for _, o := range b.obstacles {
		x, y, dx, dy := o.Position[0], o.Position[1], o.Size[0]/2, o.Size[1]/2
		outline := must(plotter.NewPolygon(plotter.XYs{{X: x - dx, Y: y - dy}, {X: x + dx, Y: y - dy}, {X: x + dx, Y: y + dy}, {X: x - dx, Y: y + dy}}))
		outline.Color, outline.Width = grey, 0
		p.Add(outline)
	}
	var hand, base plotter.XYs
	tree, name := b.arm.Chain.Tree(), "arm"
	for q := range suite.Along(path, 100) {
		var links plotter.XYs
		poses := tree.Poses(q, nil)
		for i := b.arm.Chain.Tip(); i >= len(q)-7; i = tree.Model().Links[i].Parent {
			links = append(links, plotter.XY{X: poses[i].Position.X, Y: poses[i].Position.Y})
		}
		if len(hand)%int(100*path.Length()/7) == 0 {
			addLine(p, name, pale, 2.5, links)
			if held := b.arm.Holding; len(held) > 0 {
				one, other := poses[b.arm.Chain.Tip()].Apply(held[0].Center), poses[b.arm.Chain.Tip()].Apply(held[len(held)-1].Center)
				addLine(p, strings.Replace(name, "arm", "leaf", 1), green, 1, plotter.XYs{{X: one.X, Y: one.Y}, {X: other.X, Y: other.Y}})
			}
			name = ""
		}
		hand, base = append(hand, links[0]), append(base, links[len(links)-1])
	}
	if addLine(p, "hand", blue, 2, hand); len(path[0]) > 7 {
		addLine(p, "base", orange, 2, base)
	}
	start := must(plotter.NewScatter(hand[:1]))
	start.Shape, start.Color, start.Radius = draw.CircleGlyph{}, blue, 4
	p.Add(start)
	p.Legend.Add("start", start)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = center.X-half, center.X+half, center.Y-half, center.Y+half
	return p
}

// along measures the hand's pose against the share of the path.
func along(b *bench, path plan.Path, measure func(hand spatial.Pose) float64) (points plotter.XYs) {
	for q := range suite.Along(path, 300) {
		points = append(points, plotter.XY{X: float64(len(points)), Y: measure(b.arm.Chain.Pose(q))})
	}
	for i := range points {
		points[i].X /= float64(len(points) - 1)
	}
	return points
}

func errorPlot(label string, most float64, name string, points plotter.XYs) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Y.Min, p.Y.Max = "share of the path", label, true, 0, most
	addLine(p, name, blue, 1.2, points)
	return p
}

// TestPlot draws docs/constraints.png, from paths that pass the tests of the constraints.
func TestPlot(t *testing.T) {
	if *plotFile == "" {
		t.Skip("draws only with -plot FILE")
	}
	drawer, pull := pullDrawer(t, 2)
	door, swing := openDoor(t, 2)
	cup, carry, _ := carryCup(t, 2, true)
	_, spill, _ := carryCup(t, 2, false)
	degrees := func(hand spatial.Pose) float64 { return cup.tilt(hand) * 180 / math.Pi }
	plots := [][]*plot.Plot{{
		fromAbove("A drawer: a straight line", drawer, pull, spatial.Vec2{X: 0.1}, 0.7),
		fromAbove("A door: an arc", door, swing, spatial.Vec2{X: 0, Y: 0.2}, 1.1),
		fromAbove("A cup: upright, over a wall", cup, carry, spatial.Vec2{X: 0.25, Y: -0.25}, 0.6),
	}, {
		errorPlot("off the line (mm)", 1, "", along(drawer, pull, func(hand spatial.Pose) float64 {
			moved := hand.Position.Sub(drawer.hand().Position)
			return 1000 * math.Hypot(moved.Y, moved.Z)
		})),
		errorPlot("off the arc (mm)", 1, "", along(door, swing, func(hand spatial.Pose) float64 {
			spoke := hand.Position.Sub(door.hand().Position).Sub(spatial.Vec3{Y: doorWidth})
			return 1000 * math.Hypot(spoke.XY().Norm()-doorWidth, spoke.Z)
		})),
		errorPlot("tilt (degrees)", 1, "upright", along(cup, carry, degrees)),
	}}
	addLine(plots[1][2], "unconstrained", orange, 1.2, along(cup, spill, degrees))
	plots[1][2].Y.Max *= 1.4 // room for the legend

	const width, height, lower = 960, 500, 170
	image := vgimg.New(width, height)
	for i := range 3 {
		column := draw.Crop(draw.New(image), vg.Length(i)*width/3+5, vg.Length(i-2)*width/3-10, 5, -5)
		plots[0][i].Draw(draw.Crop(column, 0, 0, lower, 0))
		plots[1][i].Draw(draw.Crop(column, 0, 0, 0, lower-height))
	}
	file := must(os.Create(*plotFile))
	must(vgimg.PngCanvas{Canvas: image}.WriteTo(file))
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
}
