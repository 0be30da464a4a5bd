package layout

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/tactus-robotics/tactus/fsmgen/edit"
)

// machine has n states, each of which leads to those that next names.
func machine(n int, next func(i int) []int) edit.Document {
	doc := edit.Document{Initial: "S0"}
	for i := range n {
		state := edit.State{Name: fmt.Sprint("S", i)}
		for _, to := range next(i) {
			state.Transitions = append(state.Transitions, edit.Transition{When: new("legs.Arrived()"), To: fmt.Sprint("S", to)})
		}
		doc.States = append(doc.States, state)
	}
	return doc
}

func shapes(n int) map[string]edit.Document {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	return map[string]edit.Document{
		"chain":  machine(n, func(i int) []int { return []int{i + 1} }),
		"tree":   machine(n, func(i int) []int { return []int{2*i + 1, 2*i + 2} }),
		"hub":    machine(n, func(int) []int { return []int{0} }),
		"loose":  machine(n, func(int) []int { return nil }),
		"random": machine(n, func(i int) []int { return []int{i + 1, random.IntN(n), random.IntN(n)} }),
	}
}

// measure returns a drawing's size and flaws. It looks for boxes under edges by walking along these.
func measure(doc edit.Document, at map[string][2]float64) (size point, crossings, throughs int) {
	g := newGraph(doc)
	for _, p := range at {
		for _, q := range at {
			size = point{max(size[0], p[0]-q[0]+boxWidth), max(size[1], p[1]-q[1]+boxHeight)}
		}
	}
	for i, e := range g.edges {
		p, q := at[g.names[e[0]]], at[g.names[e[1]]]
		for _, f := range g.edges[:i] {
			if cross(p, q, at[g.names[f[0]]], at[g.names[f[1]]]) {
				crossings++
			}
		}
		for _, c := range at {
			for s := 0.0; s < 1 && c != p && c != q; s += 0.01 {
				if math.Abs(p[0]+s*(q[0]-p[0])-c[0]) < boxWidth/2 && math.Abs(p[1]+s*(q[1]-p[1])-c[1]) < boxHeight/2 {
					throughs++
					break
				}
			}
		}
	}
	return size, crossings, throughs
}

func TestBoxesNeverOverlapAndGivenOnesStay(t *testing.T) {
	for _, n := range []int{0, 1, 2, 7, 1000} {
		for name, doc := range shapes(n) {
			for given := 0; given <= min(n, 3); given += 1 + given {
				doc.Layout = nil
				for i := range given {
					doc.Layout = append(doc.Layout, edit.Position{Name: fmt.Sprint("S", n-1-i), X: -33.5 + 170*float64(i), Y: 91 * float64(i)})
				}
				if n == 1000 && (given == 1 || name != "hub" && name != "random") {
					continue
				}
				at := Arrange(doc)
				for _, p := range doc.Layout {
					if at[p.Name] != (point{p.X, p.Y}) {
						t.Errorf("%s of %d: %v has moved to %v", name, n, p, at[p.Name])
					}
				}
				for a, p := range at {
					for b, q := range at {
						if len(at) != n || a != b && math.Abs(p[0]-q[0]) < boxWidth && math.Abs(p[1]-q[1]) < boxHeight {
							t.Fatalf("%s of %d with %d given: %d positions, %s at %v and %s at %v", name, n, given, len(at), a, p, b, q)
						}
					}
				}
			}
		}
	}
}

func TestAChainIsFoldedToSuitAScreen(t *testing.T) {
	for _, n := range []int{20, 200} {
		doc := shapes(n)["chain"]
		size, crossings, throughs := measure(doc, Arrange(doc))
		if shape := size[0] / size[1]; shape < 1.2 || shape > 2.4 || crossings+throughs > 0 {
			t.Errorf("%d states take %v, with %d crossings and %d edges through boxes", n, size, crossings, throughs)
		}
	}
}

func TestTheWaiterIsUntangled(t *testing.T) {
	text, err := os.ReadFile("testdata/waiter.yaml")
	if err != nil {
		t.Fatal(err)
	}
	doc, _ := edit.Read(text)
	at := Arrange(doc)
	size, crossings, throughs := measure(doc, at)
	t.Logf("%v px, %d crossings, %d edges through boxes", size, crossings, throughs)
	if len(at) != 19 || crossings > 2 || throughs > 0 || size[0] > 1900 || size[1] > 1200 {
		t.Error("that is too much")
	}
	if !maps.Equal(at, Arrange(doc)) {
		t.Error("a second call gives another drawing")
	}
}

func BenchmarkArrange2000(b *testing.B) {
	for name, doc := range shapes(2000) {
		for _, given := range [][]edit.Position{nil, {{Name: "S0"}, {Name: "S1", X: 300}}} {
			doc.Layout = given
			b.Run(fmt.Sprintf("%s/given=%d", name, len(given)), func(b *testing.B) {
				for b.Loop() {
					Arrange(doc)
				}
			})
		}
	}
}
