package legs

import (
	"cmp"
	"slices"
	"time"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	trackGate = 0.5 // m that a person is looked for around where they should be
	// The gains of the alpha-beta filter, which even out the strides.
	positionGain = 0.5
	velocityGain = 0.12
	fastestWalk  = 2.0 // m/s
	leastSights  = 3   // certain ones, before a track is a person
	lifetime     = 1100 * time.Millisecond
	// doubtLifetime is how long a track lasts on uncertain sights alone. It rids the tracker of a
	// box whose corner once looked like a leg.
	doubtLifetime = 3 * time.Second
	walkedOff     = 0.5 // m from where it was first seen, after which a track is no piece of furniture
)

// A Track is something that has been followed from sight to sight.
type Track struct {
	ID                 int
	Position, Velocity spatial.Vec2
	Seen               time.Duration
	// Headless means that the camera has looked, and found nothing above it.
	Headless bool
	// Stranger is for the caller, to note that it is not the one whom they look for.
	Stranger bool

	certain time.Duration
	sights  int
	origin  spatial.Vec2
	walked  bool
}

// Person reports whether it counts as one.
func (k *Track) Person() bool { return k.sights >= leastSights && (k.walked || !k.Headless) }

// Tracks follows candidates through time. The zero value has none.
type Tracks struct {
	All    []Track
	lastID int
}

// Forget drops the tracks that have not been seen lately.
func (ts *Tracks) Forget(now time.Duration) {
	ts.All = slices.DeleteFunc(ts.All, func(k Track) bool { return now-k.Seen > lifetime || now-k.certain > doubtLifetime })
}

// Update pairs the candidates of one moment with the tracks, nearest pairs first, and starts tracks for the
// certain ones that are left.
func (ts *Tracks) Update(now time.Duration, candidates []Candidate) {
	type pair struct {
		track, candidate int
		distance         float64
	}
	var pairs []pair
	for i := range ts.All {
		for j, c := range candidates {
			if d := ts.All[i].expected(now).Distance(c.Position); d < trackGate {
				pairs = append(pairs, pair{i, j, d})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.distance, b.distance) })
	served, used := make([]bool, len(ts.All)), make([]bool, len(candidates))
	for _, p := range pairs {
		if !served[p.track] && !used[p.candidate] {
			served[p.track], used[p.candidate] = true, true
			ts.All[p.track].see(now, candidates[p.candidate])
		}
	}
	for j, c := range candidates {
		// One that is left over beside a track is that person's other leg.
		if c.Certain && !slices.ContainsFunc(pairs, func(p pair) bool { return p.candidate == j }) {
			ts.lastID++
			ts.All = append(ts.All, Track{ID: ts.lastID, Position: c.Position, Seen: now, certain: now, sights: 1, origin: c.Position})
		}
	}
}

// expected is where the track should be. A course is trusted for half a second.
func (k *Track) expected(now time.Duration) spatial.Vec2 {
	return k.Position.Add(k.Velocity.Scale(spatial.Clamp((now - k.Seen).Seconds(), 0.5)))
}

func (k *Track) see(now time.Duration, c Candidate) {
	const shortest = 0.1 // s between sights that the gain is meant for
	expected := k.expected(now)
	miss := c.Position.Sub(expected)
	k.Velocity = k.Velocity.Add(miss.Scale(velocityGain / max(shortest, (now-k.Seen).Seconds())))
	if speed := k.Velocity.Norm(); speed > fastestWalk {
		k.Velocity = k.Velocity.Scale(fastestWalk / speed)
	}
	k.Position, k.Seen = expected.Add(miss.Scale(positionGain)), max(now, k.Seen)
	k.walked = k.walked || k.Position.Distance(k.origin) > walkedOff
	if c.Certain {
		k.sights, k.certain = k.sights+1, k.Seen
	}
}
