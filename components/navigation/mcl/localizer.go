// Package mcl finds a base's pose on a map from lidar scans and odometry, by Monte Carlo localization.
//
// A particle filter tracks the pose, and a least-squares fit sharpens its answer. Every scan is also
// held against the map, beam by beam. When the two disagree, a search of the whole map gives the
// filter new places to weigh.
package mcl

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

var (
	updateShift = 0.1 // m, and
	updateTurn  = 0.1 // rad of motion, after which a scan is news to the filter
	pointGap    = 0.1 // m between the returns used, so that a person nearby does not outweigh a far wall
	beams       = 48  // that the filter weighs
	fewestBeams = 8   // in a scan that says anything
	settling    = 5   // scans that the filter weighs after SetPose, even if the base stands

	goodFit      = 0.8  // confirms the pose; below it, the map is searched
	lostFit      = 0.5  // below which the pose is taken to be wrong
	betterFit    = 0.12 // by which another place must be better
	joltFit      = 0.12 // a fall from one scan to the next that suggests that the base was moved
	joltStep     = 0.3  // m or rad of motion, beyond which such a fall is only a new view
	provingWay   = 4.0  // m over which another place must stay better than a confirmed pose
	plausible    = 6.0  // the evidence by which a place may trail the best, and still be weighed
	settledShare = 0.95 // of the weight in one place, which ends an ambiguity

	followShift  = 0.1
	followTurn   = 0.05
	noiseK       = 1.0
	refineSpread = 0.1

	soonestSearch = 5   // scans after a search that did not help
	latestSearch  = 160 // the wait doubles up to this
)

// A Scan is a lidar's returns in the base's frame, in the order of the beams.
type Scan struct {
	Origin spatial.Vec2 // of the beams
	Points []spatial.Vec2
}

// A Localizer tracks one base on one map. The same calls and random numbers give the same results.
type Localizer struct {
	model  *Model
	random *rand.Rand
	filter filter

	estimate               // at the latest scan
	odometry spatial.Pose2 // at the latest scan
	weighed  spatial.Pose2 // the odometry at the filter's latest update
	rough    bool          // the wheels alone have measured some of the motion since then
	dense    Scan          // the latest
	sparse   Scan
	belief
}

// A belief is how far the estimate can be trusted.
type belief struct {
	fit       float64 // of the latest scan
	share     float64 // of the filter's weight, around the estimate
	placed    bool    // there is an estimate
	confirmed bool    // it has fitted well, and the base has not been moved since
	ambiguous bool
	jolted    bool // the base may have been moved, and no search has told yet
	unsettled int  // scans left to weigh
	rival     rival
	wait      int // scans until a search is allowed
	backOff   int
}

// A rival is a place that fits better than a confirmed pose. Where a home has changed some other
// place often does, but not for long.
type rival struct {
	pose   spatial.Pose2
	way    float64 // over which it has
	exists bool
}

// New returns a localizer that does not know where it is. Odometry is the present pose by odometry.
func New(model *Model, odometry spatial.Pose2, random *rand.Rand) *Localizer {
	l := &Localizer{model: model, random: random, odometry: odometry}
	l.estimate = estimate{model.lattice.Origin.Inverse().Mul(odometry), model.lattice.Resolution / 2}
	return l
}

// SetPose says where the base was at the latest scan, to within a few decimetres.
func (l *Localizer) SetPose(pose spatial.Pose2) {
	l.pose = l.model.lattice.Origin.Inverse().Mul(pose)
	l.filter.seed([]particle{{l.pose, 1}}, spread{0.15, 0.1}, l.random)
	l.weighed, l.belief = l.odometry, belief{fit: 1, share: 1, placed: true, unsettled: settling}
}

// Forget drops the belief in the pose, which then follows odometry until a search finds it again.
func (l *Localizer) Forget() { l.belief = belief{} }

// Pose is the base in the map at the latest scan.
func (l *Localizer) Pose() spatial.Pose2 { return l.model.lattice.Origin.Mul(l.pose) }

// Confidence is from 0 to 1: how well the latest scan fits the map, times the share of the
// particles that agree on the pose.
func (l *Localizer) Confidence() float64 { return l.fit * l.share }

// Lost reports that the pose is not to be driven by: it is unknown, the scan contradicts it, or
// several places fit.
func (l *Localizer) Lost() bool {
	return !l.placed || l.ambiguous || l.fit < lostFit || l.jolted && l.fit < goodFit
}

// Particles is the filter's present size.
func (l *Localizer) Particles() int { return len(l.filter.particles) }

// Update takes a scan, and the finite pose by odometry at which it was taken. Matched says that
// scan matching has measured the motion since the last one, and not the wheels alone.
func (l *Localizer) Update(scan Scan, odometry spatial.Pose2, matched bool) {
	step := l.odometry.Inverse().Mul(odometry)
	l.odometry, l.pose, l.rival.pose = odometry, l.pose.Mul(step), l.rival.pose.Mul(step)
	l.rough, l.wait = l.rough || !matched, max(0, l.wait-1)
	if l.thin(scan); !l.placed || len(l.sparse.Points) < fewestBeams {
		return
	}
	motion := l.weighed.Inverse().Mul(odometry)
	moved := !near(motion, spatial.Pose2{}, updateShift, updateTurn)
	if moved || l.unsettled > 0 {
		l.weigh(motion)
	}
	before := l.fit
	l.fit = l.model.judge(l.pose, l.sparse).fit()
	switch {
	case l.fit < before-joltFit && near(step, spatial.Pose2{}, joltStep, joltStep):
		l.jolted, l.confirmed, l.wait, l.backOff = true, false, 0, 0
	case l.fit >= goodFit && !l.jolted && !l.ambiguous:
		l.confirmed, l.backOff = true, 0
	}
	if moved && l.rival.exists {
		l.tryRival(motion)
	}
}

