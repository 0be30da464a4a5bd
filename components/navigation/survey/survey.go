// Package survey runs laser odometry and localization along a recorded log, without a robot.
package survey

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/components/navigation/carmen"
	"github.com/tactus-robotics/tactus/components/navigation/mcl"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// HasWheels reports whether a log's odometry ever moves.
func HasWheels(log []carmen.Record) bool {
	return slices.ContainsFunc(log, func(r carmen.Record) bool { return r.Wheels != log[0].Wheels })
}

// Steps matches each scan to the one before, when it is asked for, and yields the later one's index.
// Without wheels it reads nothing but the ranges.
func Steps(log []carmen.Record, wheels bool) iter.Seq2[int, scanmatch.Result] {
	return func(yield func(int, scanmatch.Result) bool) {
		var points []spatial.Vec2
		earlier, later := new(scanmatch.Contour), new(scanmatch.Contour)
		for i, record := range log {
			earlier, later = later, earlier
			points = scanmatch.Returns(points[:0], record.Scan, spatial.Identity())
			if later.Set(points); i == 0 {
				continue
			}
			guess := scanmatch.Unknown()
			if wheels {
				guess = scanmatch.FromWheels(log[i-1].Wheels.Inverse().Mul(record.Wheels))
			}
			if !yield(i, scanmatch.Match(earlier, later, guess)) {
				return
			}
		}
	}
}

// A Fix is what the localizer makes of one scan. The fields are those of [mcl.Localizer].
type Fix struct {
	Pose       spatial.Pose2 // of the laser, in the map
	Confidence float64
	Lost       bool
	Particles  int
}

// Localize follows a log on a map, with laser odometry and the particle filter joined as the
// components join them. The start is the laser's pose at the first scan, or nil if it is unknown.
func Localize(ctx context.Context, model *mcl.Model, log []carmen.Record, start *spatial.Pose2, seed uint64) iter.Seq2[int, Fix] {
	return func(yield func(int, Fix) bool) {
		if len(log) == 0 {
			return
		}
		var odometry scanmatch.Odometry
		var points []spatial.Vec2
		filter := mcl.New(model, log[0].Wheels, rand.New(rand.NewPCG(seed, 1)))
		if start != nil {
			filter.SetPose(*start)
		}
		for i, record := range log {
			points = scanmatch.Returns(points[:0], record.Scan, spatial.Identity())
			match := odometry.Update(points, record.Wheels)
			filter.Update(mcl.Scan{Points: points}, odometry.Pose(), match.Matched && !match.Corridor)
			if search, wanted := filter.Search(); wanted {
				filter.Consider(search.Run(ctx))
			}
			if !yield(i, Fix{filter.Pose(), filter.Confidence(), filter.Lost(), filter.Particles()}) {
				return
			}
		}
	}
}
