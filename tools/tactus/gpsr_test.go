package main

import (
	"bytes"
	"strings"
	"testing"
)

const testArena = "../../components/interaction/command/testdata/arena"

func TestGPSRParseAnswersEveryLine(t *testing.T) {
	var out, errs bytes.Buffer
	input := "\ufeffgreet Zo\u00eb in the study\r\n\r\ndon't go to the study\nfollow Jos\xe9 from the sofa to the study"
	status := execute(t.Context(), []string{"gpsr", "parse", "--arena", testArena, "--json"}, strings.NewReader(input), &out, &errs)
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	if status != 0 || len(lines) != 4 {
		t.Fatalf("status %d\n%s%s", status, &out, &errs)
	}
	for i, want := range []string{
		`{"ok":true,"kind":"greetNameInRm","followups":[],"entities":["Zoë","study"],"plan":[{"skill":"go_to","place":"study"},`,
		`{"ok":false,"kind":"","followups":[],"entities":[],"plan":[],`,
		`"reason":"negated"`,
		`"say":"I will go to the sofa, find José and follow José to the study."`,
	} {
		if !strings.Contains(lines[i], want) {
			t.Errorf("line %d is %s; want %s", i+1, lines[i], want)
		}
	}
}

func TestGPSRParseStatus(t *testing.T) {
	for want, args := range [][]string{
		{"--arena", testArena, "go to the study"},
		{"--arena", testArena, "bring me a coke"},
		{"--arena", t.TempDir(), "go to the study"},
	} {
		if status, out, errs := invoke(t, append([]string{"gpsr", "parse"}, args...)...); status != want || out+errs == "" {
			t.Errorf("%v: status %d; want %d\n%s%s", args, status, want, out, errs)
		}
	}
}
