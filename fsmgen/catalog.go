package fsmgen

import (
	"cmp"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-robotics/tactus/fsmgen/internal/gopkg"
)

// A Component is a type that a spec can name under uses.
type Component struct {
	Name string `json:"name"`
	// Type is what is written under uses, and Import the item of imports that it needs, or "".
	Type    string `json:"type"`
	Import  string `json:"import"`
	Package string `json:"package"` // the import path
	BuiltIn bool   `json:"built_in"`
	Doc     string `json:"doc"`
	// Machine is nil for a hand-written component.
	Machine     *Machine `json:"machine"`
	Modulations []Method `json:"modulations"`
	Results     []Method `json:"results"`
}

// A Machine is what a spec says to those who use its component.
type Machine struct {
	Spec     string   `json:"spec"` // the absolute path
	Params   []Param  `json:"params"`
	Outcomes []string `json:"outcomes"`
	Events   []string `json:"events"`
}

// A Method is a modulation or a results method.
type Method struct {
	Name      string  `json:"name"`
	Signature string  `json:"signature"` // as in Sees(name string) bool
	Params    []Param `json:"params"`
	Returns   string  `json:"returns"`
	Doc       string  `json:"doc"`
}

// A Param is a parameter of a machine or a method.
type Param struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

// listComponents describes the components in some folders, as a spec in dir would use them.
func (w *workspace) listComponents(dir string, folders []string) []Component {
	loader := w.loader(dir)
	ds := &describer{w, loader, map[*types.TypeName]*component{}, map[writtenType]*component{}}
	packages := loader.Load(folders)
	home := &gopkg.Package{Folder: &gopkg.Folder{}}
	if i := slices.IndexFunc(packages, func(p *gopkg.Package) bool { return p.Dir == dir }); i >= 0 {
		home = packages[i]
	}
	names := packageNames{loader: loader, home: home.Folder, taken: map[string]bool{}}
	list := []Component{}
	for _, pkg := range packages {
		if pkg != home && !importable(pkg.Types, loader.ImportPath(dir)) {
			continue
		}
		prefix, item := "", ""
		for _, name := range pkg.Types.Scope().Names() {
			object, _ := pkg.Types.Scope().Lookup(name).(*types.TypeName)
			if object == nil || object.IsAlias() || pkg != home && !object.Exported() {
				continue
			}
			c := ds.describe(object.Type())
			if c == nil || !c.steps() {
				continue
			}
			if prefix == "" && pkg != home {
				prefix, item = names.choose(pkg.Types)
			}
			entry := ds.entry(c, home.Types)
			entry.Type, entry.Import = prefix+name, item
			list = append(list, entry)
		}
	}
	return list
}

// steps reports whether the type can be added to a scheduler as it is.
func (c *component) steps() bool {
	step := c.method("Step")
	if step == nil || c.typ.TypeParams().Len() > 0 || step.Signature().Params().Len() != 1 || step.Signature().Results().Len() != 1 {
		return false
	}
	return step.Signature().Params().At(0).Type().String() == "*"+schedulerPath+".Tick"
}

// importable reports whether Go lets the package of some path import another.
func importable(pkg *types.Package, from string) bool {
	if i := strings.LastIndex(pkg.Path()+"/", "/internal/"); i >= 0 && !strings.HasPrefix(from+"/", pkg.Path()[:i+1]) {
		return false
	}
	seen := map[string]bool{}
	for queue := []*types.Package{pkg}; len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0].Path()] {
			seen[queue[0].Path()], queue = true, append(queue, queue[0].Imports()...)
		}
	}
	return pkg.Name() != "main" && !seen[from]
}

// packageNames gives each package a name that means nothing else in a spec.
type packageNames struct {
	loader *gopkg.Loader
	home   *gopkg.Folder
	taken  map[string]bool
}

// choose returns what goes before the names of a package's types, and the import that this needs.
func (n packageNames) choose(pkg *types.Package) (prefix, item string) {
	name := pkg.Name()
	for i := 1; ; i++ {
		switch implied := implicitPath(name, false, n.loader.Framework); {
		case n.taken[name] || n.home.Declares(name) != "" || name == "m" || name == "t":
		case implied == pkg.Path():
			return name + ".", ""
		case implied == "" && name == path.Base(pkg.Path()):
			n.taken[name] = true
			return name + ".", pkg.Path()
		case implied == "":
			n.taken[name] = true
			return name + ".", name + " " + pkg.Path()
		}
		name = pkg.Name() + strconv.Itoa(i+1)
	}
}

func (ds *describer) entry(c *component, home *types.Package) Component {
	object := c.typ.Obj()
	entry := Component{
		Name: object.Name(), Package: object.Pkg().Path(), BuiltIn: strings.HasPrefix(object.Pkg().Path(), tactusPath+"/"),
		Doc: ds.loader.Doc(object), Modulations: []Method{}, Results: []Method{},
	}
	if c.spec != nil {
		entry.Machine, entry.Doc = machineOf(c.spec), cmp.Or(c.spec.Doc, entry.Name+" is a state machine.")
	}
	qualifier := func(pkg *types.Package) string {
		if pkg == home {
			return ""
		}
		return pkg.Name()
	}
	for _, name := range c.callable() {
		switch method := c.method(name); {
		case method == nil:
		case isModulation(method):
			entry.Modulations = append(entry.Modulations, ds.methodOf(method, qualifier))
		default:
			entry.Results = append(entry.Results, ds.methodOf(method, qualifier))
		}
	}
	return entry
}

func (ds *describer) methodOf(f *types.Func, qualifier types.Qualifier) Method {
	text := func(params, results *types.Tuple, variadic bool) string {
		return strings.TrimPrefix(types.TypeString(types.NewSignatureType(nil, nil, nil, params, results, variadic), qualifier), "func")
	}
	signature := f.Signature()
	m := Method{
		Name: f.Name(), Signature: f.Name() + text(signature.Params(), signature.Results(), signature.Variadic()), Params: []Param{},
		Returns: strings.TrimSpace(strings.TrimPrefix(text(nil, signature.Results(), false), "()")), Doc: ds.loader.Doc(f.Origin()),
	}
	for param := range signature.Params().Variables() {
		m.Params = append(m.Params, Param{param.Name(), types.TypeString(param.Type(), qualifier)})
	}
	if last := len(m.Params) - 1; signature.Variadic() {
		m.Params[last].Type = "..." + strings.TrimPrefix(m.Params[last].Type, "[]")
	}
	return m
}

func machineOf(s *Spec) *Machine {
	m := &Machine{Spec: s.File, Params: []Param{}, Outcomes: texts(s.Outcomes), Events: []string{}}
	for _, param := range s.Params {
		m.Params = append(m.Params, Param{param.Name.Text, param.Type.Text})
	}
	for _, edge := range s.Edges() {
		if event := edge.Event.Text; event != "" && !slices.Contains(m.Events, event) {
			m.Events = append(m.Events, event)
		}
	}
	return m
}
