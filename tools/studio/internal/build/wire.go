package build

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A wirer writes the Go that adds a machine, and all that it uses, to a robot.
//
// A component comes from the robot's field of its type, or else from a function of its own package
// that returns its handle and needs nothing that cannot be had in the same way. One that takes the
// robot is preferred, since somebody wrote it for this purpose.
type wirer struct {
	own     *types.Package
	robot   types.Type
	imports map[string]string // names by path
	named   map[string]string // the paths of the packages that params' values name
	lines   []string
	maker   *types.Func       // that was called last
	shared  map[string]string // the variables of components other than machines, by type
	making  []string
}

func wire(own, components *packages.Package, r Request) (string, error) {
	w := &wirer{
		own: own.Types, robot: components.Types.Scope().Lookup("Robot").Type(), shared: map[string]string{}, named: map[string]string{},
		imports: map[string]string{tactus + "/components": "studioComponents", tactus + "/scheduler": "studioScheduler", tactus + "/tools/launch": "studioLaunch"},
	}
	machine, ok := w.own.Scope().Lookup(r.Machine).(*types.TypeName)
	if !ok {
		return "", fmt.Errorf("package %s has no type %s; generate the machine first", own.Name, r.Machine)
	}
	handle, err := w.component(machine.Type())
	if err != nil {
		return "", err
	}
	args, err := w.arguments(machine.Type(), r.Args, own.Syntax)
	if err != nil {
		return "", err
	}
	if len(args) > 0 {
		w.lines = append(w.lines, fmt.Sprintf("%s.Peek().Start(%s)", handle, strings.Join(args, ", ")))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "package %s\n", own.Name)
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		fmt.Fprintf(&text, "import %s %q\n", w.imports[path], path)
	}
	for _, name := range slices.Sorted(maps.Keys(w.named)) {
		fmt.Fprintf(&text, "import %s %q\n", name, w.named[name])
	}
	fmt.Fprintf(&text, `func StudioBehavior() studioLaunch.Behavior {
		return studioLaunch.NewBehavior(%q, func(studioRobot *studioComponents.Robot) studioScheduler.Handle[%s] {
			%s
			return %s
		})
	}`, r.Behavior, r.Machine, strings.Join(w.lines, "\n"), handle)
	return text.String(), nil
}

// handled returns the T of a scheduler.Handle[T], or nil.
func handled(t types.Type) types.Type {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Origin().String() == tactus+"/scheduler.Handle[T any]" {
		return types.Unalias(named.TypeArgs().At(0))
	}
	return nil
}

// value returns an expression for an argument.
func (w *wirer) value(t types.Type) (string, error) {
	if types.Identical(t, types.NewPointer(w.robot)) {
		return "studioRobot", nil
	}
	for field := range w.robot.Underlying().(*types.Struct).Fields() {
		if field.Exported() && types.Identical(field.Type(), t) {
			return "studioRobot." + field.Name(), nil
		}
	}
	if component := handled(t); component != nil {
		return w.component(component)
	}
	named, _ := types.Unalias(t).(*types.Named)
	uses, ok := t.Underlying().(*types.Struct)
	if !ok || named == nil || !strings.HasSuffix(named.Obj().Name(), "Uses") {
		return "", fmt.Errorf("it needs a %s", short(t))
	}
	var fields []string
	for field := range uses.Fields() {
		value, err := w.value(field.Type())
		if err != nil {
			return "", err
		}
		fields = append(fields, field.Name()+": "+value)
	}
	return w.name(named.Obj()) + "{" + strings.Join(fields, ", ") + "}", nil
}

// component adds a component by a function, and returns the variable that holds its handle.
func (w *wirer) component(t types.Type) (string, error) {
	if variable, made := w.shared[t.String()]; made {
		return variable, nil
	}
	named, ok := t.(*types.Named)
	if !ok || slices.Contains(w.making, t.String()) {
		return "", fmt.Errorf("%s needs itself", short(t))
	}
	w.making = append(w.making, t.String())
	defer func() { w.making = w.making[:len(w.making)-1] }()

	var failure error
	for _, function := range w.makers(named) {
		lines, imports, shared := len(w.lines), maps.Clone(w.imports), maps.Clone(w.shared)
		call, err := w.call(function)
		if err != nil {
			w.lines, w.imports, w.shared, failure = w.lines[:lines], imports, shared, cmp.Or(failure, err)
			continue
		}
		variable := fmt.Sprint("studioHandle", len(w.lines))
		w.lines, w.maker = append(w.lines, variable+" := "+call), function
		if inspect, _, _ := types.LookupFieldOrMethod(t, true, nil, "Inspect"); inspect == nil {
			w.shared[t.String()] = variable
		}
		return variable, nil
	}
	if _, deeper := failure.(unwired); deeper { //nolint:errorlint // it is never wrapped
		return "", failure
	}
	return "", unwired(fmt.Sprintf("the studio does not know how to make a %s; in its package, write\n\n"+
		"\tfunc Add%s(r *components.Robot) scheduler.Handle[%[2]s] { ... }", short(t), named.Obj().Name()))
}

// unwired is the error for the innermost component that cannot be made.
type unwired string

func (u unwired) Error() string { return string(u) }

// makers lists the functions that return a component's handle, those that take the robot first.
func (w *wirer) makers(component *types.Named) []*types.Func {
	var preferred, others []*types.Func
	scope := component.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		function, ok := scope.Lookup(name).(*types.Func)
		if !ok || !function.Exported() && function.Pkg() != w.own {
			continue
		}
		signature := function.Signature()
		if signature.TypeParams() != nil || signature.Results().Len() != 1 {
			continue
		}
		if made := handled(signature.Results().At(0).Type()); made == nil || !types.Identical(made, component) {
			continue
		}
		if signature.Params().Len() > 0 && types.Identical(signature.Params().At(0).Type(), types.NewPointer(w.robot)) {
			preferred = append(preferred, function)
		} else {
			others = append(others, function)
		}
	}
	return append(preferred, others...)
}

func (w *wirer) call(function *types.Func) (string, error) {
	params := slices.Collect(function.Signature().Params().Variables())
	if function.Signature().Variadic() {
		params = params[:len(params)-1]
	}
	args := make([]string, len(params))
	for i, param := range params {
		var err error
		if args[i], err = w.value(param.Type()); err != nil {
			return "", err
		}
	}
	return w.name(function) + "(" + strings.Join(args, ", ") + ")", nil
}

// name returns what the machine's package calls an object, and imports its package.
func (w *wirer) name(object types.Object) string {
	if object.Pkg() == w.own {
		return object.Name()
	}
	path := object.Pkg().Path()
	if w.imports[path] == "" {
		w.imports[path] = fmt.Sprint("studioImport", len(w.imports))
	}
	return w.imports[path] + "." + object.Name()
}

func short(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
