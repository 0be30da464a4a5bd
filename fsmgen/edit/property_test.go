package edit_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/fsmgen/internal/yamlfmt"
)

var sequences = flag.Int("sequences", 6, "random sequences of edits for each sample")

var awkward = []string{
	"a", "legs.Turn(0.4)", `say("a, b: c # d")`, "!ok", "*p = 1", "[]int", "it's", `'"`, "null", "~", "No", "1e3", "- x", "? y", "k: v", "x:", "#",
	"a\nb", "if a {\n\tb()\n}", "a \n\n  # b", "|", ">", "&a", "%", "@", "`raw`", `back\slash`, "é ☃", "\x07", "a\u2028b", "a\tb", "---", "<<", "{", "a]", "a  b",
}

// An editor makes random changes.
type editor struct {
	*rand.Rand
	names int
}

func (e *editor) text() string { return awkward[e.IntN(len(awkward))] }

func (e *editor) name() string {
	if e.names++; e.IntN(3) == 0 {
		return fmt.Sprint(e.text(), e.names)
	}
	return fmt.Sprint("n", e.names)
}

func (e *editor) orNothing(text string) string { return []string{"", text, text}[e.IntN(3)] }

// changeList adds, removes, moves or changes an item.
func changeList[T any](e *editor, list *[]T, fresh func() T, change func(*T)) {
	n := len(*list)
	if n == 0 || e.IntN(4) == 0 {
		*list = slices.Insert(*list, e.IntN(n+1), fresh())
		return
	}
	switch i := e.IntN(n); e.IntN(5) {
	case 0:
		*list = slices.Delete(*list, i, i+1)
	case 1:
		item := (*list)[i]
		*list = slices.Insert(slices.Delete(*list, i, i+1), e.IntN(n), item)
	default:
		change(&(*list)[i])
	}
}

func (e *editor) words(list *[]string) {
	changeList(e, list, e.name, func(s *string) { *s = e.name() })
}

func (e *editor) decls(list *[]edit.Decl) {
	changeList(e, list, func() edit.Decl { return edit.Decl{Name: e.name(), Type: e.orNothing(e.text())} }, func(d *edit.Decl) {
		*[]*string{&d.Name, &d.Type}[e.IntN(2)] = e.name()
	})
}

func (e *editor) transition(t *edit.Transition) {
	switch e.IntN(5) {
	case 0:
		t.To = e.orNothing(e.text())
	case 1:
		t.Do = e.orNothing(e.text())
	case 2:
		e.words(&t.Todo)
	default:
		*[]**string{&t.When, &t.When, &t.After, &t.Event, &t.Fault}[e.IntN(5)] = []*string{nil, new(""), new(e.text()), new(e.text())}[e.IntN(4)]
	}
}

func (e *editor) transitions(list *[]edit.Transition) {
	changeList(e, list, func() (t edit.Transition) { e.transition(&t); e.transition(&t); return t }, e.transition)
}

func (e *editor) state(s *edit.State) {
	switch e.IntN(7) {
	case 0:
		s.Name = e.name()
	case 1:
		e.words([]*[]string{&s.Reads, &s.Drives, &s.Todo}[e.IntN(3)])
	case 2:
		e.decls(&s.Vars)
	case 3:
		*[]*string{&s.Doc, &s.Entry, &s.Entry, &s.Step, &s.Exit}[e.IntN(5)] = e.orNothing(e.text())
	default:
		e.transitions(&s.Transitions)
	}
}

func (e *editor) document(d *edit.Document) {
	switch e.IntN(14) {
	case 0:
		*[]*string{&d.Name, &d.Doc, &d.Initial}[e.IntN(3)] = e.orNothing(e.text())
	case 1:
		d.Rate, d.Priority = []*float64{nil, new(0.5)}[e.IntN(2)], []*int{nil, new(-3)}[e.IntN(2)]
	case 2:
		e.words([]*[]string{&d.Imports, &d.Reads, &d.Outcomes, &d.Outcomes, &d.Todo}[e.IntN(5)])
	case 3:
		e.decls([]*[]edit.Decl{&d.Params, &d.Vars, &d.Uses}[e.IntN(3)])
	case 4:
		changeList(e, &d.Results, func() edit.Result { return edit.Result{Name: e.name()} }, func(r *edit.Result) { r.Var = e.text() })
	case 5:
		changeList(e, &d.Layout, func() edit.Position { return edit.Position{Name: e.name()} }, func(at *edit.Position) { at.X = e.NormFloat64() })
	case 6:
		e.transitions(&d.Transitions)
	case 7, 8: // move a transition
		lists := []*[]edit.Transition{&d.Transitions}
		for i := range d.States {
			lists = append(lists, &d.States[i].Transitions)
		}
		if from, to := lists[e.IntN(len(lists))], lists[e.IntN(len(lists))]; len(*from) > 0 {
			moved := (*from)[0]
			*from = (*from)[1:]
			*to = slices.Insert(*to, e.IntN(len(*to)+1), moved)
		}
	default:
		changeList(e, &d.States, func() edit.State { s := edit.State{Name: e.name()}; e.state(&s); return s }, e.state)
	}
}

var sameMeaning = cmp.Options{cmpopts.EquateEmpty(), cmp.FilterPath(func(p cmp.Path) bool { return p.Last().String() == ".Was" }, cmp.Ignore())}

