package fsmgen

import (
	"go/ast"
	goparser "go/parser"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

var (
	specSuffix = regexp.MustCompile(`(?i)\.fsm\.ya?ml$`)
	anySuffix  = regexp.MustCompile(`(?i)(\.fsm)?(\.ya?ml)?$`)
)

// OutputPath returns the path of the file that is generated from a spec: grab_fsm.go for
// grab.fsm.yaml, in the same folder.
func OutputPath(specPath string) string {
	return anySuffix.ReplaceAllString(specPath, "") + gopkg.GeneratedSuffix
}

// A workspace holds what has been learnt of the Go around some specs, so that it is read only once.
type workspace struct {
	checkout string                   // of Tactus, for specs whose module does not provide it; may be ""
	loaders  map[string]*gopkg.Loader // by the root folder of a module
	specs    map[string][]*Spec       // by folder
	drafts   map[*gopkg.Folder][]draft
}

// A draft is a spec's generated file as the type checker gets it.
type draft struct {
	spec    *Spec
	file    *ast.File
	imports map[string]importLine
}

func newWorkspace() *workspace {
	return &workspace{
		checkout: builtFrom(),
		loaders:  map[string]*gopkg.Loader{}, specs: map[string][]*Spec{}, drafts: map[*gopkg.Folder][]draft{},
	}
}

// folderOf returns the absolute path of the folder that holds a file.
func folderOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return filepath.Dir(path)
}

func (w *workspace) loader(dir string) *gopkg.Loader {
	root, _ := gopkg.Module(dir)
	if w.loaders[root] == nil {
		loader := gopkg.New(dir, schedulerPath, w.checkout)
		loader.Read = func(dir string) *gopkg.Folder { return w.withDrafts(loader, dir, w.specsIn(dir)) }
		w.loaders[root] = loader
	}
	return w.loaders[root]
}

// specsIn returns what can be read of a folder's specs. Their problems are for their own checks.
func (w *workspace) specsIn(dir string) []*Spec {
	if specs, known := w.specs[dir]; known {
		return specs
	}
	var specs []*Spec
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has no specs
	for _, entry := range entries {
		if !specSuffix.MatchString(entry.Name()) {
			continue
		}
		if spec, _ := readLeniently(filepath.Join(dir, entry.Name())); spec != nil {
			specs = append(specs, spec)
		}
	}
	w.specs[dir] = specs
	return specs
}

func readLeniently(path string) (*Spec, userfile.Problems) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err != nil {
		return nil, problemsOf(path, err)
	}
	return parse(path, data)
}

// withDrafts reads a folder with drafts of the specs in place of their generated files. Of specs
// that share a name or a generated file, the first counts.
func (w *workspace) withDrafts(loader *gopkg.Loader, dir string, specs []*Spec) *gopkg.Folder {
	output := func(s *Spec) string { return filepath.Join(dir, filepath.Base(OutputPath(s.File))) }
	names, outputs := map[string]bool{}, map[string]bool{}
	specs = slices.DeleteFunc(slices.Clone(specs), func(s *Spec) bool {
		if names[s.typeName()] || outputs[output(s)] {
			return true
		}
		names[s.typeName()], outputs[output(s)] = true, true
		return false
	})
	folder := loader.ReadFolder(dir, func(path string) bool { return outputs[path] })
	var drafts []draft
	for _, spec := range specs {
		imports := resolveImports(spec, folder, loader)
		source, _ := emit(spec, folder.Name, imports, true) // only formatting can fail
		file, err := goparser.ParseFile(loader.Fset, output(spec), source, goparser.SkipObjectResolution|goparser.ParseComments)
		if err == nil {
			drafts = append(drafts, draft{spec, file, imports})
		}
	}
	for _, d := range drafts {
		folder.Drafts = append(folder.Drafts, d.file)
	}
	w.drafts[folder] = drafts
	return folder
}
