package build

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A ParamError says what is wrong with the values given for a machine's params.
type ParamError struct{ reason string }

func (e *ParamError) Error() string { return e.reason }

// arguments returns the Go for the arguments of a machine's Start. There are none if no value is
// given and the function that adds the machine starts it.
func (w *wirer) arguments(machine types.Type, values []string, files []*ast.File) ([]string, error) {
	start, _, _ := types.LookupFieldOrMethod(machine, true, w.own, "Start")
	method, ok := start.(*types.Func)
	if !ok || strings.Join(values, "") == "" && callsStart(w.maker, files) {
		return nil, nil
	}
	var args []string
	for i, param := range slices.Collect(method.Signature().Params().Variables()) {
		if i >= len(values) || values[i] == "" {
			return nil, &ParamError{fmt.Sprintf("the param %s has no value; give it one", param.Name())}
		}
		value := values[i]
		if types.Identical(param.Type(), types.Typ[types.String]) && !strings.ContainsAny(value[:1], "\"`") {
			value = strconv.Quote(value)
		}
		expression, err := parser.ParseExpr(value)
		if err != nil {
			return nil, &ParamError{fmt.Sprintf("the value of %s is no Go expression; write a %s as in Go", param.Name(), short(param.Type()))}
		}
		w.importFor(expression)
		args = append(args, value)
	}
	return args, nil
}

// importFor imports what an expression names: math, time, or a package that the machine's own imports.
func (w *wirer) importFor(expression ast.Expr) {
	known := map[string]string{"math": "math", "time": "time"}
	for _, imported := range w.own.Imports() {
		known[imported.Name()] = imported.Path()
	}
	for node := range ast.Preorder(expression) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok && known[name.Name] != "" {
				w.named[name.Name] = known[name.Name]
			}
		}
	}
}

// callsStart reports whether a function of some files calls a method named Start.
func callsStart(function *types.Func, files []*ast.File) bool {
	for _, file := range files {
		for _, decl := range file.Decls {
			if declared, ok := decl.(*ast.FuncDecl); !ok || declared.Recv != nil || declared.Name.Name != function.Name() {
				continue
			}
			for node := range ast.Preorder(decl) {
				if selector, ok := node.(*ast.SelectorExpr); ok && selector.Sel.Name == "Start" {
					return true
				}
			}
		}
	}
	return false
}
