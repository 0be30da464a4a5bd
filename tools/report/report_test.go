package report

import (
	"encoding/xml"
	"errors"
	"io"
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/scheduler/profile"
)

type part struct{ step func(*scheduler.Tick) }

func (p *part) Step(t *scheduler.Tick) error { p.step(t); return nil }

// render returns the page of a run in which everything is called name, and the reader both reads
// and is driven by the other.
func render(t *testing.T, name string, length time.Duration) string {
	p, clock := profile.New(), new(scheduler.VirtualClock)
	s := scheduler.New(scheduler.Config{Clock: clock, OnStep: p.OnStep, Log: slog.New(slog.DiscardHandler)})
	p.Attach(s)
	var reader scheduler.Handle[part]
	other := scheduler.Add(s, name, &part{func(t *scheduler.Tick) { clock.Advance(150 * time.Millisecond); reader.Drive(t) }}, scheduler.Rate(10))
	reader = scheduler.Add(s, name, &part{func(t *scheduler.Tick) {
		other.Read(t)
		p.Enter(name, name, name, t.Now(), true)
		p.Mark(name+" says", name, t.Now())
	}}, scheduler.Rate(1))
	reader.SetRoot(true)
	if err := s.RunFor(length); err != nil {
		t.Fatal(err)
	}
	run := Run{Summary: p.Summary(), Title: name, Verdict: name, Track: []spatial.Vec2{{}, {X: 1}}, Home: &home.Home{
		Map: grid.New(grid.Lattice{Width: 4, Height: 3, Resolution: 1}), Places: map[string]spatial.Pose2{name: {}},
	}}
	var page strings.Builder
	if err := run.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

// parse returns a page's elements with their attributes' names, and its text.
func parse(t *testing.T, page string) (structure []string, text string) {
	decoder := xml.NewDecoder(strings.NewReader(page))
	decoder.Strict, decoder.AutoClose = false, xml.HTMLAutoClose
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			structure = append(structure, token.Name.Local)
			for _, attr := range token.Attr {
				structure = append(structure, "@"+attr.Name.Local)
			}
		case xml.CharData:
			text += string(token)
		}
		if errors.Is(err, io.EOF) {
			return structure, text
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func TestNamesAndSpeechStayText(t *testing.T) {
	for _, markup := range []string{`</title><script>x</script>`, `"><img src=x onerror=x>`, `</svg><b>&amp;`} {
		got, text := parse(t, render(t, markup, 3*time.Second))
		want, _ := parse(t, render(t, strings.Repeat("a", len(markup)), 3*time.Second))
		if !slices.Equal(got, want) || strings.Count(text, markup) < 10 || !strings.Contains(text, markup+" held up the thread") {
			t.Errorf("%s changes the page's structure, or is not shown", markup)
		}
	}
}

func TestPageIsSelfContainedAtAnyLength(t *testing.T) {
	for _, length := range []time.Duration{0, time.Millisecond, time.Minute, 2 * time.Hour} {
		page := render(t, "part", length)
		if bad := regexp.MustCompile(`NaN|Inf|ZgotmplZ|https?:|<script|<link`).FindString(page); bad != "" || len(page) > 2<<20 {
			t.Errorf("after %v the page has %q and %d bytes", length, bad, len(page))
		}
	}
}
