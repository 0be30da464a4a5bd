package segment

import (
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/draw"

	"github.com/tactus-robotics/tactus/components/perception/cloud"
	"github.com/tactus-robotics/tactus/components/perception/internal/sketch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

var (
	supportInk = color.RGBA{255, 255, 255, 255}
	// inks are far apart in hue, and light enough to carry black text.
	inks = []color.RGBA{
		{255, 90, 90, 255}, {70, 220, 100, 255}, {90, 160, 255, 255}, {255, 215, 0, 255}, {235, 110, 255, 255}, {0, 225, 225, 255},
		{255, 150, 40, 255}, {190, 240, 60, 255}, {255, 170, 200, 255}, {170, 140, 255, 255}, {170, 255, 210, 255}, {205, 170, 120, 255},
	}
)

// Draw pictures a scene over the cloud that it was found in: the supports' outlines in white, and
// each object in a colour, with its box and its label. For a frame, give cloud.FromFrame.
func (s *Scene) Draw(c *cloud.Cloud, label func(object int) string) (image.Image, error) {
	const (
		focal     = 525  // pixels
		enlargeTo = 1400 // pixels along the longer side, at most
	)
	view, err := c.View(focal)
	if err != nil {
		return nil, err
	}
	zoom := max(1, enlargeTo/max(view.Width, view.Height))
	d := drawing{image.NewRGBA(image.Rect(0, 0, zoom*view.Width, zoom*view.Height)), view, float64(zoom)}
	tinted := s.tint(view)
	draw.NearestNeighbor.Scale(d.RGBA, d.Rect, tinted, tinted.Rect, draw.Src, nil)
	for _, support := range s.Supports {
		d.ring(support.Pose, support.Outline, 0, supportInk)
	}
	for i, o := range s.Objects {
		pose, corners, ink := s.Supports[o.Support].Pose, o.Shape.Corners(), inks[i%len(inks)]
		d.ring(pose, corners[:], o.Shape.Bottom, ink)
		d.ring(pose, corners[:], o.Shape.Top, ink)
		for _, corner := range corners {
			d.line(pose.Apply(corner.At(o.Shape.Bottom)), pose.Apply(corner.At(o.Shape.Top)), ink)
		}
	}
	var labelled []spatial.Vec2
	for i, o := range s.Objects {
		if at, ok := d.project(o.Centroid); ok {
			const line = 28 // pixels
			for slices.ContainsFunc(labelled, func(v spatial.Vec2) bool { return v.Distance(at) < line }) {
				at.Y += line
			}
			labelled = append(labelled, at)
			sketch.Label(d.RGBA, label(i), image.Pt(int(at.X), int(at.Y)), 2, inks[i%len(inks)])
		}
	}
	return d.RGBA, nil
}

// tint shows a view in grey, from its colours or else its depths, and the objects in their inks.
func (s *Scene) tint(view *cloud.View) *image.RGBA {
	pixelInks := make([]color.RGBA, len(view.Depth))
	for i, o := range s.Objects {
		for _, point := range o.Indices {
			if pixel := view.Pixels[point]; pixel >= 0 {
				pixelInks[pixel] = inks[i%len(inks)]
			}
		}
	}
	picture := image.NewRGBA(image.Rect(0, 0, view.Width, view.Height))
	for pixel, ink := range pixelInks {
		light := 0.0
		if view.RGB != nil {
			light = (float64(view.RGB[3*pixel]) + float64(view.RGB[3*pixel+1]) + float64(view.RGB[3*pixel+2])) / (3 * 255)
		} else if view.Depth[pixel] > 0 {
			light = math.Exp(-float64(view.Depth[pixel]) / 2000)
		}
		if ink.A == 0 {
			ink, light = supportInk, 0.7*light
		} else {
			light = 0.35 + 0.65*light
		}
		dim := func(channel uint8) uint8 { return uint8(light * float64(channel)) }
		picture.SetRGBA(pixel%view.Width, pixel/view.Width, color.RGBA{dim(ink.R), dim(ink.G), dim(ink.B), 255})
	}
	return picture
}

// A drawing is an enlarged view, on which points of the cloud's frame can be joined.
type drawing struct {
	*image.RGBA
	view *cloud.View
	zoom float64
}

// project refuses a point that is beside or behind the camera.
func (d drawing) project(p spatial.Vec3) (at spatial.Vec2, ok bool) {
	v := d.view
	p = v.Pose.Inverse().Apply(p)
	return spatial.Vec2{X: v.Cx + v.Fx*p.X/p.Z + 0.5, Y: v.Cy + v.Fy*p.Y/p.Z + 0.5}.Scale(d.zoom), 4*p.Z > p.Norm()
}

func (d drawing) line(from, to spatial.Vec3, ink color.RGBA) {
	a, seesFrom := d.project(from)
	if b, seesTo := d.project(to); seesFrom && seesTo {
		sketch.Line(d.RGBA, a, b, 1, ink)
	}
}

// ring draws a polygon at a height in a frame.
func (d drawing) ring(frame spatial.Pose, corners []spatial.Vec2, height float64, ink color.RGBA) {
	for i, corner := range corners {
		d.line(frame.Apply(corner.At(height)), frame.Apply(corners[(i+1)%len(corners)].At(height)), ink)
	}
}
