package fsmgen

import (
	"go/format"
	goparser "go/parser"
	"go/token"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/tools/txtar"
)

// FuzzSpec checks that no text causes a panic, that every problem has a place, and that a spec
// without errors gives well-formed Go and keeps its meaning when formatted.
func FuzzSpec(f *testing.F) {
	paths, _ := filepath.Glob("internal/sample/*.fsm.yaml")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	archive, err := txtar.ParseFile("testdata/module.txtar")
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range archive.Files {
		if specSuffix.MatchString(file.Name) {
			f.Add(file.Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		const name = "x.fsm.yaml"
		spec, problems := parse(name, data)
		if spec != nil {
			problems = append(problems, newWorkspace().check(spec, false)...)
			draft, _ := emit(spec, "p", map[string]importLine{}, true)
			if _, err := goparser.ParseFile(token.NewFileSet(), "", draft, 0); err != nil {
				t.Fatalf("the draft does not parse: %v\n%s", err, draft)
			}
		}
		for _, problem := range problems {
			if problem.File != name || problem.Line < 1 {
				t.Fatalf("a problem without a place: %v", problem)
			}
		}
		if problems.Err() != nil {
			return
		}
		source, err := emit(spec, "p", map[string]importLine{}, false)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := format.Source(source); err != nil || string(again) != string(source) {
			t.Fatalf("gofmt would change the file: %v\n%s", err, source)
		}
		if formatted, err := Format(name, data); err == nil {
			if tidy, err := Parse(name, formatted); err != nil || len(tidy.Edges()) != len(spec.Edges()) {
				t.Fatalf("formatting changed the spec: %v\n%s", err, formatted)
			}
		}
	})
}
