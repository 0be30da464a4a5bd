package worldgen

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

func TestApartmentsAreValidVariedAndRepeatable(t *testing.T) {
	path, kitchens := filepath.Join(t.TempDir(), "w.yaml"), map[world.Spot]bool{}
	for seed := range uint64(20) {
		if err := Apartment(seed).Save(path); err != nil {
			t.Fatal(err)
		}
		loaded, err := world.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(Apartment(seed), loaded, cmpopts.IgnoreUnexported(world.World{}), cmpopts.IgnoreFields(world.World{}, "Files")); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
		kitchens[loaded.Places[world.KitchenPlace]] = true
	}
	if len(kitchens) != 20 {
		t.Errorf("only %d different kitchens", len(kitchens))
	}
}

// writeMap writes a map of 12 × 6 m, turned and shifted, whose pixels a function gives.
func writeMap(t *testing.T, resolution, freeThreshold float64, pixel func(x, y float64) byte) string {
	width, height := int(12/resolution), int(6/resolution)
	image := fmt.Appendf(nil, "P5 %d %d 255\n", width, height)
	for row := range height {
		for column := range width {
			image = append(image, pixel(float64(column)*resolution, 6-float64(row)*resolution))
		}
	}
	yaml := fmt.Appendf(nil, "image: m.pgm\nresolution: %g\norigin: [-3, 7, 0.4]\noccupied_thresh: 0.65\nfree_thresh: %g\n", resolution, freeThreshold)
	dir := t.TempDir()
	for name, data := range map[string][]byte{"m.pgm": image, "m.yaml": yaml} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "m.yaml")
}

func TestFurnishesTheLargestExploredRegion(t *testing.T) {
	arena, closet := spatial.Box(spatial.Pose2{X: 8, Y: 3}, spatial.Vec2{X: 5.25, Y: 4}, 0, 0), spatial.Box(spatial.Pose2{X: 2, Y: 3}, spatial.Vec2{X: 3, Y: 3}, 0, 0)
	pixel := func(x, y float64) byte {
		switch d := min(arena.FloorDistance(spatial.Vec2{X: x, Y: y}), closet.FloorDistance(spatial.Vec2{X: x, Y: y})); {
		case d < 0 && int(x*733+y*977)%41 != 0: // with specks of unknown
			return 254
		case d >= 0 && d < 0.12:
			return 0
		}
		return 205
	}
	for _, c := range [][2]float64{{0.05, 0.196}, {0.05, 0.25}, {0.02, 0.196}, {0.1, 0.196}} {
		w, err := Furnish(writeMap(t, c[0], c[1], pixel), 1)
		if err != nil {
			t.Fatal(c, err)
		}
		if w.Save(w.Map.Files[0]) == nil || w.Save(w.Map.Files[1]) == nil {
			t.Error("the world was written over its own map")
		}
		for name, place := range w.Places {
			if arena.FloorDistance(w.Map.Origin.Local(place.Pose().Position())) > -0.25 {
				t.Errorf("%v: %s is not inside the 21 m² arena", c, name)
			}
		}
	}
}

func TestMapWithoutRoom(t *testing.T) {
	for _, pixel := range []func(x, y float64) byte{
		func(float64, float64) byte { return 0 },
		func(float64, float64) byte { return 205 },
		func(x, y float64) byte { return map[bool]byte{true: 254}[x < 1.5 && y < 1.5] },
	} {
		if _, err := Furnish(writeMap(t, 0.05, 0.196, pixel), 1); err == nil || !strings.Contains(err.Error(), "m.yaml:1: there is no room") {
			t.Error(err)
		}
	}
}
