package userfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

type sample struct {
	Name   string               `yaml:"name,required"`
	Size   float64              `yaml:"size" check:"positive"`
	Count  int                  `yaml:"count"`
	Open   bool                 `yaml:"open"`
	At     [2]float64           `yaml:"at"`
	Places map[string][]int     `yaml:"places"`
	Inner  *struct{ X float64 } `yaml:"inner"`
}

func load(text string) (sample, error) {
	s := sample{Size: 7}
	doc, err := ParseYAML("f.yaml", []byte(text))
	if err != nil {
		return s, err
	}
	doc.Decode(&s)
	return s, doc.Problems.Err()
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	clean := "name: Café\ncount: 3\nopen: 1\nat: &p [1, 2e0]\nplaces: {a: *p}\n"
	want := sample{Name: "Café", Size: 7, Count: 3, Open: true, At: [2]float64{1, 2}, Places: map[string][]int{"a": {1, 2}}}
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, bom).NewEncoder().String(clean)
		return text
	}
	for name, text := range map[string]string{
		"clean":     clean,
		"bom":       "\uFEFF" + clean,
		"crlf":      strings.ReplaceAll(clean, "\n", "\r\n"),
		"cp1252":    strings.ReplaceAll(clean, "é", "\xe9"),
		"utf16le":   utf16(unicode.LittleEndian, unicode.UseBOM),
		"utf16be":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"directive": "%YAML 1.2\n---\n" + clean,
	} {
		got, err := load(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

func TestProblemsSayWhereAndWhat(t *testing.T) {
	var bomb strings.Builder
	bomb.WriteString("a0: &a0 [1, 1]\n")
	for i := 1; i < 80; i++ {
		fmt.Fprintf(&bomb, "a%d: &a%d [*a%d, *a%d]\n", i, i, i-1, i-1)
	}
	for text, want := range map[string]string{
		"":                                "f.yaml:1: the file is empty",
		"- 1":                             "f.yaml:1: expected lines",
		"name: a\nsiez: 1":                "f.yaml:2:1: unknown key siez in the file; did you mean size?",
		"size: 1":                         "has no name",
		"name: a\nname: b":                "f.yaml:2:1: name is given twice, first on line 1",
		"name: a\nsize: 0,5":              "f.yaml:2:7: size is 0,5; write decimals with a point",
		"name: a\nsize: -1":               "above 0",
		"name: a\nsize: .nan":             "finite",
		"name: a\nsize: -nan":             "finite",
		"name: a\ncount: 1.5":             "whole number",
		"name: a\nopen: maybe":            "true or false",
		"name: a\nat: [1, 2, 3]":          "takes 2 values, but has 3",
		"name: [a]":                       "takes a single value",
		"name: !a":                        "in quotes",
		"name: *a":                        "refers to no anchor",
		"name: a\nplaces:\n\ta: [1]":      "f.yaml:3:1: this line is indented with a tab",
		"name: a\nat: [1, 2\nsize: 3":     "invalid YAML",
		"name: a\n---\nname: b":           "f.yaml:3: a second YAML document",
		"name: a\n\x00":                   "f.yaml:2: this is not a text file",
		"a: " + strings.Repeat("[", 5000): "nested more than",
		bomb.String():                     "expands to more than",
	} {
		_, err := load(text)
		if !errors.As(err, new(Problems)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestAllProblemsAtOnce(t *testing.T) {
	_, err := load("nane: a\nsize: x\ncount: y\n")
	if problems, _ := errors.AsType[Problems](err); len(problems) != 3 {
		t.Errorf("got %v, want one problem a line", err)
	}
}

func TestVersion(t *testing.T) {
	for text, want := range map[string]bool{"version: 1": true, "version: 2": false, "version: x": false, "a: 1": false} {
		doc, _ := ParseYAML("f", []byte(text))
		if got := doc.CheckVersion(1); got != want || (doc.Problems.Err() == nil) != want {
			t.Errorf("%q: %v, %v", text, got, doc.Problems)
		}
	}
}

func TestWriteKeepsModeAndLink(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link)); err != nil {
		t.Skip("cannot make a link here:", err)
	}
	if err := Write(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	data, _ := ReadText(target)
	info, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(data) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 {
		t.Errorf("%q, mode %v, %d files", data, info.Mode(), len(entries))
	}
	if err := Write(filepath.Join(dir, "missing", "f"), nil); !errors.As(err, new(Problems)) {
		t.Errorf("writing into a missing folder: %v", err)
	}
}

func FuzzYAML(f *testing.F) {
	f.Add("name: a\nat: &p [1, 2]\nplaces: {a: *p}\ninner: {}\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := load(text); err != nil && !errors.As(err, new(Problems)) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
