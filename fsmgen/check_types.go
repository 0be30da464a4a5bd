package fsmgen

import (
	"errors"
	"go/scanner"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// checkTypes type-checks a spec within its folder, and returns it with its components resolved.
func (w *workspace) checkTypes(s *Spec, r *report) *component {
	dir := folderOf(s.File)
	loader := w.loader(dir)
	siblings := slices.DeleteFunc(slices.Clone(w.specsIn(dir)), func(other *Spec) bool {
		return filepath.Base(other.File) == filepath.Base(s.File)
	})
	folder := w.withDrafts(loader, dir, append([]*Spec{s}, siblings...))
	drafts := w.drafts[folder]
	if len(drafts) == 0 || drafts[0].spec != s {
		r.errorf(s.Name.Place, "the Go in this spec does not fit into a Go file; look for stray braces and comments")
		return &component{spec: s}
	}
	if !checkCollisions(s, folder, r) {
		return &component{spec: s}
	}
	pkg := loader.Check(folder)
	m := (&describer{w, loader, map[*types.TypeName]*component{}, map[writtenType]*component{}}).machine(drafts[0], pkg)
	reportImports(m, drafts[0], pkg, loader, r)
	reportTypeErrors(m, drafts[0], pkg, r)
	for _, use := range s.Uses {
		c := m.uses[use.Name.Text]
		if c != nil && !c.unloaded() && c.method("Step") == nil {
			r.errorf(use.Type.Place, "%s is not a component, since it has no Step method; name a component or a machine", use.Type.Text)
			delete(m.uses, use.Name.Text)
		}
	}
	return m
}

// checkCollisions reports the generated names that the folder's other files declare too.
func checkCollisions(s *Spec, folder *gopkg.Folder, r *report) (ok bool) {
	name := s.typeName()
	for _, generated := range [...]string{name, name + "Uses", "Add" + name, s.varsType()} {
		if file := folder.Declares(generated); file != "" {
			r.errorf(s.Name.Place, "this spec generates %s, which %s declares too; rename one, or delete that file if it is left over", generated, file)
			return false
		}
	}
	var members []Word
	for _, decl := range s.fields() {
		members = append(members, decl.Name)
	}
	for _, result := range s.Results {
		members = append(members, result.Method)
	}
	for _, method := range methods {
		members = append(members, Word{method, s.Name.Place})
	}
	ok = true
	for _, member := range members {
		if file := folder.Declares(name + "." + member.Text); file != "" {
			r.errorf(member.Place, "this spec gives %s a member %s, and %s declares a method of that name; rename one", name, member.Text, file)
			ok = false
		}
	}
	return ok
}

// reportTypeErrors reports the errors in a spec's draft. Of those in hand-written files it warns,
// since they may hide others; a sibling spec's are left to its own check.
func reportTypeErrors(m *component, d draft, pkg *gopkg.Package, r *report) {
	s := d.spec
	var inSpec, inGenerated, inOthers report
	for _, err := range pkg.Errors {
		if list, _ := errors.AsType[scanner.ErrorList](err); len(list) > 0 {
			inOthers.file = list[0].Pos.Filename
			inOthers.warnf(Place{list[0].Pos.Line, list[0].Pos.Column}, "%s; correct it before building", list[0].Msg)
		}
	}
	for _, err := range pkg.TypeErrors {
		at, path := err.Fset.Position(err.Pos), err.Fset.PositionFor(err.Pos, false).Filename
		own := d.file.FileStart <= err.Pos && err.Pos <= d.file.FileEnd
		switch place := (Place{at.Line, at.Column}); {
		case strings.HasPrefix(err.Msg, "\t"), strings.HasPrefix(err.Msg, "could not import"), strings.Contains(err.Msg, draftType):
		case own && filepath.Base(at.Filename) == draftSpec:
			inSpec.errorf(place, "%s", explain(m, pkg, err.Msg))
		case own:
			inGenerated.errorf(s.Name.Place, "the generated code does not compile: %s; rename what collides with it", oneLine(err.Msg))
		case !strings.HasSuffix(path, gopkg.GeneratedSuffix) && len(pkg.Errors) == 0:
			inOthers.file = path
			inOthers.warnf(place, "%s; correct it before building", oneLine(err.Msg))
		}
	}
	own := inSpec.problems
	if len(own) == 0 && r.problems.Err() == nil && !s.damaged {
		own = inGenerated.problems
	}
	for _, problem := range own {
		problem.File = r.file
		r.problems = append(r.problems, problem)
	}
	for _, problem := range inOthers.problems {
		problem.File = filepath.Join(filepath.Dir(s.File), filepath.Base(problem.File))
		r.problems = append(r.problems, problem)
	}
}

func oneLine(message string) string { return strings.Join(strings.Fields(message), " ") }

var (
	receiverPrefix = regexp.MustCompile(`(^|[^\pL\pN_.])m\.([\pL\pN_]+)`)
	missingMember  = regexp.MustCompile(`^([^ .]+)\.([^ .]+) undefined \(`)
)

// explain puts a message of the type checker into the spec's terms, and adds a remedy.
func explain(m *component, pkg *gopkg.Package, message string) string {
	s := m.spec
	fields := s.fields()
	message = receiverPrefix.ReplaceAllStringFunc(oneLine(message), func(match string) string {
		if parts := receiverPrefix.FindStringSubmatch(match); find(fields, parts[2]) != nil {
			return parts[1] + parts[2]
		}
		return match
	})
	if before, isGuard := strings.CutSuffix(message, " as bool value in return statement"); isGuard {
		return before + " as a condition; make it true or false, for example with a comparison"
	}
	if parts := missingMember.FindStringSubmatch(message); parts != nil && parts[1] == "m" {
		return message + "; write it as a method in a Go file beside the spec"
	} else if parts != nil && m.uses[parts[1]] != nil && !m.uses[parts[1]].unloaded() {
		return message + "; " + userfile.Suggest(parts[2], m.uses[parts[1]].callable())
	}
	name, undefined := strings.CutPrefix(message, "undefined: ")
	known := slices.Concat(declNames(fields), declNames(s.Uses), pkg.Types.Scope().Names(), types.Universe.Names())
	switch nearest, near := userfile.Nearest(name, known); {
	case !undefined || strings.Contains(name, "."):
		return message + "; correct the Go"
	case find(fields, name) != nil:
		return message + "; it is a var of another state, so move it to the machine's vars"
	case has(s.untyped, name):
		return message + "; put its Go type in place of " + UnknownType + " under uses"
	case near && nearest != name && len(name) > 2:
		return message + "; did you mean " + nearest + "?"
	}
	return message + "; declare it under params, vars or uses or in a Go file beside the spec, or list its package under imports"
}
