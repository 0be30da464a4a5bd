package live

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/behaviors"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/fsmgen/machine"
	"github.com/tactus-robotics/tactus/scheduler"
	"github.com/tactus-robotics/tactus/tools/studio/internal/arrange"
)

// watched is a generated machine in a scheduler.
type watched struct {
	machine.Inspector
	number int
	goType reflect.Type
}

func findMachines(s *scheduler.Scheduler) map[string]*watched {
	found := map[string]*watched{}
	for i, status := range s.Status() {
		if m, ok := s.PeekAt(i).(interface{ Inspect() machine.Inspector }); ok {
			found[status.Name] = &watched{m.Inspect(), i, reflect.TypeOf(m)}
		}
	}
	return found
}

// A drawing is a machine as it was compiled, so it is true whatever has become of its spec. That
// gives only the positions.
type drawing struct {
	Component string        `json:"component"`
	Document  edit.Document `json:"document"` // a use's type is its name in the scheduler
}

func draw(machines map[string]*watched, specs fs.FS, main string) []drawing {
	drawings, layouts := []drawing{}, map[reflect.Type][]edit.Position{}
	for _, name := range slices.Sorted(maps.Keys(machines)) {
		m := machines[name]
		doc := document(m.Table())
		if _, known := layouts[m.goType]; !known {
			doc.Layout = findLayout(doc.Name, specs, m.specFolder(main))
			layouts[m.goType] = arrange.Complete(doc)
		}
		doc.Layout = layouts[m.goType]
		drawings = append(drawings, drawing{name, doc})
	}
	return drawings
}

// document makes each rule's whole condition its guard, which is enough to draw it.
func document(table *machine.Table) edit.Document {
	names := func(list []string) []string { return append([]string{}, list...) } // the page takes no null
	doc := edit.Document{Name: table.Name, Initial: table.Initial, Reads: names(table.Reads), Outcomes: []string{}, Uses: []edit.Decl{}}
	known := map[string]bool{machine.Previous: true}
	for _, state := range table.States {
		known[state.Name] = true
	}
	transitions := func(rules []machine.Rule) []edit.Transition {
		list := []edit.Transition{}
		for _, rule := range rules {
			if list = append(list, edit.Transition{To: rule.To, When: &rule.Why}); !known[rule.To] {
				known[rule.To], doc.Outcomes = true, append(doc.Outcomes, rule.To)
			}
		}
		return list
	}
	for _, use := range table.Uses {
		name, component := use.Names()
		doc.Uses = append(doc.Uses, edit.Decl{Name: name, Type: component})
	}
	for _, state := range table.States {
		own := transitions(state.Rules)
		doc.States = append(doc.States, edit.State{Name: state.Name, Reads: names(state.Reads), Drives: names(state.Drives), Transitions: own})
	}
	wide := transitions(table.Rules)
	doc.Transitions = wide
	return doc
}

// mainFolder returns where the source of package main was, if that is among the callers, or "".
// A machine's own functions do not tell: the line directives of generated files are relative.
func mainFolder() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasPrefix(frame.Function, "main.") && filepath.IsAbs(frame.File) {
			return filepath.Dir(frame.File)
		}
	}
	return ""
}

// specFolder returns the folder that the machine was generated in, or else main's, or nil.
func (m *watched) specFolder(main string) fs.FS {
	pkg := m.goType.Elem().PkgPath()
	if name, builtin := strings.CutPrefix(pkg, "github.com/tactus-robotics/tactus/behaviors/"); builtin {
		folder, _ := fs.Sub(behaviors.Specs, name) // an import path is a valid one
		return folder
	}
	if main == "" {
		return nil
	}
	if built, ok := debug.ReadBuildInfo(); ok && built.Main.Path != "" && strings.HasPrefix(pkg+"/", built.Main.Path+"/") {
		way, _ := filepath.Rel(built.Path, pkg) // both are relative
		main = filepath.Join(main, way)
	}
	return os.DirFS(main)
}

// findLayout returns the layout of the first spec of a name.
func findLayout(name string, folders ...fs.FS) []edit.Position {
	for _, folder := range folders {
		if folder == nil {
			continue
		}
		for _, pattern := range []string{"*.fsm.y*ml", "*/*.fsm.y*ml", "*/*/*.fsm.y*ml"} {
			paths, _ := fs.Glob(folder, pattern)
			for _, path := range paths {
				if info, err := fs.Stat(folder, path); err != nil || !info.Mode().IsRegular() || info.Size() > userfile.MaxText {
					continue
				}
				text, _ := fs.ReadFile(folder, path) // nothing has no name
				if doc, _ := edit.Read(text); doc.Name == name {
					return doc.Layout
				}
			}
		}
	}
	return nil
}
