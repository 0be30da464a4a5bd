package edit_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

func load(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func read(t testing.TB, text []byte) edit.Document {
	t.Helper()
	doc, problems := edit.Read(text)
	if err := problems.Err(); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return doc
}

func apply(t testing.TB, text []byte, change func(*edit.Document)) []byte {
	t.Helper()
	doc := read(t, text)
	change(&doc)
	changed, err := edit.Apply(text, doc)
	if err != nil {
		t.Fatal(err)
	}
	return changed
}

func TestApplyChangesOnlyWhatItMust(t *testing.T) {
	const first = "        # above the first\n        -   when: eyes.Sees(object) &&\n                tries < 3\n" +
		"            to: Approach  # beside the first\n            weight: 3\n"
	const second = "        - {after: 30s,to: \"missing\"}   # beside the second\n"
	const approach = "    Approach: {drives: [legs], transitions: [{when: 'legs.Arrived()', to: found}]}  # beside Approach\n"
	for _, c := range []struct {
		name, file string
		change     func(*edit.Document)
		replaced   []string // old and new, in pairs
	}{
		{"nothing", "untidy", func(*edit.Document) {}, nil},
		{"move", "untidy", func(d *edit.Document) { d.Layout[0].Y = 90.5 }, []string{"120.0, 80 ]", "120.0, 90.5 ]"}},
		{"place", "untidy", func(d *edit.Document) { d.Layout = append(d.Layout, edit.Position{Name: "On", X: 1, Y: 2}) },
			[]string{"here}", `here, "On": [1, 2]}`}},
		{"quotes stay", "untidy", func(d *edit.Document) { d.Name = "Tidy" }, []string{`"Untidy"`, `"Tidy"`}},
		{"rename", "untidy", func(d *edit.Document) { d.States[0].Name, d.Vars[0].Name = "Look", "n" },
			[]string{"Search:   #", "Look:   #", "tries: int", "n: int"}},
		{"one item becomes two", "untidy", func(d *edit.Document) { d.Reads = append(d.Reads, "legs") }, []string{"reads: eyes", "reads: [eyes, legs]"}},
		{"swap in brackets", "untidy", func(d *edit.Document) { slices.Reverse(d.Outcomes) },
			[]string{"[   # beside the bracket\n    found,    # beside found\n    # above missing\n    missing,\n",
				"[   # beside the bracket\n    # above missing\n    missing,\n    found,    # beside found\n"}},
		{"reorder", "untidy", func(d *edit.Document) { slices.Reverse(d.States[0].Transitions) }, []string{first + second, second + first}},
		{"move to another state", "untidy", func(d *edit.Document) {
			d.States[2].Transitions = append(d.States[2].Transitions, d.States[0].Transitions[1])
			d.States[0].Transitions = d.States[0].Transitions[:1]
		}, []string{second, "", "to: Nowhere\n", "to: Nowhere\n  " + second}},
		{"trigger before the first key", "untidy", func(d *edit.Document) { d.States[0].Transitions[0].After = new("1s") },
			[]string{"-   when", "-   after: 1s\n            when"}},
		{"a section outlives its state", "untidy", func(d *edit.Document) { d.States = slices.Delete(d.States, 1, 2) }, []string{approach + "\n", ""}},
		{"new state", "untidy", func(d *edit.Document) {
			d.States = append(d.States, edit.State{Name: "New", Entry: "a()\nb()", Transitions: []edit.Transition{{When: new("!f(a, b)"), To: "found"}}})
		}, []string{"yet\n", "yet\n\n    New:\n        entry: |\n            a()\n            b()\n        transitions:\n            - {when: \"!f(a, b)\", to: found}\n"}},
		{"a block stays one", "untidy", func(d *edit.Document) { d.States[0].Entry = "stop()" },
			[]string{"|-   # beside entry\n              legs.Turn(0.4)\n\n              # not a comment\n              tries = 0\n", "|-   # beside entry\n              stop()\n"}},
		{"empty guard", "untidy", func(d *edit.Document) { d.Transitions[1].When = new("") }, []string{"stop, to", `stop, when: "", to`}},
		{"lines leave the brackets", "anchors", func(d *edit.Document) { d.States[1].Transitions[1].Do = "a()\nb()" },
			[]string{"- {to: C}\n", "- to: C\n        do: |\n          a()\n          b()\n"}},
		{"an alias keeps its value", "anchors", func(d *edit.Document) { d.Uses[0].Type = "parts.Lens" },
			[]string{"parts.Eyes, ears: *type", "parts.Lens, ears: parts.Eyes"}},
		{"an alias follows its anchor", "anchors", func(d *edit.Document) { d.Uses[0].Type, d.Uses[1].Type = "X", "X" }, []string{"parts.Eyes", "X"}},
		{"json", "json", func(d *edit.Document) { d.States[0].Transitions[0].To = "done" }, []string{`"to": "B"`, `"to": "done"`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			original := load(t, "testdata/"+c.file+".yaml")
			want := strings.NewReplacer(c.replaced...).Replace(string(original))
			if diff := cmp.Diff(want, string(apply(t, original, c.change))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestApplyKeepsEncodingAndLineEnds(t *testing.T) {
	const text = "version: 1 # é\nname: A\nstates:\n  B:\n    entry: |\n      b()"
	const want = text + "\n  C:"
	for name, save := range map[string]func(string) string{
		"no last line end": func(s string) string { return s },
		"CRLF":             func(s string) string { return strings.ReplaceAll(s+"\n", "\n", "\r\n") },
		"CR":               func(s string) string { return strings.ReplaceAll(s+"\n", "\n", "\r") },
		"mixed":            func(s string) string { return strings.Replace(s, "\n", "\r\n", 1) },
		"BOM":              func(s string) string { return "\uFEFF" + s },
		"Windows-1252":     func(s string) string { s, _ = charmap.Windows1252.NewEncoder().String(s); return s },
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
	} {
		got := apply(t, []byte(save(text)), func(d *edit.Document) { d.States = append(d.States, edit.State{Name: "C"}) })
		if string(got) != save(want) {
			t.Errorf("%s: got %q, want %q", name, got, save(want))
		}
	}
}

func TestApplyRefusesWhatWouldLoseSomething(t *testing.T) {
	for _, c := range []struct {
		original string
		want     edit.Document
		message  string
	}{
		{"a: [", edit.Document{}, "invalid YAML"},
		{"version: 2\n", edit.Document{}, "upgrade Tactus"},
		{"name: A\nname: B\n", edit.Document{}, "given twice"},
		{"", edit.Document{States: []edit.State{{Name: "A"}, {Name: "A "}}}, `two entries named "A"`},
		{"", edit.Document{Layout: []edit.Position{{Name: "A", X: math.NaN()}}}, "position of A is NaN"},
	} {
		if got, err := edit.Apply([]byte(c.original), c.want); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q gives %q, %v; want %s", c.original, got, err, c.message)
		}
	}
}

func TestOriginsFromBeforeTheLastSaveDoNoHarm(t *testing.T) {
	original := load(t, "testdata/untidy.yaml")
	doc := read(t, original)
	slices.Reverse(doc.States[0].Transitions)
	saved, _ := edit.Apply(original, doc)
	doc.Name = "Again"
	again, err := edit.Apply(saved, doc)
	if want := bytes.Replace(saved, []byte("Untidy"), []byte("Again"), 1); err != nil || !bytes.Equal(again, want) {
		t.Error(err, cmp.Diff(string(want), string(again)))
	}
}

func TestLocate(t *testing.T) {
	text := []byte("version: 1\nname: A\nuses: {t: X}\ninitial: B\ntransitions:\n  - {to: Lost}\nstates:\n  B:\n    reads: [ears]\n" +
		"    transitions:\n      - {after: 1s, to: B}\n      - {when: a +, to: B}\n")
	got := edit.Locate(text, fsmgenProblems(text))
	want := []edit.Location{
		{Transition: -1, Key: "uses", Item: "t"}, {Transition: 0, Key: "to"},
		{State: "B", Transition: -1, Key: "reads", Item: "ears"}, {State: "B", Transition: 1, Key: "when"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func fsmgenProblems(text []byte) userfile.Problems {
	_, err := fsmgen.Parse("x", text)
	problems, _ := errors.AsType[userfile.Problems](err)
	return problems
}

func ExampleApply() {
	text, err := edit.Apply(nil, edit.Document{
		Name: "Door", Outcomes: []string{"opened"}, Initial: "Wait",
		Uses:   []edit.Decl{{Name: "ears", Type: "house.Bell"}},
		States: []edit.State{{Name: "Wait", Reads: []string{"ears"}, Transitions: []edit.Transition{{When: new("ears.Rung()"), To: "opened"}}}},
		Layout: []edit.Position{{Name: "Wait", X: 120, Y: 80}},
	})
	fmt.Print(string(text), err)
	// Output:
	// version: 1
	// name: Door
	// uses:
	//   ears: house.Bell
	// outcomes: [opened]
	// initial: Wait
	// states:
	//   Wait:
	//     reads: [ears]
	//     transitions:
	//       - {when: ears.Rung(), to: opened}
	// layout:
	//   Wait: [120, 80]
	// <nil>
}

func BenchmarkMoveOneOf200States(b *testing.B) {
	var doc edit.Document
	for i := range 200 {
		name := fmt.Sprint("S", i)
		doc.States = append(doc.States, edit.State{Name: name, Entry: "go1()", Transitions: []edit.Transition{{After: new("1s"), To: "S0"}}})
		doc.Layout = append(doc.Layout, edit.Position{Name: name})
	}
	text, _ := edit.Apply(nil, doc)
	doc.Layout[7].X++
	for b.Loop() {
		if _, err := edit.Apply(text, doc); err != nil {
			b.Fatal(err)
		}
	}
}
