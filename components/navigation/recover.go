package navigation

import (
	"cmp"
	"fmt"
	"time"

	"github.com/tactus-robotics/tactus/components/navigation/internal/route"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	// Lost, it stands for lookTime, since the Localizer seldom needs more, and then roams for roamTime.
	lookTime = 3 * time.Second
	roamTime = time.Minute
	// Stuck, it backs off by backOff metres, or for backOffTime, at most mostRetries times in a trip.
	backOff     = 0.35
	backOffTime = 5 * time.Second
	mostRetries = 4
	// Blocked by a mark that it has not seen for staleAfter, it steps back for up to viewTime, to viewRange
	// metres from it. A camera does not see the floor close to the base.
	staleAfter = 4 * time.Second
	viewTime   = 12 * time.Second
	viewRange  = presentRange + 0.4
)

// searchForPose gives the Localizer time, and then other views.
func (n *GlobalNavigator) searchForPose(now time.Duration, local *LocalNavigator) {
	trip := &n.trip
	trip.arrived, trip.progressAt = false, now
	switch lost := now - trip.knownAt; {
	case lost < lookTime:
		local.Stop()
	case lost < lookTime+roamTime:
		local.Roam()
	default:
		trip.failure = fmt.Errorf("%w after roaming for %v; check that the map fits the home", ErrLost, roamTime)
	}
}

// watchProgress backs off from a spot that the base does not get past, and gives up in the end.
func (n *GlobalNavigator) watchProgress(now time.Duration, at spatial.Vec2) {
	trip := &n.trip
	if trip.gained > progress { // going to and fro is none
		trip.gained, trip.progressAt = 0, now
	}
	switch {
	case trip.way.Route == nil:
		if now-trip.progressAt > patience {
			trip.failure = cmp.Or(trip.obstacle, ErrStuck)
		}
	case now-max(trip.progressAt, trip.routeSince) < stuckAfter+2*time.Second: // and a turn at the goal
	case trip.retries == mostRetries:
		trip.failure = fmt.Errorf("%w at (%.1f, %.1f), after backing off %d times", ErrStuck, at.X, at.Y, mostRetries)
	default: // this way is too tight, whatever the map says
		ahead := trip.way.Ahead(n.radius + 2*markRadius)
		trip.tight = append(trip.tight, spatial.Cylinder(ahead[len(ahead)-1], markRadius, 0, 0))
		trip.way, trip.anchor, trip.retries, trip.backUntil = route.Follower{}, at, trip.retries+1, now+backOffTime
	}
}

// inspect points the sensors at what blocks the way, so that they see it go.
func (n *GlobalNavigator) inspect(now time.Duration, at spatial.Vec2, obstacles *Obstacles, local *LocalNavigator) {
	trip, blocker := &n.trip, n.trip.blocker.Center
	if trip.viewUntil == 0 && now-trip.progressAt > staleAfter {
		for mark := range obstacles.unmapped {
			if mark.At == blocker && now-mark.Seen > staleAfter {
				trip.viewUntil = now + viewTime
			}
		}
	}
	if short := viewRange - at.Distance(blocker); now < trip.viewUntil && short > 0 {
		local.Pass(at.Add(at.Sub(blocker).Unit()), short+progress)
	} else {
		local.Face(blocker)
	}
}
