package convert

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// FileOptions change what [ImportFile] does.
type FileOptions struct {
	// Name is the machine's, in place of the one in the file or else that of the spec's path.
	Name string
	// Replace lets the spec take the place of another file.
	Replace bool
}

// ImportFile imports a file, with the components that the spec's folder can use. It writes the spec,
// and returns it with its to-dos.
func ImportFile(path, specPath string, options FileOptions) (edit.Document, userfile.Problems, error) {
	data, err := userfile.ReadBytes(path, userfile.MaxText)
	if err == nil {
		err = cmp.Or(userfile.Distinct(specPath, path), userfile.Writable(specPath))
	}
	if err != nil {
		return edit.Document{}, nil, err
	}
	doc, err := Import(path, data, ImportOptions{DefaultName: stem(specPath), Components: func() []fsmgen.Component {
		components, _ := new(fsmgen.Catalog).Components(filepath.Dir(specPath)) // without them, each is a to-do
		return slices.DeleteFunc(components, func(c fsmgen.Component) bool { return c.Machine != nil })
	}})
	if err != nil {
		return doc, nil, err
	}
	if options.Name != "" {
		doc.Name = typeName(options.Name)
	}
	text, err := edit.Apply(nil, doc)
	if err != nil {
		return doc, nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := replaceable(specPath, text); err != nil && !options.Replace {
		return doc, nil, err
	}
	return doc, fsmgen.Todos(specPath, text), userfile.Write(specPath, text)
}

// replaceable returns an error if writing text to a path would destroy somebody's work.
func replaceable(path string, text []byte) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	if old, err := userfile.ReadBytes(path, userfile.MaxText); err == nil && bytes.Equal(old, text) {
		return nil
	}
	return userfile.Errorf(path, 0, "the file exists, and was not replaced; write to another, or use --force")
}
