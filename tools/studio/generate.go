package studio

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// A verdict is how generating or building has gone.
type verdict struct {
	OK       bool      `json:"ok"`
	Problems []problem `json:"problems"`
}

type generated struct {
	verdict
	File string `json:"file"`
	Code string `json:"code"`
}

// generate writes the Go of a spec, and of the machines in the folder that it uses.
func (s *Studio) generate(_ context.Context, spec named) (result generated, err error) {
	absolute, err := s.writable(spec.Path)
	if err != nil {
		return result, err
	}
	specs := s.family(absolute)
	for _, member := range specs {
		output, _ := s.folder.relative(fsmgen.OutputPath(member))
		if _, err := s.folder.resolve(output, anyName); err != nil {
			return result, err
		}
	}
	outputs, problems := fsmgen.Generate(fsmgen.Options{}, specs...)
	result.OK, result.Problems = problems.Err() == nil, s.place(problems, nil)
	if result.OK {
		result.File, _ = s.folder.relative(outputs[0].Path)
		result.Code = string(outputs[0].Source)
	}
	return result, nil
}

// family returns a spec, and after it those inside the folder that it needs, by their absolute paths.
func (s *Studio) family(root string) []string {
	specs := []string{root}
	for i := 0; i < len(specs); i++ {
		// Whatever fails here is reported when the spec is generated.
		path, _ := s.folder.relative(specs[i])
		text, _, _ := s.folder.read(path)
		doc, _ := edit.Read(text)
		found, _ := s.components.Components(filepath.Dir(specs[i]))
		for _, c := range found {
			used := slices.ContainsFunc(doc.Uses, func(use edit.Decl) bool { return use.Type == c.Type })
			if !used || c.Machine == nil || slices.Contains(specs, c.Machine.Spec) {
				continue
			}
			if _, err := s.writable(s.specOf(c)); err == nil {
				specs = append(specs, c.Machine.Spec)
			}
		}
	}
	return specs
}
