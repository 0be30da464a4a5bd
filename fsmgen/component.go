package fsmgen

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// A component is what the checker knows of a type that a machine uses: another machine, or Go.
type component struct {
	typ      *types.Named // nil if types were not checked, or its package could not be loaded
	written  writtenType  // set only in the latter case
	spec     *Spec        // nil unless it is a machine
	uses     map[string]*component
	links    []link // all that it may read or drive, at one time or another
	priority *int   // nil: that of its driver
}

// A writtenType is a type as a spec names it.
type writtenType struct{ importPath, name string }

type link struct {
	to     *component
	drives bool
}

// unloaded reports whether nothing but the component's name is known.
func (c *component) unloaded() bool { return c.written != writtenType{} }

func (c *component) name() string {
	if c.unloaded() {
		return c.written.name
	}
	return c.typ.Obj().Name()
}

// method returns a method of the component, or nil.
func (c *component) method(name string) *types.Func {
	if c.typ == nil {
		return nil
	}
	found, _, _ := types.LookupFieldOrMethod(types.NewPointer(c.typ), false, c.typ.Obj().Pkg(), name)
	method, _ := found.(*types.Func)
	return method
}

// callable returns the names of the component's modulations and results.
func (c *component) callable() []string {
	var names []string
	for method := range types.NewMethodSet(types.NewPointer(c.typ)).Methods() {
		if name := method.Obj().Name(); method.Obj().Exported() && name != "Step" && name != "Idle" && name != "Inspect" {
			names = append(names, name)
		}
	}
	return names
}

// child returns the spec of a component of a machine, or nil if that is not known to be a machine.
func (c *component) child(name string) *Spec {
	if used := c.uses[name]; used != nil {
		return used.spec
	}
	return nil
}

// A describer describes each type once, so that components can be compared by identity.
type describer struct {
	*workspace
	loader *gopkg.Loader
	known  map[*types.TypeName]*component
	named  map[writtenType]*component // those that could not be loaded
}

// describe returns the component of a type, or nil if it is not a named type.
func (ds *describer) describe(typ types.Type) *component {
	named, ok := types.Unalias(typ).(*types.Named)
	if !ok {
		return nil
	}
	name := named.Obj()
	if ds.known[name] != nil {
		return ds.known[name]
	}
	c := &component{typ: named}
	ds.known[name] = c
	pkg := ds.loader.Source(name.Pkg())
	if pkg == nil {
		return c
	}
	for _, d := range ds.drafts[pkg.Folder] {
		if d.spec.typeName() == name.Name() {
			ds.describeMachine(c, d, pkg)
			return c
		}
	}
	ds.describeGo(c, pkg)
	return c
}

// machine returns the component of a draft.
func (ds *describer) machine(d draft, pkg *gopkg.Package) *component {
	if name := pkg.Types.Scope().Lookup(d.spec.typeName()); name != nil {
		if c := ds.describe(name.Type()); c != nil && c.spec == d.spec {
			return c
		}
	}
	return &component{spec: d.spec}
}

func (ds *describer) describeMachine(c *component, d draft, pkg *gopkg.Package) {
	s := d.spec
	c.spec, c.priority, c.uses = s, s.Priority, map[string]*component{}
	for _, use := range s.Uses {
		used, name := ds.describeUse(use.Type, d, pkg), use.Name.Text
		if used == nil {
			continue
		}
		c.uses[name] = used
		for _, state := range s.States {
			if s.lists(&state, name) {
				c.link(used, has(state.Drives, name))
			}
		}
	}
}

// describeUse returns the component of a type under uses, or nil. One whose package is missing is
// still told from others, by its name.
func (ds *describer) describeUse(typ Code, d draft, pkg *gopkg.Package) *component {
	if typ.snippet == nil {
		return nil
	}
	if refs := typ.refs(); len(refs) == 1 && refs[0].Offset == 0 && pkg.Missing[d.imports[refs[0].Name].path] != nil {
		written := writtenType{d.imports[refs[0].Name].path, refs[0].Member}
		if ds.named[written] == nil {
			ds.named[written] = &component{written: written}
		}
		return ds.named[written]
	}
	value, err := types.Eval(ds.loader.Fset, pkg.Types, d.file.Name.Pos(), typ.Text)
	if err != nil || !value.IsType() {
		return nil
	}
	return ds.describe(value.Type)
}

func (c *component) link(to *component, drives bool) {
	if l := (link{to, drives}); to != nil && !slices.Contains(c.links, l) {
		c.links = append(c.links, l)
	}
}

// describeGo finds the handles that a component's methods use, also in the functions of its package
// that they call, and the priority with which its package adds it to a scheduler.
func (ds *describer) describeGo(c *component, pkg *gopkg.Package) {
	bodies := map[types.Object]*ast.BlockStmt{}
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil {
				bodies[pkg.Info.Defs[f.Name]] = f.Body
				c.findPriority(f.Body, pkg.Info)
			}
		}
	}
	var visit func(f *types.Func)
	visit = func(f *types.Func) {
		body := bodies[f.Origin()]
		if body == nil {
			return
		}
		delete(bodies, f.Origin())
		for n := range ast.Preorder(body) {
			id, _ := n.(*ast.Ident)
			callee, ok := pkg.Info.Uses[id].(*types.Func)
			if !ok {
				continue
			}
			if used := handleArgument(callee); used == nil {
				visit(callee)
			} else if name := callee.Name(); name == "Drive" || name == "Read" || name == "ReadWithin" {
				c.link(ds.describe(used), name == "Drive")
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(c.typ)).Methods() {
		visit(method.Obj().(*types.Func))
	}
}

// handleArgument returns T for a method of scheduler.Handle[T], and otherwise nil.
func handleArgument(f *types.Func) types.Type {
	if receiver := f.Signature().Recv(); receiver != nil {
		if named, ok := receiver.Type().(*types.Named); ok && ofScheduler(named.Obj(), "Handle") && named.TypeArgs().Len() == 1 {
			return named.TypeArgs().At(0)
		}
	}
	return nil
}

func ofScheduler(object types.Object, name string) bool {
	return object != nil && object.Name() == name && object.Pkg() != nil && object.Pkg().Path() == schedulerPath
}

// findPriority looks for scheduler.Add(s, name, &Component{}, scheduler.Priority(constant)).
func (c *component) findPriority(body *ast.BlockStmt, info *types.Info) {
	for n := range ast.Preorder(body) {
		add, ok := n.(*ast.CallExpr)
		if !ok || len(add.Args) < 4 || !ofScheduler(typeutil.Callee(info, add), "Add") {
			continue
		}
		if added := info.TypeOf(add.Args[2]); added == nil || !types.Identical(added, types.NewPointer(c.typ)) {
			continue
		}
		for _, arg := range add.Args[3:] {
			option, ok := arg.(*ast.CallExpr)
			if !ok || len(option.Args) != 1 || !ofScheduler(typeutil.Callee(info, option), "Priority") {
				continue
			}
			if value := info.Types[option.Args[0]].Value; value != nil && value.Kind() == constant.Int {
				priority, _ := constant.Int64Val(value)
				c.priority = new(int(priority))
			}
		}
	}
}
