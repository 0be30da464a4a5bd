// Package gopkg type-checks Go packages whose generated files may be missing or stale.
//
// Packages of the framework and of the user's module are read from source, with generated files
// made afresh in memory. That also works for a folder that holds no Go file yet, or lies in no
// module, neither of which the go command can list. All other packages come from its build cache.
package gopkg

import (
	"bytes"
	"errors"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/tools/go/packages"
)

// A Loader loads packages as one module sees them.
type Loader struct {
	Fset *token.FileSet
	// Framework is the root folder of the framework's module. If that is "", Unavailable says why.
	Framework   string
	Unavailable error
	// Borrowed says that no module at hand provides the framework, and Framework is the fallback.
	Borrowed bool
	// Read returns an imported folder, with its generated files made afresh.
	Read func(dir string) *Folder

	frameworkPath string
	corePath      string // the framework's package by which it is recognized
	roots         []root
	goDirs        []string // where the go command runs, until it finds a package
	listed        map[string]*packages.Package
	exported      map[string]*types.Package
	sources       map[string]*Package // by import path
	checked       map[*types.Package]*Package
}

type root struct{ path, dir string }

// New returns a loader for the module that holds dir. If that does not provide the framework, the
// working directory's module may, or else fallback, which is a checkout of the framework or "".
// corePath is a package at the top of the framework's module.
func New(dir, corePath, fallback string) *Loader {
	frameworkPath := path.Dir(corePath)
	l := &Loader{
		Fset: token.NewFileSet(), frameworkPath: frameworkPath, corePath: corePath,
		listed: map[string]*packages.Package{}, exported: map[string]*types.Package{},
		sources: map[string]*Package{}, checked: map[*types.Package]*Package{},
	}
	workDir, _ := os.Getwd() // without one, the others are tried
	candidates := [...]string{dir, workDir, fallback}
	for i, candidate := range candidates {
		moduleDir, modulePath := Module(candidate)
		if moduleDir == "" || slices.Contains(l.goDirs, moduleDir) {
			continue
		}
		l.roots, l.goDirs = append(l.roots, root{modulePath, moduleDir}), append(l.goDirs, moduleDir)
		found, err := moduleDir, error(nil)
		if modulePath != frameworkPath {
			found, err = packageDir(moduleDir, corePath)
			found = filepath.Dir(found)
		}
		if err == nil {
			l.Framework, l.Unavailable, l.Borrowed = found, nil, i == len(candidates)-1
			l.roots = append(l.roots, root{frameworkPath, found})
			return l
		}
		if l.Unavailable == nil {
			l.Unavailable = err
		}
	}
	if len(l.goDirs) == 0 {
		l.goDirs = []string{dir}
		l.Unavailable = errors.New("neither the spec nor the working directory is in a Go module")
	}
	return l
}

// Module returns the root folder and the path of the module that holds dir, or "" twice.
func Module(dir string) (rootDir, modulePath string) {
	for ; dir != ""; dir = filepath.Dir(dir) {
		if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
			return dir, modfile.ModulePath(data)
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return "", ""
}

// packageDir asks the go command where a package lies.
func packageDir(dir, importPath string) (string, error) {
	cmd := exec.Command("go", "list", "-find", "-f", "{{.Dir}}", importPath)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil && stderr.Len() > 0 {
		err = errors.New(firstClause(stderr.String()))
	}
	return strings.TrimSpace(string(out)), err
}

// firstClause cuts a message of the go command short.
func firstClause(message string) string {
	if i := strings.IndexAny(message, ";\n"); i >= 0 {
		return message[:i]
	}
	return message
}

// Dir returns the folder of a package of the framework or of the user's module, or "".
func (l *Loader) Dir(importPath string) string {
	for _, r := range l.roots {
		if within(importPath, r.path) {
			dir := filepath.Join(r.dir, filepath.FromSlash(importPath[len(r.path):]))
			if info, err := os.Stat(dir); err == nil && info.IsDir() {
				return dir
			}
		}
	}
	return ""
}

// DeclaredName returns the name of a package of the framework or of the user's module, or "".
func (l *Loader) DeclaredName(importPath string) string {
	dir := l.Dir(importPath)
	if dir == "" {
		return ""
	}
	return l.ReadFolder(dir, func(path string) bool { return strings.HasSuffix(path, GeneratedSuffix) }).Name
}

// ImportPath returns the path by which a folder is imported. Outside a module that is its name.
func (l *Loader) ImportPath(dir string) string {
	for _, r := range l.roots {
		if rest, err := filepath.Rel(r.dir, dir); err == nil && filepath.IsLocal(rest) {
			return path.Join(r.path, filepath.ToSlash(rest))
		}
	}
	return "_/" + filepath.Base(dir)
}

func within(importPath, modulePath string) bool {
	return importPath == modulePath || strings.HasPrefix(importPath, modulePath+"/")
}
