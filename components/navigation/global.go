package navigation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/components/userfile"
	"github.com/tactus-robotics/tactus/scheduler"
)

const (
	passMargin     = 0.05 // m that a route leaves beside the base at the least
	comfortMargin  = 0.35 // m that it makes detours for
	watchDistance  = 2.0  // m of the route ahead that are checked against each scan
	handOverAt     = 0.5  // m from the goal, where the local navigator takes over
	planningTime   = 50 * time.Millisecond
	replanInterval = time.Second
	patience       = 20 * time.Second // without progress, after which it gives up
)

// GlobalNavigator drives to any pose on the map. It plans the shortest route that keeps clear of
// walls and furniture, as a job, and plans again when the scan shows that route to be blocked.
//
// Modulations: GoTo, GoToPlace. Results: Arrived, Failed, Reason, Route. Repeating a goal changes
// nothing, unless it has failed. It reads Odometry and Scanner and drives LocalNavigator at 10 Hz.
// It fails at once if the map has no way, and after 20 s without progress otherwise.
type GlobalNavigator struct {
	odometry scheduler.Handle[Odometry]
	scanner  scheduler.Handle[Scanner]
	local    scheduler.Handle[LocalNavigator]
	field    *grid.Field
	places   map[string]spatial.Pose2
	body     grid.Body
	planner  scheduler.Job[plan]
	marks    marks
	markedAt time.Duration
	trip     trip
}

// A trip is one goal and all that is known about it.
type trip struct {
	goal             spatial.Pose2
	hasGoal, started bool
	follower         follower
	tight            marks         // where it got stuck
	planAt           time.Duration // not before
	progressAt       time.Duration
	anchor           spatial.Vec2 // where progress was last noted
	obstacle         error        // why the last plan failed
	arrived          bool
	failure          error
}

type plan struct {
	Route    []spatial.Vec2 // exported for logs
	field    *grid.Field    // with the marks that the route avoids
	err      error
	hopeless bool // the map itself has no way
}

// AddGlobalNavigator adds the component, for the clearances of a map and its named places.
func AddGlobalNavigator(s *scheduler.Scheduler, base robotfile.Base, field *grid.Field, places map[string]spatial.Pose2,
	odometry scheduler.Handle[Odometry], scanner scheduler.Handle[Scanner], local scheduler.Handle[LocalNavigator],
) scheduler.Handle[GlobalNavigator] {
	return scheduler.Add(s, "GlobalNavigator", &GlobalNavigator{
		odometry: odometry, scanner: scanner, local: local, field: field, places: places,
		body: grid.Body{Radius: base.Radius + passMargin, Comfort: base.Radius + comfortMargin},
	}, scheduler.Rate(controlRate/2))
}

// GoTo drives to a pose.
func (n *GlobalNavigator) GoTo(pose spatial.Pose2) {
	if !n.trip.hasGoal || n.trip.goal != pose || n.Failed() {
		n.begin(trip{goal: pose, hasGoal: true})
	}
}

// GoToPlace drives to a named place. It fails if there is none of that name.
func (n *GlobalNavigator) GoToPlace(name string) {
	if pose, ok := n.places[name]; ok {
		n.GoTo(pose)
		return
	}
	n.begin(trip{failure: fmt.Errorf("there is no place %s; %s", name, userfile.Suggest(name, slices.Sorted(maps.Keys(n.places))))})
}

func (n *GlobalNavigator) begin(next trip) {
	n.planner.Cancel()
	n.trip = next
}

// Arrived reports that the base stands at the goal.
func (n *GlobalNavigator) Arrived() bool { return n.trip.arrived }

// Failed reports that it has given up.
func (n *GlobalNavigator) Failed() bool { return n.trip.failure != nil }

// Reason says why it has given up, or is nil.
func (n *GlobalNavigator) Reason() error { return n.trip.failure }

// Route is what remains of the planned way. Do not change it.
func (n *GlobalNavigator) Route() []spatial.Vec2 { return n.trip.follower.route }

