package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// The tutorial's two files are generated, built and run in a module of their own.
func TestTutorial(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	checkout, _ := filepath.Abs("../..")
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(checkout, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(read("docs/tutorial.md"))[1]
	}
	// Tactus's own requirements stand in for "go mod tidy", which would need the network.
	const module = "github.com/tactus-robotics/tactus"
	goMod := strings.Replace(read("go.mod"), module, "example.com/cup", 1) + "require " + module + " v0.0.0\nreplace " + module + " => " + strconv.Quote(checkout) + "\n"
	dir := t.TempDir()
	for name, text := range map[string]string{"main.go": block("go"), "cup.fsm.yaml": block("yaml"), "go.mod": goMod, "go.sum": read("go.sum")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if status, _, stderr := invoke(t, "fsm", "gen", filepath.Join(dir, "cup.fsm.yaml")); status != 0 || stderr != "" {
		t.Fatal(stderr)
	}
	program := exec.CommandContext(t.Context(), "go", "run", ".")
	program.Dir = dir
	if out, err := program.CombinedOutput(); err != nil || !strings.Contains(string(out), "SUCCESS") || !strings.Contains(string(out), "drove 1.") {
		t.Errorf("%v\n%s", err, out)
	}
}
