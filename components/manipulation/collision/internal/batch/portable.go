package batch

import "math"

// The conversions to float32 below keep the compiler from fusing a product with a sum.

// A vector is a struct, since the compiler keeps no array in registers.
type vector struct{ x, y, z float32 }

func load(v *[3]float32) vector { return vector{v[0], v[1], v[2]} }

func (m *Machine) checkPortable(b *Batch, need int) int {
	for lane := range Width {
		if lane > 0 && b.T[lane] == b.T[lane-1] && b.Free[lane] == 0 {
			continue // the same configuration again
		}
		m.placeLane(lane, b.T[lane])
		w := walk{Machine: m, lane: lane, free: b.Free[lane]}
		if !w.clearOfScene() || !w.clearOfSelf() {
			if lane < need {
				return 0
			}
			return lane
		}
		b.Free[lane] = w.free
	}
	return Width
}

func dot(a, b vector) float32 {
	return float32(a.x*b.x) + float32(a.y*b.y) + float32(a.z*b.z)
}

func sub(a, b vector) vector { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func pick(v *[3]Lanes, lane int) vector { return vector{v[0][lane], v[1][lane], v[2][lane]} }

// An angle is reduced by whole half turns, with π in two parts of which the first multiplies exactly.
const (
	perPi   = 1 / math.Pi
	rounder = 3 << 22 // adding it leaves the nearest whole number in the last bits
	piHigh  = 3.140625
	piRest  = math.Pi - piHigh
)

// Least-squares fits of sin x / x - 1 and cos x - 1 in x², within 1e-7 for a quarter turn either way.
var (
	sinTerms = [4]float32{-1.666665672e-1, 8.333010135e-3, -1.980618823e-4, 2.599247741e-6}
	cosTerms = [4]float32{-4.999993027e-1, 4.166394593e-2, -1.385564579e-3, 2.318874053e-5}
)

func sincos(angle float32) (sin, cos float32) {
	rounded := float32(angle*perPi) + rounder
	halves := rounded - rounder
	x := angle - float32(halves*piHigh) - float32(halves*piRest)
	square := float32(x * x)
	sin, cos = float32(square*sinTerms[3]), float32(square*cosTerms[3])
	for i := 2; i >= 0; i-- {
		sin, cos = float32((sin+sinTerms[i])*square), float32((cos+cosTerms[i])*square)
	}
	sin, cos = x+float32(sin*x), cos+1
	if math.Float32bits(rounded)&1 == 1 {
		return -sin, -cos
	}
	return sin, cos
}

func (m *Machine) placeLane(lane int, t float32) {
	for i := 1; i < len(m.Bodies); i++ {
		body, placed := &m.Bodies[i], &m.placed[i]
		parent := &m.placed[body.Parent].frame
		q := float32((float32(m.Delta[body.Variable]*t)+m.Start[body.Variable])*body.Scale) + body.Offset
		sin, cos := sincos(q)
		for row := range 3 {
			r := vector{parent[0][row][lane], parent[1][row][lane], parent[2][row][lane]}
			x, y, z := dot(r, load(&body.Origin[0])), dot(r, load(&body.Origin[1])), dot(r, load(&body.Origin[2]))
			at := dot(r, load(&body.Origin[3])) + parent[3][row][lane]
			if body.Slides == 1 {
				at += float32(z * q)
			} else {
				x, y = float32(x*cos)+float32(y*sin), float32(y*cos)-float32(x*sin)
			}
			f := &placed.frame
			f[0][row][lane], f[1][row][lane], f[2][row][lane], f[3][row][lane] = x, y, z, at
			placed.center[row][lane] = dot(vector{x, y, z}, vector{body.Bound.X, body.Bound.Y, body.Bound.Z}) + at
		}
	}
}

// A walk checks one lane.
type walk struct {
	*Machine
	lane int
	free float32

	// What the tree at hand is checked against: a solid or, if that is nil, another body.
	solid        *Solid
	speed, round float32
	rows         [3]vector // with shift, the transform from the tree's frame to theirs
	shift        [3]float32
}

func (w *walk) clearOfScene() bool {
	for i := len(w.Bodies) - 1; i > 0; i-- {
		body, placed := &w.Bodies[i], &w.placed[i]
		if body.First == body.End {
			continue
		}
		c, reach := pick(&placed.center, w.lane), body.Bound.Radius+w.free*body.Speed
		for j := range w.Solids {
			g, k := &w.Groups[j/Width], j%Width
			if g[2][k] > reach+c.z || g[5][k] > reach-c.z || g[0][k] > reach+c.x || g[3][k] > reach-c.x || g[1][k] > reach+c.y || g[4][k] > reach-c.y {
				continue
			}
			s := &w.Solids[j]
			w.solid, w.speed, w.round = s, body.Speed, s.Round
			d := sub(c, load(&s.Center))
			if s.Exempt&body.Bit != 0 || !w.near(s.squareTo(dot(load(&s.Axes[0]), d), dot(load(&s.Axes[1]), d), dot(load(&s.Axes[2]), d)), body.Bound.Radius) {
				continue
			}
			if w.relate(placed, s.axes(), load(&s.Center)); !w.clearOfTree(w.Nodes[body.First:body.End]) {
				return false
			}
		}
	}
	return true
}

func (w *walk) clearOfSelf() bool {
	for i := range w.Pairs {
		pair := &w.Pairs[i]
		body, other := &w.placed[pair.Body], &w.placed[pair.Other]
		w.solid, w.speed, w.round = nil, pair.Speed, 0
		if d := sub(pick(&body.center, w.lane), pick(&other.center, w.lane)); !w.near(dot(d, d), pair.Reach) {
			continue
		}
		axes := [3]vector{pick(&other.frame[0], w.lane), pick(&other.frame[1], w.lane), pick(&other.frame[2], w.lane)}
		if w.relate(body, axes, pick(&other.frame[3], w.lane)); !w.clearOfTree(w.Nodes[pair.First:pair.End]) {
			return false
		}
	}
	return true
}

// relate sets the transform from a body to the frame with these axes and origin.
func (w *walk) relate(body *Placed, axes [3]vector, origin vector) {
	f := &body.frame
	x, y, z, at := pick(&f[0], w.lane), pick(&f[1], w.lane), pick(&f[2], w.lane), sub(pick(&f[3], w.lane), origin)
	for i, axis := range axes {
		w.rows[i], w.shift[i] = vector{dot(axis, x), dot(axis, y), dot(axis, z)}, dot(axis, at)
	}
}

// near reports whether a sphere at a squared distance could lower free.
func (w *walk) near(square, radius float32) bool {
	reach := radius + w.round + w.free*w.speed
	return square < reach*reach
}

func (w *walk) clearOfTree(tree []Node) bool {
	for i := 0; i < len(tree); {
		branch := &tree[i]
		if !w.near(w.squareTo(branch, false), branch.Ball.Radius) {
			i += int(branch.Skip)
			continue
		}
		i++
		for range branch.Leaves {
			gap := sqrt(w.squareTo(&tree[i], true)) - tree[i].Ball.Radius - w.round
			if gap < 0 {
				return false
			}
			w.free = min(w.free, gap/w.speed)
			i++
		}
	}
	return true
}

// squareTo returns the squared distance from a node's centre to what it is checked against. For a
// cloud it is that to the bound, unless the node is a leaf and near.
func (w *walk) squareTo(node *Node, leaf bool) float32 {
	along := func(i int) float32 {
		return float32(w.rows[i].x*node.Ball.X) + w.shift[i] + float32(w.rows[i].y*node.Ball.Y) + float32(w.rows[i].z*node.Ball.Z)
	}
	x, y, z := along(0), along(1), along(2)
	if w.solid == nil {
		return squareBetween(x, y, z, &node.Other)
	}
	square := w.solid.squareTo(x, y, z)
	if leaf && w.solid.Count > 0 {
		near := w.near(square, node.Ball.Radius)
		square = math.MaxFloat32
		for i := w.solid.First; near && i < w.solid.First+w.solid.Count; i++ {
			square = min(square, squareBetween(x, y, z, &w.Points[i]))
		}
	}
	return square
}

func squareBetween(x, y, z float32, to *[3]float32) float32 {
	x, y, z = x-to[0], y-to[1], z-to[2]
	return float32(x*x) + float32(y*y) + float32(z*z)
}

func (s *Solid) axes() [3]vector {
	return [3]vector{load(&s.Axes[0]), load(&s.Axes[1]), load(&s.Axes[2])}
}

// squareTo returns the squared distance from a point in the solid's frame.
func (s *Solid) squareTo(x, y, z float32) float32 {
	if s.Cylinder == 1 {
		return beyond(sqrt(float32(x*x)+float32(y*y)), s.Half[0]) + beyond(z, s.Half[2])
	}
	return beyond(x, s.Half[0]) + beyond(y, s.Half[1]) + beyond(z, s.Half[2])
}

// beyond returns the square of how far x passes half, on either side.
func beyond(x, half float32) float32 {
	x = abs(x) - half
	x = float32((x + abs(x)) / 2) // exactly max(x, 0), which would also look for NaN
	return float32(x * x)
}

// Touches reports whether a sphere that stands still touches one of the machine's solids.
func (m *Machine) Touches(solid *Solid, sphere Ball) bool {
	w := walk{Machine: m, solid: solid, round: solid.Round, rows: solid.axes()}
	for i, axis := range w.rows {
		w.shift[i] = -dot(axis, load(&solid.Center))
	}
	return sqrt(w.squareTo(&Node{Ball: sphere}, true))-sphere.Radius-solid.Round < 0
}