// Step follows the route, and has it planned when there is none or it is blocked.
func (n *GlobalNavigator) Step(t *scheduler.Tick) error {
	trip, now := &n.trip, t.Now()
	if !trip.hasGoal || trip.arrived || trip.failure != nil {
		return nil
	}
	at := n.odometry.Read(t).Pose().Position()
	scanner, fresh := n.scanner.ReadWithin(t, maxSensorAge)
	local := n.local.Drive(t)
	if err := cmp.Or(n.odometry.Fault(t), n.scanner.Fault(t), n.local.Fault(t)); err != nil {
		return err
	}
	if result, ok := n.planner.Take(t); ok {
		if trip.follower, trip.obstacle = (follower{route: result.Route, field: result.field}), result.err; result.hopeless {
			trip.failure = result.err
		}
	}
	if n.losePatience(now, at, fresh); trip.failure != nil {
		local.Stop()
		return nil
	}

	route := &trip.follower
	route.advance(at)
	stuck := now-max(trip.progressAt, trip.planAt) > stuckAfter
	replan := now >= trip.planAt && !n.planner.Busy() && (route.route == nil || stuck || n.crossed(scanner.Points()))
	if fresh && (replan || now-n.markedAt >= replanInterval) {
		n.marks, n.markedAt = n.marks.updated(now, scanner, n.field), now
	}
	if fresh && replan {
		if stuck && route.route != nil { // this way is too tight, whatever the map says
			ahead := route.ahead(n.body.Radius + markRadius)
			trip.tight = append(trip.tight, mark{ahead[len(ahead)-1], now})
		}
		n.plan(t, at)
	}
	switch {
	case route.route == nil:
		local.Stop()
	case route.remaining() < handOverAt:
		local.GoTo(trip.goal)
		trip.arrived = local.Arrived()
	default:
		local.Pass(route.aim(at, n.body), route.remaining())
	}
	return nil
}

// losePatience fails the trip if the base has not left its spot for too long.
func (n *GlobalNavigator) losePatience(now time.Duration, at spatial.Vec2, fresh bool) {
	const progress = 0.2 // m
	trip := &n.trip
	if !trip.started || at.Distance(trip.anchor) > progress {
		trip.started, trip.anchor, trip.progressAt = true, at, now
	}
	switch {
	case now-trip.progressAt <= patience:
	case !fresh:
		trip.failure = errors.New("the lidar or the odometry is silent")
	default:
		trip.failure = cmp.Or(trip.obstacle, errors.New("something is in the way"))
	}
}

// crossed reports whether something new stands on the route ahead.
func (n *GlobalNavigator) crossed(scan []spatial.Vec2) bool {
	ahead := n.trip.follower.ahead(watchDistance)
	for _, p := range scan {
		if p.Distance(ahead[0]) < watchDistance+n.body.Radius && n.field.At(p) > Unexplained &&
			slices.ContainsFunc(ahead, func(q spatial.Vec2) bool { return p.Distance(q) < n.body.Radius }) {
			return true
		}
	}
	return false
}

// plan starts a search around all marks. If that finds no way it heeds only what is seen now,
// since people walk on.
func (n *GlobalNavigator) plan(t *scheduler.Tick, from spatial.Vec2) {
	trip := &n.trip
	trip.planAt = t.Now() + replanInterval
	remembered, seen := slices.Concat(n.marks, trip.tight).since(0), n.marks.since(n.markedAt)
	field, body, to := n.field, n.body, trip.goal.Position()
	n.planner.Start(t, planningTime, func(ctx context.Context) (result plan) {
		for _, avoided := range [...][]spatial.Prism{remembered, seen} {
			result.field = field.With(body.Comfort, avoided...)
			if result.Route, result.err = result.field.Route(ctx, from, to, body); result.err == nil {
				return result
			}
		}
		_, err := field.Route(ctx, from, to, body)
		return plan{err: cmp.Or(err, result.err), hopeless: err != nil}
	})
}

// Idle forgets the goal, but not the obstacles that it has seen.
func (n *GlobalNavigator) Idle(*scheduler.Tick) { n.begin(trip{}) }
