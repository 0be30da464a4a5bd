package humanoid

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	swivels      = 24   // tried around the circle
	comfort      = 0.3  // rad from its limit within which a joint is better not
	settleRounds = 12   // of legs and arms in turn, until the centre of mass stays
	settled      = 1e-5 // m
	centerRoom   = 0.01 // m inside the margin that the centre of mass stays, to leave the ZMP some play
	attempts     = 120  // of the refinement
	refineSteps  = 80   // iterations of each
	legMobility  = 0.3  // so that the arms move before the body does
)

// ErrOutOfReach is the error for hands that no balanced posture was found for.
var ErrOutOfReach = errors.New("out of reach")

// A Planner finds postures and motions for a body. It holds scratch space, so each goroutine needs
// its own. The same question gets the same answer, whatever was asked before.
type Planner struct {
	body       *Body
	regression *Regression
	solver     *wholeBody
	dynamics   *model.Dynamics
	everything []float64 // mobilities
	armsOnly   []float64
	trial      []float64
}

// NewPlanner returns a planner for the body that a regression was trained or read for.
func NewPlanner(r *Regression) *Planner {
	p := r.body.newPlanner()
	p.regression = r
	return p
}

func (b *Body) newPlanner() *Planner {
	p := &Planner{body: b, solver: b.newWholeBody(), dynamics: b.floating.Dynamics(), trial: slices.Clone(b.rest)}
	for j := range b.Joints {
		if j < b.waist.end {
			p.everything, p.armsOnly = append(p.everything, legMobility), append(p.armsOnly, 0)
		} else {
			p.everything, p.armsOnly = append(p.everything, 1), append(p.armsOnly, 1)
		}
	}
	return p
}

// Reach returns a posture with the hands in their poses, the feet in their places, the joints within
// their limits, and the centre of mass inside the support polygon by more than the margin.
func (p *Planner) Reach(hands Hands) (Posture, error) {
	goal := hands.both()
	if err := p.body.screen(goal); err != nil {
		return Posture{}, err
	}
	var tried [3][]float64
	for i, height := range p.heights(goal) {
		tried[i] = slices.Clone(p.body.rest)
		if p.separately(tried[i], goal, height) {
			return p.solver.posture(tried[i]), nil
		}
	}
	q, found := p.refine(goal, tried[:])
	if !found {
		return Posture{}, fmt.Errorf("%w: no balanced posture within the joints' limits puts both hands there; move or turn them", ErrOutOfReach)
	}
	posture := p.solver.posture(q)
	posture.Refined = true
	return posture, nil
}

// screen refuses what needs no search.
func (b *Body) screen(hands [2]spatial.Pose) error {
	for side, name := range []string{"left", "right"} {
		hand, stretched := hands[side], b.hands[side].offset.Position.Norm()
		for j := b.hands[side].segment; j >= 0; j = b.segments[j].parent {
			stretched += b.segments[j].origin.Position.Norm()
		}
		r := hand.Rotation
		skew := math.Abs(r.X.Norm()-1) + math.Abs(r.Y.Norm()-1) + math.Abs(r.X.Dot(r.Y)) + r.X.Cross(r.Y).Distance(r.Z)
		switch {
		case !hand.Position.Finite() || !(skew < tolerance):
			return fmt.Errorf("the %s hand's target is no pose; give a finite position and a rotation", name)
		case hand.Position.Z < 0:
			return fmt.Errorf("%w: the %s hand's target is %.3g m below the floor, where z is 0", ErrOutOfReach, name, -hand.Position.Z)
		case hand.Position.Norm() > stretched:
			return fmt.Errorf("%w: the %s hand's target is %.3g m from the feet; give it in metres, and nearer", ErrOutOfReach, name, hand.Position.Norm())
		}
	}
	return nil
}

// heights orders the three heights of the centre of mass, relative to rest. The first is the one of
// the paper's equation 2, which leaves the middle only for a hand more than an arm's length above or
// below its shoulder.
func (p *Planner) heights(hands [2]spatial.Pose) [3]float64 {
	b, s := p.body, p.solver
	s.place(b.rest, span{0, b.waist.end})
	var sum, beyond float64
	for side := range hands {
		a := &b.arms[side]
		above := hands[side].Position.Z - s.frames[b.chest()].Apply(a.shoulder).Z
		if sum += above; math.Abs(above) > a.length {
			beyond += math.Copysign(1, above)
		}
	}
	if beyond != 0 {
		toward := math.Copysign(b.heightStep, beyond)
		return [3]float64{toward, 0, -toward}
	}
	toward := math.Copysign(b.heightStep, sum)
	return [3]float64{0, toward, -toward}
}

// separately is the paper's method at one height. The arms move the centre of mass and the legs
// move the shoulders, so they take turns. If it fails it leaves q near the target.
func (p *Planner) separately(q []float64, hands [2]spatial.Pose, height float64) bool {
	const searchRounds = 2 // after which the body hardly moves, and the arms keep their style
	b, s, lift := p.body, p.solver, spatial.Vec3{Z: height}
	q[b.pitch], q[b.yaw] = p.regression.Chest(hands[0].Position.Sub(lift), hands[1].Position.Sub(lift))
	stance := b.upright(height)
	for round := range settleRounds {
		if !s.solveLegs(q, stance) {
			copy(q, b.rest[:lowerBody])
			return false
		}
		if reached := p.placeArms(q, hands, round < searchRounds); round == 0 {
			continue
		} else if !reached || !b.soft.hold(q) {
			return false
		}
		if s.place(q, span{0, len(q)}); s.centerOfMass().Distance(stance.center) < settled {
			return true
		}
	}
	return false
}

