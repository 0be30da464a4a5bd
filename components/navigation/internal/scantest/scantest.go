// Package scantest makes lidar scans of walls, for tests.
package scantest

import (
	"math"
	"math/rand/v2"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Walls are the corners of a closed outline.
type Walls []spatial.Vec2

// Room is 8 × 6 m, with a corner cut out and another cut off, so that no two places look alike.
var Room = Walls{{}, {X: 7}, {X: 8, Y: 1.5}, {X: 8, Y: 4}, {X: 5, Y: 4}, {X: 5, Y: 6}, {Y: 6}}

// Corridor runs along x, 2 m wide, and its ends are out of range.
var Corridor = Walls{{X: -99, Y: -1}, {X: 99, Y: -1}, {X: 99, Y: 1}, {X: -99, Y: 1}}

// Scan is a whole turn of 360 beams from a first angle, with 1 cm of noise and a range of 10 m.
func (w Walls) Scan(from spatial.Pose2, firstAngle float64, random *rand.Rand) device.Scan {
	scan := device.Scan{FirstAngle: firstAngle, AngleStep: math.Pi / 180, MaxRange: 10, Ranges: make([]float32, 360)}
	for i := range scan.Ranges {
		beam, nearest := spatial.Polar(1, from.Yaw+firstAngle+float64(i)*scan.AngleStep), math.Inf(1)
		for k, corner := range w {
			offset, side := corner.Sub(from.Position()), w[(k+1)%len(w)].Sub(corner)
			if r, along := offset.Cross(side)/beam.Cross(side), offset.Cross(beam)/beam.Cross(side); r > 0 && along >= 0 && along <= 1 {
				nearest = min(nearest, r)
			}
		}
		scan.Ranges[i] = float32(nearest + 0.01*random.NormFloat64())
	}
	return scan
}
