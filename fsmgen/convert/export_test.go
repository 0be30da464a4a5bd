package convert

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// samples returns the sample machines and the built-in behaviors, by their files' names.
func samples(t testing.TB) map[string]edit.Document {
	own, _ := filepath.Glob("../internal/sample/*.fsm.yaml")
	builtIn, _ := filepath.Glob("../../behaviors/*/*.fsm.yaml")
	docs := map[string]edit.Document{}
	for _, path := range append(builtIn, own...) {
		doc, problems := edit.Read(read(t, path))
		if err := problems.Err(); err != nil {
			t.Fatal(err)
		}
		docs[stem(path)] = doc
	}
	return docs
}

// awkward has names that mean something in one format or another.
var awkward = edit.Document{
	Version: 1, Name: "Awkward", Initial: `<b>"A" & \N`, Outcomes: []string{"end"},
	States: []edit.State{
		{Name: `<b>"A" & \N`, Transitions: []edit.Transition{{Event: new("go on"), When: new(`x < 1 && s == "a;b"`), To: "待つ"}}},
		{Name: "待つ", Transitions: []edit.Transition{{Event: new("fault"), To: "end"}, {Event: new("a.b"), To: "待つ"}, {Event: new("a"), To: "end"}}},
	},
}

func TestSCXMLComesBackAsItWas(t *testing.T) {
	docs := samples(t)
	docs["awkward"] = awkward
	for name, doc := range docs {
		back, _ := imported(t, writeSCXML(doc), ImportOptions{})
		for _, at := range doc.Layout {
			if !slices.Contains(back.Layout, at) {
				t.Errorf("%s: %v has moved", name, at)
			}
		}
		text := func(d edit.Document) string {
			d.Layout, d.States = nil, slices.SortedFunc(slices.Values(d.States), func(a, b edit.State) int { return strings.Compare(a.Name, b.Name) })
			spec, err := edit.Apply(nil, d)
			if err != nil {
				t.Fatal(err)
			}
			return string(spec)
		}
		expect(t, name, text(back), text(doc))
	}
}

func TestPicturesShowTextAsText(t *testing.T) {
	expectIn(t, string(writeDOT(awkward)), `[label="<b>\"A\" &amp; \\N"]`, `"end" [label="end", peripheries=2]`, `"$start" -> `)
	expectIn(t, string(writeMermaid(awkward)), `state "#60;b#62;#34;A#34; #38; #92;N" as `, `state "end" as s_end_`, "s_end_ --> [*]", "#34;a#59;b#34;")
	svg, err := userfile.ParseXML("awkward.svg", writeSVG(awkward))
	if err != nil {
		t.Fatal(err)
	}
	var titles []string
	for _, g := range svg.All("g") {
		if g.Attr("class") == "node" {
			titles = append(titles, string(g.Child("text").Text))
		}
	}
	expect(t, "titles", titles, targetNames(awkward))
}

func TestNoLabelOverlaps(t *testing.T) {
	for _, name := range []string{"waiter", "seek", "patrol"} {
		s := newScene(samples(t)[name])
		var all []rect
		for _, b := range s.boxes {
			all = append(all, b.rect)
		}
		for _, l := range s.links {
			if len(l.lines) > 0 {
				all = append(all, l.tag)
			}
		}
		for i, r := range all {
			if slices.ContainsFunc(all[:i], r.overlaps) {
				t.Errorf("%s: the box or label at %v overlaps another", name, r.centre)
			}
		}
	}
}

func TestUnknownFormat(t *testing.T) {
	if _, err := Export(awkward, "mermiad"); err == nil || !strings.Contains(err.Error(), "mermaid") {
		t.Errorf("got %v", err)
	}
}
