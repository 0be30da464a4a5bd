package freshness

import (
	"bytes"
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A Row is a named result, for a table or a plot.
type Row struct {
	Name string
	Result
}

// Table lays results out for a person.
func Table(rows []Row) string {
	var table bytes.Buffer
	fmt.Fprintf(&table, "%-26s %23s  %39s  %9s\n%-26s %7s %7s %7s ", "age in ms", "end to end", "mean on each edge", "overhead", "", "mean", "p50", "p99")
	for _, edge := range Edges {
		fmt.Fprintf(&table, " %7s", edge)
	}
	fmt.Fprintf(&table, "  %9s", "µs a step")
	for _, row := range rows {
		fmt.Fprintf(&table, "\n%-26s %7.2f %7.2f %7.2f ", row.Name, row.EndToEnd.Mean, row.EndToEnd.P50, row.EndToEnd.P99)
		for _, edge := range Edges {
			fmt.Fprintf(&table, " %7.2f", row.Edges[edge].Mean)
		}
		fmt.Fprintf(&table, "  %9.1f", row.Overhead)
	}
	return table.String()
}

var barColors = []color.RGBA{{30, 110, 210, 255}, {235, 130, 40, 255}, {140, 145, 155, 255}}

// Plot draws the mean ages as bars, as figure 9 of the paper does, in a format such as png or svg.
func Plot(rows []Row, format string) ([]byte, error) {
	const barWidth = 26 * vg.Length(1)
	p := plot.New()
	p.Title.Text, p.Y.Label.Text = "Age of data when it is used", "mean age, ms"
	p.Legend.Top, p.Legend.Left = true, true
	p.NominalX(append(Edges[:len(Edges):len(Edges)], "end to end")...)
	for i, row := range rows {
		var ages plotter.Values
		for _, edge := range Edges {
			ages = append(ages, row.Edges[edge].Mean)
		}
		ages = append(ages, row.EndToEnd.Mean)
		bars, err := plotter.NewBarChart(ages, barWidth)
		if err != nil {
			return nil, err
		}
		bars.Color, bars.LineStyle.Width = barColors[i%len(barColors)], 0
		bars.Offset = (vg.Length(i) - vg.Length(len(rows)-1)/2) * barWidth
		var figures plotter.XYLabels
		for x, age := range ages {
			figures.XYs, figures.Labels = append(figures.XYs, plotter.XY{X: float64(x), Y: age}), append(figures.Labels, fmt.Sprintf("%.1f", age))
		}
		labels, err := plotter.NewLabels(figures)
		if err != nil {
			return nil, err
		}
		labels.Offset = vg.Point{X: bars.Offset, Y: 2}
		for j := range labels.TextStyle {
			labels.TextStyle[j].XAlign, labels.TextStyle[j].Font.Size = text.XCenter, 9
		}
		p.Add(bars, labels)
		p.Legend.Add(row.Name, bars)
	}
	p.Y.Max *= 1.25 // room for the legend
	writer, err := p.WriterTo(23*vg.Centimeter, 11*vg.Centimeter, format)
	if err != nil {
		return nil, fmt.Errorf("%w; name a .png, .svg or .pdf file", err)
	}
	var picture bytes.Buffer
	_, err = writer.WriteTo(&picture)
	return picture.Bytes(), err
}
