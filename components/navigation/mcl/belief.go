package mcl

import "github.com/tactus-robotics/tactus/components/spatial"

// Fits are those of tally.fit.
const (
	goodFit   = 0.8  // which ends a doubt; below it, the map is searched
	fairFit   = 0.62 // which a pose must keep up to be confirmed
	lostFit   = 0.5  // below which the pose is taken to be wrong
	betterFit = 0.12 // by which another place must be better
	joltFit   = 0.12 // a fall from one scan to the next that suggests that the base was moved
	joltStep  = 0.3  // m or rad of motion, beyond which such a fall is only a new view
	// A scan bears witness to a pose if this share of it lies on walls. Any scan fits where the map
	// knows nothing.
	leastHits   = 0.35
	mostUnknown = 0.65
	// With no more beams through walls than this, a witness shows only that something is in the way.
	strayThrough = 0.03

	provingWay   = 4.0  // m of witnesses that confirm a pose, or a rival to a confirmed one
	blindWay     = 4.0  // m without returns, after which the wheels may be some decimetres off
	settledShare = 0.95 // of the weight in one place, which ends an ambiguity

	soonestSearch = 5    // scans after a search that did not help
	latestSearch  = 160  // the wait doubles up to this
	scanWay       = 0.05 // m of motion that shorten the wait as a scan does
)

// A belief is how far an estimate can be trusted, and when to search for a better one. The zero
// value is that in no estimate.
type belief struct {
	fit   float64 // of the latest scan
	share float64 // of the filter's weight, around the estimate
	proof float64 // m driven with witnesses, since the estimate was last in question
	blind float64 // m driven since the last scan with returns

	placed    bool // there is an estimate
	told      bool // by SetPose, so that one good scan confirms it
	held      bool // it was told or once confirmed, and so gets the benefit of the doubt
	doubted   bool // it is a guess or has been contradicted, and no witness has cleared it
	ambiguous bool
	jolted    bool // the base may have been moved, and no search has told yet
	jolts     int

	wait, backOff float64 // in scans, until the next search and between two
}

func (b *belief) confirmed() bool { return b.proof >= provingWay }

func (b *belief) lost() bool {
	return !b.placed || b.doubted || b.ambiguous || b.fit < lostFit || b.jolted && b.fit < goodFit
}

func (b *belief) confidence() float64 {
	if b.lost() {
		return min(lostFit, b.fit*b.share)
	}
	return b.fit * b.share
}

// divide notes the share of the filter's weight that lies around the estimate.
func (b *belief) divide(share float64) {
	b.share, b.ambiguous = share, share < 0.5 || b.ambiguous && share < settledShare
}

// observe takes what a scan says of the estimate. Step is the motion since the last scan, and way
// that since the last one that was news, or 0 if this one is not.
func (b *belief) observe(t tally, step spatial.Pose2, way float64) {
	before := b.fit
	if b.blind = 0; b.held {
		t = t.withDoorsOpen()
	}
	screened := b.held && t.through < strayThrough && t.hits >= leastHits
	switch b.fit = t.fit(); {
	case b.fit < before-joltFit && !screened && near(step, spatial.Pose2{}, joltStep, joltStep):
		b.jolted, b.jolts, b.told, b.proof, b.wait, b.backOff = true, b.jolts+1, false, 0, 0, 0
	case b.confirmed() || b.jolted:
	case b.fit < lostFit || t.unknown > mostUnknown && !b.told:
		b.doubted, b.proof = true, 0
	case b.fit < fairFit || t.hits < leastHits || b.ambiguous:
	case b.told && b.fit >= goodFit:
		b.doubted, b.proof = false, provingWay
	default:
		b.proof += way
		b.doubted = b.doubted && b.fit < goodFit && b.proof < provingWay/2
	}
	b.held = b.held || b.confirmed()
	if !b.lost() && b.fit >= goodFit {
		b.backOff = 0
	}
}

// miss notes a scan that says nothing, taken a way on from the last.
func (b *belief) miss(way float64) {
	if b.blind += way; b.blind > blindWay {
		b.doubted, b.told, b.proof = true, false, 0
	}
}

// beatenBy reports whether another place fits the latest scan well, and clearly better.
func (b *belief) beatenBy(other tally) bool {
	own := b.fit
	if b.doubted && b.fit >= goodFit { // only because the map knows nothing there
		own = 0
	}
	return other.hits >= leastHits && other.fit() > max(fairFit, own+betterFit)
}

func (b *belief) wantsSearch() bool {
	return b.wait <= 0 && (!b.placed || b.doubted || b.jolted || b.fit < goodFit)
}

// pass counts a scan, taken a way on from the last, toward the next search.
func (b *belief) pass(way float64) { b.wait -= 1 + way/scanWay }

// searched notes a search's answer. Where the map is merely out of date, searches grow rare.
func (b *belief) searched() {
	b.jolted, b.backOff = false, max(soonestSearch, min(2*b.backOff, latestSearch))
	if b.wait = b.backOff; b.lost() {
		b.wait = min(b.wait, 4*soonestSearch)
	}
}
