package convert

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// The costs by which a link's curve and the place of its label are chosen.
const (
	overlapCost    = 1000 // of a label on a box or another label
	underBoxCost   = 40   // of each dot of a curve
	underLabelCost = 15
	alongsideCost  = 2
	onLineCost     = 45 // of a label on another link
	bendCost       = 0.04
	offCentreCost  = 10
)

// A router places links one by one, each where it disturbs the earlier ones least.
type router struct {
	boxes, labels, lines sheet
	overlaps, touches    bool
}

// route places all links, the short ones first. It reports whether boxes or labels overlap, and
// whether a label touches another's line.
func (s *scene) route() (overlaps, touches bool) {
	r := &router{boxes: sheet{}, labels: sheet{}, lines: sheet{}}
	for _, b := range s.boxes {
		r.overlaps = r.overlaps || r.boxes.covers(b.rect) > 0
		if r.boxes.add(b.grown(chipGap)); b.initial {
			r.boxes.add(b.start())
		}
	}
	order, joined := make([]*link, len(s.links)), map[[2]int]bool{}
	for i, l := range s.links {
		order[i], joined[[2]int{l.from, l.to}] = &s.links[i], true
	}
	length := func(l *link) float64 { return cmplx.Abs(s.boxes[l.to].centre - s.boxes[l.from].centre) }
	slices.SortStableFunc(order, func(a, b *link) int { return cmp.Compare(length(a), length(b)) })
	for _, l := range order {
		r.place(l, s.boxes[l.from].rect, s.boxes[l.to].rect, joined[[2]int{l.to, l.from}])
	}
	return r.overlaps, r.touches
}

// start returns the room that the arrow into the initial state takes.
func (b box) start() rect {
	return rect{b.centre - complex(real(b.size)/2+startLength/2, 0), complex(startLength, padding)}
}

// A course is a curve that a link may take, with the cost of its shape.
type course struct {
	curve
	cost float64
}

// courses returns the curves from one box to another. Where a link also leads back, each keeps to its side.
func courses(from, to rect, isLoop, returned bool) (all []course) {
	if isLoop {
		for i, side := range []complex128{-1i, 1i, 1, -1} {
			reach := complex(math.Abs(real(side))*real(from.size)/2+math.Abs(imag(side))*imag(from.size)/2, 0)
			out, across := from.centre+side*(reach*4/3+60), side*1i*70
			all = append(all, course{curve{from.centre, out - across, out + across, from.centre}, float64(i)})
		}
		return all
	}
	span := to.centre - from.centre
	sideways := cmplx.Rect(1, cmplx.Phase(span)-math.Pi/2)
	for _, bend := range []float64{0, 45, -45, 90, -90, 150, -150, 230, -230, 330, -330} {
		if !returned || bend != 0 {
			off := sideways * complex(bend, 0)
			all = append(all, course{curve{from.centre, from.centre + span/4 + off, to.centre - span/4 + off, to.centre}, math.Abs(bend) * bendCost})
		}
	}
	return all
}

func (r *router) place(l *link, from, to rect, returned bool) {
	least := math.Inf(1)
	for _, c := range courses(from, to, l.from == l.to, returned) {
		if c.cost >= least {
			break
		}
		path := c.leaving(from).reversed().leaving(to.grown(1)).reversed()
		for _, dot := range path.dots() {
			if at := (rect{centre: dot}); !from.grown(chipGap+1).holds(dot) && !to.grown(chipGap+1).holds(dot) {
				c.cost += underBoxCost*r.boxes.covers(at) + underLabelCost*r.labels.covers(at)
			}
			c.cost += alongsideCost * r.lines.covers(rect{dot, 2 * complex(dotSpacing, dotSpacing)})
		}
		if c.cost >= least {
			continue
		}
		if tag, cost := r.placeLabel(l, path); c.cost+cost < least {
			least, l.path, l.tag = c.cost+cost, path, tag
		}
	}
	if len(l.lines) > 0 {
		r.overlaps, r.touches = r.overlaps || r.crowding(l.tag, l.path) > 0, r.touches || r.lines.covers(l.tag) > 0
	}
	for _, dot := range l.path.dots() {
		r.touches = r.touches || r.labels.covers(rect{centre: dot}) > 0
		r.lines.add(rect{centre: dot})
	}
	if len(l.lines) > 0 {
		r.labels.add(l.tag.grown(2))
	}
}

// crowding is above 0 if a label overlaps a box or a label, or hides an end of its own link.
func (r *router) crowding(tag rect, path curve) float64 {
	if tag.grown(padding).holds(path[3]) || tag.grown(chipGap).holds(path[0]) {
		return 1
	}
	return r.boxes.covers(tag) + r.labels.covers(tag)
}

// placeLabel returns the best place for a label, on its curve or just beside it, with the cost.
func (r *router) placeLabel(l *link, path curve) (best rect, least float64) {
	if len(l.lines) == 0 {
		return l.tag, 0
	}
	least = math.Inf(1)
	for _, t := range []float64{0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12} {
		before, behind := path.split(t)
		normal := cmplx.Rect(1, cmplx.Phase(behind[1]-before[2])-math.Pi/2)
		reach := (math.Abs(real(normal))*real(l.tag.size)+math.Abs(imag(normal))*imag(l.tag.size))/2 + 2
		for _, side := range []float64{0, 1, -1} {
			tag := rect{before[3] + normal*complex(side*reach, 0), l.tag.size}
			cost := (math.Abs(t-0.5) + math.Abs(side)/2) * offCentreCost
			if cost >= least {
				continue
			}
			if cost += overlapCost*r.crowding(tag, path) + onLineCost*r.lines.covers(tag.grown(chipGap)); cost < least {
				best, least = tag, cost
			}
		}
	}
	return best, least
}
