package gocode

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A variable is a name that the snippet declares or, if it has no object, one from outside.
type variable struct {
	name   string
	object types.Object
}

// A binding gives a variable a value.
type binding struct {
	value    ast.Expr // nil if it is not known
	elements bool     // the variable ranges over the value
	from     token.Pos
	// Up to here it has certainly happened, so that earlier values are gone.
	certainUntil token.Pos
}

// aliases knows what the variables of a snippet stand for.
type aliases struct {
	info     *types.Info
	bindings map[variable][]binding // each in the order written
}

// findAliases follows assignments, ranges over literals and the arguments of function literals.
func findAliases(fset *token.FileSet, body *ast.BlockStmt) *aliases {
	a := &aliases{&types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}, map[variable][]binding{}}
	function := &ast.FuncDecl{Name: ast.NewIdent("_"), Type: &ast.FuncType{Func: body.Pos(), Params: &ast.FieldList{}}, Body: body}
	file := &ast.File{Name: ast.NewIdent("p"), Decls: []ast.Decl{function}}
	// Only the scopes are wanted: every name from outside is an error here.
	_, _ = (&types.Config{Error: func(error) {}}).Check("p", fset, []*ast.File{file}, a.info)

	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for i, target := range n.Lhs {
				b := binding{from: n.End(), certainUntil: stack[len(stack)-1].End()}
				if len(n.Rhs) == len(n.Lhs) && (n.Tok == token.ASSIGN || n.Tok == token.DEFINE) {
					b.value = n.Rhs[i]
				}
				a.bind(target, b)
			}
		case *ast.ValueSpec:
			if len(n.Values) == len(n.Names) {
				for i, name := range n.Names {
					a.bind(name, binding{value: n.Values[i], from: n.End()})
				}
			}
		case *ast.RangeStmt:
			a.bind(n.Value, binding{value: n.X, elements: true, from: n.Body.Pos(), certainUntil: n.End()})
		case *ast.CallExpr:
			a.bindArguments(n)
		}
		return true
	})
	return a
}

func (a *aliases) variable(id *ast.Ident) variable {
	if object := a.info.ObjectOf(id); object != nil && object.Parent() != types.Universe {
		return variable{id.Name, object}
	}
	return variable{name: id.Name}
}

func (a *aliases) bind(target ast.Expr, b binding) {
	if id, ok := ast.Unparen(target).(*ast.Ident); ok && id.Name != "_" {
		v := a.variable(id)
		a.bindings[v] = append(a.bindings[v], b)
	}
}

func (a *aliases) bindArguments(call *ast.CallExpr) {
	for _, callee := range a.values(call.Fun) {
		literal, ok := callee.(*ast.FuncLit)
		if !ok {
			continue
		}
		var params []*ast.Ident
		for _, field := range literal.Type.Params.List {
			params = append(params, field.Names...)
		}
		for i := range min(len(params), len(call.Args)) {
			a.bind(params[i], binding{value: call.Args[i], from: literal.Body.Pos()})
		}
	}
}

// live returns the bindings that may have given a name the value that it has where it stands.
func (a *aliases) live(id *ast.Ident) []binding {
	var live []binding
	for _, b := range a.bindings[a.variable(id)] {
		if b.from > id.Pos() {
			continue
		}
		if id.Pos() < b.certainUntil {
			live = slices.DeleteFunc(live, func(earlier binding) bool { return earlier.from < b.from })
		}
		live = append(live, b)
	}
	return live
}

// values returns what an expression may stand for: itself, unless it is a variable with a binding.
// Nil among them is a value that is not known.
func (a *aliases) values(e ast.Expr) []ast.Expr {
	type visit struct {
		e        ast.Expr
		elements bool
	}
	var values []ast.Expr
	seen := map[visit]bool{}
	var follow func(e ast.Expr, elements bool)
	follow = func(e ast.Expr, elements bool) {
		if e = ast.Unparen(e); seen[visit{e, elements}] {
			return
		}
		seen[visit{e, elements}] = true
		switch e := e.(type) {
		case *ast.Ident:
			if live := a.live(e); len(live) > 0 {
				for _, b := range live {
					follow(b.value, elements || b.elements)
				}
				return
			}
		case *ast.TypeAssertExpr:
			follow(e.X, elements)
			return
		case *ast.KeyValueExpr:
			follow(e.Value, elements)
			return
		case *ast.CompositeLit:
			if elements {
				for _, element := range e.Elts {
					follow(element, false)
				}
				return
			}
		}
		if elements {
			e = nil
		}
		values = append(values, e)
	}
	follow(e, false)
	return values
}

// outer returns the names from outside the snippet that an expression may stand for.
func (a *aliases) outer(e ast.Expr) []string {
	var names []string
	for _, value := range a.values(e) {
		if id, ok := value.(*ast.Ident); ok && a.variable(id).object == nil && !slices.Contains(names, id.Name) {
			names = append(names, id.Name)
		}
	}
	return names
}

// receiver returns what a member is selected from, without parentheses and stars.
func receiver(selector *ast.SelectorExpr) ast.Expr {
	e := ast.Unparen(selector.X)
	for star, ok := e.(*ast.StarExpr); ok; star, ok = e.(*ast.StarExpr) {
		e = ast.Unparen(star.X)
	}
	return e
}

// Indirect returns the members that are selected from an outer name in a way that Refs does not
// show: through an alias, as in l := legs; l.Turn(1), or through parentheses.
func (s *Snippet) Indirect() []Ref {
	var refs []Ref
	ast.PreorderStack(s.body, nil, func(n ast.Node, stack []ast.Node) bool {
		selector, ok := n.(*ast.SelectorExpr)
		if !ok {
			return true
		}
		from := receiver(selector)
		for _, name := range s.aliases().outer(from) {
			if id, plain := selector.X.(*ast.Ident); !plain || id.Name != name {
				ref := Ref{Name: name, Offset: s.offset(from)}
				ref.describeMember(selector, stack)
				refs = append(refs, ref)
			}
		}
		return true
	})
	return refs
}

// Stores returns the outer names that the snippet assigns to an outer variable.
func (s *Snippet) Stores(name string) []string {
	var names []string
	for _, b := range s.aliases().bindings[variable{name: name}] {
		if !b.elements {
			names = append(names, s.aliases().outer(b.value)...)
		}
	}
	return names
}
