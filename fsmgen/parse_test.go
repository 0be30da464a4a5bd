package fsmgen_test

import (
	"fmt"
	"testing"

	"github.com/tactus-robotics/tactus/fsmgen"
)

func TestAccentsMayBeTypedEitherWay(t *testing.T) {
	const composed, decomposed = "\u00e9tat", "e\u0301tat"
	text := fmt.Sprintf("version: 1\nname: X\ninitial: %s\nstates:\n  %s:\nlayout:\n  %[1]s: [1, 2]\n", decomposed, composed)
	spec, err := fsmgen.Parse("x.fsm.yaml", []byte(text))
	if err != nil || spec.Initial.Text != composed || spec.Layout[composed] != [2]float64{1, 2} {
		t.Errorf("got %+v, %v", spec, err)
	}
}

func ExampleParse() {
	spec, err := fsmgen.Parse("door.fsm.yaml", []byte(`
version: 1
name: Door
outcomes: [opened, nobody]
initial: Wait
transitions:
  - {after: 15m, to: nobody}
states:
  Wait:
    transitions:
      - {event: bell, to: opened}
`))
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, edge := range spec.Edges() {
		fmt.Printf("%s -> %s: %s\n", edge.From, edge.To.Text, edge.Why())
	}
	// Output:
	// Wait -> nobody: after 15m
	// Wait -> opened: event bell
}