// thin keeps returns that are evenly spread along the walls.
func (l *Localizer) thin(scan Scan) {
	dense, sparse := l.dense.Points[:0], l.sparse.Points[:0]
	for _, p := range scan.Points {
		if len(dense) == 0 || p.Distance(dense[len(dense)-1]) > pointGap {
			dense = append(dense, p)
		}
	}
	for i, count := 0, min(beams, len(dense)); i < count; i++ {
		sparse = append(sparse, dense[(2*i+1)*len(dense)/(2*count)])
	}
	l.dense, l.sparse = Scan{scan.Origin, dense}, Scan{scan.Origin, sparse}
}

// weigh makes one step of the filter, and brings the estimate to its answer.
func (l *Localizer) weigh(motion spatial.Pose2) {
	way, angle := motion.Position().Norm(), math.Abs(motion.Yaw)
	noise := spread{noiseK * (0.01 + 0.02*way + 0.02*angle), noiseK * (0.004 + 0.01*way + 0.01*angle)}
	if l.rough {
		noise = spread{0.01 + 0.08*way + 0.05*angle, 0.005 + 0.06*way + 0.06*angle}
	}
	l.filter.move(motion, noise, l.random)
	l.filter.weigh(l.model, l.sparse.Points)
	var mode spatial.Pose2
	mode, l.share = l.filter.mode()
	l.filter.resample(l.random)
	l.ambiguous = l.share < 0.5 || l.ambiguous && l.share < settledShare

	doubt := noise.shift * refineSpread
	if !near(mode, l.pose, followShift, followTurn) {
		l.pose, doubt = mode, followShift
	}
	l.estimate = l.model.refine(l.estimate, l.dense, doubt)
	l.weighed, l.rough, l.unsettled = l.odometry, false, max(0, l.unsettled-1)
}

// beats reports whether a place fits the latest scan well, and clearly better than the estimate.
func (l *Localizer) beats(pose spatial.Pose2) bool {
	const leastHits = 0.35 // of the scan, since a place where the map knows nothing fits any
	t := l.model.judge(pose, l.sparse)
	return t.hits > leastHits && t.fit() > max(lostFit, l.fit)+betterFit
}

func (l *Localizer) tryRival(motion spatial.Pose2) {
	const lever = 0.3 // m that a radian counts for
	r := &l.rival
	r.pose, _ = l.model.climb(r.pose, l.sparse.Points, searchCell)
	r.way += motion.Position().Norm() + lever*math.Abs(motion.Yaw)
	if r.exists = l.beats(r.pose); r.exists && r.way > provingWay {
		l.adopt([]particle{{r.pose, 1}})
	}
}

// Search returns a search for the latest scan, if one is called for. Run it, here or elsewhere, and
// give its result to Consider. Updates may go on meanwhile.
func (l *Localizer) Search() (search Search, wanted bool) {
	doubtful := !l.placed || l.jolted || l.fit < goodFit
	if !doubtful || l.wait > 0 || l.rival.exists && l.confirmed || len(l.sparse.Points) < fewestBeams {
		return search, false
	}
	return Search{l.model, Scan{l.sparse.Origin, slices.Clone(l.sparse.Points)}, l.odometry}, true
}

// Consider moves to the places that a search has found, if they are better than the estimate.
func (l *Localizer) Consider(found Found) {
	if len(l.sparse.Points) < fewestBeams {
		return
	}
	l.jolted, l.backOff = false, max(soonestSearch, min(2*l.backOff, latestSearch))
	if l.wait = l.backOff; l.Lost() {
		l.wait = min(l.wait, 4*soonestSearch)
	}
	since := found.odometry.Inverse().Mul(l.odometry)
	var modes []particle
	for _, place := range found.places {
		behind := found.places[0].weight - place.weight
		if pose := place.pose.Mul(since); behind < plausible && l.beats(pose) {
			modes = append(modes, particle{pose, math.Exp(-behind)})
		}
	}
	switch {
	case len(modes) == 0:
	case l.confirmed && !near(modes[0].pose, l.pose, modeReach, modeReach):
		l.rival = rival{pose: modes[0].pose, exists: true}
	default:
		l.adopt(modes)
	}
}

// adopt starts the filter afresh at some places, the best first.
func (l *Localizer) adopt(modes []particle) {
	l.filter.seed(modes, spread{0.04, 0.02}, l.random)
	l.pose, l.weighed = modes[0].pose, l.odometry
	l.estimate = l.model.refine(l.estimate, l.dense, followShift)
	_, share := l.filter.mode()
	l.belief = belief{fit: l.model.judge(l.pose, l.sparse).fit(), share: share, placed: true, ambiguous: share < settledShare, wait: soonestSearch}
}
