package perception

import (
	"cmp"
	"slices"
	"time"
)

const (
	// sameObject is how far, in metres, an object may seem to move between frames, as the robot's
	// pose is corrected. One that is recognized may also really move, at up to carrySpeed, in m/s.
	sameObject = 0.1
	carrySpeed = 0.5
	// trackLife is how long an object may be out of sight and keep its ID.
	trackLife = 5 * time.Second
)

// objectTracks follow objects from frame to frame.
type objectTracks struct {
	tracks []objectTrack
	lastID int
}

type objectTrack struct {
	Object
	seen time.Duration
}

// update takes in a frame's objects. It returns, with their IDs, those that have been seen under
// the same name within forgetAfter: a single sighting may be noise.
func (ts *objectTracks) update(stamp time.Duration, objects []Object) (confirmed []Object) {
	ts.tracks = slices.DeleteFunc(ts.tracks, func(t objectTrack) bool { return stamp-t.seen > trackLife })
	for i, match := range ts.match(stamp, objects) {
		object := objects[i]
		if match < 0 {
			ts.lastID++
			object.ID = ts.lastID
			ts.tracks = append(ts.tracks, objectTrack{object, stamp})
			continue
		}
		track := &ts.tracks[match]
		if object.ID = track.ID; object.Name == track.Name && stamp-track.seen <= forgetAfter {
			confirmed = append(confirmed, object)
		}
		*track = objectTrack{object, stamp}
	}
	return confirmed
}

// match returns each object's track, or -1. The likeliest pairs are made first.
func (ts *objectTracks) match(stamp time.Duration, objects []Object) []int {
	type pair struct {
		object, track int
		cost          float64
	}
	var pairs []pair
	for i, object := range objects {
		for j, track := range ts.tracks {
			distance, reach, penalty := object.Position.Distance(track.Position), sameObject, 0.0
			switch {
			case object.Name == track.Name && object.Name != "":
				reach += carrySpeed * min(stamp-track.seen, forgetAfter/2).Seconds()
			case object.Name != track.Name && object.Name != "" && track.Name != "":
				continue
			case object.Name != track.Name: // partly hidden in one of the frames
				penalty = sameObject
			}
			if distance < reach {
				pairs = append(pairs, pair{i, j, distance + penalty})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.cost, b.cost) })
	matches := slices.Repeat([]int{-1}, len(objects))
	for _, p := range pairs {
		if matches[p.object] < 0 && !slices.Contains(matches, p.track) {
			matches[p.object] = p.track
		}
	}
	return matches
}
