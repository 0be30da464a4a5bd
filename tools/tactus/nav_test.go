package main

import (
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// navFiles writes a room of 5 × 3 m with a pillar, a log of three scans 10 cm apart in it, and a
// MovingAI problem. It returns a function that completes their names.
func navFiles(t *testing.T) func(name string) string {
	wall := func(x, y float64) bool { return x < 0 || y < 0 || x >= 5 || y >= 3 || x >= 4 && y >= 2 }
	var image, log strings.Builder
	for i := range 102 * 62 {
		image.WriteString(map[bool]string{true: "0 ", false: "254 "}[wall(0.05*float64(i%102)-0.025, 3.025-0.05*float64(i/102))])
	}
	for _, x := range []float64{1, 1.1, 1.2} {
		log.WriteString("FLASER 181")
		for beam := range 181 {
			sin, cos := math.Sincos(float64(beam-90) * math.Pi / 180)
			r := 0.0
			for !wall(x+r*cos, 1+r*sin) {
				r += 0.002
			}
			fmt.Fprintf(&log, " %.3f", r)
		}
		fmt.Fprintf(&log, " %f 0 0 %[1]f 0 0\n", 1.2*x)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{
		"room.yaml": "image: room.pgm\nresolution: 0.05\norigin: [-0.05, -0.05, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
		"room.pgm":  "P2 102 62 255\n" + image.String(), "room.log": log.String(),
		"a.map": "type octile\nheight 2\nwidth 4\nmap\n..@.\n..@.\n", "a.scen": "version 1\n0 a 4 2 0 0 1 1 1.41421\n0 a 4 2 0 0 3 0 3\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return func(name string) string { return filepath.Join(dir, name) }
}

// navRows runs a command that draws, and returns its JSON lines.
func navRows(t *testing.T, count int, args ...string) (rows []map[string]any) {
	t.Helper()
	picture := filepath.Join(t.TempDir(), "out.png")
	status, stdout, stderr := invoke(t, append([]string{"nav", "--json", "-o", picture}, args...)...)
	for line := range strings.Lines(stdout) {
		if rows = append(rows, nil); json.Unmarshal([]byte(line), &rows[len(rows)-1]) != nil {
			t.Fatalf("%v: %s", args, line)
		}
	}
	data, _ := os.ReadFile(picture)
	if _, err := png.DecodeConfig(strings.NewReader(string(data))); err != nil || status != 0 || len(rows) != count {
		t.Fatalf("%v: status %d, %v\n%s%s", args, status, err, stdout, stderr)
	}
	return rows
}

func TestNavCommands(t *testing.T) {
	file := navFiles(t)
	off := func(row map[string]any, key string, want float64) bool {
		return math.Abs(row[key].(float64)-want) > 0.015
	}
	if row := navRows(t, 1, "map", file("room.yaml"))[0]; off(row, "free", 100*60-20*20) || off(row, "unknown", 0) || off(row, "width", 102) {
		t.Error(row)
	}
	if rows := navRows(t, 2, "path", file("a.map"), "--scen", file("a.scen")); off(rows[0], "length", math.Sqrt2) || rows[1]["length"] != nil {
		t.Error(rows)
	}
	for _, row := range navRows(t, 2, "odometry", file("room.log")) {
		if off(row, "dx", 0.1) || off(row, "dy", 0) || off(row, "dtheta", 0) || row["micros"] == nil {
			t.Error(row)
		}
	}
	if row := navRows(t, 3, "localize", file("room.log"), "--map", file("room.yaml"))[2]; off(row, "x", 1.2) || off(row, "y", 1) {
		t.Error(row)
	}
}

func TestNavFailures(t *testing.T) {
	file := navFiles(t)
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{1, "1 lengths differ", []string{"path", file("a.map"), "--scen", file("a.scen"), "--check"}},
		{2, "--scen", []string{"path", file("a.map")}},
		{2, "takes one file", []string{"map"}},
		{2, "room.pgm", []string{"map", file("room.yaml"), "-o", file("room.pgm")}},
		{2, "is it a CARMEN log?", []string{"odometry", file("a.map")}},
		{2, "X,Y,YAW", []string{"localize", file("room.log"), "--map", file("room.yaml"), "--start", "1,2"}},
		{2, "off this map", []string{"localize", file("room.log"), "--map", file("room.yaml"), "--start", "9,2,0"}},
	} {
		if status, _, stderr := invoke(t, append([]string{"nav"}, c.args...)...); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%v: status %d, %s", c.args, status, stderr)
		}
	}
}

func TestNavMapOnRealMaps(t *testing.T) {
	var expected []map[string]any
	datasets.JSON(t, "maps/expected.json", &expected)
	for _, want := range expected {
		const counts = "width height resolution occupied free unknown"
		got := invokeJSON(t, 0, counts, "nav", "map", datasets.Path(t, "maps/"+want["yaml"].(string)))
		for key := range strings.FieldsSeq(counts) {
			if got[key] != want[key] {
				t.Errorf("%s: %s is %v, want %v", want["yaml"], key, got[key], want[key])
			}
		}
		if key := "occupied_centroid_world"; fmt.Sprintf("%.4f", got[key]) != fmt.Sprintf("%.4f", want[key]) {
			t.Errorf("%s: centroid %v, want %v", want["yaml"], got[key], want[key])
		}
	}
}
