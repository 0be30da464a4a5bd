package convert

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// imported imports a file's text, and sees that the spec can be written and parsed. It returns the
// spec's to-dos too.
func imported(t *testing.T, data []byte, options ImportOptions) (doc edit.Document, todos string) {
	t.Helper()
	doc, err := Import("in.xml", data, options)
	if err != nil {
		t.Fatal(err)
	}
	text, err := edit.Apply(nil, doc)
	if err == nil {
		_, err = fsmgen.Parse("in.fsm.yaml", text)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	for _, todo := range fsmgen.Todos("in.fsm.yaml", text) {
		todos += todo.Message + "\n"
	}
	return doc, todos
}

// sketch writes a machine on one line: its initial state, and then each state with its transitions.
func sketch(doc edit.Document) string {
	parts := []string{doc.Initial}
	for _, s := range doc.States {
		var transitions []string
		for _, t := range s.Transitions {
			transitions = append(transitions, oneLine(strings.TrimPrefix(t.Label(), "event ")+">"+t.To+" "+t.Do))
		}
		parts = append(parts, oneLine(fmt.Sprintf("%s %s(%s)", s.Name, s.Entry, strings.Join(transitions, ", "))))
	}
	return strings.Join(append(parts, doc.Outcomes...), "; ")
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func expectIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func chart(body string) []byte {
	return []byte(`<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">` + body + `</scxml>`)
}

func TestBICA(t *testing.T) {
	doc, todos := imported(t, read(t, "testdata/greeter.bica"), ImportOptions{Components: func() []fsmgen.Component {
		return []fsmgen.Component{
			{Name: "PersonTracker", Type: "perception.PersonTracker"},
			{Name: "LocalNavigator", Type: "navigation.LocalNavigator", Modulations: []fsmgen.Method{{Name: "GoTo"}}},
		}
	}})
	expect(t, "name", doc.Name, "DoorGreeter")
	expect(t, "machine", sketch(doc), "Wait; Wait (Wait_2_Saludá>Saludá); Saludá (Saludá_2_Wait>Wait)")
	expect(t, "uses", doc.Uses, []edit.Decl{
		{Name: "person_tracker", Type: "perception.PersonTracker"}, {Name: "wave", Type: "TODO"}, {Name: "local_navigator", Type: "navigation.LocalNavigator"},
	})
	expect(t, "reads", doc.States[1].Reads, []string{"person_tracker", "wave"})
	expect(t, "drives", doc.States[1].Drives, []string{"local_navigator"})
	expect(t, "layout", doc.Layout, []edit.Position{{Name: "Wait", X: 140, Y: 100}, {Name: "Saludá", X: 500, Y: 100}})
	expectIn(t, todos, "the component wave has no type", "the guard in the C++ method Wait_2_Saludá")
}

func TestFilesOfTheBICAEditor(t *testing.T) {
	for file, want := range map[string]string{
		"ball_net_follower.bica": "Ball; Yellow (Yellow_2_Blue>Blue); Blue (Blue_2_Ball>Ball); Ball (Ball_2_Yellow>Yellow)",
		"test_M.bica":            "State_A; State_C (State_C_2_State_A>State_A); State_A (State_A_2_State_B>State_B); State_B (State_B_2_State_C>State_C)",
	} {
		doc, todos := imported(t, read(t, datasets.Path(t, "fsm/"+file)), ImportOptions{})
		expect(t, file, sketch(doc), want)
		expect(t, "components without a type", strings.Count(todos, "has no type"), 3)
	}
}

func TestSCXMLIsFlattened(t *testing.T) {
	for name, c := range map[string]struct{ body, want, todo string }{
		"inner before outer": {
			body: `<state id="a"><state id="a1"><transition event="t" target="a2"/></state><state id="a2"/><transition event="t" target="b"/></state><final id="b"/>`,
			want: "a1; a1 (t>a2); a2 (t>b); b",
		},
		"initial element": {
			body: `<state id="a"><initial><transition target="a2"/></initial><state id="a1"/><state id="a2"><transition event="t u" target="a1"/></state></state>`,
			want: "a2; a1 (); a2 (t>a1, u>a1)",
		},
		"prefixes": {
			body: `<state id="a"><transition event="error.arm" target="b"/><transition event="error" target="a"/></state><state id="b"><transition event="error.base errors" target="a"/></state>`,
			want: "a; a (error.arm>b, error>a, error.base>a); b (error.base>a, errors>a)",
		},
		"the actions of borders": {
			body: `<state id="a"><onexit><raise event="x"/></onexit><state id="a1"><transition event="t" target="b"><raise event="y"/></transition></state></state>` +
				`<state id="b"><onentry><raise event="z"/></onentry><state id="b1"/></state>`,
			want: `a1; a1 (t>b1 m.Send("x") m.Send("y") m.Send("z")); b1 ()`,
		},
		"an inner final state": {
			body: `<state id="a"><state id="a1"><transition event="t" target="f"/></state><final id="f"/><transition event="done.state.a" target="b"/></state><final id="b"/>`,
			want: `a1; a1 (t>f, done.state.a>b); f m.Send("done.state.a")(done.state.a>b); b`,
		},
		"In": {
			body: `<state id="a"><state id="a1"><transition event="t" target="a2"/></state><state id="a2"/><transition event="u" cond="In('a2')" target="a1"/></state>`,
			want: "a1; a1 (t>a2); a2 (u>a1)",
		},
		"a final state at first": {body: `<final id="f"/>`, want: "Start; Start (>f); f"},
		"a wildcard": {
			body: `<state id="a"><transition event="*" target="b"/></state><state id="b"><transition event="t" target="a"/></state>`,
			want: "a; a (t>b); b (t>a)", todo: "only those that the file names",
		},
		"a shadowed transition": {
			body: `<state id="a"><transition event="t" target="a"/><transition event="t" target="b"/></state><state id="b"/>`,
			want: "a; a (t>a); b ()", todo: "state b is never reached",
		},
		"an invocation": {body: `<state id="a"><invoke src="x.scxml"/></state>`, want: "a; a ()", todo: `not imported: <invoke src="x.scxml"/>`},
	} {
		t.Run(name, func(t *testing.T) {
			doc, todos := imported(t, chart(c.body), ImportOptions{})
			expect(t, "machine", sketch(doc), c.want)
			if expectIn(t, todos, c.todo); c.todo == "" {
				expect(t, "to-dos", todos, "")
			}
		})
	}
}

func TestWhatCannotCarryOverIsListedByCheck(t *testing.T) {
	path := filepath.Join(t.TempDir(), "door.fsm.yaml")
	doc, _, err := ImportFile("testdata/door.scxml", path, FileOptions{})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "machine", sketch(doc), "Closed; Closed (push>Open, lock>Verrouillé, alarm>broken); "+
		"Verrouillé (unlock [false]>Closed, alarm>broken); Open (after 5s>Closed); broken")
	problems := fsmgen.Check(path)
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	var all string
	for _, problem := range problems {
		all += problem.Message + "\n"
	}
	expectIn(t, all, `TODO: declare this part of the data model under vars: <data expr="1234" id="code"/> (door.scxml line 3)`,
		"TODO: write this condition in Go, in place of false: _event.data == code", "TODO: not imported: <script>chime()</script>")
}

func TestImportKeepsAnEditedSpec(t *testing.T) {
	path := filepath.Join(t.TempDir(), "door.fsm.yaml")
	if err := userfile.Write(path, []byte("# mine\n")); err != nil {
		t.Fatal(err)
	}
	if _, _, err := ImportFile("testdata/door.scxml", path, FileOptions{}); err == nil || string(read(t, path)) != "# mine\n" {
		t.Errorf("the spec was replaced: %v", err)
	}
	if doc, _, err := ImportFile("testdata/door.scxml", path, FileOptions{Replace: true, Name: "front door"}); err != nil || doc.Name != "FrontDoor" {
		t.Errorf("got %s, %v", doc.Name, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{string(chart("\n" + `<parallel id="both"><state id="a"/></parallel>`)), `in.xml:2: the parallel state "both" cannot be imported`},
		{string(chart(`<state id="a"><history id="h"/><state id="b"/></state>`)), `the history state "h" cannot be imported`},
		{string(chart(`<state id="open"><transition target="opne"/></state>`)), `target is the unknown state "opne"`},
		{string(chart(`<state id="a"/><state id="a"/>`)), `the id "a" is also that of the state on line 1`},
		{string(chart(`<state id="a" initial="b"><state id="c"/></state><state id="b"/>`)), "the initial state b is not inside a"},
		{string(chart("")), "no <state>"},
		{`<robot/>`, "holds <robot>"},
		{`<component id="m"><state id="a"/><transition src="a" dst="b"/></component>`, `dst is the unknown state "b"`},
		{`<component id="m"><state id="a" initial="true"/><state id="b" initial="True"/></component>`, "both a and b are marked initial"},
		{`<component id="m"><state id="a">`, "in.xml:1"},
	} {
		_, err := Import("in.xml", []byte(c.text), ImportOptions{})
		expectIn(t, fmt.Sprint(err), c.want)
	}
}

// FuzzImport checks that whatever is imported can be written as a spec, and exported.
func FuzzImport(f *testing.F) {
	f.Add(read(f, "testdata/door.scxml"))
	f.Add(read(f, "testdata/greeter.bica"))
	f.Add(writeSCXML(samples(f)["seek"]))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Import("in.xml", data, ImportOptions{})
		if err != nil {
			return
		}
		if _, err := edit.Apply(nil, doc); err != nil && !strings.Contains(string(data), tactusSpace) {
			t.Fatal(err)
		}
		for _, write := range writers {
			write(doc)
		}
	})
}
