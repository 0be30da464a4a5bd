package world

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/home"
)

func TestTaughtObjectsReachTheRobotAndSurviveASave(t *testing.T) {
	dir, copied := t.TempDir(), filepath.Join(t.TempDir(), "copy.yaml")
	path := filepath.Join(dir, "lab.yaml")
	if err := os.WriteFile(path, []byte("version: 1\ntaught: objects.yaml\nplaces: {start: [1, 1, 0]}\nwalls: [{from: [0, 0], to: [3, 0]}, {from: [0, 0], to: [0, 3]}]\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "lab.yaml:2") {
		t.Errorf("without the file: %v", err)
	}
	if err := home.AppendTaught(filepath.Join(dir, "objects.yaml"), home.Example{Name: "coke", Size: [3]float64{0.07, 0.07, 0.12}}); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{path, copied} {
		w, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		if coke := w.Home().Catalog[0]; len(coke.Examples) != 1 || w.Save(copied) != nil {
			t.Errorf("%s: %v", path, coke)
		}
	}
}