func formatted(text []byte) bool {
	tidy, err := yamlfmt.Format("x", text)
	return err == nil && bytes.Equal(tidy, text)
}

// viaJSON passes a Document through what a browser gets and sends.
func viaJSON(t testing.TB, doc edit.Document) (back edit.Document) {
	data, err := json.Marshal(doc)
	if err == nil {
		err = json.Unmarshal(data, &back)
	}
	if err != nil {
		t.Fatal(err)
	}
	return back
}

// editAndSave makes some changes, and checks what must hold of any.
func editAndSave(t *testing.T, e *editor, text []byte) (doc edit.Document, saved []byte) {
	doc = viaJSON(t, read(t, text))
	for range 1 + e.IntN(4) {
		e.document(&doc)
	}
	saved, err := edit.Apply(text, doc)
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, text, cmp.Diff(read(t, text), doc))
	}
	if doc.Version == 0 {
		doc.Version = read(t, saved).Version
	}
	if diff := cmp.Diff(doc, read(t, saved), sameMeaning); diff != "" {
		t.Fatalf("%s\n%s", diff, saved)
	}
	return doc, saved
}

func samples(t testing.TB) map[string][]byte {
	all := map[string][]byte{"empty": nil, "seek": load(t, "../internal/sample/seek.fsm.yaml")}
	for _, name := range []string{"untidy", "anchors", "json"} {
		all[name] = load(t, "testdata/"+name+".yaml")
	}
	all["crlf"] = bytes.ReplaceAll(all["untidy"], []byte("\n"), []byte("\r\n"))
	return all
}

func TestRandomEdits(t *testing.T) {
	for name, original := range samples(t) {
		for seed := range *sequences {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				e, text := &editor{Rand: rand.New(rand.NewPCG(uint64(seed), uint64(len(original))))}, original
				for range 5 {
					_, saved := editAndSave(t, e, text)
					if (name == "seek" || name == "empty") && !formatted(saved) {
						t.Fatalf("no longer formatted:\n%s", saved)
					}
					if name == "crlf" && bytes.Count(saved, []byte("\n")) != bytes.Count(saved, []byte("\r\n")) {
						t.Fatalf("a line end has changed: %q", saved)
					}
					text = saved
				}
			})
		}
	}
}

// Each state and transition of this spec is marked by comments, and spaced in a way of its own.
func marked(e *editor) (text string, states map[string]string) {
	text, states = "version: 1\nstates:\n", map[string]string{}
	for s := range 4 {
		pad := strings.Repeat(" ", 1+e.IntN(3))
		state := fmt.Sprintf("  # <S%d>\n  S%[1]d:%s# <S%[1]d>\n  %[2]sstep:%[2]s'x'\n  %[2]stransitions:\n", s, pad)
		for i := range 3 {
			form := []string{"- {after: 1s,%[3]sto: T%[1]d%[2]d}%[3]s# <S%[1]d/%[2]d>\n", "- to: T%[1]d%[2]d\n  %[3]s  do: x\n"}[e.IntN(2)]
			state += fmt.Sprintf("  %[3]s# <S%[1]d/%[2]d>\n  %[3]s"+form, s, i, pad)
		}
		text, states[fmt.Sprint("S", s)] = text+state+strings.Repeat("\n", e.IntN(3)), state
	}
	return text, states
}

func TestCommentsFollowTheirPartsAndTheRestStays(t *testing.T) {
	for seed := range 10 * *sequences {
		e := &editor{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		text, states := marked(e)
		before := read(t, []byte(text))
		doc, saved := editAndSave(t, e, []byte(text))
		var want []string
		mark := func(was string) {
			want = append(want, slices.Repeat([]string{"<" + was + ">"}, strings.Count(text, "<"+was+">"))...)
		}
		for _, transition := range doc.Transitions {
			mark(transition.Was)
		}
		for _, state := range doc.States {
			mark(state.Was)
			for _, transition := range state.Transitions {
				mark(transition.Was)
			}
			untouched := slices.ContainsFunc(before.States, func(s edit.State) bool { return cmp.Equal(s, state, cmpopts.EquateEmpty()) })
			if untouched && !bytes.Contains(saved, []byte(states[state.Name])) {
				t.Fatalf("seed %d: state %s has changed:\n%s", seed, state.Name, cmp.Diff(text, string(saved)))
			}
		}
		if got := regexp.MustCompile(`<S.*?>`).FindAllString(string(saved), -1); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got comments %v, want %v:\n%s", seed, got, want, saved)
		}
	}
}

// FuzzApply checks that no text causes a panic, and that a change is made exactly or refused.
func FuzzApply(f *testing.F) {
	for _, text := range samples(f) {
		f.Add(text, uint64(0))
	}
	f.Fuzz(func(t *testing.T, text []byte, seed uint64) {
		doc, problems := edit.Read(text)
		if problems.Err() != nil || doc.Version == 0 {
			return
		}
		if same, err := edit.Apply(text, doc); err != nil || !bytes.Equal(same, text) {
			t.Fatalf("no change gives %q, %v", same, err)
		}
		(&editor{Rand: rand.New(rand.NewPCG(seed, 0))}).document(&doc)
		if saved, err := edit.Apply(text, doc); err == nil && !cmp.Equal(doc, read(t, saved), sameMeaning) {
			t.Fatalf("the result says something else:\n%s", saved)
		}
	})
}
