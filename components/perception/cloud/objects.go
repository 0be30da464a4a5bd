package cloud

import (
	"math"

	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	aboveSupport = 0.015 // m; what is lower may be the surface's own noise
	hiddenFoot   = 0.10  // m of an object's foot that something in front may hide
	tallest      = 0.45  // m
	widest       = 0.35  // m
	leastPixels  = 12
	// Neighbouring pixels are of one object if they are nearer than gap + gapPerMetre·depth.
	gap         = 0.012
	gapPerMetre = 0.01
)

// A Blob is a thing that stands on a support and is wholly in view.
type Blob struct {
	Center        spatial.Vec3 // taking it to be as deep as it is wide
	Width, Height float64
	Color         spatial.Vec3 // the mean red, green and blue, from 0 to 255
	Pixel         float64      // a pixel's size at its distance, which limits all these
}

// Objects finds the support surfaces, and the connected clusters of points above each.
func (c *Cloud) Objects() []Blob {
	var blobs []Blob
	taken := make([]bool, len(c.points))
	var cluster []int
	for _, s := range c.supports() {
		clear(taken)
		low, foot := float32(s.height+aboveSupport), float32(s.height+hiddenFoot)
		for seed, p := range c.points {
			if p.z > low && p.z < foot && !taken[seed] && s.under(p.vec().XY()) {
				var whole bool
				if cluster, whole = c.grow(cluster[:0], seed, low, taken); !whole || len(cluster) < leastPixels {
					continue
				}
				if blob := c.measure(cluster, s.height); blob.Width < widest {
					blobs = append(blobs, blob)
				}
			}
		}
	}
	return blobs
}

// grow appends the pixels above low that are connected to seed. They are not whole if they reach
// the image's edge or rise higher than any object.
func (c *Cloud) grow(cluster []int, seed int, low float32, taken []bool) (pixels []int, whole bool) {
	width := c.frame.Width
	cluster, taken[seed], whole = append(cluster, seed), true, true
	for i := 0; i < len(cluster); i++ {
		pixel := cluster[i]
		p := c.points[pixel]
		if column := pixel % width; column == 0 || column == width-1 || pixel < width || pixel >= len(c.points)-width || p.z > low+tallest {
			whole = false
			continue
		}
		limit := float32(gap + gapPerMetre*c.depth(pixel))
		for _, next := range [...]int{pixel - 1, pixel + 1, pixel - width, pixel + width} {
			q := c.points[next]
			if x, y, z := q.x-p.x, q.y-p.y, q.z-p.z; q.z > low && !taken[next] && x*x+y*y+z*z < limit*limit {
				cluster, taken[next] = append(cluster, next), true
			}
		}
	}
	return cluster, whole
}

// measure sizes a cluster across the line of sight, where depth noise has no effect.
func (c *Cloud) measure(cluster []int, floor float64) Blob {
	var blob Blob
	var mean spatial.Vec3
	share, top := 1/float64(len(cluster)), floor
	for _, pixel := range cluster {
		rgb := c.frame.RGB[3*pixel:]
		blob.Color = blob.Color.Add(spatial.Vec3{X: float64(rgb[0]), Y: float64(rgb[1]), Z: float64(rgb[2])}.Scale(share))
		blob.Pixel += share * c.depth(pixel) / c.frame.Fx
		mean, top = mean.Add(c.points[pixel].vec().Scale(share)), max(top, float64(c.points[pixel].z))
	}
	sight := mean.XY().Unit()
	right, left := math.Inf(1), math.Inf(-1)
	for _, pixel := range cluster {
		aside := sight.Cross(c.points[pixel].vec().XY())
		right, left = min(right, aside), max(left, aside)
	}
	middle := (left + right) / 2
	blob.Width, blob.Height = left-right+blob.Pixel/2, top-floor

	// The centre lies a radius behind the side that faces the camera. The top says nothing of that.
	sum, count, radius := 0.0, 0.0, blob.Width/2
	for _, pixel := range cluster {
		p := c.points[pixel].vec()
		if aside := sight.Cross(p.XY()) - middle; p.Z < top-aboveSupport && math.Abs(aside) < 0.7*radius {
			sum, count = sum+sight.Dot(p.XY())+math.Sqrt(radius*radius-aside*aside), count+1
		}
	}
	along := mean.XY().Norm() // for a flat thing, of which only the top shows
	if count > 0 {
		along = sum / count
	}
	blob.Center = c.eye.XY().Facing(sight.Angle()).Apply(spatial.Vec2{X: along, Y: middle}).At(floor + blob.Height/2)
	return blob
}
