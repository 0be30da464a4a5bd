//go:build !linux

package scheduler

func newAlarm(clock *WallClock) alarm { return &goTimer{clock: clock} }
