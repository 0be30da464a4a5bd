package main

import (
	"os"
	"strings"
	"testing"
)

const lampSpec = `version: 1
name:   Lamp
outcomes: [done]
initial: "Off"
transitions:
  - {event: reset, to: "Off"}
states:
  "Off":
    transitions:
      - {after: 1s, to: "On"}
  "On":
    transitions:
      - {after: 2m, to: done}
`

func TestFSMCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"lamp.fsm.yaml":  lampSpec,
		"bad.fsm.yaml":   strings.Replace(lampSpec, "to: done", "to: dome", 1),
		"waits.fsm.yaml": "version: 1\nname: Waits\ninitial: A\nstates:\n  A:\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const complaint = "bad.fsm.yaml:13:25: unknown state or outcome dome; did you mean done?\n"
	for _, c := range []struct { // in order: later ones see the files that earlier ones wrote
		command        string
		status         int
		stdout, stderr string
	}{
		{"check lamp.fsm.yaml", 0, "no problems\n", ""},
		{"check lamp.fsm.yaml --json", 0, `{"problems":[]}` + "\n", ""},
		{"check waits.fsm.yaml", 0, "waits.fsm.yaml:5:3: warning: state A can wait for ever; add a transition with after:, here or machine-wide\n", ""},
		{"check lamp.fsm.yaml bad.fsm.yaml", 1, complaint, ""},
		{"check bad.fsm.yaml --json", 1, `{"problems":[{"file":"bad.fsm.yaml","line":13,"column":25,"severity":"error",` +
			`"message":"unknown state or outcome dome; did you mean done?"}]}` + "\n", ""},
		{"check", 2, "", "needs a spec"},
		{"show lamp.fsm.yaml", 0, "Lamp at 10 Hz; starts in Off; outcomes done\n\nIn every state\n  event reset -> Off\n\n" +
			"Off\n  after 1s -> On\n\nOn\n  after 2m -> done\n", ""},
		{"show lamp.fsm.yaml --json", 0, `{"initial":"Off","name":"Lamp","outcomes":["done"],"states":["Off","On"],"transitions":[` +
			`{"from":"Off","machine_wide":false,"to":"On","why":"after 1s"},` +
			`{"from":"On","machine_wide":true,"to":"Off","why":"event reset"},` +
			`{"from":"On","machine_wide":false,"to":"done","why":"after 2m"}]}` + "\n", ""},
		{"show waits.fsm.yaml --json", 0, `{"initial":"A","name":"Waits","outcomes":[],"states":["A"],"transitions":[]}` + "\n", ""},
		{"show bad.fsm.yaml", 2, "", complaint},
		{"show absent.fsm.yaml", 2, "", "absent.fsm.yaml: cannot read"},
		{"export lamp.fsm.yaml -o lamp.scxml", 0, "wrote lamp.scxml\n", ""},
		{"import lamp.scxml -o back.fsm.yaml --json", 0, `{"file":"back.fsm.yaml","name":"Lamp","states":2,"todos":[]}` + "\n", ""},
		{"import lamp.scxml -o lamp.fsm.yaml", 2, "", "the file exists"},
		{"import lamp.scxml", 2, "", "needs one file and the spec to write"},
		{"export waits.fsm.yaml --format mermaid", 0, "stateDiagram-v2\n  state \"A\" as A\n  [*] --> A\n", ""},
		{"export lamp.fsm.yaml", 2, "", "needs --format"},
		{"export bad.fsm.yaml --format svg", 2, "", complaint},
		{"fmt bad.fsm.yaml", 2, "", complaint},
		{"fmt --check lamp.fsm.yaml", 1, "lamp.fsm.yaml is not current; run tactus fsm fmt without --check\n", ""},
		{"fmt lamp.fsm.yaml", 0, "wrote lamp.fsm.yaml\n", ""},
		{"fmt lamp.fsm.yaml --json", 0, `{"changed":[]}` + "\n", ""},
		{"gen bad.fsm.yaml", 2, "", complaint},
		{"gen --check lamp.fsm.yaml", 1, "lamp_fsm.go is not current; run tactus fsm gen without --check\n", ""},
		{"gen lamp.fsm.yaml waits.fsm.yaml --json", 0, `{"changed":["lamp_fsm.go","waits_fsm.go"]}` + "\n", "can wait for ever"},
		{"gen --check lamp.fsm.yaml", 0, "", ""},
	} {
		var stdout, stderr strings.Builder
		status := execute(t.Context(), strings.Fields("fsm "+c.command), strings.NewReader(""), &stdout, &stderr)
		if status != c.status || stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.stderr) || c.stderr == "" && stderr.Len() > 0 {
			t.Errorf("fsm %s: got status %d, output\n%s\nand errors\n%s\nwant %d,\n%s\nand\n%s",
				c.command, status, &stdout, &stderr, c.status, c.stdout, c.stderr)
		}
	}
}
