package main

import (
	"bytes"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const heraCase = `{"start": [2.356, 0], "goal": [0.975, -0.5]`

func TestArmMintime(t *testing.T) {
	answers := converse(t, "mintime|--robot|hera|--dt|0.01",
		heraCase+`, "max_speed": 4.294, "max_torque": 1.6, "obstacles": []}`,
		heraCase+`, "max_speed": [4.294, 4.294], "body": true, "obstacles": [{"center": [0, 0.27], "radius": 0.04}]}`,
		`{"start": [1, 0], "goal": [1, 0]}`)
	free, _ := answers[0]["duration"].(float64)
	samples, _ := answers[0]["samples"].([]any)
	if math.Abs(free/0.3369-1) > 0.005 || len(samples) != 35 || fmt.Sprint(samples[0]) != "[2.356 0]" {
		t.Errorf("without obstacles: %v", answers[0])
	}
	if around, _ := answers[1]["duration"].(float64); around <= free || around >= answers[1]["first_duration"].(float64) {
		t.Errorf("with obstacles: %v", answers[1])
	}
	if got := fmt.Sprint(answers[2]["duration"], answers[2]["samples"]); got != "0 [[1 0]]" {
		t.Errorf("without a move: %v", answers[2])
	}
}

func TestArmMintimeErrors(t *testing.T) {
	for keys, want := range map[string]string{
		`"obstacles": [{"center": [0.19, 0.17], "radius": 0.02}]`: "the goal is in collision",
		`"gravity": [0, -9.81, 0], "max_torque": 0.2`:             "too weak: at the start joint shoulder",
		`"max_torque": 0`:                   "the torque limit of joint shoulder is 0",
		`"max_speed": "fast"`:               "max_speed needs a number",
		`"max_hand_speed": 0`:               "max_hand_speed is 0",
		`"obstacles": [{"center": [1]}]`:    "obstacle 0: center has 1 values",
		`"obstacles": [{"center": [1, 1]}]`: "radius",
		`"obstacle": []`:                    "did you mean obstacles",
		`"profile": [[0, 0]]`:               "two or more points",
	} {
		if got := fmt.Sprint(converse(t, "mintime|--robot|hera", heraCase+", "+keys+"}")[0]["error"]); !strings.Contains(got, want) {
			t.Errorf("%s: got %s; want %s", keys, got, want)
		}
	}
}

func TestArmMintimePlot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "motion.png")
	converse(t, "mintime|--robot|hera|--plot|"+path, heraCase+"}")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || config.Width < 1000 {
		t.Errorf("got %v, %v", config, err)
	}
}
