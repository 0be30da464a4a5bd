package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func readArena(t testing.TB, dir string) *English {
	t.Helper()
	arena, err := ReadArena(dir)
	if err != nil {
		t.Fatal(err)
	}
	return NewEnglish(arena)
}

func understand(t testing.TB, e *English, text string) (Plan, error) {
	return Understand(t.Context(), e, e.arena, text)
}

func readLines(t testing.TB, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// The generator's own slots check the steps too: its places in their order, and each description.
func TestOfficialCommands(t *testing.T) {
	e := readArena(t, datasets.Path(t, "gpsr/eindhoven2024"))
	lines := readLines(t, datasets.Path(t, "gpsr/commands.jsonl"))
	isEntity := regexp.MustCompile(`^(name|room|loc|plcmtLoc|obj|singCat|plurCat)2?$`)
	toSpoken := strings.NewReplacer("largest", "biggest", "yourself", "myself", "your teams", "my team's", "day is", "day it is", "persons", "", "person", "")
	right := 0
	for _, line := range lines {
		var c struct {
			Text, Kind string
			Followups  []string
			Slots      []struct{ Slot, Value string }
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		plan, err := understand(t, e, c.Text)
		var entities, places, visited, unsaid []string
		for _, s := range c.Slots {
			if isEntity.MatchString(s.Slot) {
				entities = append(entities, s.Value)
			}
			said := strings.TrimSpace(toSpoken.Replace(s.Value))
			if s.Slot == "plurCat" || s.Slot == "colorClothes" {
				said = singular(said)
			}
			if _, ok := e.arena.Location(s.Value); ok || e.arena.isRoom(s.Value) {
				places = append(places, s.Value)
			} else if !strings.HasSuffix(s.Slot, "Verb") && s.Slot != "question" && !strings.Contains(plan.String(), said) {
				unsaid = append(unsaid, said)
			}
		}
		for _, step := range plan.Steps {
			if step.Place != "" && step.Skill != Put {
				visited = append(visited, step.Place)
			}
		}
		if err != nil || plan.Kind != c.Kind || !slices.Equal(plan.Followups, c.Followups) || !slices.Equal(plan.Entities, entities) || !slices.Equal(visited, places) || unsaid != nil {
			t.Errorf("%s\n\tgot %s %v %v %v %v; want %s %v %v", c.Text, plan.Kind, plan.Followups, plan.Entities, plan, err, c.Kind, c.Followups, unsaid)
		} else {
			right++
		}
	}
	t.Logf("%d of %d right", right, len(lines))
}

var marked = regexp.MustCompile(`\[([^\]=]*)=?([^\]]*)\]`)

// score reads a file of rewordings. One is right if it has its label's kind, follow-ups and entities, and
// the steps of the official wording. Any other plan is a misreading.
func score(t *testing.T, e *English, path string) (right, asked, misread int) {
	var label []string
	var official Plan
	for _, line := range readLines(t, path) {
		if heading, ok := strings.CutPrefix(line, "= "); ok {
			names, text, _ := strings.Cut(heading, ": ")
			var err error
			if official, err = understand(t, e, text); err != nil {
				t.Errorf("%s: %v", text, err)
			}
			label = strings.Fields(names)
		}
		if line == "" || line[0] == '#' || line[0] == '=' {
			continue
		}
		var entities []string
		for _, m := range marked.FindAllStringSubmatch(line, -1) {
			entities = append(entities, m[1+min(len(m[2]), 1)])
		}
		plan, err := understand(t, e, marked.ReplaceAllString(line, "$1"))
		switch _, doubted := errors.AsType[*Doubt](err); {
		case doubted:
			asked++
			t.Logf("asked: %s\n\t%v", line, err)
		case plan.Kind == label[0] && slices.Equal(plan.Followups, label[1:]) && slices.Equal(plan.Entities, entities) && slices.Equal(plan.Steps, official.Steps):
			right++
		default:
			misread++
			t.Logf("MISREAD: %s\n\t%s %v %v %v", line, plan.Kind, plan.Followups, plan.Entities, plan)
		}
	}
	return right, asked, misread
}

func TestRewordings(t *testing.T) {
	e := readArena(t, "testdata/arena")
	for _, path := range []string{"testdata/rewordings.txt", "testdata/wordy.txt"} {
		right, asked, misread := score(t, e, path)
		result := fmt.Sprintf("%s: %d right, %d asked, %d misread", path, right, asked, misread)
		if all := right + asked + misread; asked*100 > all || misread > 0 { // the lexicon has seen them, so little is allowed
			t.Error(result)
		} else {
			t.Log(result)
		}
	}
}
