package gocode

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/printer"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
)

// A condition is an expression in negation normal form: terms joined by && or by ||, or else one
// test. True is && of no terms, and false || of none.
type condition struct {
	op      token.Token // LAND or LOR, unless it is a test
	terms   []*condition
	test    ast.Expr
	key     string // equal for tests that differ only in spelling
	negated bool   // of the key, in which != is written as ==
}

func (s *Snippet) newCondition(e ast.Expr, negated bool) *condition {
	join := func(and bool, parts ...ast.Expr) *condition {
		c := &condition{op: token.LOR}
		if and != negated {
			c.op = token.LAND
		}
		for _, part := range parts {
			c.terms = append(c.terms, s.newCondition(part, negated))
		}
		return c
	}
	e = ast.Unparen(e)
	switch e := e.(type) {
	case *ast.Ident:
		if isBool(e) {
			return join(e.Name == "true")
		}
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return s.newCondition(e.X, !negated)
		}
	case *ast.BinaryExpr:
		x, y := e.X, e.Y
		switch e.Op {
		case token.LAND, token.LOR:
			return join(e.Op == token.LAND, x, y)
		case token.EQL, token.NEQ:
			if isBool(x) {
				x, y = y, x
			}
			if negated = negated != (e.Op == token.NEQ); isBool(y) {
				return s.newCondition(x, negated != isName(y, "false"))
			}
			a, b := s.spell(x), s.spell(y)
			return &condition{test: e, key: min(a, b) + "\x00==" + max(a, b), negated: negated}
		case token.LSS, token.GTR:
			return &condition{test: e, key: s.ascending(x, "<", y, e.Op == token.GTR), negated: negated}
		case token.LEQ, token.GEQ: // not the negation of the above, because of NaN
			return &condition{test: e, key: s.ascending(x, "<=", y, e.Op == token.GEQ), negated: negated}
		}
	}
	return &condition{test: e, key: s.spell(e), negated: negated}
}

func isBool(e ast.Expr) bool { return isName(e, "true") || isName(e, "false") }

func (s *Snippet) ascending(x ast.Expr, op string, y ast.Expr, swap bool) string {
	if swap {
		x, y = y, x
	}
	return s.spell(x) + "\x00" + op + s.spell(y)
}

// spell writes an expression with standard spacing and literals, and without comments or needless
// parentheses.
func (s *Snippet) spell(e ast.Expr) string {
	text := s.Text[s.offset(e):min(len(s.Text), s.offset(e)+int(e.End()-e.Pos()))]
	copied, err := parser.ParseExpr(text)
	if err != nil {
		return text
	}
	plain := astutil.Apply(copied, nil, func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.ParenExpr:
			c.Replace(n.X) // the printer puts back those that precedence needs
		case *ast.BasicLit:
			if value := constant.MakeFromLiteral(n.Value, n.Kind, 0); value.Kind() != constant.Unknown {
				n.Value = n.Kind.String() + "(" + value.ExactString() + ")"
			}
		}
		return true
	})
	var out strings.Builder
	if printer.Fprint(&out, token.NewFileSet(), plain) != nil {
		return text
	}
	return out.String()
}

// Implies reports whether the form of two conditions shows that other holds whenever s does. It
// takes equal tests to give equal answers. A nil snippet always holds.
func (s *Snippet) Implies(other *Snippet) bool {
	known := map[[2]*condition]bool{}
	var implies func(a, b *condition) bool
	implies = func(a, b *condition) bool {
		result, done := known[[2]*condition{a, b}]
		if done {
			return result
		}
		impliesB := func(term *condition) bool { return implies(term, b) }
		followsFromA := func(term *condition) bool { return implies(a, term) }
		switch {
		case a.op == token.LOR:
			result = all(a.terms, impliesB)
		case b.op == token.LAND:
			result = all(b.terms, followsFromA)
		case a.test != nil && b.test != nil:
			return a.key == b.key && a.negated == b.negated
		default:
			result = slices.ContainsFunc(a.terms, impliesB) || slices.ContainsFunc(b.terms, followsFromA)
		}
		known[[2]*condition{a, b}] = result
		return result
	}
	return implies(s.asCondition(), other.asCondition())
}

func (s *Snippet) asCondition() *condition {
	if s == nil {
		return &condition{op: token.LAND}
	}
	return s.condition()
}

func all(terms []*condition, holds func(*condition) bool) bool {
	return !slices.ContainsFunc(terms, func(term *condition) bool { return !holds(term) })
}

// Given supposes that name.method() equals the literals that is accepts, and no others. It reports
// whether the condition can hold then, and whether it can hold for that reason. A test that takes
// the result or name itself in any other way than a [Comparison] may do both.
func (s *Snippet) Given(name, method string, is func(literal string) bool) (can, because bool) {
	var judge func(c *condition) (can, because bool)
	judge = func(c *condition) (can, because bool) {
		if c.test == nil {
			can = c.op == token.LAND
			for _, term := range c.terms {
				termCan, termBecause := judge(term)
				if because = because || termBecause; termCan != (c.op == token.LAND) {
					can = termCan
				}
			}
			return can, can && because
		}
		if found, complete := s.comparisonsOf(c.test); complete && len(found) > 0 && found[0].Name == name && found[0].Method == method {
			holds := slices.ContainsFunc(found, func(c Comparison) bool { return is(c.Literal) }) != c.negated
			return holds, holds
		}
		start := s.offset(c.test)
		return true, slices.ContainsFunc(slices.Concat(s.Refs, s.Indirect()), func(ref Ref) bool {
			within := start <= ref.Offset && ref.Offset < start+int(c.test.End()-c.test.Pos())
			return within && ref.Name == name && (ref.Member == method || ref.Member == "")
		})
	}
	return judge(s.asCondition())
}
