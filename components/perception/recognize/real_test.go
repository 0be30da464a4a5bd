package recognize_test

import (
	"testing"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/cloud/pcd"
	"github.com/tactus-robotics/tactus/components/perception/recognize"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

// recurring are the goods that are in more than one real frame, by their centroids' x and y.
// The publisher does not say which are the same: these names are model-labelled.
var recurring = map[string]map[string]spatial.Vec2{
	"0":  {"muesli": {X: 0.043, Y: 0.055}, "flakes": {X: 0.014, Y: -0.058}},
	"12": {"flakes": {X: -0.044, Y: -0.030}, "red box": {X: 0.008, Y: 0.093}},
	"26": {},
	"34": {"peanuts": {X: 0.007, Y: 0.079}, "dotted tin": {X: -0.145, Y: 0.172}, "biscuits": {X: 0.039, Y: 0.177}},
	"43": {
		"peanuts": {X: 0.066, Y: -0.036}, "dotted tin": {X: 0.059, Y: 0.073}, "biscuits": {X: -0.214, Y: 0.151},
		"carton": {X: -0.190, Y: 0.043}, "bowl": {X: -0.113, Y: 0.009}, "red box": {X: 0.060, Y: 0.125},
	},
	"50": {"carton": {X: 0.071, Y: 0.089}},
	"58": {
		"bowl": {X: -0.099, Y: 0.075}, "flakes": {X: 0.079, Y: 0.017}, "muesli": {X: 0.056, Y: -0.156},
		"biscuits": {X: -0.376, Y: -0.167}, "red box": {X: -0.052, Y: -0.217},
	},
}

// Each frame's objects are named after the recurring goods have been taught from the other frames.
func TestRealGoodsTaughtFromOtherFrames(t *testing.T) {
	type sighting struct {
		frame, name string
		recognize.Look
	}
	var all []sighting
	for frame, goods := range recurring {
		file, err := pcd.Read(datasets.Path(t, "clouds/mosd_test"+frame+".pcd"))
		if err != nil {
			t.Fatal(err)
		}
		points, _ := file.Cloud()
		scene, err := segment.Cloud(points, segment.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range scene.Objects {
			s := sighting{frame: frame, Look: recognize.Describe(o, points.RGB)}
			for name, at := range goods {
				if at.Distance(o.Centroid.XY()) < 0.015 {
					s.name = name
				}
			}
			all = append(all, s)
		}
	}
	known, right, wrong := 0, 0, 0
	for _, s := range all {
		var examples []home.Example
		for _, other := range all {
			if other.frame != s.frame && other.name != "" {
				examples = append(examples, other.Example(other.name))
			}
		}
		if s.name != "" {
			known++
		}
		switch name := s.Name(home.Teach(nil, examples)); {
		case name != s.name:
			if t.Logf("frame %s: %q is taken for %q: %v", s.frame, s.name, name, s.Example("")); name != "" {
				wrong++
			}
		case name != "":
			right++
		}
	}
	if t.Logf("%d of %d named; %d wrong names among %d objects", right, known, wrong, len(all)); right < 14 || wrong > 3 {
		t.Error("want 14 or more named, and at most 3 wrongly")
	}
}
