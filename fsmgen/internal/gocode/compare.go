package gocode

import (
	"go/ast"
	"go/token"
	"strconv"
)

// A Comparison sets the result of Name.Method() against a string literal.
type Comparison struct {
	Name, Method string
	Literal      string // without its quotes
	Offset       int    // of the literal
}

// Comparisons returns those made by ==, !=, a switch, or slices.Contains on a literal list.
func (s *Snippet) Comparisons() []Comparison {
	var found []Comparison
	for n := range ast.Preorder(s.body) {
		comparisons, _ := s.comparisonsOf(n)
		found = append(found, comparisons...)
	}
	return found
}

// comparisonsOf returns the comparisons that one node makes, and whether it compares with nothing else.
func (s *Snippet) comparisonsOf(n ast.Node) (found []Comparison, complete bool) {
	subject, others := operands(n)
	if subject == nil {
		return nil, false
	}
	name, method := s.result(subject)
	if name == "" && len(others) == 1 {
		name, method = s.result(others[0])
		others = []ast.Expr{subject}
	}
	if name == "" {
		return nil, false
	}
	for _, other := range others {
		if literal, ok := ast.Unparen(other).(*ast.BasicLit); ok && literal.Kind == token.STRING {
			text, _ := strconv.Unquote(literal.Value) // it has been parsed
			found = append(found, Comparison{name, method, text, s.offset(literal)})
		}
	}
	return found, len(found) == len(others)
}

// operands returns what a node tests for equality, and with what.
func operands(n ast.Node) (subject ast.Expr, others []ast.Expr) {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		if n.Op == token.EQL || n.Op == token.NEQ {
			return n.X, []ast.Expr{n.Y}
		}
	case *ast.SwitchStmt:
		for _, statement := range n.Body.List {
			if clause, ok := statement.(*ast.CaseClause); ok {
				others = append(others, clause.List...)
			}
		}
		return n.Tag, others
	case *ast.CallExpr:
		if selector, ok := n.Fun.(*ast.SelectorExpr); ok && len(n.Args) == 2 && isName(selector.X, "slices") && selector.Sel.Name == "Contains" {
			if list, ok := n.Args[0].(*ast.CompositeLit); ok {
				return n.Args[1], list.Elts
			}
		}
	}
	return nil, nil
}

func isName(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

// result splits an expression that can only be name.Method(), and otherwise returns "" twice.
func (s *Snippet) result(e ast.Expr) (name, method string) {
	values := s.aliases().values(e)
	if len(values) != 1 {
		return "", ""
	}
	if call, ok := values[0].(*ast.CallExpr); ok && len(call.Args) == 0 {
		if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
			if names := s.aliases().outer(receiver(selector)); len(names) == 1 {
				return names[0], selector.Sel.Name
			}
		}
	}
	return "", ""
}
