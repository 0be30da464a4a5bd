package fsmgen_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

const tactusPath = "github.com/tactus-robotics/tactus"

// simple is a spec without problems, to which tests append keys of the state A.
const simple = `version: 1
name: Simple
vars: {n: int}
outcomes: [done]
initial: A
states:
  A:
    transitions:
      - {after: 1s, to: done}
`

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// fixtures returns the files of a user's module.
func fixtures(t testing.TB) []txtar.File {
	return txtar.Parse([]byte(read(t, "testdata/module.txtar"))).Files
}

// userModule makes a module that depends on this checkout, and returns its folder. The marks of
// expected problems are cut from its specs.
func userModule(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	checkout, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	write(t, dir, "go.sum", read(t, "../go.sum"))
	write(t, dir, "go.mod", strings.Replace(read(t, "../go.mod"), tactusPath, "example.com/me", 1)+
		"\nrequire "+tactusPath+" v0.0.0\n\nreplace "+tactusPath+" => "+strconv.Quote(checkout)+
		"\n\nrequire example.com/lib v0.0.0\n\nreplace example.com/lib => ./lib\n")
	for _, file := range fixtures(t) {
		write(t, dir, file.Name, mark.ReplaceAllString(string(file.Data), ""))
	}
	return dir
}

// goBuild returns what the compiler says of a package.
func goBuild(dir, pkg string) (string, error) {
	cmd := exec.Command("go", "build", pkg)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return string(out), err
}
