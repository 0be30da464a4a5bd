package main

import (
	"errors"
	"image/color"
	"math"
	"os"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/model/caster"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

var (
	blue, orange = color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}
	green, pale  = color.RGBA{0, 158, 115, 255}, color.Gray{185}
)

// drawDoor draws the true motion of the robot as it pushes a door open, from above and by motor.
func drawDoor(robot *robotfile.Robot, file string) error {
	door := world.Door{Hinge: world.Point{2, 2.05}, Latch: world.Point{2, 2.95}, Swing: -1.5}
	w := &world.World{Doors: []world.Door{door}, Places: map[string]world.Spot{world.StartPlace: {1, 2.5, 0}}}
	for _, ends := range [][4]float64{{0, 0, 5, 0}, {5, 0, 5, 4}, {5, 4, 0, 4}, {0, 4, 0, 0}, {2, 0, 2, 2}, {2, 3, 2, 4}} {
		w.Walls = append(w.Walls, world.Wall{From: world.Point(ends[:2]), To: world.Point(ends[2:])})
	}
	s, err := newStage(robot, w, 1)
	if err != nil {
		return err
	}
	above, motors, drive := plot.New(), plot.New(), *robot.Base.Caster
	var base, hand, right, left, steer plotter.XYs
	s.watch = func() {
		truth := s.truth
		base, hand = append(base, xy(truth.Base.Position())), append(hand, xy(truth.Hand.Position.XY()))
		rates, now := drive.Rates(s.WheelOdometry.Peek().Steer(), caster.Twist(truth.Velocity)), truth.Time.Seconds()
		if truth.Time%(50*time.Millisecond) == 0 {
			right, left = append(right, plotter.XY{X: now, Y: 100 * rates.Right / drive.WheelSpeed}), append(left, plotter.XY{X: now, Y: 100 * rates.Left / drive.WheelSpeed})
			steer = append(steer, plotter.XY{X: now, Y: 100 * rates.Steer / drive.SteerSpeed})
		}
		if open := truth.Opened[0]; truth.Time%time.Second == 0 && open > 0 && truth.Velocity.Linear().Norm() > 0.1 {
			addLine(above, "", pale, 1, outline(door.Leaf(open)))
			addLine(above, "", pale, 1, outline(spatial.Cylinder(truth.Base.Position(), robot.Base.Radius, 0, 1)))
		}
	}
	if _, err := perform(s, s.Manipulator, func(m *manipulation.Manipulator) {
		m.SwingDoor(spatial.Pose2{X: 1.92, Y: 2.86}.At(1), door.Leaf(0), door.Hinge.Vec(), door.Swing)
	}); err != nil {
		return err
	}
	for _, wall := range w.WallShapes()[4:] {
		addLine(above, "", color.Black, 1.5, outline(wall))
	}
	addLine(above, "base", blue, 2, base)
	addLine(above, "hand", orange, 2, hand)
	above.Title.Text, above.X.Label.Text, above.Y.Label.Text = "Pushing a door, from above", "x (m)", "y (m)"
	above.X.Min, above.X.Max, above.Y.Min, above.Y.Max = 0.9, 3, 1.65, 3.35
	addLine(motors, "right wheel", blue, 1, right)
	addLine(motors, "left wheel", green, 1, left)
	addLine(motors, "steering", orange, 1, steer)
	motors.Title.Text, motors.X.Label.Text, motors.Y.Label.Text = "The caster drive's motors", "time (s)", "speed (% of its limit)"
	motors.Y.Min, motors.Y.Max = -100, 100

	const width, height = 11 * vg.Inch, 4.7 * vg.Inch
	image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(90))
	above.Draw(draw.Crop(draw.New(image), 0, -width/2-10, 6, -8))
	motors.Draw(draw.Crop(draw.New(image), width/2+10, -10, 6, -8))
	out, err := os.Create(file)
	if err != nil {
		return err
	}
	_, err = vgimg.PngCanvas{Canvas: image}.WriteTo(out)
	return errors.Join(err, out.Close())
}

func xy(v spatial.Vec2) plotter.XY { return plotter.XY{X: v.X, Y: v.Y} }

func outline(shape spatial.Prism) (points plotter.XYs) {
	if corners := shape.Corners(); !shape.Round {
		return plotter.XYs{xy(corners[0]), xy(corners[1]), xy(corners[2]), xy(corners[3]), xy(corners[0])}
	}
	const sides = 48
	for i := range sides + 1 {
		points = append(points, xy(shape.Center.Add(spatial.Polar(shape.Half.X, 2*math.Pi*float64(i)/sides))))
	}
	return points
}

func addLine(p *plot.Plot, name string, ink color.Color, width vg.Length, points plotter.XYs) {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: width}}
	if p.Add(line); name != "" {
		p.Legend.Add(name, line)
	}
}
