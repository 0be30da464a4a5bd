package recognize_test

import (
	"testing"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/perception/recognize"
	"github.com/tactus-robotics/tactus/components/perception/segment"
	"github.com/tactus-robotics/tactus/components/spatial"
)

func TestName(t *testing.T) {
	box := func(length, width, height float64) segment.Object {
		shape := spatial.Box(spatial.Pose2{}, spatial.Vec2{X: length, Y: width}, 0, height)
		return segment.Object{Shape: shape, Width: length, Pixel: 0.003, Above: true, Indices: []int{0, 1}}
	}
	redYellow, dimmer, greenWhite := []uint8{200, 30, 30, 220, 200, 40}, []uint8{120, 22, 18, 130, 115, 25}, []uint8{30, 180, 40, 230, 230, 230}
	orange := []uint8{210, 115, 35, 210, 115, 35} // the mean of red and yellow
	cereal := box(0.2, 0.06, 0.28)
	catalog := home.Teach([]home.Kind{{Name: "juice", Width: 0.07, Height: 0.17, Color: home.Color{R: 240, G: 130, B: 40}}}, []home.Example{
		recognize.Describe(cereal, redYellow).Example("flakes"), recognize.Describe(cereal, greenWhite).Example("muesli"),
	})
	front, cut := box(0.2, 0.005, 0.28), cereal
	front.Above, cut.Cut = false, true
	for _, c := range []struct {
		why    string
		object segment.Object
		rgb    []uint8
		want   string
	}{
		{"as taught", cereal, redYellow, "flakes"},
		{"the same size in other colours", cereal, greenWhite, "muesli"},
		{"in less light", cereal, dimmer, "flakes"},
		{"on its side", box(0.275, 0.205, 0.058), redYellow, "flakes"},
		{"only its front is seen", front, redYellow, "flakes"},
		{"seen to be thicker", box(0.2, 0.15, 0.28), redYellow, ""},
		{"smaller", box(0.14, 0.05, 0.2), redYellow, ""},
		{"only the same mean colour", cereal, orange, ""},
		{"partly out of view", cut, redYellow, ""},
		{"from the catalog", box(0.07, 0.07, 0.17), orange, "juice"},
		{"by size alone", box(0.07, 0.07, 0.17), nil, "juice"},
	} {
		if got := recognize.Describe(c.object, c.rgb).Name(catalog); got != c.want {
			t.Errorf("%s: %q, want %q", c.why, got, c.want)
		}
	}
}
