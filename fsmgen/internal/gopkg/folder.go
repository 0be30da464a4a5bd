package gopkg

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// GeneratedSuffix ends the name of every generated file.
const GeneratedSuffix = "_fsm.go"

// A Folder holds the parsed Go files of one folder that the build would use, without its tests.
type Folder struct {
	Dir string
	// Name is the package's name: that of its hand-written files, or else made from the folder's.
	Name  string
	Files []*ast.File
	// Drafts stand in for generated files. They are type-checked together with Files.
	Drafts []*ast.File
	// Errors are those of files that do not parse.
	Errors []error
	fset   *token.FileSet
}

// ReadFolder parses a folder, apart from the files whose paths skip accepts.
func (l *Loader) ReadFolder(dir string, skip func(path string) bool) *Folder {
	f := &Folder{Dir: dir, fset: l.Fset}
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has no files
	testName := ""
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(dir, name)
		if !strings.HasSuffix(name, ".go") || entry.IsDir() || skip(path) {
			continue
		}
		if built, err := build.Default.MatchFile(dir, name); !built && err == nil {
			continue
		}
		if strings.HasSuffix(name, "_test.go") {
			if testName == "" {
				testName = strings.TrimSuffix(packageClause(path), "_test")
			}
			continue
		}
		file, err := parser.ParseFile(l.Fset, path, nil, parser.SkipObjectResolution|parser.ParseComments)
		if err != nil {
			f.Errors = append(f.Errors, err)
		}
		if file == nil || file.Name.Name == "" {
			continue
		}
		f.Files = append(f.Files, file)
		if f.Name == "" && !strings.HasSuffix(name, GeneratedSuffix) {
			f.Name = file.Name.Name
		}
	}
	for _, name := range [...]string{testName, identifier(filepath.Base(dir)), "behavior"} {
		if f.Name == "" {
			f.Name = name
		}
	}
	return f
}

func (f *Folder) all() []*ast.File { return slices.Concat(f.Files, f.Drafts) }

func packageClause(path string) string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly)
	if err != nil {
		return ""
	}
	return file.Name.Name
}

// identifier makes a package's name from a folder's, or returns "".
func identifier(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
	if !token.IsIdentifier(name) || name == "_" {
		return ""
	}
	return name
}

// Declares returns the name of the file that declares a package-level name, or a method written as
// Type.Method. It returns "" if none does.
func (f *Folder) Declares(name string) string {
	for _, file := range f.Files {
		for _, decl := range file.Decls {
			for _, declared := range declaredNames(decl) {
				if declared == name {
					return filepath.Base(f.fset.File(file.FileStart).Name())
				}
			}
		}
	}
	return ""
}

func declaredNames(decl ast.Decl) []string {
	var names []string
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil || len(decl.Recv.List) == 0 {
			return []string{decl.Name.Name}
		}
		for n := range ast.Preorder(decl.Recv.List[0].Type) {
			if receiver, ok := n.(*ast.Ident); ok {
				return []string{receiver.Name + "." + decl.Name.Name}
			}
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					names = append(names, id.Name)
				}
			}
		}
	}
	return names
}
