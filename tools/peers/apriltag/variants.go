//go:build linux

package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/tactus-robotics/tactus/components/perception/apriltag"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A variant is another photograph of the same scene. Its zero values change nothing.
type variant struct {
	name        string
	turn, zoom  float64 // radians, and a factor
	blur, noise float64 // standard deviations, in pixels and in grey levels
	smear       float64 // a blur along the rows alone, as from a turning camera
	gain        float64
	specks      float64 // the share of the image that black and white squares of 3 pixels cover
	quality     int     // of JPEG compression
}

var variants = []variant{
	{name: "as published"},
	{name: "turned 90°", turn: math.Pi / 2},
	{name: "turned 17°", turn: 17 * math.Pi / 180},
	{name: "turned 225°", turn: 225 * math.Pi / 180},
	{name: "scaled 0.5", zoom: 0.5},
	{name: "scaled 0.75", zoom: 0.75},
	{name: "scaled 1.5", zoom: 1.5},
	{name: "scaled 2.5", zoom: 2.5},
	{name: "blurred 0.8 px", blur: 0.8},
	{name: "blurred 1.5 px", blur: 1.5},
	{name: "smeared 2 px", smear: 2},
	{name: "specks on 2%", specks: 0.02},
	{name: "noise 4", noise: 4},
	{name: "noise 12", noise: 12},
	{name: "dimmed to 25%", gain: 0.25},
	{name: "dimmed to 8%, noise 1", gain: 0.08, noise: 1},
	{name: "JPEG quality 40", quality: 40},
	{name: "all, mildly", turn: -0.6, zoom: 1.2, blur: 0.6, gain: 0.5, noise: 2, quality: 80},
}

// apply returns the variant of a photograph, and where each point of the photograph went.
func (v variant) apply(photo *image.Gray) (_ *image.Gray, move func(spatial.Vec2) spatial.Vec2, err error) {
	photo, move = v.warp(photo)
	values := make([]float64, len(photo.Pix))
	for i, pixel := range photo.Pix {
		values[i] = float64(pixel)
	}
	if v.blur > 0 {
		values = blur(blur(values, 1, v.blur), photo.Stride, v.blur)
	}
	if v.smear > 0 {
		values = blur(values, 1, v.smear)
	}
	random, out := rand.New(rand.NewPCG(1, uint64(len(values)))), image.NewGray(photo.Rect)
	for i, value := range values {
		if v.gain > 0 {
			value *= v.gain
		}
		out.Pix[i] = uint8(max(0, min(255, value+v.noise*random.NormFloat64()+0.5)))
	}
	for i := range int(v.specks * float64(len(values)) / 9) {
		at := out.Rect.Min.Add(image.Pt(random.IntN(out.Rect.Dx()), random.IntN(out.Rect.Dy())))
		draw.Draw(out, image.Rect(0, 0, 3, 3).Add(at), []image.Image{image.Black, image.White}[i%2], image.Point{}, draw.Src)
	}
	if v.quality == 0 {
		return out, move, nil
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, out, &jpeg.Options{Quality: v.quality}); err != nil {
		return nil, nil, err
	}
	decoded, err := jpeg.Decode(&file)
	if err != nil {
		return nil, nil, err
	}
	return apriltag.Gray(decoded), move, nil
}

// warp turns and scales about the middle, onto a canvas that holds all of the result.
func (v variant) warp(photo *image.Gray) (*image.Gray, func(spatial.Vec2) spatial.Vec2) {
	if v.turn == 0 && v.zoom == 0 {
		return photo, func(p spatial.Vec2) spatial.Vec2 { return p }
	}
	axis := spatial.Polar(1, v.turn)
	if v.zoom > 0 {
		axis = axis.Scale(v.zoom)
	}
	w, h, c, s := float64(photo.Rect.Dx()), float64(photo.Rect.Dy()), axis.X, axis.Y
	width, height := math.Round(w*math.Abs(c)+h*math.Abs(s)), math.Round(w*math.Abs(s)+h*math.Abs(c))
	m := f64.Aff3{c, -s, (width - c*w + s*h) / 2, s, c, (height - s*w - c*h) / 2}
	canvas := image.NewRGBA(image.Rect(0, 0, int(width), int(height)))
	draw.Draw(canvas, canvas.Rect, image.Black, image.Point{}, draw.Src)
	draw.CatmullRom.Transform(canvas, m, photo, photo.Rect, draw.Src, nil)
	return apriltag.Gray(canvas), func(p spatial.Vec2) spatial.Vec2 {
		return spatial.Vec2{X: m[0]*p.X + m[1]*p.Y + m[2], Y: m[3]*p.X + m[4]*p.Y + m[5]}
	}
}

// blur convolves values a stride apart with a Gaussian.
func blur(values []float64, stride int, sigma float64) []float64 {
	out, total := make([]float64, len(values)), 0.0
	reach := int(math.Ceil(3 * sigma))
	for k := -reach; k <= reach; k++ {
		weight := math.Exp(-float64(k*k) / (2 * sigma * sigma))
		total += weight
		for i := range out {
			out[i] += weight * values[max(0, min(len(values)-1, i+k*stride))]
		}
	}
	for i := range out {
		out[i] /= total
	}
	return out
}
