package sim

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

func TestParseFaults(t *testing.T) {
	for list, want := range map[string][]FaultKind{"": nil, "none": nil, "all": AllFaults(), "Panic, drop,drop,": {Drop, Panic}} {
		if got, err := ParseFaults(list); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %v, %v", list, got, err)
		}
	}
	if _, err := ParseFaults("drop,silense"); err == nil || !strings.Contains(err.Error(), "did you mean silence?") {
		t.Error(err)
	}
}

func TestOnlyTheFirstOrderIsMisheard(t *testing.T) {
	r := newRig(t, world.Spot{2, 0.6, 0}, nil)
	r.faults.mishear(r.random("test"))
	var right []bool
	for len(right) < 2 {
		r.check(r.Voice.Say("What do you drink?"))
		r.wait(10 * time.Second)
		heard, _ := r.Ears.Heard()
		if order, spoken := r.truth.People[0].Order, r.truth.Speech[len(r.truth.Speech)-1]; order != "" && spoken.Mentions(order) {
			right = append(right, heard[0].Text == spoken.Text)
		}
	}
	if right[0] || !right[1] || len(r.truth.Faults) != 1 {
		t.Error(right, r.truth.Faults)
	}
}
