package sim

import (
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

// A handle is an upright bar that stands off its door or drawer. Lengths are in metres.
const (
	handleRadius   = 0.01
	handleStandoff = 0.06
	doorHandleZ    = 1.0
	drawerHeight   = 0.16
	drawerTravel   = 0.7 // of the cabinet's depth
)

// A fitting is a door or a drawer. It has one degree of freedom, and follows a hand that holds its handle.
type fitting struct {
	bodies []body  // the panel, then its handles
	open   float64 // the share of its travel
	// place sets the bodies' shapes for a share of the travel.
	place func(open float64)
	// follow returns the share at which a handle is nearest to a point.
	follow func(handle int, to spatial.Vec2) float64
}

func newDoor(door world.Door) *fitting {
	name := "the " + door.Name + " door"
	f := &fitting{open: door.Open, bodies: []body{{name: name, color: woodColor}, {name: name, color: metalColor}, {name: name, color: metalColor}}}
	mount := func(handle int) spatial.Vec2 {
		return spatial.Vec2{X: 0.9 * door.Width(), Y: float64(2*handle-3) * (door.Leaf(0).Half.Y + handleStandoff)}
	}
	f.place = func(open float64) {
		f.bodies[0].Prism = door.Leaf(open)
		for handle := 1; handle <= 2; handle++ {
			f.bodies[handle].Prism = spatial.Cylinder(door.Frame(open).Apply(mount(handle)), handleRadius, doorHandleZ-0.06, doorHandleZ+0.06)
		}
	}
	f.follow = func(handle int, to spatial.Vec2) float64 {
		return 0.5 + spatial.Wrap(door.Frame(0.5).Local(to).Angle()-mount(handle).Angle())/door.Swing
	}
	f.place(door.Open)
	return f
}

// newDrawer returns a cabinet's drawer, counted from the top.
func newDrawer(cabinet world.Furniture, index int) *fitting {
	name := "a drawer of the " + cabinet.Name
	f := &fitting{bodies: []body{{name: name, color: woodColor}, {name: name, color: metalColor}}}
	pose, depth := cabinet.At.Pose(), cabinet.Size[0]
	height := min(drawerHeight, cabinet.Size[2]/float64(cabinet.Drawers+1))
	top := cabinet.Size[2] - height*(float64(index)+0.5)
	f.place = func(open float64) {
		slid := pose.Mul(spatial.Pose2{X: open * drawerTravel * depth})
		f.bodies[0].Prism = spatial.Box(slid, spatial.Vec2{X: depth, Y: min(0.5, 0.8*cabinet.Size[1])}, top-0.9*height, top)
		f.bodies[1].Prism = spatial.Cylinder(slid.Apply(spatial.Vec2{X: depth/2 + handleStandoff}), handleRadius, top-0.75*height, top-0.15*height)
	}
	f.follow = func(_ int, to spatial.Vec2) float64 {
		return (pose.Local(to).X - depth/2 - handleStandoff) / (drawerTravel * depth)
	}
	f.place(0)
	return f
}

// drag moves the fitting so that a handle follows a point, and returns how far it stays from it.
func (f *fitting) drag(handle int, to spatial.Vec2) float64 {
	f.open = max(0, min(1, f.follow(handle, to)))
	f.place(f.open)
	return f.bodies[handle].Center.Distance(to)
}
