package referee

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

// enact changes the truth as a word says.
func enact(w *world.World, truth *sim.Truth, word string) {
	guest := &truth.People[0]
	verb, argument, _ := strings.Cut(word, ":")
	object := slices.IndexFunc(truth.Objects, func(o sim.Object) bool { return o.Kind == argument })
	switch verb {
	case "go":
		truth.Base = w.Places[argument].Pose()
	case "lead":
		truth.Base = w.Places[world.DiningPlace].Pose()
		guest.Pose, guest.Behind = truth.Base, 1
	case "say":
		truth.Speech = append(truth.Speech, sim.Utterance{Speaker: sim.Robot, Text: argument})
	case "order":
		truth.Speech, guest.Order = append(truth.Speech, sim.Utterance{Text: argument}), argument
	case "grab":
		truth.Objects[object] = sim.Object{Kind: argument, Holder: sim.Robot, Since: truth.Time}
	case "give":
		truth.Objects[object] = sim.Object{Kind: argument, Holder: 0, Since: truth.Time}
	case "drop":
		truth.Objects[object] = sim.Object{Kind: argument, Holder: sim.Nobody, Dropped: true}
	}
}

func TestWaitersStepsAndFouls(t *testing.T) {
	flat, err := world.Load("rockin")
	if err != nil {
		t.Fatal(err)
	}
	task, err := Waiter(flat)
	if err != nil {
		t.Fatal(err)
	}
	const meet = "go:door say:Hello lead order:coke "
	for story, reason := range map[string]string{
		meet + "go:kitchen grab:coke go:dining give:coke":                   "",
		meet + "go:kitchen grab:water go:dining give:water":                 "served water to a guest who asked for coke",
		meet + "go:kitchen grab:coke drop:coke":                             "dropped the coke",
		meet + "go:kitchen grab:coke go:dining":                             "did not hand it over",
		"go:kitchen grab:coke " + meet + "go:kitchen go:dining give:coke":   "did not take the drink",
		"go:door say:Well lead order:coke go:kitchen grab:coke give:coke":   "did not greet the guest",
		"go:door say:Hello go:kitchen lead order:coke go:kitchen grab:coke": "left the guest behind",
	} {
		judge := New(task)
		truth := &sim.Truth{
			People:  []sim.Person{{Pose: flat.People[0].At.Pose()}},
			Objects: []sim.Object{{Kind: "coke", Holder: sim.Nobody}, {Kind: "water", Holder: sim.Nobody}},
		}
		for word := range strings.FieldsSeq(story) {
			truth.Time += time.Second
			enact(flat, truth, word)
			judge.Watch(truth)
		}
		if verdict := judge.Verdict(); verdict.Reason != reason || verdict.Success != (reason == "") {
			t.Errorf("%s: %q, want %q", story, verdict.Reason, reason)
		}
	}
}
