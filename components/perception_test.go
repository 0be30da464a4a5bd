package components_test

import (
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/perception"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

// stocked has a counter a distance ahead of the robot, with one object of each kind on it.
func stocked(distance float64, kinds ...string) *world.World {
	w := room()
	w.Furniture = []world.Furniture{{Name: "counter", Kind: world.Cabinet, At: world.Spot{1.1 + distance, 2.5, 3.1416}, Size: [3]float64{0.5, 2, 0.8}}}
	for i, kind := range kinds {
		y := 2.5 + 0.18*(float64(i)-float64(len(kinds)-1)/2)
		w.Objects = append(w.Objects, world.Object{Kind: kind, At: world.Spot{1 + distance, y, 0.3}, On: "counter"})
	}
	return w
}

func (b *bench) look() (objects []perception.Object) {
	b.within(time.Second, func(t tick, _ bool) bool { objects = b.ObjectDetector.Read(t).Objects(); return false })
	return objects
}

func TestDetectorNamesAndPlacesEveryKind(t *testing.T) {
	var kinds []string
	for _, kind := range world.StandardCatalog() {
		kinds = append(kinds, kind.Name)
	}
	for name, w := range map[string]*world.World{"near": stocked(0.7, kinds[:5]...), "near too": stocked(0.7, kinds[5:]...), "far": stocked(1.8, kinds...)} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, w)
			seen := b.look()
			for _, object := range b.truth.Objects {
				tolerance := map[bool]float64{true: 0.01, false: 0.025}[object.Shape.Round]
				found := 0
				for _, s := range seen {
					if s.Name == object.Kind && s.Position.Distance(object.Shape.Middle()) < tolerance {
						found++
					}
				}
				if found != 1 || len(seen) != len(w.Objects) {
					t.Errorf("%s at %.3f is not among %.3v", object.Kind, object.Shape.Middle(), seen)
				}
			}
		})
	}
}

func TestDetectorSeesOnlyWhatIsInView(t *testing.T) {
	w := stocked(1.5, "coke")
	w.Walls = append(w.Walls, world.Wall{From: world.Point{2, 2.4}, To: world.Point{2, 2.6}})
	w.Objects = append(w.Objects, world.Object{Kind: "milk", At: world.Spot{0.3, 2.5, 0}}, world.Object{Kind: "cup", At: world.Spot{2.1, 1.9, 0}})
	if seen := newBench(t, w).look(); len(seen) != 1 || seen[0].Name != "cup" {
		t.Errorf("the coke is hidden and the milk behind, but the cup is on the floor ahead: %v", seen)
	}
}

func TestDetectorDoesNotNameWhatItWasNotTaught(t *testing.T) {
	w := stocked(1, "coke", "water")
	b := newBench(t, w)
	w.Catalog[0].Color.G, w.Catalog[1].Height = 200, 0.3 // what the robot knows; the scene is already built
	if seen := b.look(); len(seen) != 2 || seen[0].Name != "" || seen[1].Name != "" {
		t.Errorf("%v", seen)
	}
}

func TestTrackerFollowsPeopleAndIgnoresThings(t *testing.T) {
	w := room()
	w.Furniture = []world.Furniture{
		box(2, 4, 0.35, 0.35, true), {Name: "bin", Kind: world.Bin, At: world.Spot{1, 1, 0}, Size: [3]float64{0.3, 0.3, 0.5}, Unmapped: true},
		{Name: "table", Kind: world.Table, At: world.Spot{3.5, 4.2, 0}, Size: [3]float64{0.8, 0.8, 0.7}, Unmapped: true},
	}
	w.People = []world.Person{
		{Name: "walker", At: world.Spot{2, 2.5, 0}, Speed: 0.6, Round: []world.Point{{3.6, 2.6}, {2, 3}}},
		{Name: "bystander", At: world.Spot{2.6, 1.2, 1}},
	}
	b, sights := newBench(t, w), 0
	b.within(20*time.Second, func(now tick, first bool) bool {
		people := b.PersonTracker.Drive(now)
		if first {
			people.Accompany()
		}
		if companion, ok := people.Companion(); ok {
			sights++
			if miss := companion.Position.Distance(b.truth.People[0].Pose.Position()); miss > 0.3 || len(people.People()) != 2 {
				t.Errorf("at %v the companion is %.2f m off, among %v", now.Now(), miss, people.People())
				return true
			}
		}
		return false
	})
	if sights < 190 {
		t.Errorf("the companion was in sight in %d of 200 steps", sights)
	}
}
