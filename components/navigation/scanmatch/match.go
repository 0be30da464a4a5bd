// Package scanmatch finds the motion between two scans of a planar lidar, by ICP with a
// point-to-line metric (Censi 2008), and chains such motions into odometry.
package scanmatch

import (
	"math"

	"github.com/tactus-robotics/tactus/components/navigation/internal/leastsquares"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	noise        = 0.03 // m: the distance from its line at which a point's weight has fallen to a quarter
	widest       = 0.3  // m: the same in the first iteration, at most
	narrowing    = 0.6  // of that distance, from one iteration to the next
	gate         = 3.0  // times that distance, beyond which a point is an outlier
	alike        = 0.6  // the least cosine between the normals of a pair
	looseWeight  = 0.3  // of a point on no line, which is matched to a point
	settled      = 5e-4 // m or rad: a step that ends the iterations
	leastSupport = 1.0  // points that face a direction, below which the scans say nothing along it
	facing       = 0.3  // the cosine above which a normal is not just a noisy one of a side wall
	guessPenalty = 0.01 // of overlap, for each squared standard deviation from the guess

	mostIterations = 20
	leastPairs     = 8
	roughPoints    = 60 // used while the distance is still narrowing
)

// Overlaps that decide how far the search goes.
const (
	leastOverlap = 0.15 // below which two scans do not show the same place
	poorOverlap  = 0.3  // below which a vague guess is also tried from far off
	clearOverlap = 0.4  // above which no other start is tried
	vagueOverlap = 0.5  // the same for a vague guess
)

