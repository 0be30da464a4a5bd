package fsmgen_test

import (
	"go/format"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/fsmgen"
)

var quick = fsmgen.Options{SkipTypes: true}

func generate(t *testing.T, options fsmgen.Options, paths ...string) []fsmgen.Output {
	t.Helper()
	outputs, problems := fsmgen.Generate(options, paths...)
	if err := problems.Err(); err != nil || len(outputs) != len(paths) || len(paths) == 0 {
		t.Fatalf("got %d outputs for %d specs: %v", len(outputs), len(paths), err)
	}
	for _, output := range outputs {
		if formatted, err := format.Source(output.Source); err != nil || string(formatted) != string(output.Source) {
			t.Errorf("%s is not as gofmt would leave it: %v", output.Path, err)
		}
	}
	return outputs
}

func TestTheSampleMachinesAreCurrent(t *testing.T) {
	paths, _ := filepath.Glob("internal/sample/*.fsm.yaml")
	for _, output := range generate(t, fsmgen.Options{DryRun: true}, paths...) {
		if output.Changed {
			t.Errorf("%s is not current; run go generate ./fsmgen/...", output.Path)
		}
	}
}

func TestGeneratedCodeCompilesAndItsErrorsPointAtTheSpec(t *testing.T) {
	dir := userModule(t)
	t.Chdir(dir)
	generate(t, fsmgen.Options{}, "good/good.fsm.yaml", "good/wrap.fsm.yaml", "only-specs/dodge.fsm.yaml", "only-specs/travel.fsm.yaml")
	if out, err := goBuild(dir, "./good"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	generate(t, quick, write(t, dir, "wrong/wrong.fsm.yaml", simple+`      - {when: 1 > first, to: done}
    entry: |
      if n > 0 { n++; n-- }


      n = second
      n = max(1,
        third)
    exit: n++; n = fourth
    vars: {v: fifth}
`))
	out, _ := goBuild(dir, "./wrong")
	for _, want := range []string{
		"10:20: undefined: first", "15: undefined: second", "17: undefined: third", "18: undefined: fourth", "19: undefined: fifth",
	} {
		if !strings.Contains(out, "wrong.fsm.yaml:"+want) {
			t.Errorf("the compiler did not say %q:\n%s", want, out)
		}
	}
}

func TestTheBytesDependOnlyOnTheSpecAndItsPackage(t *testing.T) {
	text := simple + "    entry: n = int(spatial.Vec2{}.X)\n"
	first := generate(t, quick, write(t, t.TempDir(), "demo/a.fsm.yaml", text))[0]
	t.Chdir(filepath.Dir(write(t, t.TempDir(), "demo/a.fsm.yaml", "\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n"))))
	if second := generate(t, quick, "a.fsm.yaml")[0]; string(first.Source) != string(second.Source) {
		t.Errorf("the files differ:\n%s\n%s", first.Source, second.Source)
	}
}

func TestThePackagesName(t *testing.T) {
	for _, c := range []struct{ folder, file, text, want string }{
		{"My-Robot", "notes.txt", "package no", "myrobot"},
		{"2024", "notes.txt", "", "behavior"},
		{"go", "notes.txt", "", "behavior"},
		{"x", "main.go", "package main", "main"},
		{"x", "x_test.go", "package y_test", "y"},
		{"x", "tool.go", "//go:build ignore\n\npackage main", "x"},
	} {
		dir := filepath.Join(t.TempDir(), c.folder)
		write(t, dir, c.file, c.text)
		output := generate(t, quick, write(t, dir, "Simple.FSM.YAML", simple))[0]
		if !strings.Contains(read(t, filepath.Join(dir, "Simple_fsm.go")), "\npackage "+c.want+"\n") {
			t.Errorf("%s with %s: want package %s in\n%.120s", c.folder, c.file, c.want, output.Source)
		}
	}
}

func TestGenerateReplacesOnlyWhatItShould(t *testing.T) {
	dir := t.TempDir()
	spec := write(t, dir, "a.fsm.yaml", simple)
	path := generate(t, quick, spec)[0].Path
	good := read(t, path)

	before, _ := os.Stat(path)
	changed := generate(t, quick, spec)[0].Changed
	if after, _ := os.Stat(path); changed || !os.SameFile(before, after) {
		t.Error("an unchanged file was written again")
	}

	for _, c := range []struct{ name, text, old, want string }{
		{"a.fsm.yaml", simple + "    entry: n = true\n", good, "cannot use true"},
		{"a.fsm.yaml", "version: [", good, "invalid YAML"},
		{"a.fsm.yaml", simple, "package mine\n", "lacks the header"},
		{"a.fsm.yml", simple, good, "generated from a.fsm.yaml"},
		{"b.fsm.yaml", simple, good, "which a_fsm.go declares too"},
		{"_c.fsm.yaml", strings.Replace(simple, "Simple", "Other", 1), good, "Go would not build"},
	} {
		write(t, dir, "a_fsm.go", c.old)
		_, problems := fsmgen.Generate(fsmgen.Options{}, write(t, dir, c.name, c.text))
		expectProblems(t, problems, c.want)
		if read(t, path) != c.old {
			t.Errorf("after %q the old file is gone", c.want)
		}
	}
}
