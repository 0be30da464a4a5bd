package studio

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen"
)

// A component is an entry of the palette.
type component struct {
	Type        string   `json:"type"`
	Import      string   `json:"import"`
	Doc         string   `json:"doc"`
	Machine     bool     `json:"machine"`
	Spec        string   `json:"spec"` // empty if the studio may not open it
	Outcomes    []string `json:"outcomes"`
	Modulations []method `json:"modulations"`
	Results     []method `json:"results"`
}

type method struct {
	Name      string `json:"name"`
	Signature string `json:"signature"` // what follows the name
	Doc       string `json:"doc"`
}

// locate returns the absolute path of a spec. That of a built-in one is in Tactus's source.
func (s *Studio) locate(spec string) (string, error) {
	name, builtin := strings.CutPrefix(spec, builtinPrefix)
	if !builtin {
		return s.folder.resolve(spec, specName)
	}
	if _, _, err := s.folder.read(spec); err != nil {
		return "", err
	}
	source, err := fsmgen.Source(s.folder.root)
	return filepath.Join(source, "behaviors", filepath.FromSlash(name)), err
}

func (s *Studio) catalog(_ context.Context, spec named) ([]component, error) {
	absolute, err := s.locate(spec.Path)
	if err != nil {
		return nil, err
	}
	// A new spec's folder does not exist until it is saved, so the one above stands in for it.
	own := filepath.Dir(absolute)
	dir := own
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(dir); err == nil {
			break
		}
	}
	found, err := s.components.Components(dir)
	list := []component{}
	for _, c := range found {
		if dir != own && c.Type == c.Name {
			continue
		}
		entry := component{Type: c.Type, Import: c.Import, Doc: c.Doc, Outcomes: []string{}, Modulations: methods(c.Modulations), Results: methods(c.Results)}
		if c.Machine != nil {
			entry.Machine, entry.Spec, entry.Outcomes = true, s.specOf(c), append(entry.Outcomes, c.Machine.Outcomes...)
		}
		list = append(list, entry)
	}
	return list, err
}

// specOf returns the page's path for a machine's spec, or "".
func (s *Studio) specOf(machine fsmgen.Component) string {
	if own, inside := s.folder.relative(machine.Machine.Spec); inside && s.folder.has(own, specName) {
		return own
	}
	if machine.BuiltIn {
		return builtinPrefix + path.Base(machine.Package) + "/" + filepath.Base(machine.Machine.Spec)
	}
	return ""
}

func methods(found []fsmgen.Method) []method {
	list := make([]method, len(found))
	for i, m := range found {
		list[i] = method{m.Name, strings.TrimPrefix(m.Signature, m.Name), m.Doc}
	}
	return list
}
