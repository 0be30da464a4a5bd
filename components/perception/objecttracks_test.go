package perception

import (
	"fmt"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestObjectTracks(t *testing.T) {
	at := func(name string, x float64) Object { return Object{Name: name, Position: spatial.Vec3{X: x}} }
	var tracks objectTracks
	for _, frame := range []struct {
		why     string
		seconds float64
		objects []Object
		want    string
	}{
		{"one sighting may be noise", 0, []Object{at("coke", 0), at("coke", 0.07), at("", 1)}, ""},
		{"neighbours keep their IDs in any order", 0.2, []Object{at("coke", 0.08), at("coke", 0.01)}, "2 coke,1 coke,"},
		{"one is carried off", 0.4, []Object{at("coke", 0.01), at("coke", 0.22), at("", 1)}, "1 coke,2 coke,3 ,"},
		{"a new name needs a second sighting", 0.6, []Object{at("cup", 1)}, ""},
		{"and keeps the ID", 0.8, []Object{at("cup", 1)}, "3 cup,"},
		{"another kind in a known place", 1, []Object{at("milk", 0.01)}, ""},
		{"is another object", 1.2, []Object{at("milk", 0.01)}, "4 milk,"},
		{"back in sight", 4, []Object{at("cup", 1)}, ""},
		{"with its ID", 4.2, []Object{at("cup", 1)}, "3 cup,"},
		{"after too long", 10, []Object{at("cup", 1)}, ""},
		{"with a new one", 10.2, []Object{at("cup", 1)}, "5 cup,"},
	} {
		got := ""
		for _, o := range tracks.update(time.Duration(frame.seconds*float64(time.Second)), frame.objects) {
			got += fmt.Sprintf("%d %s,", o.ID, o.Name)
		}
		if got != frame.want {
			t.Errorf("%s: %q, want %q", frame.why, got, frame.want)
		}
	}
}
