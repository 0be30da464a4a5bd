package motion

import (
	"math"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/spatial"
)

const (
	voxel       = 0.015 // m; one depth point is kept in each
	mostColumns = 160   // of a frame that are used
	// hiddenBy is how much nearer, in metres, a frame's depth must be to hide a point.
	hiddenBy = 0.03
)

// Look returns the points of a depth frame within a range of the base, and those seen earlier that
// it cannot judge: out of view, or hidden, as by the arm. It does not change earlier.
func Look(frame device.Frame, camera spatial.Pose, reach float64, earlier []spatial.Vec3) []spatial.Vec3 {
	var points []spatial.Vec3
	taken := map[[3]int32]struct{}{}
	keep := func(p spatial.Vec3) {
		if p.X*p.X+p.Y*p.Y > reach*reach || p.Z < onSurface {
			return
		}
		cell := [3]int32{int32(math.Floor(p.X / voxel)), int32(math.Floor(p.Y / voxel)), int32(p.Z / voxel)}
		if _, known := taken[cell]; !known {
			taken[cell], points = struct{}{}, append(points, p)
		}
	}
	stride := (frame.Width + mostColumns - 1) / mostColumns
	for row := 0; row < frame.Height; row += stride {
		for column := 0; column < frame.Width; column += stride {
			if depth := frame.Depth[row*frame.Width+column]; depth > 0 {
				keep(camera.Apply(frame.Ray(column, row).Scale(float64(depth) / 1000)))
			}
		}
	}
	inCamera := camera.Inverse()
	for _, p := range earlier {
		if !shows(frame, inCamera.Apply(p)) {
			keep(p)
		}
	}
	return points
}

// shows reports whether a frame sees up to a point in its optical frame, or through it.
func shows(frame device.Frame, p spatial.Vec3) bool {
	column, row := math.Round(frame.Cx+frame.Fx*p.X/p.Z), math.Round(frame.Cy+frame.Fy*p.Y/p.Z)
	if !(p.Z > 0 && column >= 0 && column < float64(frame.Width) && row >= 0 && row < float64(frame.Height)) {
		return false
	}
	depth := frame.Depth[int(row)*frame.Width+int(column)]
	return depth > 0 && float64(depth)/1000 > p.Z-hiddenBy
}
