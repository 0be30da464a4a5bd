package stl_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-robotics/tactus/components/model/stl"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

const text = `solid part
  facet normal 0 0 1
    outer loop
      vertex 0 0 0.25
      vertex 1.5 0 0
      vertex 0 -2e0 0
    endloop
  endfacet
endsolid part
`

var want = []stl.Triangle{{{Z: 0.25}, {X: 1.5}, {Y: -2}}}

func binaryFile(comment string, count uint32, x float32) string {
	file := bytes.NewBufferString(comment + strings.Repeat(" ", 80-len(comment)))
	_ = binary.Write(file, binary.LittleEndian, count)
	_ = binary.Write(file, binary.LittleEndian, [12]float32{5: 0.25, 6: x, 10: -2})
	return file.String() + "\x00\x00"
}

func TestFilesAsExportersWriteThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for name, file := range map[string]string{
		"text":                      text,
		"Windows":                   "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
		"old Mac":                   strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16":                    utf16,
		"a name in a code page":     strings.ReplaceAll(text, "part", "Geh\xe4use"),
		"capitals":                  strings.ToUpper(text),
		"decimal commas":            strings.ReplaceAll(text, ".", ","),
		"an empty solid first":      "solid\nendsolid\n" + text,
		"binary":                    binaryFile("", 1, 1.5),
		"binary that says solid":    binaryFile("solid part", 1, 1.5),
		"binary with bytes to come": binaryFile("", 1, 1.5) + "\n",
	} {
		if got, err := stl.Parse("a.stl", []byte(file)); !slices.Equal(got, want) {
			t.Errorf("%s gives %v and %v", name, got, err)
		}
	}
}

func TestBadFilesAreExplained(t *testing.T) {
	for _, c := range [][2]string{
		{"", "not an STL file"},
		{"<COLLADA/>", "not an STL file"},
		{binaryFile("", 2, 1), "cut short"},
		{binaryFile("solid", 1<<31, 1), "cut short"},
		{binaryFile("", 0, 1), "no triangles"},
		{binaryFile("", 1, float32(math.NaN())), "triangle 1 has a corner that is not finite"},
		{"solid\nendsolid", "no triangles"},
		{strings.TrimSuffix(text, "endsolid part\n"), "cut short"},
		{strings.Replace(text, "1.5", "nan", 1), "a.stl:5: a vertex needs three finite numbers"},
		{strings.Replace(text, "endloop", "vertex 1 1 1\nendloop", 1), "a.stl:8: this facet has 4 vertices"},
	} {
		if got, err := stl.Parse("a.stl", []byte(c[0])); got != nil || err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("want %q, and got %v and %v", c[1], got, err)
		}
	}
}

func TestVendorMeshIsClosed(t *testing.T) {
	surface, err := stl.Read(datasets.Path(t, "robots/panda/meshes/collision/link1.stl"))
	if len(surface) != 300 {
		t.Fatal(len(surface), err)
	}
	var sum [3]float64 // the areas of a closed surface cancel
	for _, c := range surface {
		area := c[1].Sub(c[0]).Cross(c[2].Sub(c[0]))
		sum = [3]float64{sum[0] + area.X, sum[1] + area.Y, sum[2] + area.Z}
	}
	if math.Abs(sum[0])+math.Abs(sum[1])+math.Abs(sum[2]) > 1e-12 {
		t.Errorf("the areas sum to %v", sum)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(text))
	f.Add([]byte(binaryFile("solid", 1, 1)))
	f.Fuzz(func(t *testing.T, data []byte) {
		surface, err := stl.Parse("a.stl", data)
		if (err == nil) != (len(surface) > 0) {
			t.Fatalf("%d triangles come with the error %v", len(surface), err)
		}
		for _, c := range surface {
			if !c[0].Finite() || !c[1].Finite() || !c[2].Finite() {
				t.Fatal(c)
			}
		}
	})
}
