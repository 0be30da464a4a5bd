package fsmgen

import (
	"go/token"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

const (
	tactusPath    = "github.com/tactus-robotics/tactus"
	schedulerPath = tactusPath + "/scheduler"
	machinePath   = tactusPath + "/fsmgen/machine"
)

// implicit are the packages that need no import, beside those found in Tactus's own folders.
var implicit = map[string]string{
	"cmp": "cmp", "errors": "errors", "fmt": "fmt", "maps": "maps", "math": "math", "slices": "slices",
	"slog": "log/slog", "sort": "sort", "strconv": "strconv", "strings": "strings", "time": "time",
	"scheduler": schedulerPath, "machine": machinePath,
}

// componentPackages stand in for a look at Tactus's folders where its source is not at hand.
var componentPackages = []string{"spatial", "model", "device", "home", "navigation", "perception", "manipulation", "interaction"}

// An importLine is one import of a generated file.
type importLine struct {
	name, path string
	at         Place // where the spec lists it or first uses it
	listed     bool
}

var pathDecoration = regexp.MustCompile(`^go-|[-.]go$|\.v\d+$`)

// splitImport reads an item of imports. If it gives no name, the path suggests one.
func splitImport(item Word) (line importLine, named bool) {
	words := strings.Fields(strings.ReplaceAll(item.Text, `"`, ""))
	line = importLine{path: strings.Join(words, " "), at: item.Place, listed: true}
	if len(words) == 2 {
		line.name, line.path = words[0], words[1]
		return line, true
	}
	prefix, _, _ := module.SplitPathVersion(line.path)
	line.name = strings.ReplaceAll(pathDecoration.ReplaceAllString(path.Base(prefix), ""), "-", "")
	return line, false
}

func checkImports(s *Spec, r *report) {
	paths := map[string]string{"scheduler": schedulerPath, "machine": machinePath, "time": "time"}
	s.Imports = slices.DeleteFunc(s.Imports, func(item Word) bool {
		switch line, _ := splitImport(item); {
		case module.CheckImportPath(line.path) != nil:
			r.errorf(item.Place, "%q is not an import path; write one such as example.com/me/skills", line.path)
		case !token.IsIdentifier(line.name) || line.name == "_" || line.name == "m" || line.name == "t":
			r.errorf(item.Place, "%q cannot name a package; put a name before the path, as in skills %s", line.name, line.path)
		case paths[line.name] != "" && paths[line.name] != line.path:
			r.errorf(item.Place, "%s already names the package %s; put another name before the path, as in my%[1]s %[3]s",
				line.name, paths[line.name], line.path)
		default:
			paths[line.name] = line.path
			return false
		}
		return true
	})
}

// resolveImports returns the packages that a spec's types and code use, by name. A name that is not
// found is left to the type checker.
func resolveImports(s *Spec, folder *gopkg.Folder, loader *gopkg.Loader) map[string]importLine {
	listed := map[string]importLine{}
	for _, item := range s.Imports {
		line, named := splitImport(item)
		if declared := loader.DeclaredName(line.path); !named && declared != "" {
			line.name = declared
		}
		listed[line.name] = line
	}
	used := map[string]importLine{}
	note := func(code *Code, isType bool, state *State) {
		for _, ref := range code.refs() {
			name := ref.Name
			_, known := used[name]
			local := !isType && (name == "t" || name == "m" || s.variable(state, name) || find(s.Uses, name) != nil)
			if known || local || ref.Member == "" {
				continue
			}
			if line, ok := listed[name]; ok {
				used[name] = line
			} else if found := implicitPath(name, isType, loader.Framework); found != "" &&
				folder.Declares(name) == "" && loader.Dir(found) != folder.Dir {
				used[name] = importLine{name: name, path: found, at: code.at(ref.Offset)}
			}
		}
	}
	for _, decl := range slices.Concat(s.Uses, s.fields()) {
		note(&decl.Type, true, nil)
	}
	for state, code := range s.code() {
		note(code, false, state)
	}
	return used
}

// implicitPath returns the path of a package that needs no import, or "". Tactus's folder may be
// unknown; a type's package that is nothing else is then taken for one of its behaviors.
func implicitPath(name string, inType bool, tactusDir string) string {
	switch {
	case implicit[name] != "":
		return implicit[name]
	case slices.Contains(componentPackages, name):
		return tactusPath + "/components/" + name
	case tactusDir == "" && inType:
		return tactusPath + "/behaviors/" + name
	case tactusDir == "":
		return ""
	}
	for _, layer := range [...]string{"components", "behaviors"} {
		entries, _ := os.ReadDir(filepath.Join(tactusDir, layer)) // a layer that is missing has no packages
		if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.IsDir() && e.Name() == name }) {
			return path.Join(tactusPath, layer, name)
		}
	}
	return ""
}
