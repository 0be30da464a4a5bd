// Package apriltag finds AprilTag 36h11 markers in a grey image, and works out their poses.
//
// The image is cut at local thresholds into dark blobs. The largest quad in a blob's convex hull is
// fitted to the edges of the grey image, and the cells inside it are read and looked up in
// package family. docs/markers.md has the method's limits.
package apriltag

import (
	"cmp"
	"image"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// A Detection is a marker in an image.
type Detection struct {
	ID int
	// Corners are the bottom left, bottom right, top right and top left of the upright marker's black
	// square. As in libapriltag, the centre of the image's top left pixel is at 0.5, 0.5.
	Corners [4]spatial.Vec2
	// Corrected is the number of cells that were misread: at most 2.
	Corrected int
}

// Center is where the marker's middle is in the image.
func (d Detection) Center() spatial.Vec2 { return (*quad)(&d.Corners).center() }

// cuts are tried in turn. The first is halfway between dark and bright. The lower one parts a marker
// from dark things beyond its thin margin, and the higher one joins up a thin border. They need more
// contrast, which spares them the time that noise takes.
var cuts = []cut{{level: 8, contrast: 5}, {level: 5, contrast: 20}, {level: 11, contrast: 20}}

// Detect returns the markers in an image, by id. It uses one thread, and any number of calls may
// run at once.
func Detect(picture *image.Gray) []Detection {
	var f finder
	f.runs = make([]run, 0, min(picture.Rect.Dx()*picture.Rect.Dy()/6, 1<<20)) // as many as a grainy photograph has
	// Halving an image sharpens its edges and calms its noise, which finds large, blurred markers.
	level, tried := newRaster(picture), cuts
	for scale := 1.0; min(level.width, level.height) >= cells; scale *= 2 {
		t := newTiles(level)
		for _, c := range tried {
			f.search(t, c, scale)
		}
		level, tried = level.halved(), cuts[:1]
	}
	slices.SortStableFunc(f.found, func(a, b Detection) int { return cmp.Compare(a.ID, b.ID) })
	return f.found
}

type finder struct {
	segmenter
	found    []Detection
	outlines []quad // of those found
}

// search adds the new markers at one cut of an image that is smaller than the original by a scale.
func (f *finder) search(t tiles, c cut, scale float64) {
	for hull := range f.hulls(t, c) {
		q, ok := inscribe(hull)
		if !ok {
			continue
		}
		if q = q.around(hull); !q.plausible() || !t.image.bordered(&q) || f.has(q.scaled(scale)) {
			continue
		}
		if q, ok = t.image.refine(q); !ok || !t.image.bordered(&q) {
			continue
		}
		if d, ok := t.image.decode(q); ok && !f.has(q.scaled(scale)) {
			d.Corners = (*quad)(&d.Corners).scaled(scale)
			f.found, f.outlines = append(f.found, d), append(f.outlines, q.scaled(scale))
		}
	}
}

func (f *finder) has(q quad) bool {
	return slices.ContainsFunc(f.outlines, func(outline quad) bool { return outline.same(&q) })
}
