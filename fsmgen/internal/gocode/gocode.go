// Package gocode reads the pieces of Go in a spec, and prints them with line directives that lead
// the compiler back to the spec.
package gocode

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"sync"
)

// A Kind is what a piece of Go must be.
type Kind int

// The kinds.
const (
	Statements Kind = iota
	Expression
	Type
)

// wrappers make a file of each kind.
var wrappers = [...]struct{ before, after string }{
	Statements: {"package p\n\nfunc _() {\n", "\n}\n"},
	Expression: {"package p\n\nfunc _() {\nreturn ", "\n}\n"},
	Type:       {"package p\n\nfunc _() {\nvar _ ", "\n}\n"},
}

// A Snippet is a piece of Go that parses. Offsets are in bytes, from the start of Text.
type Snippet struct {
	Text string
	Kind Kind
	// Refs are the plain names that it uses, and Declared those that it declares.
	Refs, Declared []Ref
	leaves         []leaf
	body           *ast.BlockStmt
	start          token.Pos // of Text in body
	aliases        func() *aliases
	condition      func() *condition // of an Expression
}

// A Ref is one occurrence of a plain name, as in name or name.Member(Argument).
type Ref struct {
	Name     string
	Offset   int
	Member   string
	Argument string // the call's only argument, if that is a string literal; with its quotes
	// Discarded says that the member is called and no result is used; Assigned that it is assigned to.
	Discarded, Assigned bool
}

// A SyntaxError is the first mistake in a piece of Go.
type SyntaxError struct {
	Offset  int
	Message string
}

// Parse reads a piece of Go.
func Parse(text string, kind Kind) (*Snippet, *SyntaxError) {
	wrapper := wrappers[kind]
	if kind != Statements {
		if _, err := parser.ParseExpr(text); err != nil {
			return nil, syntaxError(err, text, 0)
		}
	}
	fset, body, err := parseBody(wrapper.before + text + wrapper.after)
	if err != nil {
		return nil, syntaxError(err, text, len(wrapper.before))
	}
	if body == nil || kind != Statements && len(body.List) != 1 {
		return nil, &SyntaxError{0, "unbalanced braces or stray text"}
	}
	for i := range len(text) {
		if rest := text[i:]; strings.HasPrefix(rest, "/*line ") || strings.HasPrefix(rest, "//go:") ||
			strings.HasPrefix(rest, "//line ") {
			return nil, &SyntaxError{i, "compiler directives cannot be used here"}
		}
	}
	s := &Snippet{Text: text, Kind: kind, leaves: leaves(fset, body), body: body, start: fset.File(body.Pos()).Pos(len(wrapper.before))}
	s.aliases = sync.OnceValue(func() *aliases { return findAliases(fset, body) })
	s.condition = sync.OnceValue(func() *condition { return s.newCondition(body.List[0].(*ast.ReturnStmt).Results[0], false) })
	for i := range s.leaves {
		s.leaves[i].offset -= len(wrapper.before)
	}
	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && id.Name != "_" {
			s.note(id, stack, s.offset(id))
		}
		return true
	})
	return s, nil
}

func (s *Snippet) offset(n ast.Node) int { return int(n.Pos() - s.start) }

// parseBody returns the body of a file's function, or nil if the file holds anything else as well.
func parseBody(source string) (*token.FileSet, *ast.BlockStmt, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", source, parser.SkipObjectResolution)
	if err != nil || len(file.Decls) != 1 {
		return nil, nil, err
	}
	return fset, file.Decls[0].(*ast.FuncDecl).Body, nil
}

func syntaxError(err error, text string, start int) *SyntaxError {
	list, _ := errors.AsType[scanner.ErrorList](err)
	if len(list) == 0 {
		return &SyntaxError{0, err.Error()}
	}
	offset := list[0].Pos.Offset - start
	if offset >= len(text) {
		return &SyntaxError{max(len(text)-1, 0), "it ends too early"}
	}
	return &SyntaxError{max(offset, 0), list[0].Msg}
}

// note records an identifier by the part that it plays in its parent, the last node of the stack.
func (s *Snippet) note(id *ast.Ident, stack []ast.Node, offset int) {
	ref := Ref{Name: id.Name, Offset: offset}
	parent, above := stack[len(stack)-1], stack[:len(stack)-1]
	declares := false
	switch parent := parent.(type) {
	case *ast.SelectorExpr:
		if parent.Sel == id {
			return
		}
		ref.describeMember(parent, above)
	case *ast.KeyValueExpr:
		if parent.Key == id && !keysAreValues(above) {
			return
		}
	case *ast.LabeledStmt, *ast.BranchStmt:
		return
	case *ast.AssignStmt:
		declares = parent.Tok == token.DEFINE && slices.Contains(parent.Lhs, ast.Expr(id))
	case *ast.RangeStmt:
		declares = parent.Tok == token.DEFINE && (parent.Key == id || parent.Value == id)
	case *ast.ValueSpec:
		declares = slices.Contains(parent.Names, id)
	case *ast.TypeSpec:
		declares = parent.Name == id
	case *ast.Field:
		declares = slices.Contains(parent.Names, id)
		if _, isParameter := above[len(above)-2].(*ast.FuncType); declares && !isParameter {
			return
		}
	}
	if declares {
		s.Declared = append(s.Declared, ref)
	} else {
		s.Refs = append(s.Refs, ref)
	}
}

func (ref *Ref) describeMember(selector *ast.SelectorExpr, above []ast.Node) {
	ref.Member = selector.Sel.Name
	part := ast.Expr(selector) // the member, or a field or an element of it
	for ; isPartOf(above[len(above)-1], part); above = above[:len(above)-1] {
		part = above[len(above)-1].(ast.Expr)
	}
	switch user := above[len(above)-1].(type) {
	case *ast.CallExpr:
		if ast.Unparen(user.Fun) != selector {
			return
		}
		switch above[len(above)-2].(type) {
		case *ast.ExprStmt, *ast.DeferStmt, *ast.GoStmt:
			ref.Discarded = true
		}
		if len(user.Args) == 1 {
			if literal, ok := user.Args[0].(*ast.BasicLit); ok && literal.Kind == token.STRING {
				ref.Argument = literal.Value
			}
		}
	case *ast.AssignStmt:
		ref.Assigned = slices.Contains(user.Lhs, part)
	case *ast.IncDecStmt:
		ref.Assigned = true
	}
}

// isPartOf reports whether a node is an expression in parentheses, or a field or an element of it.
func isPartOf(n ast.Node, whole ast.Expr) bool {
	switch n := n.(type) {
	case *ast.ParenExpr, *ast.SelectorExpr:
		return true
	case *ast.IndexExpr:
		return n.X == whole
	}
	return false
}

// keysAreValues reports whether the composite literal that ends the stack is written as a map or an
// array. In any other, a key is taken for the name of a field.
func keysAreValues(stack []ast.Node) bool {
	if literal, ok := stack[len(stack)-1].(*ast.CompositeLit); ok {
		switch literal.Type.(type) {
		case *ast.MapType, *ast.ArrayType:
			return true
		}
	}
	return false
}

// Declares reports whether the snippet declares a name, in any scope.
func (s *Snippet) Declares(name string) bool {
	return slices.ContainsFunc(s.Declared, func(ref Ref) bool { return ref.Name == name })
}
