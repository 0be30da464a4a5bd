package fsmgen

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// Options change what [Generate] does.
type Options struct {
	// DryRun writes nothing.
	DryRun bool
	// SkipTypes leaves out the checks that need the Go packages around the spec. That is much
	// quicker, and leaves type errors to the compiler.
	SkipTypes bool
}

// An Output is the Go file of one spec.
type Output struct {
	Spec    string `json:"spec"`
	Path    string `json:"file"`
	Changed bool   `json:"changed"` // the file was missing or different
	Source  []byte `json:"-"`
}

// Generate checks specs and writes the Go file of each one that has no errors. It replaces a file
// atomically, and only if that differs and was generated too. The problems include warnings: use
// their Err method to tell failure.
func Generate(options Options, paths ...string) ([]Output, userfile.Problems) {
	w := newWorkspace()
	outputs, all := []Output{}, userfile.Problems{}
	for _, path := range paths {
		spec, problems := readLeniently(path)
		if spec != nil {
			problems = append(problems, w.check(spec, !options.SkipTypes)...)
		}
		if problems.Err() == nil {
			output, err := w.generate(spec, options.DryRun)
			if problems = append(problems, problemsOf(path, err)...); err == nil {
				outputs = append(outputs, output)
			}
		}
		all = append(all, problems.Sorted()...)
	}
	return outputs, all
}

func (w *workspace) generate(spec *Spec, dryRun bool) (Output, error) {
	output := Output{Spec: spec.File, Path: OutputPath(spec.File)}
	if name := filepath.Base(output.Path); strings.ContainsAny(name[:1], "._-") || strings.ContainsFunc(name, unicode.IsControl) {
		return output, userfile.Errorf(spec.File, 1, "Go would not build a file named %q; start the spec's name with a letter", name)
	}
	dir := folderOf(spec.File)
	loader := w.loader(dir)
	folder := loader.ReadFolder(dir, func(path string) bool { return strings.HasSuffix(path, gopkg.GeneratedSuffix) })
	var err error
	if output.Source, err = emit(spec, folder.Name, resolveImports(spec, folder, loader), false); err != nil {
		return output, err
	}
	old, err := replaceable(output)
	if err != nil {
		return output, err
	}
	if output.Changed = !bytes.Equal(old, output.Source); output.Changed && !dryRun {
		err = userfile.Write(output.Path, output.Source)
	}
	return output, err
}

// replaceable returns the text of the file that an output would replace, or an error if that file
// is somebody's work. An empty file is nobody's.
func replaceable(output Output) ([]byte, error) {
	if _, err := os.Stat(output.Path); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	const limit = 16 * userfile.MaxText // a generated file is several times as long as its spec
	old, err := userfile.ReadBytes(output.Path, limit)
	if err == nil {
		old, err = userfile.DecodeText(output.Path, old)
	}
	if err != nil || len(bytes.TrimSpace(old)) == 0 {
		return nil, err
	}
	first, _, _ := strings.Cut(string(old), "\n")
	source, generated := strings.CutPrefix(strings.TrimSuffix(first, headerEnd), headerStart)
	if !generated {
		return nil, userfile.Errorf(output.Path, 1, "this file lacks the header of a generated file, so it was not replaced; rename it or %s", output.Spec)
	}
	other, otherErr := os.Stat(filepath.Join(filepath.Dir(output.Path), source))
	own, ownErr := os.Stat(output.Spec)
	if otherErr == nil && ownErr == nil && !os.SameFile(own, other) && OutputPath(source) == filepath.Base(output.Path) {
		return nil, userfile.Errorf(output.Path, 1, "this file is generated from %s, so it was not replaced; rename that or %s", source, output.Spec)
	}
	return old, nil
}
