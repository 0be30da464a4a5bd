package segment

import (
	"cmp"
	"slices"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const blockSize = 4 // pixels across the squares from which planes are grown

const (
	leastNoise = 0.001 // m at 1 m; noise that is smooth across a block does not show in it
	flatness   = 0.003 // m, the root mean square by which a flat thing, as a camera sees it, is not
	widestGap  = 0.35  // m of a plane that something in front may hide
)

// blocks are a picture's squares, row by row. One with too few readings is left empty.
type blocks struct {
	*picture
	across int
	sums   []moments
}

// newBlocks also measures the picture's noise, as the residual of the median block.
func newBlocks(p *picture) *blocks {
	b := &blocks{picture: p, across: (p.Width + blockSize - 1) / blockSize}
	b.sums = make([]moments, b.across*((p.Height+blockSize-1)/blockSize))
	for row, y := range p.ys {
		sums := b.sums[row/blockSize*b.across:]
		for first := 0; first < p.Width; first += blockSize {
			var n, x, w, xx, xw, ww float64
			for column := first; column < min(first+blockSize, p.Width); column++ {
				if pixel := row*p.Width + column; p.has(pixel) {
					u, v := p.xs[column], 1000/float64(p.Depth[pixel])
					n, x, w, xx, xw, ww = n+1, x+u, w+v, xx+u*u, xw+u*v, ww+v*v
				}
			}
			sums[first/blockSize].addRow(y, n, x, w, xx, xw, ww)
		}
	}
	var residuals []float64
	for i := range b.sums {
		if m := &b.sums[i]; m.n < blockSize*blockSize/2 {
			*m = moments{}
		} else if i%7 == 0 { // a sample is enough
			residuals = append(residuals, m.residual(m.fit()))
		}
	}
	if p.noise = leastNoise; len(residuals) > 0 {
		const fitted = 1.13 // the fit takes up three of sixteen degrees of freedom
		slices.Sort(residuals)
		p.noise = max(leastNoise, fitted*residuals[len(residuals)/2])
	}
	return b
}

// lieOn reports whether pixels lie on the plane c.
func (b *blocks) lieOn(m *moments, c spatial.Vec3) bool {
	w := m.w / m.n
	return m.residual(c) < 1.5*b.noise+flatness*w*min(c.Norm(), w/leastCosine)
}

// A region is blocks that lie on one plane.
type region struct {
	Plane
	sum    moments
	blocks []int
	area   float64 // m²
}

// regions returns the picture's planes, those with the most pixels first.
func (b *blocks) regions() []*region {
	const leastBlocks = 3
	var found []*region
	taken := make([]bool, len(b.sums))
	var members []int
	for seed := range b.sums {
		if m := &b.sums[seed]; taken[seed] || m.n == 0 || m.residual(m.fit()) > 1.5*b.noise {
			continue
		}
		var sum moments
		if members, sum = b.grow(members[:0], seed, taken); len(members) >= leastBlocks {
			found = append(found, &region{Plane: planeOf(sum.fit()), sum: sum, blocks: slices.Clone(members)})
		}
	}
	bySize := func(a, b *region) int { return cmp.Compare(b.sum.n, a.sum.n) }
	slices.SortStableFunc(found, bySize)
	found = b.unite(found)
	for _, r := range found {
		r.Plane = planeOf(r.sum.fit())
		for _, block := range r.blocks {
			z := b.sums[block].n / b.sums[block].w
			r.area += b.sums[block].n * z * z * z / (b.Fx * b.Fy * r.Offset)
		}
	}
	slices.SortStableFunc(found, bySize)
	return found
}

// grow appends the blocks that are connected to seed and lie on one plane with it.
func (b *blocks) grow(members []int, seed int, taken []bool) ([]int, moments) {
	const settled = 32 // blocks, after which one more hardly moves the plane
	sum := b.sums[seed]
	var c spatial.Vec3
	members, taken[seed] = append(members, seed), true
	for i := 0; i < len(members); i++ {
		for _, next := range beside(members[i], b.across, len(b.sums)) {
			m := &b.sums[next]
			if taken[next] || m.n == 0 {
				continue
			}
			if len(members) < settled {
				both := sum
				both.join(m)
				if c = both.fit(); !b.lieOn(&sum, c) {
					continue
				}
			} else if len(members)%settled == 0 {
				c = sum.fit()
			}
			if b.lieOn(m, c) {
				sum.join(m)
				members, taken[next] = append(members, next), true
			}
		}
	}
	return members, sum
}

// unite joins to each region the smaller ones near it that lie on its plane.
func (b *blocks) unite(regions []*region) []*region {
	const most = 256 // regions; the rest are specks
	regions = regions[:min(most, len(regions))]
	for i := 0; i < len(regions); i++ {
		r := regions[i]
		for j := i + 1; j < len(regions); j++ {
			other, both := regions[j], r.sum
			both.join(&other.sum)
			if c := both.fit(); r.Normal.Dot(other.Normal) > 0.9 && b.lieOn(&other.sum, c) && b.lieOn(&r.sum, c) && b.near(r, other) {
				r.sum, r.blocks = both, append(r.blocks, other.blocks...)
				regions, j = slices.Delete(regions, j, j+1), i
			}
		}
	}
	return regions
}

// near reports whether two regions come within widestGap, judging by a sample of their blocks.
func (b *blocks) near(r, other *region) bool {
	for i := 0; i < len(r.blocks); i += 1 + len(r.blocks)/128 {
		from := b.sums[r.blocks[i]].center()
		for j := 0; j < len(other.blocks); j += 1 + len(other.blocks)/16 {
			if from.Distance(b.sums[other.blocks[j]].center()) < widestGap {
				return true
			}
		}
	}
	return false
}
