package fsmgen_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
)

var (
	mark        = regexp.MustCompile(` # (error|warning)[@:].*`)
	expectation = regexp.MustCompile(`^(error|warning)(?:@(\S+))?: (.*)`)
)

func TestCheckFindsExactlyTheMarkedProblems(t *testing.T) {
	dir := userModule(t)
	specs := map[string]string{}
	var paths []string
	for _, file := range fixtures(t) {
		if path := filepath.Join(dir, file.Name); strings.HasSuffix(path, ".fsm.yaml") {
			specs[path], paths = string(file.Data), append(paths, path)
		}
	}
	problems := fsmgen.Check(paths...)
	for path, text := range specs {
		for i, line := range strings.Split(text, "\n") {
			marks := strings.TrimPrefix(mark.FindString(line), " # ")
			for want := range strings.SplitSeq(marks, " | ") {
				parts := expectation.FindStringSubmatch(want)
				if parts == nil {
					continue
				}
				before, _, _ := strings.Cut(line, parts[2])
				column := len([]rune(before)) + 1
				found := slices.IndexFunc(problems, func(p userfile.Problem) bool {
					return p.File == path && p.Line == i+1 && string(p.Severity) == parts[1] &&
						strings.Contains(p.Message, parts[3]) && (parts[2] == "" || p.Column == column)
				})
				if found < 0 {
					t.Errorf("%s:%d:%d: missing %s", filepath.Base(path), i+1, column, want)
					continue
				}
				problems = slices.Delete(problems, found, found+1)
			}
		}
	}
	for _, problem := range problems {
		t.Errorf("unexpected: %s", strings.TrimPrefix(problem.String(), dir))
	}
}

// expectProblems compares problems, in order, with parts of their texts.
func expectProblems(t *testing.T, got userfile.Problems, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(p userfile.Problem, part string) bool { return strings.Contains(p.String(), part) }) {
		t.Errorf("got the problems\n%v\nwant ones with %q", got, want)
	}
}

func TestALoneSpecIsCheckedAgainstTheWorkingDirectorysModule(t *testing.T) {
	path := write(t, t.TempDir(), "lone.fsm.yaml", simple+`    reads: [legs]
    entry: legs.Walk("far")
uses: {legs: parts.Legs}
imports: [`+tactusPath+`/fsmgen/internal/sample/parts]
`)
	expectProblems(t, fsmgen.Check(path), "11:12: state A calls legs.Walk but does not drive", `11:22: cannot use "far"`)
}

func TestTactusPackagesNeedNoImport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "unsaved.fsm.yaml")
	text := simple + "    entry: n = int(userfile.Scalar) + userfile.Nothing\n"
	expectProblems(t, fsmgen.CheckText(path, []byte(text)), "10:48: undefined: userfile.Nothing")
}

func TestMistakesInHandWrittenFilesAreWarnings(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "help.go", "package help\n\nfunc (m *Simple) next() { m.count++ }\n")
	path := write(t, dir, "simple.fsm.yaml", simple+"    entry: m.next()\n")
	expectProblems(t, fsmgen.Check(path), "help.go:3:29: warning: m.count undefined")
}
