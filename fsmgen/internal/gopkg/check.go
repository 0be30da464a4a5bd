package gopkg

import (
	"bytes"
	"errors"
	"go/ast"
	"go/types"
	"io"
	"os"
	"slices"
	"strconv"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// A Package is a folder that has been type-checked from source, as far as its mistakes allow.
type Package struct {
	*Folder
	Types      *types.Package
	Info       *types.Info
	TypeErrors []types.Error
	// Missing holds the imports that could not be loaded, each with the reason. What is selected
	// from them causes no further errors.
	Missing  map[string]error
	checking bool
}

// Check type-checks a folder.
func (l *Loader) Check(folder *Folder) *Package {
	p := &Package{Folder: folder}
	l.prepare(imports(folder))
	l.check(p, l.ImportPath(folder.Dir), true)
	return p
}

// Load type-checks the packages in some folders, as if they were imported. It leaves out those that
// cannot be loaded.
func (l *Loader) Load(dirs []string) []*Package {
	paths := make([]string, len(dirs))
	for i, dir := range dirs {
		if paths[i] = l.ImportPath(dir); l.Dir(paths[i]) == "" { // it lies in no module
			l.sources[paths[i]] = &Package{Folder: l.Read(dir)}
			l.prepare(imports(l.sources[paths[i]].Folder))
		}
	}
	l.prepare(paths)
	var loaded []*Package
	for _, path := range paths {
		if _, err := l.load(path); err == nil && l.sources[path] != nil {
			loaded = append(loaded, l.sources[path])
		}
	}
	return loaded
}

// prepare finds all that some imports lead to.
func (l *Loader) prepare(paths []string) {
	for wanted := l.gather(paths); len(wanted) > 0; {
		l.list(wanted)
		wanted = l.gather(wanted)
	}
}

// Source returns the source of a package, or nil if it came from the build cache.
func (l *Loader) Source(pkg *types.Package) *Package { return l.checked[pkg] }

func imports(folder *Folder) []string {
	var paths []string
	for _, file := range folder.all() {
		for _, spec := range file.Imports {
			if path, err := strconv.Unquote(spec.Path.Value); err == nil && path != "C" && path != "unsafe" {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// gather reads the source packages that some imports lead to, and returns the paths about which the
// go command has yet to be asked. Asking about all at once is much quicker than one by one.
func (l *Loader) gather(paths []string) (unlisted []string) {
	for _, path := range paths {
		dir, listed := l.Dir(path), l.listed[path]
		if dir == "" && listed != nil && l.needsSource(listed, map[string]bool{}) {
			dir = listed.Dir
		}
		switch {
		case l.sources[path] != nil:
		case dir != "":
			l.sources[path] = &Package{Folder: l.Read(dir)}
			unlisted = append(unlisted, l.gather(imports(l.sources[path].Folder))...)
		case listed == nil && !within(path, l.frameworkPath):
			unlisted = append(unlisted, path)
		}
	}
	slices.Sort(unlisted)
	return slices.Compact(unlisted)
}

// needsSource reports whether a package depends on one that is read from source. Its export data
// would hold a second, different copy of that one's types.
func (l *Loader) needsSource(p *packages.Package, seen map[string]bool) bool {
	for path, imported := range p.Imports {
		if !seen[path] {
			if seen[path] = true; l.Dir(path) != "" || l.needsSource(imported, seen) {
				return true
			}
		}
	}
	return false
}

// list asks the go command about packages, and has it compile those that are not in its cache.
func (l *Loader) list(paths []string) {
	for _, dir := range l.goDirs {
		paths = slices.DeleteFunc(slices.Clone(paths), l.compiled)
		if len(paths) > 0 {
			l.listIn(dir, paths)
		}
	}
}

func (l *Loader) compiled(path string) bool {
	return l.listed[path] != nil && l.listed[path].ExportFile != ""
}

func (l *Loader) listIn(dir string, paths []string) {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedExportFile
	found, err := packages.Load(&packages.Config{Mode: mode, Dir: dir}, paths...)
	for p := range packages.Postorder(found) {
		if !l.compiled(p.ID) {
			l.listed[p.ID] = p
		}
	}
	if err == nil {
		err = errors.New("the go command does not know it")
	}
	for _, path := range paths {
		if l.listed[path] == nil {
			l.listed[path] = &packages.Package{Errors: []packages.Error{{Msg: err.Error()}}}
		}
	}
}

// check type-checks a package. Of an imported one, the bodies matter only if it uses the framework.
func (l *Loader) check(p *Package, path string, bodies bool) {
	p.checking, p.Missing = true, map[string]error{}
	p.Info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}
	config := types.Config{
		IgnoreFuncBodies: !bodies, FakeImportC: true,
		Importer: importer(func(path string) (*types.Package, error) {
			imported, err := l.load(path)
			if err != nil {
				p.Missing[path] = err
			}
			return imported, err
		}),
		Error: func(err error) {
			if typeErr, ok := errors.AsType[types.Error](err); ok {
				p.TypeErrors = append(p.TypeErrors, typeErr)
			}
		},
	}
	p.Types = types.NewPackage(path, p.Name)
	_ = types.NewChecker(&config, l.Fset, p.Types, p.Info).Files(p.all()) // config.Error has had them all
	p.checking, l.checked[p.Types] = false, p
}

type importer func(path string) (*types.Package, error)

func (f importer) Import(path string) (*types.Package, error) { return f(path) }

func (l *Loader) load(path string) (*types.Package, error) {
	source, listed := l.sources[path], l.listed[path]
	switch {
	case path == "unsafe":
		return types.Unsafe, nil
	case source != nil && source.checking:
		return nil, errors.New("it imports itself in a cycle")
	case source != nil && len(source.all()) == 0:
		return nil, errors.New("its folder holds no Go file and no spec")
	case source != nil:
		if source.Types == nil {
			l.check(source, path, slices.Contains(imports(source.Folder), l.corePath))
		}
		return source.Types, nil
	case listed == nil:
		return nil, errors.New("there is no such folder")
	case listed.ExportFile == "" && len(listed.Errors) > 0:
		return nil, errors.New(firstClause(listed.Errors[0].Msg))
	case listed.ExportFile == "":
		return nil, errors.New("it does not compile")
	case l.exported[path] != nil && l.exported[path].Complete():
		return l.exported[path], nil
	}
	return l.readExported(path, listed.ExportFile)
}

// readExported reads a package's types from the go command's cache.
func (l *Loader) readExported(path, file string) (*types.Package, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	reader := io.Reader(bytes.NewReader(data))
	if bytes.HasPrefix(data, []byte("!<arch>")) {
		//nolint:staticcheck // before Go 1.28 the types come inside an archive
		if reader, err = gcexportdata.NewReader(reader); err != nil {
			return nil, err
		}
	}
	return gcexportdata.Read(reader, l.Fset, l.exported, path)
}
