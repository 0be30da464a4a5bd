package grid

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func TestRealMaps(t *testing.T) {
	var expected []struct {
		YAML, SHA256 string
		Centroid     [2]float64 `json:"occupied_centroid_world"`
	}
	datasets.JSON(t, "maps/expected.json", &expected)
	for _, want := range expected {
		m, err := ReadROS(datasets.Path(t, "maps/"+want.YAML))
		if err != nil {
			t.Fatal(err)
		}
		bytes := make([]byte, len(m.Cells))
		for i, cell := range m.Cells {
			bytes[i] = byte(cell)
		}
		if got := fmt.Sprintf("%x", sha256.Sum256(bytes)); got != want.SHA256 {
			t.Errorf("%s: the cells differ", want.YAML)
		}
		// Merging into boxes, cropping and splitting must all leave the walls where they are.
		for _, version := range []*Map{m.Map, m.Resampled(m.Resolution / 2)} {
			var moment spatial.Vec2
			area := 0.0
			for _, box := range version.Boxes(1) {
				moment, area = moment.Add(box.Center.Scale(box.Half.X*box.Half.Y)), area+box.Half.X*box.Half.Y
			}
			if got := moment.Scale(1 / area); got.Distance(spatial.Vec2{X: want.Centroid[0], Y: want.Centroid[1]}) > 1e-4 {
				t.Errorf("%s: centroid %v, want %v", want.YAML, got, want.Centroid)
			}
		}
		if trap := strings.HasPrefix(want.YAML, "robocup-arena"); trap != (len(m.Warnings) > 0) {
			t.Errorf("%s: warnings %v", want.YAML, m.Warnings)
		}
	}
}

const mapYAML = "image: m.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"

func readMap(t *testing.T, yaml, image string) (*ROSMap, error) {
	dir := t.TempDir()
	for name, text := range map[string]string{"m.yaml": yaml, "m.pgm": image} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return ReadROS(filepath.Join(dir, "m.yaml"))
}

func TestImageFormats(t *testing.T) {
	for _, image := range []string{
		"P5\n# c\n3 1\n255\n\x0a\xcd\xfe", "P2 3 1 255\r\n0 205 254", "P5 3 1 65535\n\x00\x00\xcd\xcd\xff\xff",
		"P6 3 1 255\n\x00\x00\x00\xcd\xcd\xcd\xff\xff\xff", "P2 3 1 2 0 1 2",
	} {
		m, err := readMap(t, mapYAML+"saved_by: a tool\n", image)
		if err != nil || !slices.Equal(m.Cells, []Cell{Occupied, Unknown, Free}) {
			t.Errorf("%q: %v, %v", image, m, err)
		}
	}
}

func TestBadMaps(t *testing.T) {
	const good = "P2 1 1 255 0"
	for _, c := range []struct{ old, new, image, want string }{
		{"m.pgm", "gone.pgm", good, "gone.pgm: cannot read"},
		{"0.05", "0", good, "m.yaml:2:13: resolution is 0"},
		{"0.05", "5", good, "m.yaml:2:13: resolution is 5"},
		{"0, 0]", "0, -nan]", good, "m.yaml:3:16: origin"},
		{"negate", "negte", good, "did you mean negate?"},
		{"0.196", "0.9", good, "m.yaml:6:14: free_thresh is above"},
		{"", "", "P5 100 100 255\nabc", "cut short"},
		{"", "", "P5 999999999 999999999 255\n", "claims"},
		{"", "", "P5 -1 1 255\n", "header"},
		{"", "", "P2 2 1 255 0 x", "row 1, column 2"},
		{"", "", "", "m.yaml:1:8:"},
	} {
		if _, err := readMap(t, strings.Replace(mapYAML, c.old, c.new, 1), c.image); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
