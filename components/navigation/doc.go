// Package navigation holds the components that move the base. Poses are in the map's frame.
//
// Sensing is kept apart from acting, so that data flows one way through a tick:
//
//	WheelOdometry → LaserOdometry → Localizer → Scanner → GlobalNavigator → LocalNavigator → Wheels
package navigation

import "time"

const (
	// controlRate is that of the base's control loop, in Hz.
	controlRate = 20
	// maxSensorAge is the age of scan or odometry beyond which the base stops: three missed scans.
	maxSensorAge = 300 * time.Millisecond
	// maxDepthAge is the same for a depth image, of which there are two a second.
	maxDepthAge = 1100 * time.Millisecond
)
