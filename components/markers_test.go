package components_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/tactus-robotics/tactus/components/perception"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

// markedRoom has a chest that is not on the robot's map. Its marked front is a distance ahead of
// the robot, turned away by an angle.
func markedRoom(distance, angle float64) *world.World {
	w := room()
	at := spatial.Pose2{X: 1 + distance, Y: 2.7, Yaw: math.Pi + angle}.Mul(spatial.Pose2{X: -0.2})
	w.Furniture = []world.Furniture{{Name: "chest", Kind: world.Cabinet, At: world.Spot{at.X, at.Y, at.Yaw}, Size: [3]float64{0.4, 0.6, 1.1}, Unmapped: true}}
	w.Markers = []world.Marker{{ID: 17, Size: 0.16, Furniture: "chest", Offset: [2]float64{0.05, 0.35}}}
	return w
}

// markersAfter returns the detector once it has been in use for a time.
func (b *bench) markersAfter(d time.Duration) (eyes *perception.MarkerDetector) {
	b.within(d, func(t tick, _ bool) bool { eyes = b.MarkerDetector.Read(t); return false })
	return eyes
}

// withoutDepth makes the camera one that has only colour.
func (b *bench) withoutDepth(without bool) {
	b.robot.Camera.MinRange = map[bool]float64{true: b.robot.Camera.MaxRange, false: 0.3}[without]
}

func posesApart(a, b spatial.Pose) (metres, radians float64) {
	return a.Position.Distance(b.Position), a.Rotation.To(b.Rotation).Norm()
}

func TestMarkerPlacesItsFurniture(t *testing.T) {
	for _, distance := range []float64{0.8, 1.4, 2} {
		for _, angle := range []float64{0, 0.4, -0.7} {
			t.Run(fmt.Sprint(distance, " m, ", angle, " rad"), func(t *testing.T) {
				w := markedRoom(distance, angle)
				b := newBench(t, w)
				eyes, chest := b.markersAfter(300*time.Millisecond), w.Furniture[0].At.Pose().At(0)
				if seen := eyes.Markers(); len(seen) != 1 || seen[0].ID != 17 || !eyes.Sees("chest") {
					t.Fatalf("%+v", seen)
				}
				baseError := b.truth.Base.At(0).Mul(eyes.InBase("chest")).Mul(eyes.Pose("chest").Inverse())
				markerOff, _ := posesApart(baseError.Mul(eyes.Markers()[0].InMap), w.MarkerPose(w.Markers[0]))
				metres, radians := posesApart(b.truth.Base.At(0).Mul(eyes.InBase("chest")), chest)
				inMap, _ := posesApart(eyes.Pose("chest"), chest)
				t.Logf("the marker is %.1f mm off; the chest %.1f mm and %.2f° in the base, and %.1f mm in the map", 1000*markerOff, 1000*metres, radians*180/math.Pi, 1000*inMap)
				if markerOff > 0.005*distance || metres > 0.015*distance || radians > 0.015*distance || inMap > 0.1 {
					t.Fail()
				}
			})
		}
	}
}

func TestMarkerOnATableWhileTheRobotTurns(t *testing.T) {
	w := room()
	w.Furniture = []world.Furniture{{Name: "table", Kind: world.Table, At: world.Spot{2.1, 3.1, 2}, Size: [3]float64{0.8, 0.8, 0.7}}}
	w.Markers = []world.Marker{{ID: 586, Size: 0.2, Furniture: "table"}}
	b, sights := newBench(t, w), 0
	b.must("turn past the table", 6*time.Second, func(now tick, _ bool) bool {
		b.LocalNavigator.Drive(now).Turn(0.6)
		eyes := b.MarkerDetector.Read(now)
		if eyes.Sees("table") {
			sights++
		}
		if metres, radians := posesApart(eyes.Pose("table"), w.Furniture[0].At.Pose().At(0)); eyes.Seen("table") && (metres > 0.1 || radians > 0.06) {
			t.Errorf("at %v the table is %.3f m and %.3f rad off", now.Now(), metres, radians)
		}
		return eyes.Seen("table") && !eyes.Sees("table")
	})
	if sights < 10 {
		t.Errorf("only %d sights", sights)
	}
	b.within(300*time.Millisecond, func(tick, bool) bool { return false })
	if b.markersAfter(300 * time.Millisecond).Seen("table") {
		t.Error("a new activation remembers the table")
	}
}

func TestHiddenMarkersAreNotSeen(t *testing.T) {
	w := markedRoom(1.5, 0)
	w.Markers = append(w.Markers, world.Marker{ID: 18, Size: 0.16, Furniture: "chest", Face: "back", Offset: [2]float64{0, 0.35}})
	w.Walls = append(w.Walls, world.Wall{From: world.Point{2.2, 2.62}, To: world.Point{2.2, 2.7}})
	if seen := newBench(t, w).markersAfter(300 * time.Millisecond).Markers(); len(seen) > 0 {
		t.Errorf("%+v", seen)
	}
}

func TestUnknownMarkerIsMeasuredByDepth(t *testing.T) {
	w := markedRoom(1.2, 0.3)
	b := newBench(t, w)
	untold := perception.AddMarkerDetector(b.Scheduler, nil, b.Camera)
	var seen []perception.Marker
	b.must("see it", time.Second, func(now tick, _ bool) bool { seen = untold.Read(now).Markers(); return len(seen) > 0 })
	if metres, _ := posesApart(b.truth.Base.At(0).Mul(seen[0].ObjectInBase), w.MarkerPose(w.Markers[0])); metres > 0.005 || seen[0].Object != "" || untold.Peek().Sees("") {
		t.Errorf("%.3f m off: %+v", metres, seen)
	}
}

func TestAmbiguousMarkerPlacesNothingUntilItIsSettled(t *testing.T) {
	w := markedRoom(2, 0.5)
	w.Markers[0].Size = 0.13
	b := newBench(t, w)
	b.withoutDepth(true)
	if eyes := b.markersAfter(500 * time.Millisecond); len(eyes.Markers()) != 1 || !eyes.Markers()[0].Ambiguous || eyes.Seen("chest") {
		t.Fatalf("without depth: %+v", eyes.Markers())
	}
	b.withoutDepth(false)
	b.markersAfter(300 * time.Millisecond)
	b.withoutDepth(true)
	for range 10 {
		eyes := b.markersAfter(100 * time.Millisecond)
		if _, radians := posesApart(eyes.Pose("chest"), w.Furniture[0].At.Pose().At(0)); !eyes.Sees("chest") || radians > 0.15 {
			t.Fatalf("after one sure sight it is %.2f rad off: %+v", radians, eyes.Markers())
		}
	}
}
