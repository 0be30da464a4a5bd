package report

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/scheduler/profile"
)

// ages draws each distribution of ages as a row of bars on one logarithmic axis.
func (r *Run) ages() *figure {
	const (
		left, right = 290.0, 860.0
		rowHeight   = 28.0
		youngest    = time.Microsecond // the axis's start; all that is younger counts as this
		decades     = 7
		bins        = decades * 8
	)
	position := func(age time.Duration) float64 {
		return min(math.Log10(float64(max(age, youngest))/float64(youngest))/decades, 1)
	}
	f := &figure{Width: pageWidth, Height: laneHeight}
	columns := func(y float64, class string, texts ...string) {
		for i, text := range texts {
			f.label(class, right+80*float64(i+1)-4, y, text)
		}
	}
	columns(14, "name faint", "median", "99%", "oldest")
	for name, histogram := range r.Ages() {
		var counts [bins]float64
		for age, count := range histogram.Buckets() {
			counts[min(int(position(age)*bins), bins-1)] += float64(count)
		}
		f.Height += rowHeight
		for i, count := range counts {
			if height := max(2, (rowHeight-6)*count/slices.Max(counts[:])); count > 0 {
				f.Boxes = append(f.Boxes, box{"step", left + (right-left)*float64(i)/bins, f.Height - height, (right-left)/bins - 1, height, fmt.Sprintf("%.0f times", count)})
			}
		}
		f.line("rule", left, f.Height, right, f.Height)
		f.label("name", left-8, f.Height-6, fit(name, left-10))
		columns(f.Height-6, "name", profile.Text(histogram.Quantile(0.5)), profile.Text(histogram.Quantile(0.99)), profile.Text(histogram.Max()))
	}
	if f.Height == laneHeight {
		return nil
	}
	for age := youngest; age <= 10*time.Second; age *= 10 {
		x := left + (right-left)*position(age)
		f.line("rule", x, laneHeight, x, f.Height+4)
		f.label("mark", x, f.Height+17, profile.Text(age))
	}
	f.Height += laneHeight
	return f
}