// Other starts, as a shift ahead and a turn in the guess's standard deviations, the likeliest first.
var (
	nearStarts = [][2]float64{{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {0, 2}, {0, -2}, {2, 0}, {-2, 0}}
	farStarts  = [][2]float64{{2, 1}, {2, -1}, {0, 3}, {0, -3}, {3, 0}, {1, 2}, {1, -2}, {0, 4}, {0, -4}, {2, 3}, {2, -3}, {0, 5}, {0, -5}}
)

// A Guess is what is known of a motion beforehand.
type Guess struct {
	Motion      spatial.Pose2
	Shift, Turn float64 // its standard deviations, in m and rad
}

// FromWheels is the guess for a motion that encoders have measured.
func FromWheels(motion spatial.Pose2) Guess {
	way, angle := motion.Position().Norm(), math.Abs(motion.Yaw)
	return Guess{motion, 0.02 + 0.08*way + 0.05*angle, 0.02 + 0.06*way + 0.06*angle}
}

// Unknown is the guess for two consecutive scans without odometry.
func Unknown() Guess { return Guess{Shift: 0.4, Turn: 0.25} }

// vague reports that even a faint feature says more than the guess does.
func (g Guess) vague() bool { return g.Shift > 0.3 }

// A Result is the motion between two scans.
type Result struct {
	// Motion is the later scan's pose in the earlier one's frame.
	Motion spatial.Pose2
	// Overlap is the share of the later scan that lies on the earlier one.
	Overlap float64
	// Matched is false if the scans have too little in common. Motion is then the guess.
	Matched bool
	// Corridor is true if the scans say nothing along one direction. There Motion follows the guess.
	Corridor bool
}

// Match finds the motion from an earlier scan to a later one. If starting from the guess leaves a
// poor overlap, it also starts from around the guess.
func Match(earlier, later *Contour, guess Guess) Result {
	m := matcher{earlier, later, guess}
	if !guess.Motion.Finite() || !(guess.Shift > 0 && guess.Turn > 0) {
		return Result{Motion: guess.Motion}
	}
	best := m.descend(guess.Motion)
	if guess.vague() {
		best = m.improve(m.improve(best, nearStarts, vagueOverlap), farStarts, poorOverlap)
	} else {
		best = m.improve(best, nearStarts, clearOverlap)
	}
	if !best.Matched {
		return Result{Motion: guess.Motion, Overlap: best.Overlap}
	}
	return best
}

type matcher struct {
	earlier, later *Contour
	guess          Guess
}

// improve tries other starts until the overlap is enough.
func (m matcher) improve(best Result, starts [][2]float64, enough float64) Result {
	for _, start := range starts {
		if best.Overlap >= enough {
			break
		}
		other := m.descend(m.guess.Motion.Mul(spatial.Pose2{X: start[0] * m.guess.Shift, Yaw: start[1] * m.guess.Turn}))
		if other.Matched && (!best.Matched || m.merit(other) > m.merit(best)) {
			best = other
		}
	}
	return best
}

// merit weighs a result's overlap against its distance from the guess.
func (m matcher) merit(r Result) float64 {
	shift := r.Motion.Position().Distance(m.guess.Motion.Position()) / m.guess.Shift
	turn := spatial.Wrap(r.Motion.Yaw-m.guess.Motion.Yaw) / m.guess.Turn
	return r.Overlap - guessPenalty*(shift*shift+turn*turn)
}

// descend iterates from a start. Outliers are rejected by a weight that narrows as the scans close in.
func (m matcher) descend(motion spatial.Pose2) (r Result) {
	const typicalRange = 2 // m
	scale := max(noise, min(widest, m.guess.Shift+typicalRange*m.guess.Turn))
	for range mostIterations {
		p := m.pair(motion, scale)
		if p.count < leastPairs {
			return Result{Motion: motion}
		}
		off, unit := motion.Position().Sub(m.guess.Motion.Position()), noise*noise
		p.Add(leastsquares.Vector{1}, off.X, unit/(m.guess.Shift*m.guess.Shift))
		p.Add(leastsquares.Vector{1: 1}, off.Y, unit/(m.guess.Shift*m.guess.Shift))
		p.Add(leastsquares.Vector{2: 1}, spatial.Wrap(motion.Yaw-m.guess.Motion.Yaw), unit/(m.guess.Turn*m.guess.Turn))
		along, corridor := p.blindDirection()
		if corridor && scale == noise && !m.guess.vague() {
			const overriding = 1e4
			p.Add(leastsquares.Vector{along.X, along.Y}, along.Dot(off), overriding)
		}
		step := p.Solve(3)
		motion = spatial.Pose2{X: motion.X + step[0], Y: motion.Y + step[1], Yaw: spatial.Wrap(motion.Yaw + step[2])}
		r = Result{Motion: motion, Overlap: p.overlap, Matched: p.overlap >= leastOverlap && motion.Finite(), Corridor: corridor}
		size := max(math.Abs(step[0]), math.Abs(step[1]), math.Abs(step[2]))
		if scale == noise && size < settled {
			break
		}
		if size < scale/4 {
			scale = max(noise, scale*narrowing)
		}
	}
	if scale > noise {
		r.Overlap = m.pair(motion, noise).overlap
		r.Matched = r.Matched && r.Overlap >= leastOverlap
	}
	return r
}

// pairs sums up the correspondences of one iteration.
type pairs struct {
	leastsquares.System
	count   int
	overlap float64
	normals symmetric
	// faces holds the pairs' weights by the direction of their lines' normals, over a half turn.
	faces [32]struct {
		normal spatial.Vec2
		weight float64
	}
	loose float64
}

// pair takes each point of the later scan to the nearest line of the earlier.
func (m matcher) pair(motion spatial.Pose2, scale float64) (p pairs) {
	facets, heading, stride := m.later.facets, spatial.Polar(1, motion.Yaw), 1
	if scale > 2*noise {
		stride = max(1, len(facets)/roughPoints)
	}
	for i := 0; i < len(facets); i += stride {
		f := &facets[i]
		arm := turned(f.at, heading)
		at := arm.Add(motion.Position())
		other := m.earlier.nearest(at, gate*scale+f.reach)
		if other == nil {
			continue
		}
		off := at.Sub(other.at)
		if other.reach == 0 {
			if f.reach == 0 {
				weight := leastsquares.Weight(off.Norm() / scale)
				p.overlap += weight
				weight *= looseWeight
				p.Add(leastsquares.Vector{1, 0, -arm.Y}, off.X, weight)
				p.Add(leastsquares.Vector{0, 1, arm.X}, off.Y, weight)
				p.count, p.loose = p.count+1, p.loose+weight
			}
			continue
		}
		normal := other.normal
		if f.reach > 0 {
			own := turned(f.normal, heading)
			if own.Dot(normal) < alike {
				continue
			}
		}
		distance := normal.Dot(off)
		weight := leastsquares.Weight(distance / scale)
		p.Add(leastsquares.Vector{normal.X, normal.Y, arm.Cross(normal)}, distance, weight)
		p.normals.add(normal, weight)
		face := &p.faces[sectorOf(normal)%(sectors/2)*2*len(p.faces)/sectors]
		face.normal, face.weight = normal, face.weight+weight
		p.count, p.overlap = p.count+1, p.overlap+weight
	}
	p.overlap *= float64(stride) / float64(max(1, len(facets)))
	return p
}

// blindDirection returns the direction that the fewest lines face, and whether next to none do.
// The information along it will not tell: noise in the normals of two long walls adds up to plenty.
func (p *pairs) blindDirection() (along spatial.Vec2, blind bool) {
	along, _ = p.normals.weakest()
	support := p.loose
	for _, face := range p.faces {
		if cosine := math.Abs(face.normal.Dot(along)); cosine > facing {
			support += face.weight * cosine * cosine
		}
	}
	return along, support < leastSupport
}
