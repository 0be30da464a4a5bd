package gopkg

import (
	"go/ast"
	"go/types"
	"strings"
)

// Doc returns the doc comment of a type or a method, or "" if its source was not read.
func (l *Loader) Doc(object types.Object) string {
	pkg := l.Source(object.Pkg())
	if pkg == nil {
		return ""
	}
	for _, file := range pkg.all() {
		for _, decl := range file.Decls {
			if decl.Pos() <= object.Pos() && object.Pos() < decl.End() {
				return strings.TrimSpace(docOf(decl, object).Text())
			}
		}
	}
	return ""
}

func docOf(decl ast.Decl, object types.Object) *ast.CommentGroup {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		return decl.Doc
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if spec, ok := spec.(*ast.TypeSpec); ok && spec.Name.Pos() == object.Pos() {
				if decl.Lparen.IsValid() {
					return spec.Doc
				}
				return decl.Doc
			}
		}
	}
	return nil
}
