package mcl

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/navigation/internal/scantest"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// A drive is a localizer among some walls, with exact wheels.
type drive struct {
	*Localizer
	t             *testing.T
	walls         scantest.Walls
	truth, wheels spatial.Pose2
	spoil         func(ranges []float32)
}

// newDrive maps the walls on a lattice that is turned, since ignoring a map's yaw is a known fault (Nav2 1511).
// The map also shows some things that are gone.
func newDrive(t *testing.T, walls scantest.Walls, truth spatial.Pose2, gone ...spatial.Prism) *drive {
	m, random := grid.New(grid.Lattice{Width: 240, Height: 220, Resolution: 0.05, Origin: spatial.Pose2{X: 1, Y: -4.5, Yaw: 0.5}}), rand.New(rand.NewPCG(1, 2))
	for i := range m.Cells {
		p, inside := m.Center(i), false
		for k, a := range walls {
			if b := walls[(k+1)%len(walls)]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.Lerp(b, (p.Y-a.Y)/(b.Y-a.Y)).X {
				inside = !inside
			}
		}
		if !inside {
			m.Cells[i] = grid.Occupied
		}
	}
	for _, shape := range gone {
		m.Occupy(shape)
	}
	return &drive{Localizer: New(NewModel(m, nil), spatial.Pose2{}, random), t: t, walls: walls, truth: truth}
}

func (d *drive) move(scans int, step spatial.Pose2) {
	for range scans {
		d.truth, d.wheels = d.truth.Mul(step), d.wheels.Mul(step)
		scan := d.walls.Scan(d.truth, 0, d.random)
		if d.spoil != nil {
			d.spoil(scan.Ranges)
		}
		d.Update(Scan{Points: scanmatch.Returns(nil, scan, spatial.Identity())}, d.wheels, false)
		if search, wanted := d.Search(); wanted {
			d.Consider(search.Run(d.t.Context()))
		}
	}
}

func (d *drive) mustKnow(when string) {
	d.t.Helper()
	if d.Lost() || d.Confidence() < 0.8 || !near(d.Pose(), d.truth, 0.04, 0.02) {
		d.t.Fatalf("%s: at %.3f with confidence %.2f, want %.3f", when, d.Pose(), d.Confidence(), d.truth)
	}
}

func TestUnknownStartAndBeingCarried(t *testing.T) {
	d := newDrive(t, scantest.Room, spatial.Pose2{X: 6, Y: 2, Yaw: 2})
	if !d.Lost() || d.Confidence() != 0 {
		t.Error("it claims a pose before any scan")
	}
	d.move(10, spatial.Pose2{X: 0.05})
	d.mustKnow("from an unknown start")
	d.truth = spatial.Pose2{X: 1, Y: 5, Yaw: -1}
	d.move(10, spatial.Pose2{})
	d.mustKnow("after being carried")
}

func TestPlacesThatLookAlikeLeaveItLost(t *testing.T) {
	d := newDrive(t, scantest.Walls{{}, {X: 6}, {X: 6, Y: 4}, {Y: 4}}, spatial.Pose2{X: 1, Y: 1})
	if d.move(3, spatial.Pose2{}); !d.Lost() || d.Confidence() > 0.5 {
		t.Errorf("confidence %.2f in a room that looks the same from two places", d.Confidence())
	}
}

// AMCL takes this motion for one forward (navigation 746).
func TestReversingSlowlyWhileTurning(t *testing.T) {
	d := newDrive(t, scantest.Room, spatial.Pose2{X: 3, Y: 2})
	d.SetPose(d.truth)
	step := spatial.Pose2{X: -0.005, Yaw: 0.1}
	for range 100 {
		d.move(1, step)
		d.mustKnow("reversing")
	}
	d.filter.seed([]particle{{weight: 1}}, spread{}, d.random)
	d.filter.move(step, spread{0.005, 0.01}, d.random)
	if mean, _ := d.filter.mode(); math.Abs(mean.X-step.X) > 0.002 {
		t.Errorf("the particles moved by %v", mean)
	}
}

func TestWithoutReturnsItFollowsOdometry(t *testing.T) {
	d := newDrive(t, scantest.Room, spatial.Pose2{X: 3, Y: 2})
	d.SetPose(d.truth)
	d.move(5, spatial.Pose2{})
	d.walls = nil
	d.move(20, spatial.Pose2{X: 0.05})
	if !near(d.Pose(), d.truth, 0.04, 0.02) {
		t.Errorf("at %v, want %v", d.Pose(), d.truth)
	}
	d.walls = scantest.Room
	d.move(1, spatial.Pose2{})
	d.mustKnow("with returns again")
	d.walls = nil
	if d.move(100, spatial.Pose2{X: 0.05, Yaw: 0.1}); !d.Lost() {
		t.Error("it is still sure after 5 m without a return")
	}
	d.walls = scantest.Room
	d.move(1, spatial.Pose2{})
	d.mustKnow("after a long way without returns")
}

// Either way, some other place fits the scan better than the true one does.
func TestAChangedViewIsNotTakenForBeingCarried(t *testing.T) {
	twoRooms := scantest.Walls{
		{}, {X: 1.95}, {X: 1.95, Y: 2}, {X: 2.05, Y: 2}, {X: 2.05}, {X: 8}, {X: 8, Y: 5},
		{X: 2.05, Y: 5}, {X: 2.05, Y: 3}, {X: 1.95, Y: 3}, {X: 1.95, Y: 5}, {Y: 5},
	}
	door := spatial.Box(spatial.Pose2{X: 2, Y: 2.5}, spatial.Vec2{X: 0.05, Y: 1}, 0, 2)
	holds := func(t *testing.T, d *drive, scans int, step spatial.Pose2) {
		for range scans {
			if d.move(1, step); d.Lost() || !near(d.Pose(), d.truth, 0.06, 0.03) {
				t.Fatalf("at %.2f with confidence %.2f, want %.2f", d.Pose(), d.Confidence(), d.truth)
			}
		}
	}
	t.Run("through a door that is mapped shut", func(t *testing.T) {
		d := newDrive(t, twoRooms, spatial.Pose2{X: 0.6, Y: 2.5}, door)
		d.spoil = func(ranges []float32) { clear(ranges[120:240]) } // a lidar that sees 240°
		d.SetPose(d.truth)
		holds(t, d, 70, spatial.Pose2{X: 0.04})
	})
	t.Run("a screen is put up", func(t *testing.T) {
		d := newDrive(t, twoRooms, spatial.Pose2{X: 7, Y: 2.5}, door)
		d.SetPose(d.truth)
		holds(t, d, 6, spatial.Pose2{})
		d.walls = scantest.Walls{{X: 6.05}, {X: 8}, {X: 8, Y: 5}, {X: 6.05, Y: 5}} // the shape of the other room
		holds(t, d, 10, spatial.Pose2{})
	})
}
