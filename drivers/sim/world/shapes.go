package world

import (
	"cmp"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Dimensions that a world file does not give, in metres.
const (
	WallHeight    = 2.2
	PersonRadius  = 0.18 // of the torso
	resolution    = 0.05 // of the map that the robot is given
	wallThickness = 0.1
	doorThickness = 0.04
	doorHeight    = 2.0
	tableTop      = 0.03
	tableLeg      = 0.04
)

// Shape returns the wall. It overlaps its ends by half its thickness, so that corners are closed.
func (w Wall) Shape() spatial.Prism {
	thickness, along := cmp.Or(w.Thickness, wallThickness), w.To.Vec().Sub(w.From.Vec())
	middle := w.From.Vec().Lerp(w.To.Vec(), 0.5).Facing(along.Angle())
	return spatial.Box(middle, spatial.Vec2{X: along.Norm() + thickness, Y: thickness}, 0, WallHeight)
}

// Width is the leaf's width.
func (d Door) Width() float64 { return d.Hinge.Vec().Distance(d.Latch.Vec()) }

// Frame is the pose at the hinge whose x runs along the leaf, when the door is open by a share.
func (d Door) Frame(open float64) spatial.Pose2 {
	return d.Hinge.Vec().Facing(d.Latch.Vec().Sub(d.Hinge.Vec()).Angle() + open*d.Swing)
}

// Leaf returns the leaf when the door is open by a share.
func (d Door) Leaf(open float64) spatial.Prism {
	return spatial.Box(d.Frame(open).Mul(spatial.Pose2{X: d.Width() / 2}), spatial.Vec2{X: d.Width(), Y: doorThickness}, 0, doorHeight)
}

// Outline returns the piece as if it were solid.
func (f Furniture) Outline() spatial.Prism {
	if f.Kind == Bin {
		return spatial.Cylinder(f.At.Pose().Position(), f.Size[0]/2, 0, f.Size[2])
	}
	return spatial.Box(f.At.Pose(), spatial.Vec2{X: f.Size[0], Y: f.Size[1]}, 0, f.Size[2])
}

// Parts returns the solids that the piece is made of, without its drawers.
func (f Furniture) Parts() []spatial.Prism {
	top := f.Outline()
	if f.Kind != Table {
		return []spatial.Prism{top}
	}
	top.Bottom = max(0, top.Top-tableTop)
	inner := top
	inner.Half = inner.Half.Sub(spatial.Vec2{X: tableLeg, Y: tableLeg})
	parts := []spatial.Prism{top}
	for _, corner := range inner.Corners() {
		parts = append(parts, spatial.Box(corner.Facing(f.At[2]), spatial.Vec2{X: tableLeg, Y: tableLeg}, 0, top.Bottom))
	}
	return parts
}

func (w *World) furniture(name string) int {
	return slices.IndexFunc(w.Furniture, func(f Furniture) bool { return f.Name == name })
}

// ObjectShape returns an object where it starts.
func (w *World) ObjectShape(o Object) spatial.Prism {
	kind, _ := w.Kind(o.Kind)
	surface := 0.0
	if i := w.furniture(o.On); i >= 0 {
		surface = w.Furniture[i].Size[2]
	}
	return kind.Shape(o.At.Pose(), surface)
}

// WallShapes returns the walls, those from the ROS map included.
func (w *World) WallShapes() (walls []spatial.Prism) {
	if w.Map != nil {
		walls = w.Map.Boxes(WallHeight)
	}
	for _, wall := range w.Walls {
		walls = append(walls, wall.Shape())
	}
	return walls
}

// bounds returns the corners of the rectangle that holds a world without a ROS map.
func (w *World) bounds() (low, high spatial.Vec2) {
	low, high = spatial.Vec2{X: math.Inf(1), Y: math.Inf(1)}, spatial.Vec2{X: math.Inf(-1), Y: math.Inf(-1)}
	include := func(p spatial.Vec2, margin float64) {
		low = spatial.Vec2{X: min(low.X, p.X-margin), Y: min(low.Y, p.Y-margin)}
		high = spatial.Vec2{X: max(high.X, p.X+margin), Y: max(high.Y, p.Y+margin)}
	}
	for _, wall := range w.Walls {
		include(wall.From.Vec(), 0.25)
		include(wall.To.Vec(), 0.25)
	}
	for _, piece := range w.Furniture {
		include(piece.At.Pose().Position(), piece.Outline().Reach())
	}
	for _, place := range w.Places {
		include(place.Pose().Position(), 1)
	}
	return low, high
}

// ForPlanning returns the known part of a real map, at about 5 cm and without specks of unknown.
func ForPlanning(m *grid.Map) *grid.Map {
	m = m.Resampled(resolution)
	m.FillSpecks()
	return m
}

// Floor returns the occupancy grid of the walls, the doors as they stand, and the furniture's
// footprints. The unmapped furniture is in it only on request.
func (w *World) Floor(withUnmapped bool) *grid.Map {
	var floor *grid.Map
	if w.Map != nil {
		floor = ForPlanning(w.Map.Map)
	} else {
		low, high := w.bounds()
		floor = grid.New(grid.Lattice{
			Width: int(math.Ceil((high.X - low.X) / resolution)), Height: int(math.Ceil((high.Y - low.Y) / resolution)),
			Resolution: resolution, Origin: low.Facing(0),
		})
	}
	for _, wall := range w.Walls {
		floor.Occupy(wall.Shape())
	}
	for _, door := range w.Doors {
		floor.Occupy(door.Leaf(door.Open))
	}
	for _, piece := range w.Furniture {
		if withUnmapped || !piece.Unmapped {
			floor.Occupy(piece.Outline())
		}
	}
	return floor
}

// Home returns what a robot is told of this world: no objects, people or unmapped furniture.
func (w *World) Home() *home.Home {
	known := &home.Home{Map: w.Floor(false), Places: map[string]spatial.Pose2{}, Start: w.Places[StartPlace].Pose(), Catalog: home.Teach(w.Catalog, w.Taught)}
	known.Markers = w.knownMarkers()
	for name, spot := range w.Places {
		known.Places[name] = spot.Pose()
	}
	for _, piece := range w.Furniture {
		if !piece.Unmapped {
			known.Furniture = append(known.Furniture, piece.Outline())
		}
	}
	return known
}
