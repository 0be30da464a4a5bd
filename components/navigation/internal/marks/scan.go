package marks

import (
	"iter"
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/grid"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Blind reports whether a scan is of no use, as when the lidar is covered or broken: nine beams in ten have
// no return, although the map shows something in the way of a third.
func Blind(scan device.Scan, lidar spatial.Pose, field *grid.Field) bool {
	const probes = 24
	if len(scan.Ranges) == 0 || !(math.Abs(scan.AngleStep) > 0 && scan.MaxRange > 0) || math.IsNaN(scan.FirstAngle*0+scan.AngleStep*0) {
		return true
	}
	returns, tooNear := 0, 0
	for i := range scan.Ranges {
		switch r, says := reach(scan, i); {
		case !says:
		case r == 0:
			tooNear++
		case r < scan.MaxRange:
			returns++
		}
	}
	if 10*returns > len(scan.Ranges) {
		return false
	}
	expected := 0
	for i := range probes {
		angle := scan.FirstAngle + scan.AngleStep*float64(len(scan.Ranges)*i)/probes
		if meets(field, lidar.Position.XY(), lidar.Rotation.Apply(spatial.Polar(1, angle).At(0)).XY(), scan.MaxRange/2) {
			expected++
		}
	}
	return 2*tooNear > len(scan.Ranges) || 3*expected > probes
}

// meets reports whether a ray enters one of a map's obstacles within a distance.
func meets(field *grid.Field, from, direction spatial.Vec2, distance float64) bool {
	for way := 0.0; way < distance; {
		point := from.Add(direction.Scale(way))
		cell, inside := field.Index(point)
		if !inside || field.Cell(cell) < 0 {
			return inside
		}
		way += max(field.Cell(cell)-field.Resolution, field.Resolution/2)
	}
	return false
}

// reach returns how far a beam is known to be free, by the rules of REP 117: to the lidar's range if it
// is above that, and not at all if it is too near to measure. NaN and zero say nothing.
func reach(scan device.Scan, beam int) (distance float64, says bool) {
	switch r := float64(scan.Ranges[beam]); {
	case math.IsNaN(r) || r == 0:
		return 0, false
	case r < 0 || r < scan.MinRange:
		return 0, true
	default:
		return min(r, scan.MaxRange), true
	}
}

// clears reports whether the beams on both sides of a point, in the lidar's frame, get as far as it or
// further. So a single beam that fails to return clears nothing. Since many lidars give NaN or zero for no
// return, two beams that say nothing clear a point that has not been seen lately.
func clears(scan device.Scan, point spatial.Vec2, seenLately bool) bool {
	const slack = 0.05 // m, for noise
	perTurn := 2 * math.Pi / math.Abs(scan.AngleStep)
	index := (point.Angle() - scan.FirstAngle) / scan.AngleStep
	before, beams := int(index-perTurn*math.Floor(index/perTurn)), len(scan.Ranges)
	if before < 0 || before >= beams {
		return false
	}
	first, firstSays := reach(scan, before)
	second, secondSays := reach(scan, min(before+1, beams-1))
	least := point.Norm() - slack
	return (firstSays || secondSays || !seenLately) && (!firstSays || first > least) && (!secondSays || second > least)
}

// denoised yields the mean of each run of points that lie close together. Near the base the beams are
// millimetres apart, and the worst of their noise would shut a narrow doorway.
func denoised(points []spatial.Vec2) iter.Seq[spatial.Vec2] {
	const mostMerged, together = 8, 0.03 // points, m
	return func(yield func(spatial.Vec2) bool) {
		for i := 0; i < len(points); {
			mean, count := points[i], 1
			for ; count < mostMerged && i+count < len(points) && points[i+count].Distance(mean) < together; count++ {
				mean = mean.Lerp(points[i+count], 1/float64(count+1))
			}
			if i += count; !yield(mean) {
				return
			}
		}
	}
}
