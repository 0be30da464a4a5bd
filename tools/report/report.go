// Package report draws a run's profile as one HTML page, without scripts or outside files.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"time"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler/profile"
)

// A Run is a profile and what surrounds it. As JSON it is the profile's summary.
type Run struct {
	*profile.Summary
	Title   string         `json:"-"`
	Verdict string         `json:"-"`
	Good    bool           `json:"-"`
	Virtual bool           `json:"-"` // the clock was
	Home    *home.Home     `json:"-"` // may be nil
	Track   []spatial.Vec2 `json:"-"`
}

//go:embed page.html
var pageText string

// All names and speech reach the page through this template, which escapes them.
var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"duration": profile.Text,
	"clock":    clockText,
	"percent":  func(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) },
	"n":        func(x float64) string { return fmt.Sprintf("%.1f", x) },
}).Parse(pageText))

// A tile is one headline figure.
type tile struct{ Label, Value, Note string }

// WriteHTML writes the page.
func (r *Run) WriteHTML(out io.Writer) error {
	var speech []profile.Span
	for _, span := range r.Spans {
		if span.Instant {
			speech = append(speech, span)
		}
	}
	return page.Execute(out, map[string]any{
		"Run": r, "Tiles": r.tiles(), "Speech": speech,
		"Timeline": r.timeline(), "Steps": r.stepsAround(), "Tick": r.slowestTick(), "Ages": r.ages(), "Graph": r.graph(), "Map": r.floor(),
	})
}

func (r *Run) tiles() []tile {
	if len(r.Components) == 0 {
		return nil
	}
	busy, busiest, latest := 0.0, r.Components[0], r.Components[0]
	var oldest *profile.Component
	for _, c := range r.Components {
		if busy += c.BusyShare; c.BusyShare > busiest.BusyShare {
			busiest = c
		}
		if c.Lateness.Max() > latest.Lateness.Max() {
			latest = c
		}
		if c.CommandAge != nil && (oldest == nil || c.CommandAge.Max() > oldest.CommandAge.Max()) {
			oldest = c
		}
	}
	tiles := []tile{
		{"Length", clockText(r.End - r.Start), map[bool]string{true: "on the virtual clock", false: "on the wall clock"}[r.Virtual]},
		{"Thread busy", fmt.Sprintf("%.2f%%", 100*busy), "most with " + busiest.Name},
		{"Slowest step", profile.Text(r.Slowest.Took), r.All[r.Slowest.Component].Name + " at " + clockText(r.Slowest.Start)},
		{"Greatest lateness", profile.Text(latest.Lateness.Max()), latest.Name},
	}
	if oldest != nil {
		tiles = append(tiles, tile{"Oldest data behind a command", profile.Text(oldest.CommandAge.Max()), oldest.Name})
	}
	return tiles
}

func clockText(at time.Duration) string {
	tenths := int(at / (100 * time.Millisecond))
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}
