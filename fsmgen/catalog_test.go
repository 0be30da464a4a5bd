package fsmgen_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-robotics/tactus/fsmgen"
)

func goComponent(pkg, name string) string {
	return fmt.Sprintf("package %s\n\nimport %q\n\n// %s is a part.\ntype %[3]s struct{}\n\nfunc (*%[3]s) Step(*scheduler.Tick) error { return nil }\n",
		pkg, tactusPath+"/scheduler", name)
}

func TestCatalog(t *testing.T) {
	root := userModule(t)
	dir := filepath.Join(root, "mine")
	write(t, dir, "lamp.go", goComponent("mine", "Lamp")+
		"\n// Blink flashes.\nfunc (*Lamp) Blink(times ...int) error { return nil }\n\n// Lit tells.\nfunc (*Lamp) Lit() (on, known bool) { return }\n")
	write(t, root, "navigation/n.go", goComponent("navigation", "Compass"))
	write(t, root, "robot/internal/secret/s.go", goComponent("secret", "Hidden"))
	write(t, root, "cmd/main.go", goComponent("main", "Program"))
	write(t, root, "user/u.go", strings.Replace(goComponent("user", "Cyclic"), "import", "import _ \"example.com/me/mine\"\nimport", 1))

	var catalog fsmgen.Catalog
	list, err := catalog.Components(dir)
	if err != nil {
		t.Fatal(err)
	}
	byType := map[string]fsmgen.Component{}
	for _, c := range list {
		byType[c.Type] = c
		if slices.Contains([]string{"Hidden", "Program", "Cyclic", "Pose"}, c.Name) {
			t.Errorf("%s is listed, but cannot be used", c.Type)
		}
	}
	want := fsmgen.Component{
		Name: "Lamp", Type: "Lamp", Package: "example.com/me/mine", Doc: "Lamp is a part.",
		Modulations: []fsmgen.Method{{
			Name: "Blink", Signature: "Blink(times ...int) error", Params: []fsmgen.Param{{Name: "times", Type: "...int"}}, Returns: "error", Doc: "Blink flashes.",
		}},
		Results: []fsmgen.Method{{
			Name: "Lit", Signature: "Lit() (on bool, known bool)", Params: []fsmgen.Param{}, Returns: "(on bool, known bool)", Doc: "Lit tells.",
		}},
	}
	if diff := cmp.Diff(want, byType["Lamp"]); diff != "" {
		t.Error(diff)
	}
	travel := &fsmgen.Machine{
		Spec: filepath.Join(root, "only-specs", "travel.fsm.yaml"), Params: []fsmgen.Param{{Name: "goal", Type: "string"}},
		Outcomes: []string{"there", "lost"}, Events: []string{"here"},
	}
	if got := byType["onlyspecs.Travel"]; !cmp.Equal(travel, got.Machine) || len(got.Modulations) != 2 || len(got.Results) != 2 {
		t.Errorf("got %+v with %+v", got, got.Machine)
	}
	if got := byType["navigation.LocalNavigator"]; !got.BuiltIn || got.Import != "" || got.Doc == "" || byType["waiter.Waiter"].Machine == nil {
		t.Errorf("the built-in components are amiss: %+v", got)
	}
	if again, _ := catalog.Components(dir); &again[0] != &list[0] {
		t.Error("the list was made anew although nothing has changed")
	}

	// The checker must accept each type as it is listed.
	var imports, uses []string
	for i, c := range list {
		if c.Import != "" && !slices.Contains(imports, c.Import) {
			imports = append(imports, c.Import)
		}
		uses = append(uses, fmt.Sprintf("c%d: %s", i, c.Type))
	}
	spec := write(t, dir, "all.fsm.yaml", fmt.Sprintf("%simports: [%s]\nuses: {%s}\n", simple, strings.Join(imports, ", "), strings.Join(uses, ", ")))
	if problems := fsmgen.Check(spec); len(problems) > 0 || byType["navigation2.Compass"].Name == "" {
		t.Errorf("%v\n%s", problems, read(t, spec))
	}
	if again, _ := catalog.Components(dir); len(again) != len(list)+1 {
		t.Errorf("a new spec makes %d components of %d", len(again), len(list))
	}
}

func TestCatalogOutsideAModule(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "simple.fsm.yaml", simple)
	list, err := new(fsmgen.Catalog).Components(dir)
	if err != nil || len(list) < 10 || list[0].Type != "Simple" {
		t.Errorf("got %d components, %v", len(list), err)
	}
}
