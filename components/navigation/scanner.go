package navigation

import (
	"errors"
	"time"

	"github.com/tactus-robotics/tactus/components/device"
	"github.com/tactus-robotics/tactus/components/navigation/scanmatch"
	"github.com/tactus-robotics/tactus/components/robotfile"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Scanner turns the lidar's latest scan into points in the map.
//
// Results: Points, Origin, AngleStep, Taken, Scan, Pose. It reads Localizer, and runs at the lidar's
// rate. Before the first scan there are no points, and the results count as stale.
type Scanner struct {
	lidar       device.Lidar
	lidarInBase spatial.Pose
	localizer   scheduler.Handle[Localizer]

	scan       device.Scan
	lidarInMap spatial.Pose
	points     []spatial.Vec2
}

// AddScanner adds the component.
func AddScanner(s *scheduler.Scheduler, lidar device.Lidar, config robotfile.Lidar, localizer scheduler.Handle[Localizer]) scheduler.Handle[Scanner] {
	scanner := &Scanner{lidar: lidar, lidarInBase: config.InBase, localizer: localizer, scan: device.Scan{Stamp: scheduler.Never}}
	return scheduler.Add(s, "Scanner", scanner, scheduler.Rate(config.Rate))
}

// Step converts the scan, if it is a new one.
func (s *Scanner) Step(t *scheduler.Tick) error {
	localizer := s.localizer.Read(t)
	scan, err := s.lidar.Scan()
	if err != nil && !errors.Is(err, device.ErrNoSample) {
		return err
	}
	if err == nil && scan.Stamp != s.scan.Stamp {
		s.scan, s.lidarInMap = scan, localizer.PoseAt(scan.Stamp).At(0).Mul(s.lidarInBase)
		s.points = scanmatch.Returns(s.points[:0], scan, s.lidarInMap)
	}
	t.Stamp(s.scan.Stamp)
	return nil
}

// Points are the returns, in the order of the beams. The next scan overwrites the slice.
func (s *Scanner) Points() []spatial.Vec2 { return s.points }

// Origin is where the lidar was.
func (s *Scanner) Origin() spatial.Vec2 { return s.lidarInMap.Position.XY() }

// AngleStep is the angle between two beams.
func (s *Scanner) AngleStep() float64 { return s.scan.AngleStep }

// Taken is when the scan was taken.
func (s *Scanner) Taken() time.Duration { return s.scan.Stamp }

// Scan is the scan as the lidar gave it, with the beams that had no return.
func (s *Scanner) Scan() device.Scan { return s.scan }

// Pose is the lidar in the map, when the scan was taken. A lidar may be mounted upside down.
func (s *Scanner) Pose() spatial.Pose { return s.lidarInMap }
