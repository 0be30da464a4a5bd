// Package dash is the behavior that moves an arm to a posture in the least time.
package dash

//go:generate go run github.com/tactus-robotics/tactus/fsmgen/cmd/fsmgen dash.fsm.yaml

// gentleSpeed is the hand's near people, in m/s: the reduced speed of ISO 10218-1.
const gentleSpeed = 0.25
