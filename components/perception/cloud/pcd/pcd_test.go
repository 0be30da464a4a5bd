package pcd

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// The sample has padding, a field of three values, and coordinates of two sizes.
const sampleHeader = `# .PCD v0.7
VERSION 0.7
FIELDS x y z _ rgb ring
SIZE 4 4 8 1 4 2
TYPE F F F U F I
COUNT 1 1 1 3 1 1
WIDTH 2
HEIGHT 1
VIEWPOINT 0 0 0.5 1 0 0 0
POINTS 2
DATA `

const sampleText = sampleHeader + "ascii\n0.5 -0.25 1.5 0 0 0 16744464 -3\nnan nan nan 0 0 0 3.57e-43 7\n"

func pack(values ...any) (data []byte) {
	for _, value := range values {
		data, _ = binary.Append(data, binary.LittleEndian, value)
	}
	return data
}

func samples() map[string][]byte {
	nan := math.NaN()
	points := [][]any{
		{float32(0.5), float32(-0.25), 1.5, [3]byte{}, uint32(0xff8010), int16(-3)},
		{float32(nan), float32(nan), nan, [3]byte{}, uint32(0xff), int16(7)},
	}
	var byField []byte
	for i := range points[0] {
		byField = append(byField, pack(points[0][i], points[1][i])...)
	}
	// 32 literal bytes, one zero, five more zeros as a copy that runs into itself, and the rest.
	packed := slices.Concat([]byte{31}, byField[:32], []byte{0, 0, 3 << 5, 0, 11}, byField[38:])
	return map[string][]byte{
		"ascii":      []byte(sampleText),
		"windows":    []byte("\uFEFF" + strings.NewReplacer("\n", "\r\n", " ", "\t", "nan", "-nan(ind)").Replace(sampleText)),
		"binary":     slices.Concat([]byte(sampleHeader+"binary\n"), pack(points[0]...), pack(points[1]...)),
		"compressed": slices.Concat([]byte(sampleHeader+"binary_compressed\n"), pack(uint32(len(packed)), uint32(len(byField))), packed),
	}
}

func TestEveryEncodingReadsAlike(t *testing.T) {
	for name, data := range samples() {
		file, err := Parse(name, data)
		if err != nil {
			t.Fatal(err)
		}
		c, err := file.Cloud()
		if got := fmt.Sprint(c, file.Field("ring"), err); got != "&{[{0.5 -0.25 1.5} {NaN NaN NaN}] [255 128 16 0 0 255] {0 0 0.5}} [-3 7] <nil>" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestAFileThatIsCutAnywhereIsRefused(t *testing.T) {
	for name, data := range samples() {
		for size := range len(bytes.TrimRight(data, "\r\n")) {
			if _, err := Parse(name, data[:size]); err == nil || !strings.HasPrefix(err.Error(), name) {
				t.Fatalf("%s, cut to %d bytes: %v", name, size, err)
			}
		}
	}
}

func TestAnEmptyCloud(t *testing.T) {
	for _, encoding := range []string{"ascii", "binary", "binary_compressed"} {
		file, err := Parse("a.pcd", []byte("FIELDS x y z\nWIDTH 0\nHEIGHT 0\nPOINTS 0\nDATA "+encoding+"\n"))
		if err != nil {
			t.Fatal(err)
		}
		if c, err := file.Cloud(); err != nil || len(c.Points) > 0 {
			t.Error(c, err)
		}
	}
}

func TestBadFilesGetAClearErrorAndLittleMemory(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(sampleText, from, to, 1) }
	const large = "FIELDS x y z\nPOINTS 16000000\nDATA "
	for text, want := range map[string]string{
		"ply\nformat ascii 1.0\n":                                     `a.pcd:1: "ply" starts no line of a PCD header`,
		edit("POINTS 2", "POINTS 3"):                                  "a.pcd:10: POINTS is 3, but WIDTH × HEIGHT is 2",
		edit("WIDTH 2", "WIDTH -2"):                                   "a.pcd:7: WIDTH is \"-2\"",
		edit("POINTS 2", "POINTS 99999999999999999999"):               "a.pcd:10: POINTS is",
		edit("SIZE 4 4", "SIZE 4"):                                    "a.pcd:4: SIZE has 5 values; it needs 6",
		edit("SIZE 4", "SIZE 3"):                                      "field x has TYPE F and SIZE 3",
		edit("COUNT 1", "COUNT 2000000000"):                           "a.pcd:6: COUNT is",
		edit("0 0 0.5", "0 0 inf"):                                    "a.pcd:9: VIEWPOINT has",
		edit("ascii", "zip"):                                          "use ascii, binary or binary_compressed",
		edit("1.5", "1,5"):                                            `a.pcd:12: z is "1,5"`,
		edit("x y z", "u v w"):                                        "FIELDS must name x, y and z",
		sampleText + "1 1 1 0 0 0 0 0\n":                              "a.pcd:14: there are more points",
		"FIELDS x y z\nWIDTH 9000000\nHEIGHT 9000000\nDATA binary\n":  "the limit is",
		"FIELDS x y z\nCOUNT 4000 1 1\nPOINTS 9000000\nDATA binary\n": "more than the limit",
		large + "ascii\n1 2 3\n":                                      "has 1 of its 16000000 points",
		large + "binary\nabcd":                                        "has 4 of its 192000000 bytes",
		large + "binary_compressed\n" + string(pack(uint32(2), uint32(192e6))) + "ab":                             "damaged",
		large + "binary_compressed\n" + string(pack(uint32(4e9), uint32(192e6))):                                  "cut short",
		large + "binary_compressed\n" + string(pack(uint32(0), uint32(4e9))):                                      "unpacks to 4000000000 bytes",
		"FIELDS x y z\nPOINTS 1\nDATA binary_compressed\n" + string(pack(uint32(3), uint32(12))) + "\xe0\x03\x00": "damaged",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		file, err := Parse("a.pcd", []byte(text))
		if err == nil {
			_, err = file.Cloud()
		}
		if runtime.ReadMemStats(&after); err == nil || !strings.Contains(err.Error(), want) || after.TotalAlloc-before.TotalAlloc > 4<<20 {
			t.Errorf("got %v with %d bytes, want %q", err, after.TotalAlloc-before.TotalAlloc, want)
		}
	}
}

func TestFilesThatPCLWrote(t *testing.T) {
	var truth []struct {
		File   string
		Finite int `json:"finite_points"`
	}
	datasets.JSON(t, "clouds/truth.json", &truth)
	for _, want := range truth {
		file, err := Read(datasets.Path(t, "clouds/"+want.File))
		if err != nil {
			t.Fatal(err)
		}
		if got := len(slices.DeleteFunc(file.Field("z"), math.IsNaN)); got != want.Finite {
			t.Errorf("%s has %d readings, want %d", want.File, got, want.Finite)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, data := range samples() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Parse("a.pcd", data); err == nil {
			if c, err := file.Cloud(); err == nil && (len(c.Points) > lzfMostGain*len(data) || c.RGB != nil && len(c.RGB) != 3*len(c.Points)) {
				t.Errorf("%d bytes gave %d points and %d colour bytes", len(data), len(c.Points), len(c.RGB))
			}
		}
	})
}
