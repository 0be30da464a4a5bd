package timing

import "math"

// unbounded stands for a ṡ² that nothing limits. It is finite so that sums and products stay numbers.
const unbounded = 1e100

// An interval is a stretch of the path with constant s̈. The squares of ṡ at its ends are x and y.
// The limits hold at both ends, and are checked in the middle.
type interval struct {
	piece            int
	begin, end       float64
	corner           bool    // at its beginning
	first, mid, last int     // stations
	mostX, mostY     float64 // whatever the other is
	from, to         int     // its links in the solver's list

	x, y    float64
	seconds float64
	excess  float64 // the greatest share by which a limit is passed
	slack   float64 // about the share of its time that is lost by staying below all limits
}

// A link ties the two ends of an interval: y ≤ gain + slope·x when speeding up, and
// x ≤ loss + y/slope when braking.
type link struct{ gain, slope, loss, inverse float64 }

// tie appends the links that the rows at both ends imply, and sets mostX and mostY.
func (v *interval) tie(s *stations, links []link) []link {
	v.from, v.mostX, v.mostY = len(links), cap2(s.speedsAt(v.first)), cap2(s.speedsAt(v.last))
	room, used := extend(&links, 2*s.rows), 0
	scale, most := 0.5/(v.end-v.begin), unbounded // s̈ = (y - x) scale
	for side, station := range [2]int{v.first, v.last} {
		rows := s.rowsAt(station)
		for j := range rows {
			r := &rows[j]
			onX, onY, lower, upper := -r.a*scale, r.a*scale, r.lower, r.upper
			if side == 0 {
				onX += r.b
			} else {
				onY += r.b
			}
			if product := onX * onY; product < 0 {
				if onY < 0 {
					onX, onY, lower, upper = -onX, -onY, -upper, -lower
				}
				inverse := 1 / product
				byY, byX := onX*inverse, onY*inverse
				l := &room[used]
				l.gain, l.slope, l.loss, l.inverse = upper*byY, -onX*byY, lower*byX, -onY*byX
				used++
			} else if r.b != 0 {
				// Where the row hardly depends on s̈, more speed at one end would allow less at the other,
				// and a greedy pass could stall. Bounding both alike keeps it optimal.
				most = min(most, max(lower/r.b, upper/r.b))
			}
		}
	}
	v.to, v.mostX, v.mostY = v.from+used, min(v.mostX, most), min(v.mostY, most)
	if v.corner {
		v.mostX = 0
	}
	return links[:v.to]
}

// cap2 returns the greatest ṡ² that speed limits allow.
func cap2(speeds []float64) float64 {
	most := 1 / unbounded
	for _, speed := range speeds {
		if speed > most {
			most = speed
		}
	}
	return 1 / most
}

// greatestStart returns the greatest x, up to mostX, from which some end up to y can be reached. It
// is Newton's method on a concave polygon, so it ends after a few of its sides.
func greatestStart(links []link, mostX, y float64) float64 {
	for {
		x, loss, inverse := mostX, mostX, 0.0
		for i := range links {
			if l := &links[i]; l.loss+l.inverse*y < x {
				x, loss, inverse = l.loss+l.inverse*y, l.loss, l.inverse
			}
		}
		reached, tightest := y, -1
		for i := range links {
			if l := &links[i]; l.gain+l.slope*x < reached {
				reached, tightest = l.gain+l.slope*x, i
			}
		}
		if tightest < 0 {
			return x
		}
		l := &links[tightest]
		crossing := (l.gain + l.slope*loss) / (1 - l.slope*inverse)
		if !(crossing > 0 && crossing < y*(1-1e-12)) {
			return x
		}
		y = crossing
	}
}

// greatestEnd returns the greatest end, up to y, that can be reached from x.
func greatestEnd(links []link, x, y float64) float64 {
	for i := range links {
		if l := &links[i]; l.gain+l.slope*x < y {
			y = l.gain + l.slope*x
		}
	}
	return y
}

// judge sets the speeds at the ends, and finds the time, excess and slack that follow. Each limited
// quantity is taken for the parabola through its values at the three stations, which for the
// accelerations on a cubic path is exact.
func (v *interval) judge(s *stations, x, y float64) {
	length, middle := v.end-v.begin, (x+y)/2
	v.x, v.y, v.seconds = x, y, 2*length/(math.Sqrt(x)+math.Sqrt(y))
	peak, use := 1.0, 0.0 // as shares of a squared speed's limit, or of a row's

	first, last := s.speedsAt(v.first), s.speedsAt(v.last)
	for j, speed := range s.speedsAt(v.mid) {
		if f := speed * middle; f > nearLimit || first[j]*x > nearLimit || last[j]*y > nearLimit {
			peak, use = max(peak, summit(first[j]*x, f, last[j]*y)), max(use, f)
		}
	}
	v.excess, peak = (peak-1)/2, 1

	u := (y - x) / (2 * length)
	begins, mids, ends := s.rowsAt(v.first), s.rowsAt(v.mid), s.rowsAt(v.last)
	for j := range mids {
		b, m, e := &begins[j], &mids[j], &ends[j]
		f0, f1, f2 := b.a*u+b.b*x, m.a*u+m.b*middle, e.a*u+e.b*y
		if f0 > nearLimit*b.upper || f1 > nearLimit*m.upper || f2 > nearLimit*e.upper {
			peak, use = max(peak, summit(f0/b.upper, f1/m.upper, f2/e.upper)), max(use, f1/m.upper)
		}
		if f0 < nearLimit*b.lower || f1 < nearLimit*m.lower || f2 < nearLimit*e.lower {
			peak, use = max(peak, summit(f0/b.lower, f1/m.lower, f2/e.lower)), max(use, f1/m.lower)
		}
	}
	v.excess, v.slack = max(v.excess, peak-1), max(0, 1-use)/2
}

// nearLimit is the share of its limit that a quantity must reach at one of three stations for its
// parabola to matter: between values of ±0.8 a parabola stays below 1.
const nearLimit = 0.79

// summit returns the greatest value of the parabola through three evenly spaced values, between the outer ones.
func summit(a, b, c float64) float64 {
	slope, bend := (c-a)/2, 2*b-a-c
	if math.Abs(slope) < bend {
		return b + slope*slope/(2*bend)
	}
	return max(a, c)
}
