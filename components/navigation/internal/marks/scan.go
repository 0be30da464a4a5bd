package marks

import (
	"iter"
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// Blind reports whether nine beams in ten say nothing, as when the lidar is covered or broken.
func Blind(scan device.Scan) bool {
	valid := 0
	for i := range scan.Ranges {
		if _, ok := reach(scan, i); ok {
			valid++
		}
	}
	return 10*valid <= len(scan.Ranges) || !(math.Abs(scan.AngleStep) > 0) || math.IsNaN(scan.FirstAngle*0+scan.AngleStep*0)
}

// reach returns how far a beam is known to be free. One without a return is free to the lidar's
// range. NaN, zero and what is nearer than the lidar can measure say nothing.
func reach(scan device.Scan, beam int) (distance float64, ok bool) {
	if beam < 0 || beam >= len(scan.Ranges) {
		return 0, false
	}
	r := float64(scan.Ranges[beam])
	return min(r, scan.MaxRange), r > 0 && r >= scan.MinRange
}

// reaches reports whether the beams on both sides of a point, in the lidar's frame, get as far as it
// or further. So a single beam that fails to return clears nothing.
func reaches(scan device.Scan, point spatial.Vec2) bool {
	const slack = 0.05 // m, for noise
	perTurn := 2 * math.Pi / math.Abs(scan.AngleStep)
	index := (point.Angle() - scan.FirstAngle) / scan.AngleStep
	before := int(index - perTurn*math.Floor(index/perTurn))
	first, firstValid := reach(scan, before)
	second, secondValid := reach(scan, before+1)
	least := point.Norm() - slack
	return (firstValid || secondValid) && (!firstValid || first > least) && (!secondValid || second > least)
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
