package fsmgen_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-robotics/tactus/fsmgen"
)

// Groot2 42.
func TestFormatLeavesATidySpecAlone(t *testing.T) {
	paths, _ := filepath.Glob("internal/sample/*.fsm.yaml")
	if len(paths) == 0 {
		t.Fatal("no samples")
	}
	for _, path := range paths {
		text := read(t, path)
		got, err := fsmgen.Format(path, []byte(text))
		if diff := cmp.Diff(text, string(got)); diff != "" || err != nil {
			t.Errorf("%s: %v (-want +got):\n%s", path, err, diff)
		}
	}
}

const untidy = `

# About this machine.
name:    Untidy     # aligned
version: 1          # comments


doc: >
     Folded
     text.

     More.
outcomes: [ z,a ]
initial:   "B"
states:
    B:
        # before entry
        entry: |
            if true {
                println("#1") // kept
            }

        exit: 'println(''x'')'
        transitions: &shared
        -   {to: z,after:   1s}   # late
        # between
        -   event: go
            to: a    # early
            # {to: nowhere}
    A:
        step: "println(\"a\")"
        transitions: *shared
    C:
        transitions: [
           {to: a},  # first
           {to: z} ]
    D:
layout: {B: [1,2]}
# The end.
`

const tidy = `# About this machine.
name: Untidy        # aligned
version: 1          # comments

doc: >
  Folded
  text.

  More.
outcomes: [z, a]
initial: "B"
states:
  B:
    # before entry
    entry: |
      if true {
          println("#1") // kept
      }

    exit: 'println(''x'')'
    transitions: &shared
      - {to: z, after: 1s}        # late
      # between
      - event: go
        to: a        # early
        # {to: nowhere}
  A:
    step: "println(\"a\")"
    transitions: *shared
  C:
    transitions:
      - {to: a}      # first
      - {to: z}
  D:
layout: {B: [1, 2]}
# The end.
`

func TestFormatKeepsCommentsOrderAndMeaning(t *testing.T) {
	for _, text := range []string{untidy, tidy, "\uFEFF" + strings.ReplaceAll(untidy, "\n", "\r\n"), "---" + untidy} {
		got, err := fsmgen.Format("x.fsm.yaml", []byte(text))
		if diff := cmp.Diff(tidy, string(got)); diff != "" || err != nil {
			t.Errorf("%v (-want +got):\n%s", err, diff)
		}
	}
}

func TestAFailedFormatLeavesTheFileWhole(t *testing.T) {
	text := strings.Replace(untidy, "to: z", "to: nowhere", 1)
	path := write(t, t.TempDir(), "x.fsm.yaml", text)
	if changed, err := fsmgen.FormatFile(path, false); changed || err == nil || read(t, path) != text {
		t.Errorf("got changed %v, error %v and\n%s", changed, err, read(t, path))
	}
}
