package home

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestAppendTaughtKeepsWhatTheFileHeld(t *testing.T) {
	added := Example{Name: `Müller's "no: 1"`, Size: [3]float64{0.1, 0.05, 0.2}, Colors: map[string]float64{"red": 0.75, "white": 0.25}}
	for text, held := range map[string]int{
		"": 0,
		"# mine\nversion: 1\nexamples:\n- name: cup # blue\n  size: [0.1, 0.1, 0.1]": 1,
	} {
		path := filepath.Join(t.TempDir(), "objects.yaml")
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		if err := AppendTaught(path, added); err != nil {
			t.Fatal(err)
		}
		saved, _ := os.ReadFile(path)
		if examples, err := ReadTaught(path); err != nil || len(examples) != held+1 || !reflect.DeepEqual(examples[held], added) || !strings.HasPrefix(string(saved), text) {
			t.Errorf("%v, %v from\n%s", examples, err, saved)
		}
	}
}

func TestABadTaughtFileIsNamedAndLeftAlone(t *testing.T) {
	const start = "version: 1\nexamples:\n- {name: cup, "
	for text, want := range map[string]string{
		"version: 2\nexamples: []":                                "version",
		start + "size: [80, 80, 95]}":                             "give it in metres",
		start + "size: [0.1, 0.1, 0.1], colors: {gren: 1}}":       "green",
		start + "size: [0.1, 0.1, 0.1], colors: {green: 0.5}}":    "add up to 0.50",
		"examples:\n- {name: cup, size: [1, 1, 1]}\nversion: 1\n": "put examples last",
	} {
		path := filepath.Join(t.TempDir(), "objects.yaml")
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		err := AppendTaught(path, Example{Name: "can", Size: [3]float64{0.1, 0.1, 0.1}})
		if saved, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || string(saved) != text {
			t.Errorf("got %v, want %q; the file is\n%s", err, want, saved)
		}
	}
}

func TestTeachLeavesTheCatalogAsItWas(t *testing.T) {
	catalog := []Kind{{Name: "cup"}}
	taught := Teach(catalog, []Example{{Name: "cup"}, {Name: "can", Size: [3]float64{1, 2, 3}}, {Name: "cup"}})
	if len(catalog[0].Examples) > 0 || len(taught) != 2 || len(taught[0].Examples) != 2 || taught[1].Height != 3 {
		t.Error(catalog, taught)
	}
}
