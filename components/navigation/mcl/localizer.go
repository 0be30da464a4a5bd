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

	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	updateShift = 0.1 // m, and
	updateTurn  = 0.1 // rad of motion, after which a scan is news to the filter
	pointGap    = 0.1 // m between the returns used, so that a person nearby does not outweigh a far wall
	beams       = 48  // that the filter weighs
	fewestBeams = 8   // in a scan that says anything
	settling    = 5   // scans that the filter weighs after SetPose, even if the base stands
	// The estimate jumps to the filter's answer when they differ by this much, in m and rad.
	followShift = 0.1
	followTurn  = 0.05
	// smoothing is the share of the filter's motion noise by which the estimate gives way to a scan.
	smoothing = 0.1
	plausible = 6 // the evidence by which a place may trail the best, and still be weighed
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
	pending  int // scans left to weigh after SetPose

	belief belief
	rival  rival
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
	l.weighed, l.pending, l.rival = l.odometry, settling, rival{}
	l.belief = belief{fit: 1, share: 1, placed: true, told: true, held: true}
}

// Forget drops the belief in the pose, which then follows odometry until a search finds it again.
func (l *Localizer) Forget() { l.belief, l.rival = belief{}, rival{} }

// Pose is the base in the map at the latest scan.
func (l *Localizer) Pose() spatial.Pose2 { return l.model.lattice.Origin.Mul(l.pose) }

// Confidence is from 0 to 1: how well the latest scan fits the map, times the share of the
// particles that agree on the pose. It is at most a half while Lost.
func (l *Localizer) Confidence() float64 { return l.belief.confidence() }

// Lost reports that the pose is not to be driven by: it is unknown, the scan contradicts it, or
// several places fit.
func (l *Localizer) Lost() bool { return l.belief.lost() }

// Particles is the filter's present size.
func (l *Localizer) Particles() int { return len(l.filter.particles) }

// Update takes a scan, and the finite pose by odometry at which it was taken. Matched says that
// scan matching has measured the motion since the last one, and not the wheels alone.
func (l *Localizer) Update(scan Scan, odometry spatial.Pose2, matched bool) {
	step := l.odometry.Inverse().Mul(odometry)
	l.odometry, l.pose, l.rival.pose = odometry, l.pose.Mul(step), l.rival.pose.Mul(step)
	l.rough = l.rough || !matched
	l.belief.pass(wayOf(step))
	if l.thin(scan); !l.belief.placed || len(l.sparse.Points) < fewestBeams {
		l.belief.miss(wayOf(step))
		return
	}
	motion, way := l.weighed.Inverse().Mul(odometry), 0.0
	if !near(motion, spatial.Pose2{}, updateShift, updateTurn) {
		way = wayOf(motion)
	}
	if way > 0 || l.pending > 0 {
		l.weigh(motion)
	}
	l.belief.observe(l.model.judge(l.pose, l.sparse), step, way)
	if r := &l.rival; r.exists && way > 0 {
		r.pose, _ = l.model.climb(r.pose, l.sparse.Points, searchCell)
		r.way, r.exists = r.way+way, l.belief.beatenBy(l.model.judge(r.pose, l.sparse))
		if r.exists && r.way > provingWay {
			l.adopt([]particle{{r.pose, 1}})
		}
	}
}

// wayOf measures how much a motion changes the view, in metres.
func wayOf(motion spatial.Pose2) float64 {
	const lever = 0.3 // m that a radian counts for
	return motion.Position().Norm() + lever*math.Abs(motion.Yaw)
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
	noise := spread{0.01 + 0.02*way + 0.02*angle, 0.004 + 0.01*way + 0.01*angle}
	if l.rough {
		wheels := scanmatch.FromWheels(motion)
		noise = spread{wheels.Shift, wheels.Turn}
	}
	l.filter.move(motion, noise, l.random)
	l.filter.weigh(l.model, l.sparse.Points)
	mode, share := l.filter.mode()
	l.filter.resample(l.random)
	l.belief.divide(share)

	doubt := smoothing * noise.shift
	if !near(mode, l.pose, followShift, followTurn) {
		l.pose, doubt = mode, followShift
	}
	l.estimate = l.model.refine(l.estimate, l.dense, doubt)
	l.weighed, l.rough, l.pending = l.odometry, false, max(0, l.pending-1)
}

// Search returns a search for the latest scan, if one is called for. Run it, here or elsewhere, and
// give its result to Consider. Updates may go on meanwhile.
func (l *Localizer) Search() (search Search, wanted bool) {
	if !l.belief.wantsSearch() || l.rival.exists && l.belief.confirmed() || len(l.sparse.Points) < fewestBeams {
		return search, false
	}
	return Search{l.model, Scan{l.sparse.Origin, slices.Clone(l.sparse.Points)}, l.odometry, l.belief.jolts}, true
}

// Consider moves to the places that a search has found, if they are better than the estimate.
func (l *Localizer) Consider(found Found) {
	if found.jolts != l.belief.jolts || len(l.sparse.Points) < fewestBeams {
		return // the view has changed since, and calls for a new search
	}
	l.belief.searched()
	since := found.odometry.Inverse().Mul(l.odometry)
	var modes []particle
	for _, place := range found.places {
		behind := found.places[0].weight - place.weight
		if pose := place.pose.Mul(since); behind < plausible && l.belief.beatenBy(l.model.judge(pose, l.sparse)) {
			modes = append(modes, particle{pose, math.Exp(-behind)})
		}
	}
	switch {
	case len(modes) == 0:
	case l.belief.confirmed() && !near(modes[0].pose, l.pose, modeReach, modeReach):
		l.rival = rival{pose: modes[0].pose, exists: true}
	default:
		l.adopt(modes)
	}
}

// adopt starts the filter afresh at some places, the best first.
func (l *Localizer) adopt(modes []particle) {
	l.filter.seed(modes, spread{0.04, 0.02}, l.random)
	l.pose, l.weighed, l.pending, l.rival = modes[0].pose, l.odometry, 0, rival{}
	l.estimate = l.model.refine(l.estimate, l.dense, followShift)
	_, share := l.filter.mode()
	l.belief = belief{placed: true, ambiguous: true, doubted: true, wait: soonestSearch}
	l.belief.divide(share)
	l.belief.observe(l.model.judge(l.pose, l.sparse), spatial.Pose2{}, 0)
}
