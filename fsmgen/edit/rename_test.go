package edit_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// In this spec, «kind:name» marks every place that a renaming must change.
const toRename = `version: 1
name: Errand
params: {«param:goal»: string}
vars: {«var:n»: int} # n counts
results: {N: «var:n», Goal: «param:goal», Spot: «var:spot»}
uses:
  «use:go1»: travel.Travel # the trip
reads: [«use:go1»]
outcomes: [«outcome:go1», lost]
initial: «state:Walk»
transitions:
  - {fault: «use:go1», when: m.State() != "«state:Walk»" && «var:n» > 0, to: «state:Walk»}
states:
  «state:Walk»: # Walk
    vars: {«var:spot»: int}
    drives: [«use:go1»]
    entry: |
      «use:go1».Start(«param:goal») // goal
      «var:spot» = point{n: «var:n»}.n + m.«var:n» + other.m.n + len("n goal Walk")
    exit: m.uses.«use:Go1».Age(t)
    transitions:
      - {outcome: «use:go1».go1, to: «outcome:go1», do: «var:n»++}
      - {overruled: «use:go1», when: «var:n» + x.n + (, to: lost}
  Rest:
    step: spot := 1
layout:
  «state:Walk»: [1, 2]
  «outcome:go1»: [3, 4]
`

func TestRename(t *testing.T) {
	spec := func(kind edit.Kind, from, to string) []byte {
		text := strings.NewReplacer("«"+string(kind)+":"+from+"»", to, "«"+string(kind)+":Go1»", map[bool]string{true: "Trip", false: "Go1"}[to == "trip"]).Replace(toRename)
		return []byte(strings.NewReplacer("«state:", "", "«outcome:", "", "«use:", "", "«param:", "", "«var:", "", "»", "").Replace(text))
	}
	original := spec("", "", "")
	for _, c := range [][3]string{
		{"state", "Walk", "Stroll"}, {"outcome", "go1", "there"}, {"use", "go1", "trip"}, {"param", "goal", "place"}, {"var", "n", "count"}, {"var", "spot", "here"},
	} {
		doc := read(t, original)
		renamed, err := edit.Rename(doc, edit.Kind(c[0]), c[1], c[2])
		if err != nil || !cmp.Equal(doc, read(t, original)) {
			t.Fatalf("%v: %v, or the argument was changed", c, err)
		}
		got, err := edit.Apply(original, renamed)
		if diff := cmp.Diff(string(spec(edit.Kind(c[0]), c[1], c[2])), string(got)); diff != "" {
			t.Errorf("%v: %v\n%s", c, err, diff)
		}
	}
	for _, c := range [][4]string{
		{"state", "Run", "A", "no state named"}, {"state", "Walk", "lost", "has that name"}, {"state", "Walk", "$x", "cannot name"},
		{"var", "n", "goal", "has that name"}, {"var", "n", "func", "no keyword"}, {"use", "go1", "m", "of its own"}, {"var", "n", "len", "something else"},
	} {
		if _, err := edit.Rename(read(t, original), edit.Kind(c[0]), c[1], c[2]); err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}
