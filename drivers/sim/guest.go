package sim

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim/world"
)

const (
	followDistance = 1.0 // m behind the robot, along its track
	crumbSpacing   = 0.05
	// A guest stops to look around for 4 to 12 s, on average once in dawdleEvery metres.
	dawdleEvery = 6.0
	// AtPlace is the distance, in metres, within which the robot counts as being at a place.
	AtPlace      = 0.7
	armsReach    = 0.8 // m from a person's middle
	reactionTime = 800 * time.Millisecond
)

type visit int

const (
	waiting visit = iota // at the door, until asked to follow
	following
	seating
	seated
)

// A guest follows the robot when asked to, takes their seat once it has stopped at the dining
// place, orders when asked, and takes what is held out to them.
type guest struct {
	*person
	visit  visit
	orders orders

	dawdleAt    float64 // of the way walked
	dawdleUntil time.Duration
	robotMoved  time.Duration // when it last did
	offered     spatial.Vec3  // where the held object was
	offeredAt   time.Duration // since then
}

func newGuest(p *person) *guest {
	g := &guest{person: p, dawdleAt: dawdleEvery * p.random.ExpFloat64()}
	g.orders = newOrders(g)
	return g
}

func (g *guest) hear(u Utterance) {
	switch {
	case g.visit == waiting && u.Mentions("follow", "come", "this way"):
		g.visit = following
		g.route, _ = g.floor().Route(context.Background(), g.pose().Position(), g.truth.Base.Position(), grid.Body{Radius: world.PersonRadius})
	case g.visit == following && u.Mentions("seat", "sit"):
		g.visit, g.route = seating, nil
	}
	g.orders.hear(u)
}

func (g *guest) advance() {
	if g.truth.Velocity.Linear() != (spatial.Vec2{}) {
		g.robotMoved = g.truth.Time
	}
	g.truth.People[g.index].Behind = math.Inf(1)
	switch g.visit {
	case following:
		g.follow()
	case seating:
		if g.goTo(g.spec.Seat.Vec()) {
			g.visit = seated
		}
	default:
		if g.fromRobot() < Earshot {
			g.face(g.truth.Base.Position())
		}
	}
	g.orders.advance()
	g.reach()
}

// follow walks in the robot's track, cutting off any loop in it.
func (g *guest) follow() {
	robot, at := g.truth.Base.Position(), g.pose().Position()
	if len(g.route) == 0 || g.route[len(g.route)-1].Distance(robot) > crumbSpacing {
		earlier := slices.IndexFunc(g.route, func(crumb spatial.Vec2) bool { return crumb.Distance(robot) < 2*crumbSpacing })
		if earlier >= 0 {
			g.route = g.route[:earlier+1]
		}
		g.route = append(g.route, robot)
	}
	if g.stride > g.dawdleAt {
		g.dawdleAt = g.stride + dawdleEvery*g.random.ExpFloat64()
		g.dawdleUntil = g.truth.Time + time.Duration((4+8*g.random.Float64())*float64(time.Second))
	}
	dining, known := g.config.World.Places[world.DiningPlace]
	behind := at.Distance(g.route[0]) + grid.Length(g.route)
	switch g.truth.People[g.index].Behind = behind; {
	case g.truth.Time < g.dawdleUntil:
	case behind > followDistance:
		g.walk()
	case known && dining.Pose().Position().Distance(robot) < AtPlace && g.truth.Time-g.robotMoved > time.Second:
		g.visit, g.route = seating, nil
	}
}

// reach takes hold of an object that is held out, and held still, within reach.
func (g *guest) reach() {
	hand := &g.hand
	if !hand.held || hand.object == nil {
		return
	}
	at := hand.object.Shape.Middle()
	if at.Distance(g.offered) > 0.005 {
		g.offered, g.offeredAt = at, g.truth.Time
	}
	heldOut := at.XY().Distance(g.truth.Base.Position()) > g.config.Robot.Base.Radius+0.15 && at.Z > 0.6 && at.Z < neckHeight
	if hand.taker = nil; heldOut && at.XY().Distance(g.pose().Position()) < armsReach && g.truth.Time-g.offeredAt > reactionTime {
		hand.taker = g.person
	}
}
