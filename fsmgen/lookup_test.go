package fsmgen_test

import (
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/fsmgen"
)

// parallel runs two built-in machines that drive the same base, and misspells an outcome.
const parallel = `version: 1
name: Parallel
uses: {g: grab.GrabObject, tr: travel.Travel}
outcomes: [ok]
initial: A
states:
  A:
    drives: [g, tr]
    entry: g.Start("x"); tr.Start("door")
    transitions:
      - {outcome: g.grabed, to: ok}
      - {after: 1m, to: ok}
`

// bareFolder enters a folder that lies in no module.
func bareFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	return dir
}

func TestABareFolderIsCheckedAgainstTheProgramsCheckout(t *testing.T) {
	write(t, bareFolder(t), "parallel.fsm.yaml", parallel)
	want := []string{"8:14: state A does not handle the outcome", "8:17: ", "8:17: ", "11:19: unknown g outcome grabed; did you mean grabbed?"}
	problems := fsmgen.Check("parallel.fsm.yaml")
	expectProblems(t, problems, want...)
	if !strings.Contains(problems.Error(), "both drive") {
		t.Errorf("no tie among\n%v", problems)
	}
	t.Setenv("PATH", "") // these need no go command
	expectProblems(t, fsmgen.Check("parallel.fsm.yaml"), want...)
}

func TestAModuleWithoutTactusKeepsItsOwnDependencies(t *testing.T) {
	dir := bareFolder(t)
	write(t, dir, "go.mod", "module example.com/me\n\ngo 1.26.0\n\nrequire example.com/lib v0.0.0\n\nreplace example.com/lib => ./lib\n")
	write(t, dir, "lib/go.mod", "module example.com/lib\n\ngo 1.26.0\n")
	write(t, dir, "lib/lib.go", "package lib\n\nconst Name = \"lib\"\n")
	write(t, dir, "own.fsm.yaml", simple+`    drives: [legs]
    entry: legs.Turn(lib.Name); absent.Call()
uses: {legs: navigation.LocalNavigator}
imports: [example.com/lib, example.com/me/absent]
`)
	expectProblems(t, fsmgen.Check("own.fsm.yaml"), "11:22: cannot use lib.Name", "warning: cannot load the package example.com/me/absent")
}

func TestWithoutTactusAllElseIsChecked(t *testing.T) {
	dir := bareFolder(t)
	write(t, dir, "clean.fsm.yaml", simple+"    entry: n = int(math.Sqrt(4))\n")
	write(t, dir, "wrong.fsm.yaml", simple+"    entry: n = math.Sqrt(4)\n    exit: m.nothing()\n")
	write(t, dir, "robot.fsm.yaml", simple+`    reads: [legs, grab]
    entry: l := legs; l.Turn(0.4)
    step: if legs.Arrived() { n = "one" }
uses: {legs: navigation.LocalNavigator, grab: grab.GrabObject}
`)
	write(t, dir, "parallel.fsm.yaml", parallel)
	check := fsmgen.CheckWithoutCheckout
	expectProblems(t, check("clean.fsm.yaml"))
	expectProblems(t, check("wrong.fsm.yaml"), "wrong.fsm.yaml:10:16: cannot use math.Sqrt(4)", "11:13: m.nothing undefined")
	expectProblems(t, check("robot.fsm.yaml"), "skipped: Go type errors in the uses of grab, navigation, legs;",
		"11:23: state A calls legs.Turn but does not drive", `12:35: cannot use "one"`)
	expectProblems(t, check("parallel.fsm.yaml"), "for GrabObject, Travel: unknown and unhandled outcomes")

	write(t, dir, "own/horn.go", "package own\n\nimport \""+tactusPath+"/scheduler\"\n\n"+
		"type Horn struct{}\n\nfunc (*Horn) Step(*scheduler.Tick) error { return nil }\n")
	path := write(t, dir, "own/own.fsm.yaml", simple+"    drives: [horn]\nuses: {horn: Horn}\n")
	expectProblems(t, check(path), "skipped: for Horn: priority ties over what is driven inside; run")

	t.Setenv("PATH", "")
	expectProblems(t, check("clean.fsm.yaml"), "skipped: Go type errors in the uses of math; run this in a checkout")
}

func TestWithoutTactusSiblingsAreComparedByTypeName(t *testing.T) {
	dir := bareFolder(t)
	for name, typ := range map[string]string{"Go": "LocalNavigator", "Guard": "LocalNavigator", "Plan": "GlobalNavigator"} {
		write(t, dir, name+".fsm.yaml", strings.Replace(simple, "Simple", name, 1)+"    drives: [legs]\nuses: {legs: navigation."+typ+"}\n")
	}
	write(t, dir, "top.fsm.yaml", simple+`      - {outcome: a.done, to: done}
      - {outcome: b.done, to: done}
    drives: [a, b, c]
uses: {a: Go, b: Guard, c: Plan}
`)
	expectProblems(t, fsmgen.CheckWithoutCheckout("top.fsm.yaml"), "skipped: for GlobalNavigator, LocalNavigator: ",
		"12:17: in state A, a and b both drive LocalNavigator at priority 0", "12:20: state A does not handle the outcome done of c")
}
