package userfile

import (
	"io/fs"
	"os"
	"path"
	"strings"
)

// OpenYAML parses the built-in file dir/NAME.yaml if there is one of that name, and otherwise
// takes the name for a path. The kind, such as "robot", is for the error if it is neither.
func OpenYAML(builtin fs.FS, dir, nameOrPath, kind string) (doc *Document, isBuiltin bool, err error) {
	isName := !strings.ContainsAny(nameOrPath, `./\`)
	if data, err := fs.ReadFile(builtin, path.Join(dir, nameOrPath+".yaml")); isName && err == nil {
		doc, err = ParseYAML(nameOrPath+".yaml", data)
		return doc, true, err
	}
	if _, err := os.Stat(nameOrPath); isName && err != nil {
		return nil, false, Errorf(nameOrPath, 0, "this is neither a file nor a built-in %s; %s", kind, Suggest(nameOrPath, BuiltinNames(builtin, dir)))
	}
	doc, err = ReadYAML(nameOrPath)
	return doc, false, err
}

// BuiltinNames lists the names by which [OpenYAML] finds built-in files.
func BuiltinNames(builtin fs.FS, dir string) []string {
	names, _ := fs.Glob(builtin, dir+"/*.yaml") // the pattern is well formed
	for i, file := range names {
		names[i] = strings.TrimSuffix(path.Base(file), ".yaml")
	}
	return names
}