// placeArms solves both arms from where q has the chest, in their present style or in the best.
func (p *Planner) placeArms(q []float64, hands [2]spatial.Pose, search bool) (reached bool) {
	b, s := p.body, p.solver
	if !b.closedForm() {
		b.soft.clamp(q)
		return s.solve(q, &task{blocks: handPoses, hands: hands, limits: b.soft, mobility: p.armsOnly, iterations: refineSteps})
	}
	s.place(q, span{0, b.waist.end})
	reached = true
	for side := range b.arms {
		a, chest := &b.arms[side], &s.frames[b.chest()]
		style := a.styleOf(q)
		if search {
			style = p.bestStyle(a, chest, &hands[side])
		}
		reached = a.solve(q, chest, &hands[side], style) && reached
	}
	return reached
}

func (b *Body) closedForm() bool { return b.arms[0].closed && b.arms[1].closed }

// bestStyle is the one that keeps an arm off its limits, and otherwise nearest to rest. The gimbals'
// branches do not affect each other, so two solutions at each swivel show all four.
func (p *Planner) bestStyle(a *arm, chest, hand *spatial.Pose) (best style) {
	b, q, least := p.body, p.trial, math.Inf(1)
	for i := range swivels {
		candidate := style{swivel: 2 * math.Pi * float64(i) / swivels}
		costs := [2]float64{math.Inf(1), math.Inf(1)}
		for _, branch := range []float64{1, -1} {
			copy(q[a.first:a.end], b.rest[a.first:])
			a.solve(q, chest, hand, style{candidate.swivel, [2]float64{branch, branch}})
			for g, joints := range []span{{a.first, a.first + elbow}, {a.first + elbow + 1, a.end}} {
				if cost := b.discomfort(q, joints); cost < costs[g] {
					costs[g], candidate.branches[g] = cost, branch
				}
			}
		}
		if costs[0]+costs[1] < least {
			best, least = candidate, costs[0]+costs[1]
		}
	}
	return best
}

func (b *Body) discomfort(q []float64, joints span) (cost float64) {
	const nearLimit, pastLimit = 30, 1000 // against a squared radian from rest
	for j := joints.first; j < joints.end; j++ {
		room := min(q[j]-b.soft.lower[j], b.soft.upper[j]-q[j])
		near := max(0, comfort-room)
		cost += (q[j]-b.rest[j])*(q[j]-b.rest[j]) + nearLimit*near*near + pastLimit*max(0, -room)
	}
	return cost
}

// refine solves the whole body, from the postures that fell short and then from random ones. The
// pelvis is free, and the centre of mass as near the middle of the soles as will do.
func (p *Planner) refine(hands [2]spatial.Pose, tried [][]float64) ([]float64, bool) {
	b, s := p.body, p.solver
	inset := b.margin + centerRoom
	slack := b.Support.Half.Sub(spatial.Vec2{X: inset, Y: inset})
	t := task{
		blocks: handPoses | balanced, hands: hands, stance: b.upright(0), anyHeight: true,
		limits: b.soft, mobility: p.everything, iterations: refineSteps,
	}
	solve := func(q []float64, share float64) bool {
		b.soft.clamp(q)
		t.slack = slack.Scale(share)
		return s.solve(q, &t) && !slices.ContainsFunc(s.frames, func(f spatial.Pose) bool { return f.Position.Z < 0 })
	}
	random, q := rand.New(rand.NewPCG(1, 1)), make([]float64, len(b.Joints))
	for attempt := range attempts {
		if attempt < len(tried) {
			copy(q, tried[attempt])
		} else {
			p.guess(q, hands, random)
		}
		if !solve(q, 1) {
			continue
		}
		for _, share := range []float64{0, 0.5} {
			if centered := slices.Clone(q); solve(centered, share) {
				return centered, true
			}
		}
		return q, true
	}
	return nil, false
}

// guess sets q to a random crouch, lean and waist, with arms that head for the hands or lie at random.
func (p *Planner) guess(q []float64, hands [2]spatial.Pose, random *rand.Rand) {
	b := p.body
	between := func(low, high float64) float64 { return low + random.Float64()*(high-low) }
	copy(q, b.rest)
	stance := b.upright(b.restCenter.Z * between(-0.3, 0.1))
	stance.hips = spatial.RPY(0, between(-0.1, 0.6), between(-0.4, 0.4))
	if !p.solver.solveLegs(q, stance) {
		copy(q, b.rest)
	}
	for j := lowerBody; j < len(q); j++ {
		q[j] = between(b.soft.lower[j], b.soft.upper[j])
	}
	if random.IntN(2) == 0 && b.closedForm() {
		p.placeArms(q, hands, true)
	}
}
