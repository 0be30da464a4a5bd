package studio

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/tools/studio/internal/show"
)

const lamp = `version: 1
name: Lamp
outcomes: [broken]
initial: Dark # café
states:
  Dark:
    entry: println("dark")
    transitions:
      - {after: 1s, to: broken}
layout:
  Dark: [100, 100]
`

func start(t *testing.T, files map[string]string) *Studio {
	t.Helper()
	s, err := Listen(t.TempDir(), "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	for path, text := range files {
		if err := s.folder.write(filepath.Join(s.folder.root, path), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func post(t *testing.T, s *Studio, name string, request any) (status int, answer []byte) {
	t.Helper()
	body, _ := json.Marshal(request)
	response, err := http.Post(s.URL()+"api/"+name, "application/json", bytes.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ = io.ReadAll(response.Body)
	return response.StatusCode, answer
}

func call[T any](t *testing.T, s *Studio, name string, request any) (answer T) {
	t.Helper()
	if status, body := post(t, s, name, request); status != http.StatusOK || json.Unmarshal(body, &answer) != nil {
		t.Fatalf("%s: %d %s", name, status, body)
	}
	return answer
}

func TestStaysInsideItsFolder(t *testing.T) {
	s := start(t, map[string]string{"lamp.fsm.yaml": lamp, "notes.txt": "private"})
	outside := t.TempDir()
	secret := filepath.Join(outside, "secret.fsm.yaml")
	if err := os.WriteFile(secret, []byte(lamp), 0o600); err != nil {
		t.Fatal(err)
	}
	for link, target := range map[string]string{
		"file.fsm.yaml": secret, "folder": outside, "dangling.fsm.yaml": filepath.Join(outside, "new.fsm.yaml"), "notes.fsm.yaml": "notes.txt",
		"log.mcap": secret, "lamp_fsm.go": filepath.Join(outside, "new.go"), "inside.fsm.yaml": "lamp.fsm.yaml",
		"linked.go": filepath.Join(outside, "new.go"),
	} {
		if err := os.Symlink(target, filepath.Join(s.folder.root, link)); err != nil {
			t.Skip("this system makes no links:", err)
		}
	}
	doc := call[opened](t, s, "open", named{"inside.fsm.yaml"}).Document
	doc.Name = "Changed"
	above, _ := filepath.Rel(s.folder.root, secret)
	refused := func(name string, request any) {
		t.Helper()
		if status, body := post(t, s, name, request); status != http.StatusForbidden {
			t.Errorf("%s %+v: %d %s", name, request, status, body)
		}
	}
	for _, path := range []string{
		secret, above, "file.fsm.yaml", "folder/secret.fsm.yaml", "folder/new/new.fsm.yaml", "dangling.fsm.yaml", "notes.txt", "notes.fsm.yaml", "log.mcap",
	} {
		for _, name := range []string{"open", "revision", "save", "keep", "copy", "check", "catalog", "generate", "run", "replay"} {
			refused(name, saving{draft: draft{named: named{path}, Document: doc}, Replace: true})
		}
	}
	refused("generate", named{"lamp.fsm.yaml"})
	refused("copy", copying{named{"linked.fsm.yaml"}, "builtin:waiter/waiter.fsm.yaml", "Linked"})
	for _, settings := range []show.Settings{{World: secret}, {Robot: "folder/secret.fsm.yaml"}} {
		refused("run", running{named: named{"builtin:gotocup/gotocup.fsm.yaml"}, Settings: settings})
	}
	if status, body := post(t, s, "open", named{"builtin:../go.mod"}); status == http.StatusOK {
		t.Errorf("%s", body)
	}
	if listed := call[listing](t, s, "list", nil); !slices.Equal(listed.Specs, []string{"inside.fsm.yaml", "lamp.fsm.yaml"}) || len(listed.Logs) > 0 {
		t.Errorf("%+v", listed)
	}
	entries, _ := os.ReadDir(outside)
	if text, _ := os.ReadFile(secret); len(entries) != 1 || string(text) != lamp {
		t.Errorf("outside there are %v, with %s", entries, text)
	}
}

func TestSavingKeepsTheEncoding(t *testing.T) {
	for name, encode := range map[string]func(string) string{
		"plain":    func(text string) string { return text },
		"notepad":  func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"codepage": func(text string) string { return strings.ReplaceAll(text, "é", "\xe9") },
		"wide": func(text string) string {
			text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			return text
		},
	} {
		path := name + "/Lämp 1.FSM.YAML"
		s := start(t, map[string]string{path: encode(lamp)})
		file := call[opened](t, s, "open", named{path})
		file.Document.Layout[0].X = 250
		request := saving{draft: draft{named{path}, file.Base, file.Document}, Revision: file.Revision}
		call[saved](t, s, "save", request)
		request.Document.Layout[0].X = 300
		if status, _ := post(t, s, "save", request); status != http.StatusConflict {
			t.Errorf("%s: saving over another revision gave %d", name, status)
		}
		if text, _, _ := s.folder.read(path); string(text) != encode(strings.Replace(lamp, "[100,", "[250,", 1)) {
			t.Errorf("%s: %q", name, text)
		}
	}
}

func TestCompilerErrorsLandOnTheirState(t *testing.T) {
	s := start(t, map[string]string{"hall/lamp.fsm.yaml": lamp})
	output := "# lab/hall\n./lamp.fsm.yaml:7:12: wrong\n\thave (string)\n../lib/lib.go:3: unused\ngo: no network\n"
	got := s.place(compilerProblems(output, filepath.Join(s.folder.root, "hall")), nil)
	if len(got) != 3 || got[0].State != "Dark" || got[0].Key != "entry" || got[0].File != "hall/lamp.fsm.yaml" || got[0].Message != "wrong\n\thave (string)" ||
		got[1].File != "lib/lib.go" || got[1].Transition != -1 || got[2].Message != "go: no network" {
		t.Errorf("%+v", got)
	}
}

func TestACopyOfTheWaiterGenerates(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	s := start(t, map[string]string{"taken/butler.go": "package taken\n", "hall/doc.go": "package lobby\n"})
	request := copying{named{"taken/butler.fsm.yaml"}, "builtin:waiter/waiter.fsm.yaml", "Butler"}
	if status, body := post(t, s, "copy", request); status == http.StatusOK || len(s.folder.list().Specs) > 0 {
		t.Errorf("a copy over a Go file: %d %s", status, body)
	}
	request.Path = "hall/butler.fsm.yaml"
	call[struct{}](t, s, "copy", request)
	// Errors in hand-written files are only warnings.
	if result := call[generated](t, s, "generate", request.named); !result.OK || slices.ContainsFunc(result.Problems, func(p problem) bool { return p.File != request.Path }) {
		t.Errorf("%+v", result.Problems)
	}
}

// The user's module has a component and a child machine of its own, and has never heard of the studio.
func TestRunsAUsersModule(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a program")
	}
	s := start(t, map[string]string{
		"go.mod":             "module lab\n\ngo 1.26\n",
		"hall/lamp.fsm.yaml": strings.Replace(lamp, "[100, 100]", "[123, 456]", 1),
		"main.go": `package main

import "github.com/tactus-robotics/tactus/scheduler"

// A Counter counts its steps.
type Counter struct{ steps int }

func AddCounter(s *scheduler.Scheduler) scheduler.Handle[Counter] { return scheduler.Add(s, "Counter", new(Counter), scheduler.Rate(10)) }

func (c *Counter) Step(*scheduler.Tick) error { c.steps++; return nil }

// Steps is their number.
func (c *Counter) Steps() int { return c.steps }

func main() { panic("the user's own main") }
`,
		"evening.fsm.yaml": `version: 1
name: Evening
imports: [lab/hall]
params: {least: int, greeting: string, angle: float64}
uses: {counter: Counter, lamp: hall.Lamp}
outcomes: [over, early]
initial: Wait
states:
  Wait:
    reads: [counter]
    drives: [lamp]
    entry: lamp.Start()
    transitions:
      - {outcome: lamp.broken, when: counter.Steps() > least && greeting == "good evening" && angle > 3, to: over}
      - {outcome: lamp.broken, to: early}
`,
	})
	palette := call[[]component](t, s, "catalog", named{"evening.fsm.yaml"})
	for _, want := range []string{`"type":"Counter"`, `{"name":"Steps","signature":"() int","doc":"Steps is their number."}`, `"spec":"hall/lamp.fsm.yaml"`, `"spec":"builtin:grab/grab.fsm.yaml"`} {
		if text, _ := json.Marshal(palette); !strings.Contains(string(text), want) {
			t.Errorf("the palette lacks %s", want)
		}
	}
	if result := call[verdict](t, s, "run", running{named: named{"evening.fsm.yaml"}, Args: []string{"5", "good evening", "math.Pi"}}); !result.OK {
		t.Fatalf("%+v", result)
	}
	socket, _, err := websocket.Dial(t.Context(), s.URL()+"api/live/feed", nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = socket.CloseNow() }()
	socket.SetReadLimit(-1)
	var update struct {
		Frame struct{ Mode, Why string }
		Setup struct {
			Machines []struct{ Document edit.Document }
		}
	}
	for ; update.Frame.Mode != "ended"; _ = wsjson.Write(t.Context(), socket, "more") {
		if err := wsjson.Read(t.Context(), socket, &update); err != nil {
			t.Fatal(err, s.stage.output())
		}
	}
	if goMod, _ := os.ReadFile(filepath.Join(s.folder.root, "go.mod")); update.Frame.Why != "success: over" || string(goMod) != "module lab\n\ngo 1.26\n" {
		t.Errorf("%+v, and go.mod is %s", update, goMod)
	}
	if drawn := update.Setup.Machines[1].Document.Layout; !slices.Contains(drawn, edit.Position{Name: "Dark", X: 123, Y: 456}) {
		t.Errorf("the view does not draw the lamp as its spec does: %v", drawn)
	}
}
