package segment

import (
	"math"
	"slices"
)

// A role is what a pixel shows. One from 0 up is of something over the support of that index.
type role int16

const (
	nothing role = -1 - iota // no reading
	onWall
	onSupport
	beyond // what is over no support, or too high
)

// A scene is a picture whose pixels have been given their roles.
type scene struct {
	*picture
	supports []*support
	roles    []role
	over     []int // the pixels that are over a support
}

func newScene(b *blocks, supports []*support, walls []*region) *scene {
	s := &scene{picture: b.picture, supports: supports, roles: make([]role, len(b.Depth))}
	const inPlay = 0
	whole, wallOf := make([]role, len(b.sums)), make([]*region, len(b.sums))
	for _, wall := range walls {
		for _, block := range wall.blocks {
			whole[block], wallOf[block] = onWall, wall
		}
	}
	for _, support := range supports {
		for _, block := range support.blocks {
			whole[block] = onSupport
		}
	}
	var nearby []*region
	for block, all := range whole {
		left, top := block%b.across*blockSize, block/b.across*blockSize
		if all == inPlay {
			nearby = wallsAround(nearby[:0], wallOf, block, b.across)
		}
		for row := top; row < min(top+blockSize, b.Height); row++ {
			for pixel := row*b.Width + left; pixel < row*b.Width+min(left+blockSize, b.Width); pixel++ {
				if s.roles[pixel] = all; !b.has(pixel) {
					s.roles[pixel] = nothing
				} else if all == inPlay {
					if s.roles[pixel] = s.roleOf(pixel, nearby); s.roles[pixel] >= 0 {
						s.over = append(s.over, pixel)
					}
				}
			}
		}
	}
	return s
}

// wallsAround appends the walls that have a block within two of a block.
func wallsAround(walls, wallOf []*region, block, across int) []*region {
	const reach = 2
	column, row := block%across, block/across
	for y := max(0, row-reach); y <= min(len(wallOf)/across-1, row+reach); y++ {
		for _, wall := range wallOf[y*across+max(0, column-reach) : y*across+min(across, column+reach+1)] {
			if wall != nil && !slices.Contains(walls, wall) {
				walls = append(walls, wall)
			}
		}
	}
	return walls
}

// clearance is the height over a plane from which a point at a depth is surely not on it.
func (p *picture) clearance(plane Plane, z float64) float64 {
	return max(thinnest, 3.5*p.noise*z*math.Abs(plane.Offset))
}

func (s *scene) roleOf(pixel int, walls []*region) role {
	p := s.point(pixel)
	found := beyond
	for i, support := range s.supports {
		height, clearance := support.Height(p), s.clearance(support.Plane, p.Z)
		if height > -clearance && height < longest && support.spans(p, overhang) {
			if height < clearance {
				return onSupport
			}
			found = role(i)
			break
		}
	}
	for _, wall := range walls {
		if math.Abs(wall.Height(p)) < s.clearance(wall.Plane, p.Z) {
			return onWall
		}
	}
	return found
}
