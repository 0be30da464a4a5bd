package navigation

import (
	"errors"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Scanner turns the lidar's latest scan into points in the map.
//
// Results: Points, Origin, AngleStep, Taken. It reads Odometry, and runs at the lidar's rate.
// Before the first scan there are no points, and the results count as stale.
type Scanner struct {
	lidar       device.Lidar
	lidarInBase spatial.Pose
	odometry    scheduler.Handle[Odometry]

	taken     time.Duration
	angleStep float64
	origin    spatial.Vec2
	points    []spatial.Vec2
}

// AddScanner adds the component.
func AddScanner(s *scheduler.Scheduler, lidar device.Lidar, config robotfile.Lidar, odometry scheduler.Handle[Odometry]) scheduler.Handle[Scanner] {
	scanner := &Scanner{lidar: lidar, lidarInBase: config.InBase, odometry: odometry, taken: scheduler.Never}
	return scheduler.Add(s, "Scanner", scanner, scheduler.Rate(config.Rate))
}

// Step converts the scan, if it is a new one.
func (s *Scanner) Step(t *scheduler.Tick) error {
	odometry := s.odometry.Read(t)
	scan, err := s.lidar.Scan()
	if err != nil && !errors.Is(err, device.ErrNoSample) {
		return err
	}
	if err == nil && scan.Stamp != s.taken {
		lidarInMap := odometry.PoseAt(scan.Stamp).At(0).Mul(s.lidarInBase)
		s.taken, s.angleStep, s.origin, s.points = scan.Stamp, scan.AngleStep, lidarInMap.Position.XY(), s.points[:0]
		for i, reading := range scan.Ranges {
			if r := float64(reading); r > 0 && r >= scan.MinRange && r <= scan.MaxRange {
				beam := spatial.Polar(r, scan.FirstAngle+float64(i)*scan.AngleStep)
				s.points = append(s.points, lidarInMap.Apply(beam.At(0)).XY())
			}
		}
	}
	t.Stamp(s.taken)
	return nil
}

// Points are the returns, in the order of the beams. The next scan overwrites the slice.
func (s *Scanner) Points() []spatial.Vec2 { return s.points }

// Origin is where the lidar was.
func (s *Scanner) Origin() spatial.Vec2 { return s.origin }

// AngleStep is the angle between two beams.
func (s *Scanner) AngleStep() float64 { return s.angleStep }

// Taken is when the scan was taken.
func (s *Scanner) Taken() time.Duration { return s.taken }
