package studio

import (
	"context"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen"
	"github.com/tactus-robotics/tactus/fsmgen/edit"
	"github.com/tactus-robotics/tactus/tools/studio/internal/web"
)

type copying struct {
	named
	From string `json:"from"` // a built-in spec
	Name string `json:"name"`
}

// copyBuiltin copies a built-in spec, and the hand-written Go that its guards and actions need.
func (s *Studio) copyBuiltin(_ context.Context, c copying) (none web.None, err error) {
	spec, err := s.writable(c.Path)
	if err != nil {
		return none, err
	}
	if !strings.HasPrefix(c.From, builtinPrefix) {
		return none, fmt.Errorf("%s is not built in", c.From)
	}
	text, _, err := s.folder.read(c.From)
	if err != nil {
		return none, err
	}
	doc, _ := edit.Read(text)
	original := doc.Name
	doc.Name = c.Name
	if rest, found := strings.CutPrefix(doc.Doc, original+" "); found {
		doc.Doc = c.Name + " " + rest
	}
	files := map[string][]byte{}
	if files[c.Path], err = edit.Apply(text, doc); err != nil {
		return none, err
	}
	// Without Tactus's source there is no Go to copy, and the checker says so.
	if source, err := s.locate(c.From); err == nil {
		if code, err := os.ReadFile(handWritten(source)); err == nil {
			files[handWritten(c.Path)] = rebrand(code, original, c.Name, packageName(filepath.Dir(spec), c.Name), path.Base(c.Path))
		}
	}
	return none, s.folder.create(files)
}

// handWritten returns the Go file that is named after a spec.
func handWritten(spec string) string {
	return strings.TrimSuffix(fsmgen.OutputPath(spec), "_fsm.go") + ".go"
}

// packageName is that of the Go files in a folder, or else made from a machine's name.
func packageName(dir, machine string) string {
	entries, _ := os.ReadDir(dir) // it need not exist yet
	for _, entry := range entries {
		if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), ".go") {
			if file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, entry.Name()), nil, parser.PackageClauseOnly); err == nil {
				return strings.TrimSuffix(file.Name.Name, "_test")
			}
		}
	}
	if name := strings.ToLower(machine); token.IsIdentifier(name) {
		return name
	}
	return "behavior"
}

// rebrand moves a built-in behavior's hand-written Go to another machine, package and spec file.
func rebrand(code []byte, from, to, pkg, spec string) []byte {
	for _, change := range [][2]string{
		{`(?m)^(package |// Package )\w+`, pkg},
		{`([^.\w](?:Add)?)` + from + `(Uses)?\b`, to},
		{`(?m)^(//go:generate .* )\S+$`, spec},
	} {
		code = regexp.MustCompile(change[0]).ReplaceAll(code, []byte("${1}"+strings.ReplaceAll(change[1], "$", "$$")+"${2}"))
	}
	return code
}
