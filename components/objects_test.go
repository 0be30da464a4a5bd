package components_test

import (
	"slices"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception"
)

func TestDetectorPartsAndFollowsObjectsThatTouch(t *testing.T) {
	w := stocked(0.8, "coke", "coke", "iced tea")
	for i := range w.Objects {
		w.Objects[i].At[1] = 2.5 + 0.0665*float64(i-1)
	}
	b := newBench(t, w)
	first := b.look()
	if len(first) != 3 {
		t.Fatalf("%.3v", first)
	}
	b.within(2*time.Second, func(t tick, first bool) bool {
		if legs := b.LocalNavigator.Drive(t); first {
			legs.Turn(0.08)
		}
		b.ObjectDetector.Read(t)
		return false
	})
	seen := b.look()
	for _, object := range b.truth.Objects {
		there := func(o perception.Object) bool {
			return o.Name == object.Kind && o.Position.Distance(object.Shape.Middle()) < 0.02
		}
		i, j := slices.IndexFunc(first, there), slices.IndexFunc(seen, there)
		if i < 0 || j < 0 || first[i].ID != seen[j].ID {
			t.Errorf("%s at %.3f: before the turn %.3v, and after it %.3v", object.Kind, object.Shape.Middle(), first, seen)
		}
	}
}

func TestDetectorNamesWhatAUserTaught(t *testing.T) {
	w := stocked(0.8, "water", "coke")
	// The robot is told that water is small and black, and that what looks like the bottle is tonic.
	w.Taught = []home.Example{
		{Name: "water", Size: [3]float64{0.03, 0.03, 0.03}, Colors: map[string]float64{"black": 1}},
		{Name: "tonic", Size: [3]float64{0.066, 0.066, 0.2}, Colors: map[string]float64{"cyan": 0.4, "blue": 0.6}},
	}
	b := newBench(t, w)
	if seen := b.look(); !slices.ContainsFunc(seen, func(o perception.Object) bool { return o.Name == "tonic" }) {
		t.Errorf("%.3v", seen)
	}
}

// A job's result cannot arrive in the step that started it, so this fails if a step segments a frame.
func TestDetectorWorksInAJob(t *testing.T) {
	b := newBench(t, stocked(0.8, "coke"))
	var age time.Duration
	b.must("see the coke", time.Second, func(t tick, _ bool) bool {
		sees := b.ObjectDetector.Read(t).Sees("coke")
		age = b.ObjectDetector.Age(t)
		return sees
	})
	if age < 100*time.Millisecond {
		t.Errorf("the result is only %v old", age)
	}
}
